using System.Text;
using EdgeAgent.Campaign.Rig;
using EdgeAgent.Core.Outbox;
using EdgeAgent.Core.Storage;
using Microsoft.Data.Sqlite;

namespace EdgeAgent.Campaign.Tests;

/// <summary>
/// Breaks a real agent's outbox between two runs, in ways that the agent cannot notice, and expects the check to notice.
/// One site serves for all, since each sabotage strikes seqs of its own.
/// </summary>
public sealed class SabotageTests(SabotageTests.SabotagedSite sabotaged) : IClassFixture<SabotageTests.SabotagedSite>
{
    [Fact]
    public async Task Check_AStoredBatchIsDeleted_FindsTheCommittedReadsLost()
    {
        var (verdict, struck) = await sabotaged.Outcome;

        AssertFound(verdict, Breach.CommittedItemLost, $"door-1 lacks 1 items, from seq {struck.DeletedSeq} ");
    }

    [Fact]
    public async Task Check_ADeliveredReadIsStoredAgainAltered_FindsThatTheDuplicateDiffers()
    {
        var (verdict, _) = await sabotaged.Outcome;

        AssertFound(verdict, Breach.ContentDiffers, "Seq 1 of rfid/dock/reads/door-2 was delivered twice");
    }

    [Fact]
    public async Task Check_AWaitingBatchIsAltered_FindsThatItIsNotWhatWasCommitted()
    {
        var (verdict, struck) = await sabotaged.Outcome;

        AssertFound(verdict, Breach.ContentDiffers, $"Seq {struck.AlteredSeq} of rfid/dock/reads/door-1 was committed with other");
        AssertFound(verdict, Breach.Invented, $"Seq {struck.AlteredSeq} of rfid/dock/reads/door-1 is not a read");
    }

    [Fact]
    public async Task Check_ACommitIsUndoneWithItsCounter_FindsItsSeqUsedAgain()
    {
        var (verdict, struck) = await sabotaged.Outcome;

        AssertFound(verdict, Breach.ContentDiffers, $"Seq {struck.UndoneSeq} of rfid/dock/reads/door-2 was committed with other");
    }

    private static void AssertFound(Verdict verdict, Breach breach, string detail) => Assert.True(
        verdict.Breaches.Exists(found => found.Breach == breach && found.Detail.Contains(detail, StringComparison.Ordinal)), $"{verdict}");

    public sealed class SabotagedSite
    {
        private readonly Lazy<Task<(Verdict, Struck)>> _outcome = new(RunAsync);

        internal Task<(Verdict Verdict, Struck Struck)> Outcome => _outcome.Value;

        private static async Task<(Verdict, Struck)> RunAsync()
        {
            await using var site = await Site.StartAsync(seed: 1);
            await Task.WhenAll(site.Brokers.Select(broker => broker.StopAsync()));
            var path = Path.Combine(site.DataDirectory, "outbox.db");
            await Wait.UntilAsync(() => !site.Brokers.Any(broker => broker.Link.IsInUse));
            await Task.WhenAll(site.Readers.Select(reader => AwaitNewReadsAsync(path, reader.Topic)));
            await site.Agent.EndAsync(kills: true);

            var struck = Sabotage(site.DataDirectory, site.Readers[0].Topic, site.Readers[1].Topic);

            await Task.WhenAll(site.Brokers.Select(broker => broker.StartAsync()));
            site.Agent.Start();
            return (Reconciler.Check(await site.FinishAsync()), struck);
        }

        // No broker has seen these.
        private static async Task AwaitNewReadsAsync(string path, string topic)
        {
            using var database = new Database(path, SqliteOpenMode.ReadOnly);
            long LastSeq() => database.Number("SELECT last_seq FROM topics WHERE name = $1", topic);
            var before = LastSeq();
            await Wait.UntilAsync(() => LastSeq() >= before + 3);
        }

        // It stores the backlog again, a read to a batch. That goes through the agent's own code, so that each has a good checksum.
        private static Struck Sabotage(string dataDirectory, string door1, string door2)
        {
            using var store = new OutboxStore(new OutboxFile(dataDirectory).Open(), 0, TimeProvider.System);
            var (table, batches) = (store[Lane.Reads], store[Lane.Reads].After(0, []).ToList());
            var reads = batches.SelectMany(ReadsOf).ToList();
            var (altered, undone) = (reads.Last(read => read.Topic.Name == door1), reads.Last(read => read.Topic.Name == door2));
            var deleted = reads.Single(read => read.Topic == altered.Topic && read.Seq == altered.Seq - 2);

            reads[reads.IndexOf(altered)] =
                altered with { Json = altered.Json.Replace("antenna\":", "antenna\":1", StringComparison.Ordinal) };
            reads.RemoveAll(read => read == deleted || read == undone);

            // First in line, as a read is whose acknowledgement was lost.
            reads.Insert(0, undone with { Seq = 1 });
            store.Transact(() =>
            {
                batches.ForEach(batch => table.Delete(batch.Id, batch.Topic, batch.Count));
                store.Database.Execute("UPDATE topics SET last_seq = $1 WHERE name = $2", undone.Seq - 1, door2);
                foreach (var (index, read) in reads.Index())
                {
                    var item = Encoding.UTF8.GetBytes(read.Json + '\n');
                    table.Insert(index + 1, read.Topic, read.Seq, count: 1, recordedUnixMs: 1, item.Length, item);
                }
            });
            return new Struck(deleted.Seq, altered.Seq, undone.Seq);
        }

        private static IEnumerable<StoredRead> ReadsOf(StoredBatch batch)
        {
            byte[] scratch = [];
            return Encoding.UTF8.GetString(BatchPacking.Unpack(batch, ref scratch)).Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Select((json, index) => new StoredRead(batch.Topic, batch.FirstSeq + index, json));
        }

        private sealed record StoredRead(OutboxTopic Topic, long Seq, string Json);
    }

    internal sealed record Struck(long DeletedSeq, long AlteredSeq, long UndoneSeq);
}
