using System.Text;
using EdgeAgent.Core.Payloads;
using EdgeAgent.Core.Storage;

namespace EdgeAgent.Core.Outbox;

/// <summary>A message of one item that the broker will not take.</summary>
internal sealed record RefusedItem(OutboxTopic Topic, long Seq, string Reason, byte[] Payload);

/// <summary>What waits in the outbox.</summary>
internal sealed record OutboxDepth(long Items, long Bytes, DateTimeOffset? OldestRecordedAt);

/// <summary>An open outbox database, kept within a size. For one thread; changes go inside <see cref="Transact"/>.</summary>
internal sealed class OutboxStore : IDisposable
{
    private const int MaxEvictionBytes = 256 * 1024;
    private const int KeptFreePages = 256;
    private const int MergeBytesPerTopic = 32 * 1024;
    private const int MaxMergeBytes = 1024 * 1024;

    private readonly BatchTable[] _lanes;
    private readonly BatchMerger[] _mergers;
    private readonly TimeProvider _time;
    private byte[] _packed = [];
    private long _newestId;
    private long _droppedItems;

    // What is surely still free. Asking SQLite for every batch would be slow.
    private long _roomBytes;

    /// <param name="database">Disposed with the store.</param>
    /// <param name="newestIdSoFar">The publisher walks batches by id, so ids must keep rising when a store replaces another.</param>
    /// <param name="time">Dates the batches.</param>
    public OutboxStore(Database database, long newestIdSoFar, TimeProvider time)
    {
        (Database, _time) = (database, time);
        try
        {
            using (var row = database.Query("SELECT stream FROM outbox"))
            {
                Stream = row.Read() && row[0] is string stream ? stream : throw new InvalidDataException("its stream id is missing");
            }

            Topics = new TopicTable(database);
            Gaps = new GapTable(database, Topics);
            _lanes = [new BatchTable(database, Topics, Lane.Events), new BatchTable(database, Topics, Lane.Reads)];
            _mergers = Array.ConvertAll(_lanes, lane => new BatchMerger(lane));
            _newestId = Math.Max(newestIdSoFar, _lanes.Max(lane => lane.NewestId));
        }
        catch
        {
            database.Dispose();
            throw;
        }
    }

    public Database Database { get; }

    public string Stream { get; }

    public TopicTable Topics { get; }

    public GapTable Gaps { get; }

    public long NewestId => _newestId;

    public long FileBytes => Database.Number("PRAGMA page_count") * OutboxFile.PageBytes;

    /// <summary>The size to stay within, and the reason that gap events give for what does not fit.</summary>
    public (long Bytes, string Reason) Limit
    {
        get;
        set => (field, _roomBytes) = (value, 0);
    } = (long.MaxValue, GapEvent.OutboxFull);

    private long FreePages => Database.Number("PRAGMA freelist_count");

    private long UsedBytes => FileBytes - (FreePages * OutboxFile.PageBytes);

    public BatchTable this[Lane lane] => _lanes[(int)lane];

    public OutboxDepth Measure() => new(
        Database.Number("SELECT sum(waiting) FROM topics"),
        UsedBytes,
        _lanes.Min(lane => lane.OldestRecordedUnixMs) is { } oldest
            ? DateTimeOffset.FromUnixTimeMilliseconds(Math.Clamp(oldest, 0, DateTimeOffset.MaxValue.ToUnixTimeMilliseconds()))
            : null);

    /// <summary>How many items were dropped to stay within the limit since the last call.</summary>
    public long TakeDroppedCount() => Interlocked.Exchange(ref _droppedItems, 0);

    public void Transact(Action work)
    {
        var droppedBefore = _droppedItems;
        try
        {
            Database.Transact(() =>
            {
                work();
                Topics.WriteCounters();
            });
        }
        catch
        {
            (_droppedItems, _roomBytes) = (droppedBefore, 0);
            Topics.ForgetCounters();
            throw;
        }
    }

    /// <summary>Gives the items their seqs and stores them, densely if they will stay a while. Returns the first seq.</summary>
    public long Append(OutboxTopic topic, int count, ReadOnlySpan<byte> items, bool willStay = false)
    {
        var packed = BatchPacking.Pack(items, dense: willStay && items.Length >= BatchPacking.LeastDenseBytes, ref _packed);
        var firstSeq = Topics.TakeSeqs(topic, count);
        Insert(topic, firstSeq, count, _time.GetUtcNow().ToUnixTimeMilliseconds(), items.Length, packed);
        _mergers[(int)topic.Spec.Lane].NoteRecorded(_newestId, items.Length);
        return firstSeq;
    }

