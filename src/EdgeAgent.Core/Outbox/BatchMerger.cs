using System.Buffers;

namespace EdgeAgent.Core.Outbox;

/// <summary>
/// Joins small batches that are waiting into dense ones. A slow reader gives a batch for each read, which does not compress alone
/// (the `outbox-space` benchmark). A batch that the publisher has seen is left as it is, because it will be deleted by its id.
/// </summary>
internal sealed class BatchMerger(BatchTable table)
{
    private const int FullBatchBytes = 56 * 1024;

    private readonly Dictionary<OutboxTopic, long> _handedOutThroughId = [];
    private readonly ArrayBufferWriter<byte> _items = new();
    private byte[] _unpacked = [];
    private byte[] _packed = [];
    private long? _firstNewId;

    /// <summary>The unpacked size of what was recorded since the last <see cref="Merge"/> or <see cref="PassOver"/>.</summary>
    public long NewBytes { get; private set; }

    public void NoteRecorded(long id, int unpackedBytes) => (_firstNewId, NewBytes) = (_firstNewId ?? id, NewBytes + unpackedBytes);

    public void NoteHandedOut(StoredBatch batch) =>
        _handedOutThroughId[batch.Topic] = Math.Max(batch.Id, _handedOutThroughId.GetValueOrDefault(batch.Topic));

    public void PassOver() => (_firstNewId, NewBytes) = (null, 0);

    /// <summary>Inside a transaction. A merged batch takes the id of its first part, and so keeps its place.</summary>
    public void Merge(Func<OutboxTopic, bool> isWaiting)
    {
        var fromId = _firstNewId ?? long.MaxValue;
        PassOver();
        var small = table.Smaller(BatchPacking.LeastDenseBytes, fromId)
            .Where(batch => isWaiting(batch.Topic) && batch.Id > _handedOutThroughId.GetValueOrDefault(batch.Topic));
        foreach (var topic in small.ToLookup(batch => batch.Topic))
        {
            var (run, runBytes) = (new List<StoredBatch>(), 0);
            foreach (var batch in topic)
            {
                if (run.Count > 0 && (runBytes >= FullBatchBytes || batch.FirstSeq != run[^1].LastSeq + 1))
                {
                    Replace(run);
                    (run, runBytes) = ([], 0);
                }

                run.Add(batch);
                runBytes += batch.UnpackedBytes;
            }

            Replace(run);
        }
    }

    private void Replace(List<StoredBatch> run)
    {
        if (run.Count == 1)
        {
            return;
        }

        _items.ResetWrittenCount();
        foreach (var batch in run)
        {
            _items.Write(BatchPacking.Unpack(batch, ref _unpacked));
            table.Delete(batch.Id, batch.Topic, batch.Count);
        }

        var (first, count) = (run[0], run.Sum(batch => batch.Count));
        var packed = BatchPacking.Pack(_items.WrittenSpan, dense: true, ref _packed);
        table.Insert(first.Id, first.Topic, first.FirstSeq, count, first.RecordedUnixMs, _items.WrittenCount, packed);
    }
}
