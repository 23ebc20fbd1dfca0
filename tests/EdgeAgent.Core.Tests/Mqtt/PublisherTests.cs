using EdgeAgent.Core.Configuration;
using EdgeAgent.Core.Outbox;
using static EdgeAgent.Core.Tests.OutboxRig;
using static EdgeAgent.TestSupport.Mqtt.Publications;
using static EdgeAgent.TestSupport.Mqtt.ScriptedBroker;

namespace EdgeAgent.Core.Tests.Mqtt;

public sealed class PublisherTests
{
    private const string Status = "rfid/dock/status";

    [Theory]
    [InlineData(false, 5)]
    [InlineData(true, 4)]
    public async Task Run_FromStartToStop_DeliversInOrderBetweenRetainedStatuses(bool useVersion311, int wireVersion)
    {
        await using var broker = new ScriptedBroker();
        await using var rig = new PublisherRig();
        rig.Start(new MqttSettings { UseVersion311 = useVersion311, UserName = "dock", Password = "pass word " }, broker.Address);
        for (var i = 0; i < 50; i++)
        {
            rig.Outbox.Write(i % 2, 20);
        }

        await rig.EndInputAsync();

        Assert.Equal(Seqs(1, 500), broker.Accepted.ItemsOn(Door1).Select(read => read.Number("seq")));
        Assert.Equal(Seqs(1, 500), broker.Accepted.ItemsOn(Door2).Select(read => read.Number("seq")));
        Assert.Equal(["online", "offline"], broker.Accepted.Where(message => message.Retain).Select(message => message.Json.Text("state")));
        var connect = Assert.Single(broker.Connects);
        Assert.Equal((wireVersion, "edge-agent-dock", "dock", "pass word "),
            (connect.Version, connect.ClientId, connect.UserName, connect.Password));
        Assert.Equal((Status, "offline", true), (connect.Will!.Topic, connect.Will.Json.Text("state"), connect.Will.Retain));
        PayloadSchemas.AssertValid(broker.Accepted.Append(connect.Will));
        await rig.UntilAsync(() => broker.SawDisconnect && rig.Count("SELECT count(*) FROM reads") == 0);
    }

