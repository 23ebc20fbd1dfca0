using System.Text;
using EdgeAgent.Core.Mqtt;
using EdgeAgent.Core.Storage;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.Time.Testing;
using static EdgeAgent.Core.Tests.OutboxRig;
using static EdgeAgent.TestSupport.Mqtt.Publications;

namespace EdgeAgent.Core.Tests.Outbox;

/// <summary>These drive the loop round by round, with no thread and a fake clock.</summary>
public sealed class OutboxTests : IDisposable
{
    private const int MiB = 1024 * 1024;

    private readonly TempDirectory _data = new();
    private readonly FakeTimeProvider _time = new();

    private string DatabasePath => _data.PathOf("outbox.db");

    public void Dispose() => _data.Dispose();

    [Fact]
    public void Seq_AcrossARestartWithAnEmptyOutbox_CarriesOnInTheSameStream()
    {
        List<Publication> before;
        using (var rig = Open())
        {
            rig.Write(0, 3);
            rig.Write(1, 2);
            before = Drain(rig);
        }

        using var restarted = Open();
        restarted.Write(0, 2);
        var after = Drain(restarted);

        Assert.Equal([1, 2, 3], before.SeqsOn(Door1));
        Assert.Equal([1, 2], before.SeqsOn(Door2));
        Assert.Equal([4, 5], Assert.Single(after).Items.Select(read => read.Number("seq")));
        Assert.Equal(before[0].Json.Text("stream"), after[0].Json.Text("stream"));
    }

    [Fact]
    public void Stream_InAnotherDataDirectory_IsAnother()
    {
        using var elsewhere = new TempDirectory();
        using var first = Open();
        using var second = new OutboxRig(elsewhere.Path, _time);

        Assert.NotEqual(first.Loop.Health.Stream, second.Loop.Health.Stream);
    }

    [Fact]
    public void Backlog_AfterTheAgentIsRenamed_GoesToItsOldTopic()
    {
        Fill(batches: 1);
        using var renamed = new OutboxRig(_data.Path, _time, agent: "gate");
        renamed.Write(0, 1);

        var messages = Drain(renamed);

        Assert.Equal(Seqs(1, 100), messages.SeqsOn(Door1));
        Assert.Equal([1], messages.SeqsOn("rfid/gate/reads/door-1"));
    }

    [Fact]
    public void Seq_AfterTheFormatIsChanged_CarriesOnAndTheBacklogKeepsItsFormat()
    {
        Fill(batches: 1);
        using var rig = new OutboxRig(_data.Path, _time, format: Core.Outbox.TopicFormat.SingleRead);
        rig.Write(0, 1);

        var messages = Drain(rig);

        Assert.Equal((100, 101), (messages[0].Items.Count, messages[1].Json.Number("seq")));
    }

    [Fact]
    public void Cap_WhenReached_DropsTheOldestReadsAndSaysWhichInOneEventATopic()
    {
        using var rig = Open(maxBytes: MiB);
        rig.Write(EventsIndex, 1);
        for (var i = 0; i < 200; i++)
        {
            rig.Write(i % 2, 100, epcBytes: 100);
            rig.Loop.RunRound();
        }

        Assert.InRange(rig.Keeper.Store.FileBytes, MiB * 0.9, MiB);
        Assert.Contains("dropping its oldest", rig.LogText, StringComparison.Ordinal);
        var messages = Drain(rig);
        Assert.Equal(["test", "gap", "gap"], messages.ItemsOn(Events).Select(item => item.Text("type")));
        Assert.Equal(messages.ItemsOn(Events).Skip(1).Sum(gap => gap.Number("count")), rig.Loop.DroppedItems);
        AssertGapThenTheRest(messages, Door1, "outbox-full", lastSeq: 10_000);
        AssertGapThenTheRest(messages, Door2, "outbox-full", lastSeq: 10_000);
        PayloadSchemas.AssertValid(messages.Where(message => message.Topic == Events));
    }

    [Fact]
    public void Depth_AfterDropsARestartAndDraining_CountsWhatWaits()
    {
        var filledAt = _time.GetUtcNow();
        Fill(batches: 200, maxBytes: MiB);
        _time.Advance(TimeSpan.FromHours(1));
        using var rig = Open(maxBytes: 2 * MiB);
        rig.Loop.RunRound();
        var depth = rig.Loop.Depth;

        Assert.Equal((Drain(rig).SeqsOn(Door1).Count, filledAt), (depth.Items, depth.OldestRecordedAt));
        Assert.Equal((0, null), (rig.Loop.Depth.Items, rig.Loop.Depth.OldestRecordedAt));
    }