    public void Append(OutboxTopic topic, ReadOnlySpan<byte> item) => Append(topic, 1, [.. item, (byte)'\n']);

    /// <summary>Stores a batch that already has its seqs.</summary>
    public void Insert(OutboxTopic topic, long firstSeq, int count, long recordedUnixMs, int unpackedBytes, ArraySegment<byte> packed)
    {
        MakeRoom(packed.Count);
        this[topic.Spec.Lane].Insert(++_newestId, topic, firstSeq, count, recordedUnixMs, unpackedBytes, packed);
    }

    public void NoteHandedOut(StoredBatch batch) => _mergers[(int)batch.Key.Lane].NoteHandedOut(batch);

    /// <summary>Once enough is recorded, joins the small batches of any topics that wait. Not inside a transaction.</summary>
    public void MergeSmallBatches(Func<OutboxTopic, bool>? isWaiting)
    {
        var enoughBytes = Math.Min(Topics.Count * MergeBytesPerTopic, Math.Min(MaxMergeBytes, Limit.Bytes / 8));
        foreach (var merger in _mergers.Where(merger => merger.NewBytes >= enoughBytes))
        {
            if (isWaiting is null)
            {
                merger.PassOver();
            }
            else
            {
                Transact(() => merger.Merge(isWaiting));
            }
        }
    }

    public void KeepRefused(RefusedItem item)
    {
        MakeRoom(item.Payload.Length);
        Database.Execute(
            "INSERT INTO refused (topic, reason, payload) VALUES ($1, $2, $3)", item.Topic.Name, item.Reason,
                Encoding.UTF8.GetString(item.Payload));

        // A refused announcement is not announced in turn, or that would never end.
        if (!GapEvent.Is(item.Payload) && Topics.Find(item.Topic.Id) == item.Topic)
        {
            Gaps.Add(new Gap(item.Topic, GapEvent.Refused, item.Reason, item.Seq, item.Seq));
        }
    }

    /// <summary>Shortens the file by a step once most of it is unused, and says whether it did. Not inside a transaction.</summary>
    public bool GiveBackSpace()
    {
        var freePages = FreePages;
        var overLimit = FileBytes > Limit.Bytes + MaxEvictionBytes;
        if (freePages <= KeptFreePages || (!overLimit && freePages * OutboxFile.PageBytes < UsedBytes))
        {
            return false;
        }

        // It yields a row for each page. The step is small because each page that moves goes through the log.
        using (var steps = Database.Query("PRAGMA incremental_vacuum(256)"))
        {
            while (steps.Read())
            {
            }
        }

        // The file itself shrinks only at a checkpoint.
        Checkpoint();
        return true;
    }

    /// <summary>Moves the log into the file, so that the log's space can be used again.</summary>
    public void Checkpoint() => Database.Number("PRAGMA wal_checkpoint(PASSIVE)");

    public void Dispose() => Database.Dispose();

    private void MakeRoom(int bytes)
    {
        // At worst a row also takes a new leaf page.
        var needed = bytes + (2 * OutboxFile.PageBytes);
        if (_roomBytes < needed)
        {
            _roomBytes = Limit.Bytes - UsedBytes;
            while (_roomBytes < needed && DropOldest())
            {
                _roomBytes = Limit.Bytes - UsedBytes;
            }
        }

        _roomBytes -= needed;
    }

    // Refused items go first: they have been announced as lost already.
    private bool DropOldest() =>
        Database.Execute("DELETE FROM refused WHERE id IN (SELECT id FROM refused ORDER BY id LIMIT 100)") > 0
        || DropOldest(Lane.Reads)
        || DropOldest(Lane.Events);

    private bool DropOldest(Lane lane)
    {
        var oldest = this[lane].After(0, []).TakeUpTo(Math.Min(MaxEvictionBytes, Limit.Bytes / 32), batch => batch.Packed.Length);
        foreach (var batch in oldest)
        {
            this[lane].Delete(batch.Id, batch.Topic, batch.Count);
            Gaps.Add(new Gap(batch.Topic, Limit.Reason, null, batch.FirstSeq, batch.LastSeq));
            _droppedItems += batch.Count;
        }

        return oldest.Count > 0;
    }
}