    [Theory]
    [InlineData(3, 1_000_000, 3)]
    [InlineData(1000, 1_000_000, 100)]
    [InlineData(1000, 2500, 2)]
    public async Task Window_WithNoAcknowledgements_StopsAtItsBoundAndIsSentAgainAfterTheDeadline(
        int receiveMaximum, int maxBytes, int bound)
    {
        await using var broker = new ScriptedBroker { ConnectProperties = ReceiveMaximum(receiveMaximum) };
        broker.Answer = message => message.Topic == Door1 && broker.Connects.Count == 1 ? Ignore : Accept;
        await using var rig = new PublisherRig();

        // The window opens only for sizes that the broker has taken.
        rig.Outbox.Write(1, 1, epcBytes: 500);
        rig.Outbox.Write(0, 1000);
        rig.Start(
            new MqttSettings { MaxMessageBytes = 1000, MaxInFlightBytes = maxBytes, AckTimeout = TimeSpan.FromHours(1) }, broker.Address);
        int Unacknowledged() => broker.Seen.Count(seen => seen is { Connection: 1, Message.Topic: Door1 });
        await rig.UntilAsync(() => Unacknowledged() >= bound);

        rig.Time.Advance(TimeSpan.FromHours(1));
        await rig.RunClockUntilAsync(() => broker.Accepted.SeqsOn(Door1).Count == 1000);

        Assert.Equal(bound, Unacknowledged());
        Assert.Equal(Seqs(1, 1000), broker.Accepted.SeqsOn(Door1));
        Assert.Contains("no acknowledgement for 3600 s", rig.Outbox.LogText, StringComparison.Ordinal);
        Assert.All(
            broker.Seen.Select(seen => seen.Message).ItemsOn(Door1).GroupBy(read => read.Number("seq")),
            copies => Assert.Single(copies.Select(read => read.ToJsonString()).Distinct()));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Window_WiderThanMosquittoAllows_LosesNothing(bool useVersion311)
    {
        // Under MQTT 3.1.1 the broker cannot state its limit, so the agent goes past it.
        using var broker = new Mosquitto("max_inflight_messages 2");
        await broker.StartAsync();
        using var subscriber = await broker.SubscribeAsync(Door1);
        await using var rig = new PublisherRig(TopicFormat.SingleRead);
        rig.Outbox.Write(0, 500);

        rig.Start(new MqttSettings { UseVersion311 = useVersion311 }, new Uri(broker.Address));

        await rig.UntilAsync(() => subscriber.Received.Count >= 500);
        Assert.Equal(Seqs(1, 500), subscriber.Received.Select(message => message.Json.Number("seq")));
    }

    [Fact]
    public async Task Backlog_OfSmallBatches_IsJoinedIntoFewMessages()
    {
        await using var broker = new ScriptedBroker();
        await using var rig = new PublisherRig();
        for (var i = 0; i < 200; i++)
        {
            rig.Outbox.Write(0, 1);
        }

        await rig.UntilAsync(() => !rig.Outbox.Loop.HasUncommittedInput);
        rig.Start(broker);
        await rig.EndInputAsync();

        Assert.Equal(200, Assert.Single(broker.Accepted, message => message.Topic == Door1).Items.Count);
    }

    [Fact]
    public async Task Batch_OverTheStatedPacketSize_IsSplit_AndAnItemThatCannotFitIsSetAside()
    {
        await using var broker = new ScriptedBroker { ConnectProperties = MaximumPacketSize(700) };
        await using var rig = new PublisherRig();
        rig.Outbox.Write(0, 50);
        rig.Outbox.Write(0, 1, epcBytes: 400);
        rig.Outbox.Write(0, 50);
        rig.Start(broker);

        await rig.RunClockUntilAsync(() => broker.Accepted.SeqsOn(Door1).Count == 100 && broker.Accepted.ItemsOn(Events).Count == 1);

        Assert.Equal([.. Seqs(1, 50), .. Seqs(52, 101)], broker.Accepted.SeqsOn(Door1));
        Assert.InRange(broker.Seen.Max(seen => seen.Message.PacketBytes), 550, 700);
        AssertOnlyRefused(rig, broker, seq: 51);
    }

    [Theory]
    [InlineData(HangUp)]
    [InlineData(PacketTooLarge)]
    public async Task Batch_OverAnUnstatedSizeLimit_IsSplitUntilItPasses(int answer)
    {
        await using var broker = new ScriptedBroker { Answer = message => message.PacketBytes > 3000 ? answer : Accept };
        await using var rig = new PublisherRig();
        rig.Outbox.Write(0, 1000);
        rig.Start(broker, useVersion311: answer == HangUp);

        await rig.RunClockUntilAsync(() => broker.Accepted.SeqsOn(Door1).Count == 1000);

        Assert.Equal(Seqs(1, 1000), broker.Accepted.SeqsOn(Door1));
        Assert.Contains("MaxMessageBytes", rig.Outbox.LogText, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(NotAuthorized)]
    [InlineData(QuotaExceeded)]
    [InlineData(HangUp)]
    public async Task Topic_WhileRefused_WaitsWholeAndBlocksNoOther(int refusal)
    {
        await using var broker = new ScriptedBroker { Answer = message => message.Topic == Door1 ? refusal : Accept };
        await using var rig = new PublisherRig();
        rig.Outbox.Write(0, 10);
        rig.Outbox.Write(1, 10);
        rig.Outbox.Write(0, 10);
        rig.Start(broker, useVersion311: refusal == HangUp);
        await rig.RunClockUntilAsync(() => broker.Seen.Count(seen => seen.Message.Topic == Door1) > 12);
        rig.Outbox.Write(1, 10);
        await rig.RunClockUntilAsync(() => broker.Accepted.SeqsOn(Door2).Count == 20);
        Assert.Contains($"refuses {Door1}", rig.Outbox.LogText, StringComparison.Ordinal);

        // Granted as the first item is offered, as it would be after a wait.
        var granted = false;
        broker.Answer = message => message.Topic != Door1 || (granted |= message.Items[0].Number("seq") == 1) ? Accept : refusal;
        await rig.RunClockUntilAsync(() => broker.Accepted.SeqsOn(Door1).Count == 20);

        Assert.Equal(Seqs(1, 20), broker.Accepted.SeqsOn(Door1));
        Assert.Empty(broker.Accepted.ItemsOn(Events));
    }

    [Theory]
    [InlineData(UnspecifiedError)]
    [InlineData(NotAuthorized)]
    [InlineData(HangUp)]
    public async Task Item_ThatIsAlwaysRefused_IsKeptAndAnnouncedAndTheRestFlows(int refusal)
    {
        await using var broker = new ScriptedBroker
        {
            Answer = message => message.Payload.Contains("poison", StringComparison.Ordinal) ? refusal : Accept,
        };
        await using var rig = new PublisherRig();
        rig.Outbox.Write(0, 5);
        rig.Outbox.Write(0, 1, uri: "urn:poison");
        rig.Outbox.Write(0, 5);
        await rig.UntilAsync(() => !rig.Outbox.Loop.HasUncommittedInput);
        rig.Start(broker, useVersion311: refusal == HangUp);

        await rig.RunClockUntilAsync(() => broker.Accepted.SeqsOn(Door1).Count == 10 && broker.Accepted.ItemsOn(Events).Count == 1);

        Assert.Equal([.. Seqs(1, 5), .. Seqs(7, 11)], broker.Accepted.SeqsOn(Door1));
        AssertOnlyRefused(rig, broker, seq: 6);
        await rig.RunClockUntilAsync(() => rig.Count("SELECT count(*) FROM reads") == 0);
    }

    [Fact]
    public async Task Connections_ThatBreakAtRandom_LoseNothingAndKeepOrder()
    {
        var random = new Random(7);
        await using var broker = new ScriptedBroker { Answer = _ => random.Next(12) == 0 ? HangUp : Accept };
        await using var rig = new PublisherRig();
        rig.Start(new MqttSettings { MaxMessageBytes = 2000, AckTimeout = PublisherRig.NoAckTimeout }, broker.Address);
        for (var i = 0; i < 100; i++)
        {
            rig.Outbox.Write(i % 2, 20);
        }

        await rig.RunClockUntilAsync(() => broker.Accepted.SeqsOn(Door1).Count + broker.Accepted.SeqsOn(Door2).Count == 2000);

        Assert.True(broker.Connects.Count > 3);
        Assert.Equal(Seqs(1, 1000), broker.Accepted.SeqsOn(Door1));
        Assert.Equal(Seqs(1, 1000), broker.Accepted.SeqsOn(Door2));
    }

    [Fact]
    public async Task Brokers_AreTriedInOrder_FromTheFirstAfterEachLoss()
    {
        var firstPort = Loopback.FreePort();
        await using var second = new ScriptedBroker();
        await using var rig = new PublisherRig();
        rig.Start(new MqttSettings { AckTimeout = PublisherRig.NoAckTimeout }, new Uri($"mqtt://127.0.0.1:{firstPort}"), second.Address);
        rig.Outbox.Write(0, 5);
        await rig.UntilAsync(() => second.Accepted.SeqsOn(Door1).Count == 5);
        Assert.Contains("nothing listens there", rig.Outbox.LogText, StringComparison.Ordinal);

        await using var first = new ScriptedBroker(firstPort);
        second.Answer = _ => HangUp;
        rig.Outbox.Write(0, 5);
        await rig.RunClockUntilAsync(() => first.Accepted.SeqsOn(Door1).Contains(10));

        Assert.Equal(Seqs(1, 10), second.Accepted.Concat(first.Accepted).SeqsOn(Door1));
        Assert.Equal("online", first.Accepted.StateOn(Status));
    }

    [Fact]
    public async Task Broker_ThatConnectsAndNeverAnswers_GivesWayToTheNext()
    {
        await using var mute = new ScriptedBroker { Answer = _ => Ignore };
        await using var second = new ScriptedBroker();
        await using var rig = new PublisherRig();
        rig.Outbox.Write(0, 5);
        rig.Start(new MqttSettings(), mute.Address, second.Address);
        await rig.UntilAsync(() => mute.Seen.Count == 2);

        await rig.RunClockUntilAsync(() => second.Accepted.SeqsOn(Door1).Count == 5);

        Assert.Equal(Seqs(1, 5), second.Accepted.SeqsOn(Door1));
    }

    [Fact]
    public async Task Login_ThatIsRefused_IsLoggedOnceWithItsRemedyAndWithoutThePassword()
    {
        await using var broker = new ScriptedBroker { ConnectAnswer = _ => 0x86 };
        await using var rig = new PublisherRig();
        rig.Start(new MqttSettings { UserName = "dock", Password = "hunter2" }, broker.Address);

        await rig.RunClockUntilAsync(() => broker.Connects.Count >= 3);

        Assert.Contains("Check EdgeAgent:Mqtt:UserName and Password", Assert.Single(rig.Outbox.Log.Collector.GetSnapshot()).Message,
            StringComparison.Ordinal);
        Assert.DoesNotContain("hunter2", rig.Outbox.LogText, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Broker_ThatCannotRetainAndWantsAShortKeepalive_IsObeyed()
    {
        await using var broker = new ScriptedBroker
        {
            ConnectProperties = [0x25, 0, 0x13, 0, 10],
            ConnectAnswer = connect => connect.Will!.Retain ? (byte)0x9A : (byte)0,
        };
        await using var rig = new PublisherRig();
        rig.Start(broker);

        await rig.UntilAsync(() => !broker.Accepted.IsEmpty);

        Assert.False(broker.Accepted.First().Retain);
        Assert.Equal(10, broker.Connects.Last().KeepaliveSeconds);
    }

    private static void AssertOnlyRefused(PublisherRig rig, ScriptedBroker broker, long seq)
    {
        var gap = broker.Accepted.ItemsOn(Events)[0];
        Assert.Equal(("refused", Door1, seq, 1), (gap.Text("reason"), gap.Text("topic"), gap.Number("firstSeq"), gap.Number("count")));
        Assert.Equal(1, rig.Count("SELECT count(*) FROM refused"));
        Assert.Equal(seq, rig.Count("SELECT payload ->> '$.reads[0].seq' FROM refused"));
        PayloadSchemas.AssertValid(broker.Accepted);
    }
}
