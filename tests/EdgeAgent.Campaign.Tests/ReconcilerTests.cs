namespace EdgeAgent.Campaign.Tests;

public sealed class ReconcilerTests
{
    private static readonly Gap LinkLostAfter5 = new("link-lost") { Reader = "door", ReaderUnixMs = 5 };

    private readonly Story _story = new Story().Deliver(5);

    [Fact]
    public void Check_DuplicatesAndAFailover_AreNoBreach()
    {
        _story.SecondBroker.AddRange(_story.FirstBroker[1..4]);
        _story.FirstBroker.RemoveRange(2, 2);
        _story.FirstBroker.AddRange(_story.FirstBroker[..2]);

        Assert.Equal(3, AssertExcused(Fate.Delivered, 5).Duplicates);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    [InlineData(4)]
    public void Check_ACommittedReadNeverArrives_IsALossEvenBeforeACrash(int index)
    {
        _story.Crash().FirstBroker.RemoveAt(index);

        Assert.Equal(1, AssertBreach(Breach.CommittedItemLost).Reads[Fate.Unexplained]);
    }

    [Fact]
    public void Check_AGapNamesTheMissingSeqs_ExcusesThem()
    {
        _story.Announce(new Gap("disk-full") { Topic = Story.Reads, FirstSeq = 2, LastSeq = 4 }).FirstBroker.RemoveRange(1, 2);

        AssertExcused(Fate.SeqGap, 2);
    }

    [Theory]
    [InlineData(Story.Reads, 2)]
    [InlineData("other", 3)]
    public void Check_AGapNamesOtherSeqs_IsALoss(string topic, long lastSeq)
    {
        _story.Announce(new Gap("disk-full") { Topic = topic, FirstSeq = 2, LastSeq = lastSeq }).FirstBroker.RemoveRange(1, 2);

        AssertBreach(Breach.CommittedItemLost);
    }

    [Fact]
    public void Check_MoreReadsAreMissingThanAGapNames_IsASilentLoss()
    {
        _story.Lose(1).Deliver(2).Announce(new Gap("disk-full") { Topic = Story.Reads, FirstSeq = 5, LastSeq = 6 });
        _story.FirstBroker.RemoveRange(4, 2);

        Assert.Equal(1, AssertBreach(Breach.SilentLoss).Reads[Fate.Unexplained]);
    }

    [Fact]
    public void Check_ItemsArriveSwapped_IsOutOfOrder()
    {
        _story.FirstBroker.Reverse(1, 2);

        AssertBreach(Breach.OutOfOrder);
    }

    [Fact]
    public void Check_AReadComesAgainUnderANewSeq_IsOutOfOrder()
    {
        _story.FirstBroker[4] = _story.FirstBroker[3] with { Seq = 5 };

        AssertBreach(Breach.OutOfOrder, Breach.Invented);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void Check_ReadsThatAreAlike_MustEachArrive(int lost)
    {
        var verdict = new Story { AlikeFrom = 2 }.Deliver(2).Lose(lost).Deliver(2).Check();

        Assert.Equal((4, lost, lost), (verdict.Reads[Fate.Delivered], verdict.Reads[Fate.Unexplained], verdict.Breaches.Count));
    }

    [Fact]
    public void Check_ADuplicateDiffers_IsFound()
    {
        _story.SecondBroker.Add(_story.FirstBroker[0] with { Content = 99 });

        AssertBreach(Breach.ContentDiffers);
    }

    [Fact]
    public void Check_TheOutboxHeldSomethingElse_IsFound()
    {
        _story.End(Ending.Stopped, _story.FirstBroker[4] with { Content = 99 });

        AssertBreach(Breach.ContentDiffers);
    }

    [Theory]
    [InlineData("3035", 1, -50)]
    [InlineData("3034", 2, -50)]
    [InlineData("3034", 1, -51)]
    public void Check_AReadThatWasNotSent_IsInvented(string hex, int antenna, float rssiDbm)
    {
        _story.FirstBroker[2] = _story.FirstBroker[2] with { Read = new Read(new ReadId(hex, 3), antenna, rssiDbm) };

        AssertBreach(Breach.Invented);
    }

    [Fact]
    public void Check_TheStreamChanges_IsALoss()
    {
        _story.FirstBroker[4] = _story.FirstBroker[4] with { Stream = "new" };

        AssertBreach(Breach.CommittedItemLost);
    }

    [Theory]
    [InlineData(10, false)]
    [InlineData(3000, true)]
    public void Check_TheLastReadsBeforeACrash_AreInItsWindow(int waitMs, bool busy)
    {
        _story.Lose(3).Wait(waitMs, busy).Crash().Deliver(1);

        Assert.Equal(TimeSpan.FromMilliseconds(3 + waitMs), Assert.Single(AssertExcused(Fate.CrashWindow, 3).CrashWindows).Value.Age);
    }

    [Fact]
    public void Check_ReadsThatAnIdleAgentKeptUncommitted_AreASilentLoss()
    {
        _story.Wait(5000, busy: true).Lose(2).Wait(100).Lose(3).Crash().Deliver(1);

        var reads = AssertBreach(Breach.SilentLoss).Reads;
        Assert.Equal((2, 3), (reads[Fate.Unexplained], reads[Fate.CrashWindow]));
    }

    [Fact]
    public void Check_AHoleJustBeforeACrash_IsASilentLoss()
    {
        _story.Lose(1).Deliver(1).Crash().Deliver(1);

        AssertBreach(Breach.SilentLoss);
    }

    [Fact]
    public void Check_ReadsMissingAtACleanStop_AreASilentLoss()
    {
        _story.Lose(1).End(Ending.Stopped).Deliver(1);

        AssertBreach(Breach.SilentLoss);
    }

    [Fact]
    public void Check_NoGapFollowsACrash_IsFound()
    {
        _story.Crash().Deliver(1).End(Ending.Killed).Deliver(1);

        AssertBreach(Breach.CrashNotAnnounced);
    }

    [Fact]
    public void Check_AGapNamesTheReadBeforeABreak_ExcusesTheOutage()
    {
        _story.Lose(3).Announce(LinkLostAfter5).Reconnect().Lose(2).Reconnect().Deliver(1);

        AssertExcused(Fate.LinkGap, 5);
    }

    [Theory]
    [InlineData("link-lost", "door", 4L)]
    [InlineData("link-lost", "door", null)]
    [InlineData("link-lost", "other", 5L)]
    [InlineData("presence-full", "door", 5L)]
    public void Check_AGapThatNamesSomethingElse_ExcusesNothing(string reason, string reader, long? readerUnixMs)
    {
        _story.Lose(3).Announce(new Gap(reason) { Reader = reader, ReaderUnixMs = readerUnixMs }).Reconnect().Deliver(1);

        AssertBreach(Breach.SilentLoss);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void Check_AGapAndThenAHoleInAConnectionThatLasts_IsASilentLoss(int deliveredFirst)
    {
        _story.Announce(LinkLostAfter5).Reconnect().Deliver(deliveredFirst).Lose(1).Deliver(1);

        AssertBreach(Breach.SilentLoss);
    }

    [Fact]
    public void Check_AGapFromAnEarlierRun_ExcusesNothing()
    {
        _story.Announce(LinkLostAfter5).End(Ending.Stopped).Lose(1).Reconnect().Deliver(1);

        AssertBreach(Breach.SilentLoss);
    }

    [Fact]
    public void Check_TheAgentFailedOrTheReaderDiscardedReads_IsFound()
    {
        var verdict = new Story { DiscardedCount = 1 }.Deliver(1).End(Ending.Failed).Check();

        Assert.Equal([Breach.SilentLoss, Breach.AgentFailed], verdict.Breaches.Select(found => found.Breach));
    }

    private Verdict AssertExcused(Fate fate, long count)
    {
        var verdict = _story.Check();
        Assert.Empty(verdict.Breaches);
        Assert.Equal((count, 0), (verdict.Reads[fate], verdict.Reads[Fate.Unexplained]));
        return verdict;
    }

    private Verdict AssertBreach(Breach breach, params Breach[] allowed)
    {
        var verdict = _story.Check();
        Assert.Equal([breach], verdict.Breaches.Select(found => found.Breach).Except(allowed));
        return verdict;
    }
}