    [Fact]
    public void Gap_NotYetAnnounced_SurvivesARestart()
    {
        Fill(batches: 200, maxBytes: MiB);
        using var rig = Open(maxBytes: MiB);

        AssertGapThenTheRest(Drain(rig), Door1, "outbox-full", lastSeq: 20_000);
    }

    [Fact]
    public void FullDisk_DropsTheOldestReadsAndGoesOn_ThenGrowsAgainWhenThereIsRoom()
    {
        using var rig = Open();
        rig.Keeper.Store.Database.Execute("PRAGMA max_page_count = 200");
        for (var i = 0; i < 200; i++)
        {
            rig.Write(0, 100, epcBytes: 100);
            rig.Loop.RunRound();
        }

        Assert.False(rig.Loop.HasUncommittedInput);
        Assert.Equal("The disk is full.", rig.Loop.Health.Error);
        Assert.False(File.Exists(_data.PathOf("outbox.reserve")));
        AssertGapThenTheRest(Drain(rig), Door1, "disk-full", lastSeq: 20_000);

        rig.Keeper.Store.Database.Execute("PRAGMA max_page_count = 1000000");
        _time.Advance(TimeSpan.FromMinutes(1));
        rig.Loop.RunRound();
        Assert.Null(rig.Loop.Health.Error);
        Assert.Equal(1L << 30, rig.Keeper.Store.Limit.Bytes);
    }

    [Fact]
    public void Batch_WhileNothingCanBeWritten_WaitsAndIsCommittedLater()
    {
        using var rig = Open();
        rig.Keeper.Store.Database.Execute("PRAGMA query_only = ON");
        rig.Write(0, 5);
        rig.Loop.RunRound();
        Assert.True(rig.Loop.HasUncommittedInput);
        Assert.Contains("readonly", rig.Loop.Health.Error, StringComparison.Ordinal);

        rig.Keeper.Store.Database.Execute("PRAGMA query_only = OFF");
        Assert.Equal(Seqs(1, 5), Drain(rig).SeqsOn(Door1));
        Assert.Null(rig.Loop.Health.Error);
    }

    [Fact]
    public void Seq_TakenInATransactionThatFails_IsGivenOutAgain()
    {
        using var rig = Open();
        var (store, topic) = (rig.Keeper.Store, rig.Keeper.EventsTopic);
        Assert.Throws<IOException>(() => store.Transact(() =>
        {
            store.Append(topic, "{}"u8);
            throw new IOException();
        }));
        rig.Write(EventsIndex, 1);

        Assert.Equal([1], Drain(rig).SeqsOn(Events));
        Assert.Equal(0, rig.Loop.Depth.Items);
    }

    [Fact]
    public void File_AfterDraining_GivesItsSpaceBack()
    {
        Fill(batches: 500);
        Assert.True(new FileInfo(DatabasePath).Length > 5 * MiB);

        using var rig = Open();
        Drain(rig);
        for (var round = 0; round < 20; round++)
        {
            rig.Loop.RunRound();
        }

        Assert.InRange(new FileInfo(DatabasePath).Length, 0, 1.2 * MiB);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(10_000)]
    public void File_ThatIsNoDatabase_IsKeptUnchangedAndAnnounced(int length)
    {
        var garbage = new byte[length];
        new Random(1).NextBytes(garbage);
        File.WriteAllBytes(DatabasePath, garbage);

        using var rig = Open();
        rig.Write(0, 1);
        var messages = Drain(rig);

        var gap = Assert.Single(messages.ItemsOn(Events));
        Assert.Equal("outbox-damaged", gap.Text("reason"));
        Assert.Equal(garbage, File.ReadAllBytes(_data.PathOf(gap.Text("file")!)));
        Assert.Contains(gap.Text("file")!, rig.LogText, StringComparison.Ordinal);
        Assert.Equal([1], messages.SeqsOn(Door1));
        PayloadSchemas.AssertValid(messages);
    }

