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

        AssertFound(verdict, Breach.CommittedItemLost, $"door-1 lacks {struck.Deleted.Count} items, from seq {struck.Deleted.FirstSeq} ");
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

        AssertFound(verdict, Breach.ContentDiffers, $"Seq {struck.Altered.FirstSeq} of rfid/dock/reads/door-1 was committed with other");
        AssertFound(verdict, Breach.Invented, $"Seq {struck.Altered.FirstSeq} of rfid/dock/reads/door-1 is not a read");
    }

    [Fact]
    public async Task Check_ACommitIsUndoneWithItsCounter_FindsItsSeqUsedAgain()
    {
        var (verdict, struck) = await sabotaged.Outcome;

        AssertFound(verdict, Breach.ContentDiffers, $"Seq {struck.Undone.FirstSeq} of rfid/dock/reads/door-2 was committed with other");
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
            await AwaitNewBatchesAsync(path);
            await site.Agent.EndAsync(kills: true);

            var struck = Sabotage(site.DataDirectory, site.Readers[0].Topic, site.Readers[1].Topic);

            await Task.WhenAll(site.Brokers.Select(broker => broker.StartAsync()));
            site.Agent.Start();
            return (Reconciler.Check(await site.FinishAsync()), struck);
        }

        // No broker has seen these.
        private static async Task AwaitNewBatchesAsync(string path)
        {
            using var database = new Database(path, SqliteOpenMode.ReadOnly);
            var newestId = database.Number("SELECT max(id) FROM reads");
            await Wait.UntilAsync(() => database.Number(
                "SELECT count(*) FROM (SELECT 1 FROM reads WHERE id > $1 GROUP BY topic HAVING count(*) >= 5)", newestId) == 2);
        }

        // Through the agent's own store, so that each batch has a good checksum.
        private static Struck Sabotage(string dataDirectory, string door1, string door2)
        {
            using var store = new OutboxStore(new OutboxFile(dataDirectory).Open(), 0, TimeProvider.System);
            var reads = store[Lane.Reads];
            var batches = reads.After(0, []).ToLookup(batch => batch.Topic.Name);
            var struck = new Struck(batches[door1].SkipLast(2).Last(), batches[door1].Last(), batches[door2].Last());
            store.Transact(() =>
            {
                Array.ForEach([struck.Deleted, struck.Altered, struck.Undone], batch => reads.Delete(batch.Id, batch.Topic, batch.Count));
                store.Database.Execute("UPDATE topics SET last_seq = $1 WHERE name = $2", struck.Undone.FirstSeq - 1, door2);

                var old = struck.Altered;
                var altered = Encoding.UTF8.GetBytes(ItemsOf(old).Replace("\"antenna\":", "\"antenna\":1", StringComparison.Ordinal));
                reads.Insert(old.Id, old.Topic, old.FirstSeq, old.Count, 0, altered.Length, altered);

                // First in line, as a batch is whose acknowledgement was lost.
                var impostor = Encoding.UTF8.GetBytes(ItemsOf(struck.Undone).Split('\n')[0] + '\n');
                store.Database.Execute("UPDATE reads SET id = id + 1000000");
                reads.Insert(1, struck.Undone.Topic, firstSeq: 1, count: 1, 0, impostor.Length, impostor);
            });
            return struck;
        }

        private static string ItemsOf(StoredBatch batch)
        {
            byte[] scratch = [];
            return Encoding.UTF8.GetString(BatchPacking.Unpack(batch, ref scratch));
        }
    }

    internal sealed record Struck(StoredBatch Deleted, StoredBatch Altered, StoredBatch Undone);
}
