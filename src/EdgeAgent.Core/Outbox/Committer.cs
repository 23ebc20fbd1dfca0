using System.Runtime.InteropServices;
using EdgeAgent.Core.Queues;

namespace EdgeAgent.Core.Outbox;

/// <summary>Gathers new batches, the publisher's changes and gap events into transactions. For the outbox's thread.</summary>
internal sealed class Committer(OutboxKeeper keeper, RecordRing input, FetchDesk fetches, TimeProvider time)
{
    /// <summary>How long deletes wait for a commit to ride along with, since every commit waits for the disk.</summary>
    public static readonly TimeSpan DeleteDelay = TimeSpan.FromMilliseconds(200);

    private const int BatchHeaderBytes = 8;

    // A commit must fit the log's existing space when the disk is full.
    private const int MaxCommitBytes = 1024 * 1024;
    private const int MaxWaitingDeletes = 2048;
    private static readonly TimeSpan GapInterval = TimeSpan.FromSeconds(1);

    private readonly List<OutboxRequest> _changes = [];
    private readonly List<(long FirstSeq, byte[] Items)> _newEvents = [];
    private long _committedAt = time.GetTimestamp();
    private long? _gapsAnnouncedAt;

    /// <summary>A batch's first seq and its items, each ended by a line feed.</summary>
    public event Action<long, byte[]>? EventsCommitted;

    public bool HasWaitingChanges => _changes.Count > 0;

    /// <summary>For the queue's one producer. False means that it is full.</summary>
    public static bool TryEnqueue(RecordRing input, int topic, int itemCount, ReadOnlySpan<byte> items)
    {
        if (!input.TryReserve(BatchHeaderBytes + items.Length, out var record))
        {
            return false;
        }

        MemoryMarshal.Write(record, in topic);
        MemoryMarshal.Write(record[sizeof(int)..], in itemCount);
        items.CopyTo(record[BatchHeaderBytes..]);
        input.Publish();
        return true;
    }

    public void Take(OutboxRequest change) => _changes.Add(change);

    /// <summary>Makes one transaction if anything is due, and says whether it did. If that fails, all of it stays due.</summary>
    /// <param name="isEnding">Nothing may wait for a later commit.</param>
    public bool TryCommit(bool isEnding)
    {
        var store = keeper.Store;
        var (position, end) = (input.Start, input.End);
        var changesAreDue = _changes.Count >= MaxWaitingDeletes
            || (_changes.Count > 0 && (isEnding || time.GetElapsedTime(_committedAt) >= DeleteDelay))
            || _changes.Exists(change => change is not DeleteBatch);
        if (position == end && !changesAreDue && !GapsAreDue(store, isEnding))
        {
            return false;
        }

        var announced = false;
        keeper.AddNewTopics();
        _newEvents.Clear();
        store.Transact(() =>
        {
            ApplyChanges(store);
            for (var limit = Math.Min(end, position + MaxCommitBytes); position < limit;)
            {
                var record = input.Read(ref position);
                var topic = keeper.Topics[MemoryMarshal.Read<int>(record)];
                Append(store, topic, MemoryMarshal.Read<int>(record[sizeof(int)..]), record[BatchHeaderBytes..]);
            }

            if (announced = GapsAreDue(store, isEnding))
            {
                AnnounceGaps(store);
            }
        });
        input.Release(position);
        _newEvents.ForEach(batch => EventsCommitted?.Invoke(batch.FirstSeq, batch.Items));
        _changes.ForEach(change => (change as AppendItem)?.Committed.SetResult());
        _changes.Clear();
        _committedAt = time.GetTimestamp();
        _gapsAnnouncedAt = announced ? _committedAt : _gapsAnnouncedAt;
        return true;
    }

    private void Append(OutboxStore store, OutboxTopic topic, int count, ReadOnlySpan<byte> items)
    {
        var firstSeq = store.Append(topic, count, items, willStay: fetches.IsPublisherAway);
        if (EventsCommitted is not null && topic == keeper.EventsTopic)
        {
            _newEvents.Add((firstSeq, items.ToArray()));
        }
    }

    private void ApplyChanges(OutboxStore store)
    {
        foreach (var change in _changes)
        {
            if (change is DeleteBatch { Key: var key })
            {
                store[key.Lane].Delete(key.Id, key.Topic, key.Count);
            }
            else if (change is KeepRefusedItem { Item: var item })
            {
                store.KeepRefused(item);
            }
            else if (change is AppendItem append)
            {
                Append(store, keeper.Topics[append.Topic], 1, [.. append.Item, (byte)'\n']);
            }
        }
    }

    // Only for a publisher that can pass them on: until then, gaps keep merging.
    private bool GapsAreDue(OutboxStore store, bool isEnding) =>
        fetches.Open is FetchNext next
        && (isEnding || _gapsAnnouncedAt is not { } announcedAt || time.GetElapsedTime(announcedAt) >= GapInterval)
        && !next.Skipped.Contains(keeper.EventsTopic)
        && !store.Gaps.IsEmpty;

    private void AnnounceGaps(OutboxStore store)
    {
        var gaps = store.Gaps.ReadAll();
        store.Gaps.Clear();
        foreach (var gap in gaps)
        {
            Append(store, keeper.EventsTopic, 1, [.. gap.ToEvent(time.GetUtcNow()), (byte)'\n']);
        }
    }
}