    [Theory]
    [InlineData("a flipped bit", 19_900)]
    [InlineData("zeroed pages", 17_000)]
    [InlineData("cut short", 9_000)]
    public void File_DamagedInTheMiddle_IsKeptAndItsSoundReadsAreDelivered(string damage, int leastSaved)
    {
        var oldStream = Fill(batches: 200);
        var bytes = File.ReadAllBytes(DatabasePath);
        var middle = bytes.Length / 2 / 4096 * 4096;
        bytes[middle + 4000] ^= 1;
        Array.Clear(bytes, middle, damage == "zeroed pages" ? 20 * 4096 : 0);
        File.WriteAllBytes(DatabasePath, damage == "cut short" ? bytes[..middle] : bytes);

        using var rig = Open();
        var messages = Drain(rig);
        rig.Write(0, 1);
        var fresh = Assert.Single(Drain(rig));

        Assert.True(File.Exists(_data.PathOf(Assert.Single(messages.ItemsOn(Events)).Text("file")!)));
        Assert.All(messages.Where(message => message.Topic == Door1), message => Assert.Equal(oldStream, message.Json.Text("stream")));
        Assert.InRange(messages.SeqsOn(Door1).Count, leastSaved, 19_900);
        Assert.NotEqual(oldStream, fresh.Json.Text("stream"));
        Assert.Equal(1, fresh.Items[0].Number("seq"));
    }

    [Fact]
    public void Log_WithoutItsDatabase_IsKeptAndAnnounced()
    {
        File.WriteAllText(DatabasePath + "-wal", "left behind");
        using var rig = Open();

        var gap = Assert.Single(Drain(rig).ItemsOn(Events));

        Assert.Equal("left behind", File.ReadAllText(_data.PathOf(gap.Text("file") + "-wal")));
    }

    [Fact]
    public void File_OfANewerFormat_IsRefusedUntouched()
    {
        Fill(batches: 1);
        using (var database = new Database(DatabasePath, SqliteOpenMode.ReadWrite))
        {
            database.Execute("PRAGMA user_version = 2");
        }

        var before = File.ReadAllBytes(DatabasePath);

        var error = Assert.Throws<AgentException>(() => Open());

        Assert.Contains("format version 2", error.Message, StringComparison.Ordinal);
        Assert.Equal(before, File.ReadAllBytes(DatabasePath));
    }

    [Fact]
    public void DataDirectory_InUse_IsRefusedUntilItIsFree()
    {
        using (DataDirectoryLock.Acquire(_data.Path))
        {
            var error = Assert.Throws<AgentException>(() => DataDirectoryLock.Acquire(_data.Path));
            Assert.StartsWith("Another agent", error.Message, StringComparison.Ordinal);
        }

        DataDirectoryLock.Acquire(_data.Path).Dispose();
    }

    private static void AssertGapThenTheRest(List<Publication> messages, string topic, string reason, long lastSeq)
    {
        var gap = Assert.Single(messages.ItemsOn(Events), item => item.Text("topic") == topic);
        Assert.Equal((reason, 1, gap.Number("lastSeq")), (gap.Text("reason"), gap.Number("firstSeq"), gap.Number("count")));
        Assert.Equal(Seqs(gap.Number("lastSeq") + 1, lastSeq), messages.SeqsOn(topic));
        Assert.Equal(Events, messages[0].Topic);
    }

    private OutboxRig Open(long maxBytes = 1L << 30) => new(_data.Path, _time, maxBytes);

    /// <summary>Leaves a closed outbox with batches of 100 reads, and returns its stream.</summary>
    private string Fill(int batches, long maxBytes = 1L << 30)
    {
        using var rig = Open(maxBytes);
        for (var i = 1; i <= batches; i++)
        {
            rig.Write(0, 100, epcBytes: 100);
            if (i % 10 == 0 || i == batches)
            {
                rig.Loop.RunRound();
            }
        }

        return rig.Loop.Health.Stream;
    }

    /// <summary>Plays a publisher whose broker takes everything.</summary>
    private List<Publication> Drain(OutboxRig rig)
    {
        var deliveries = new Deliveries(rig.Loop, _time, rig.Log);
        var published = new List<Publication>();
        while (true)
        {
            var fetch = deliveries.FetchAsync();
            _time.Advance(TimeSpan.FromSeconds(1));
            rig.Loop.RunRound();
            if (!fetch.IsCompleted)
            {
                return published;
            }

            foreach (var message in deliveries.Compose(fetch.Result, 64 * 1024))
            {
                published.Add(new Publication(message.Topic.Name, Encoding.UTF8.GetString(message.Payload)));
                deliveries.Answered(message, refusal: null);
            }
        }
    }
}
