using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using EdgeAgent.Core.Queues;
using EdgeAgent.Core.Storage;
using Microsoft.Extensions.Logging;

namespace EdgeAgent.Core.Outbox;

/// <summary>The one thread that touches the outbox. It commits the pipeline's batches in groups and serves the publisher.</summary>
internal sealed class OutboxLoop : IDisposable
{
    private const int InputBytes = 2 * 1024 * 1024;
    private const int BatchHeaderBytes = 8;

    // A commit must fit the log's existing space when the disk is full.
    private const int MaxCommitBytes = 1024 * 1024;
    private const int MaxWaitingDeletes = 2048;
    private const int MaxTries = 3;
    private static readonly TimeSpan TidyDelay = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan RetryDelay = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan GapInterval = TimeSpan.FromSeconds(1);

    private readonly OutboxKeeper _keeper;
    private readonly TimeProvider _time;
    private readonly OutboxReporter _reporter;
    private readonly FetchDesk _fetches;
    private readonly Wakeup _wakeup = new();
    private readonly RecordRing _input;
    private readonly ConcurrentQueue<OutboxRequest> _requests = new();
    private readonly List<OutboxRequest> _changes = [];
    private readonly List<(long FirstSeq, byte[] Items)> _newEvents = [];
    private readonly CancellationTokenSource _stop = new();
    private long _tidiedAt;
    private long? _gapsAnnouncedAt;
    private long _roundEndedAt;
    private long? _measuredAt;
    private bool _mayHaveSpareSpace = true;
    private bool _hasDeleted;
    private volatile bool _inputEnded;

    /// <summary>Opens the outbox, so that one that cannot be used stops the start.</summary>
    /// <exception cref="AgentException">It cannot be used.</exception>
    public OutboxLoop(OutboxKeeper keeper, TimeProvider time, ILogger log)
    {
        (_keeper, _time, _fetches) = (keeper, time, new FetchDesk(time));
        _input = new RecordRing(InputBytes, _wakeup);
        _tidiedAt = _roundEndedAt = time.GetTimestamp();
        if (Try(() => _ = keeper.Store) is { } fault)
        {
            throw new AgentException($"Cannot open the outbox {keeper.Path}: {fault.Message} Check the disk and its permissions.", fault);
        }

        _reporter = new OutboxReporter(keeper, time, log);
    }

    /// <summary>Raised on the loop's thread when <see cref="Health"/> changes.</summary>
    public event Action? HealthChanged;

    /// <summary>Raised on the loop's thread with a batch's first seq and its items, each ended by a line feed.</summary>
    public event Action<long, byte[]>? EventsCommitted;

    /// <summary>The stream that new items belong to, and what is wrong, if anything.</summary>
    public (string Stream, string? Error) Health => _reporter.Health;

    /// <summary>At most about a second old. For any thread.</summary>
    public OutboxDepth Depth { get; private set; } = new(0, 0, null);

    /// <summary>Items dropped at the cap or on a full disk since the start. For any thread.</summary>
    public long DroppedItems => _reporter.DroppedItems;

    /// <summary>Since the last round ended. An idle loop still has a round every second, so a long time means a hanging disk.</summary>
    public TimeSpan SinceLastRound => _time.GetElapsedTime(Volatile.Read(ref _roundEndedAt));

    public bool HasUncommittedInput => !_input.IsEmpty;

    /// <summary>For any thread: how far <see cref="Write"/> has come, and how much of that is committed.</summary>
    public (long Taken, long Committed) Progress => (_input.End, _input.Start);

    public Task Start() => LoopThread.Start("outbox", () =>
    {
        Func<bool> hasWork = () => !_input.IsEmpty || !_requests.IsEmpty;
        while (!_stop.IsCancellationRequested)
        {
            RunRound();
            if (_reporter.IsStuck)
            {
                _wakeup.SleepUnless(() => !_requests.IsEmpty, RetryDelay);
            }
            else
            {
                var mayHaveChores = _changes.Count > 0 || _hasDeleted || _mayHaveSpareSpace || _fetches.AnsweredLately;
                _wakeup.SleepUnless(hasWork, mayHaveChores ? TidyDelay : RetryDelay);
            }
        }

        RunRound();
    });

    /// <summary>For the pipeline's thread alone. Blocks while the queue is full.</summary>
    /// <exception cref="OperationCanceledException">The loop stopped meanwhile.</exception>
    public void Write(int topic, int itemCount, ReadOnlySpan<byte> items)
    {
        Span<byte> record;
        while (!_input.TryReserve(BatchHeaderBytes + items.Length, out record))
        {
            _input.WaitForRoomAsync(_stop.Token).GetAwaiter().GetResult();
        }

        MemoryMarshal.Write(record, in topic);
        MemoryMarshal.Write(record[sizeof(int)..], in itemCount);
        items.CopyTo(record[BatchHeaderBytes..]);
        _input.Publish();
    }

    public void Send(OutboxRequest request)
    {
        _requests.Enqueue(request);
        Interlocked.MemoryBarrier();

        // At a low rate, waking a thread costs more than its work (the `one-reader` benchmark). These can wait for the next round.
        var canWait = request is DeleteBatch || (request is FetchNext next && _fetches.IsCaughtUp(next));
        if (!canWait || _inputEnded)
        {
            _wakeup.Notify();
        }
    }

    public Task<List<StoredBatch>> FetchAsync(Fetch fetch)
    {
        Send(fetch);
        return fetch.Answer.Task;
    }

    /// <summary>The pipeline has ended, so a publisher that has caught up may too.</summary>
    public void EndInput()
    {
        _inputEnded = true;
        _wakeup.Interrupt();
    }

    /// <summary>The loop commits what it has been given, and ends.</summary>
    public void Stop()
    {
        _stop.Cancel();
        _wakeup.Interrupt();
    }

    public void RunRound()
    {
        // Read first: an answer of "no more" must not overtake the last input.
        var inputEnded = _inputEnded;
        var inputEnd = _input.End;
        Exception? writeFault;
        Exception? readFault;
        do
        {
            TakeRequests();
            writeFault = Try(Commit);

            // What is recorded can still be delivered while nothing can be written.
            readFault = Try(() => _fetches.Answer(_keeper.Store, noMoreInput: inputEnded && _input.IsEmpty));
        }
        while (writeFault is null && _input.Start < inputEnd);

        if (_reporter.ReportRound(writeFault ?? readFault ?? Try(Tidy)))
        {
            HealthChanged?.Invoke();
        }

        Volatile.Write(ref _roundEndedAt, _time.GetTimestamp());
    }

    public void Dispose()
    {
        _stop.Dispose();
        _wakeup.Dispose();
    }

    private void TakeRequests()
    {
        while (_requests.TryDequeue(out var request))
        {
            if (request is Fetch fetch)
            {
                _fetches.Take(fetch);
            }
            else
            {
                _changes.Add(request);
            }
        }
    }

    private void Commit()
    {
        var store = _keeper.Store;
        var (position, end) = (_input.Start, _input.End);

        // Deletes ride along with new batches where they can, since every commit waits for the disk.
        var changesAreDue = _changes.Count >= MaxWaitingDeletes
            || (_changes.Count > 0 && (_inputEnded || _stop.IsCancellationRequested || _time.GetElapsedTime(_tidiedAt) >= TidyDelay))
            || _changes.Exists(change => change is not DeleteBatch);
        if (position == end && !changesAreDue && !GapsAreDue(store))
        {
            return;
        }

        var announced = false;
        _keeper.AddNewTopics();
        _newEvents.Clear();
        store.Transact(() =>
        {
            ApplyChanges(store);
            for (var limit = Math.Min(end, position + MaxCommitBytes); position < limit;)
            {
                var record = _input.Read(ref position);
                var topic = _keeper.Topics[MemoryMarshal.Read<int>(record)];
                Append(store, topic, MemoryMarshal.Read<int>(record[sizeof(int)..]), record[BatchHeaderBytes..]);
            }

            if (announced = GapsAreDue(store))
            {
                AnnounceGaps(store);
            }
        });
        _input.Release(position);
        _newEvents.ForEach(batch => EventsCommitted?.Invoke(batch.FirstSeq, batch.Items));
        _hasDeleted |= _changes.Count > 0;
        _changes.ForEach(change => (change as AppendItem)?.Committed.SetResult());
        _changes.Clear();
        _tidiedAt = _time.GetTimestamp();
        _gapsAnnouncedAt = announced ? _tidiedAt : _gapsAnnouncedAt;
        _reporter.ReportDrops(store);
    }

    private void Append(OutboxStore store, OutboxTopic topic, int count, ReadOnlySpan<byte> items)
    {
        var firstSeq = store.Append(topic, count, items, willStay: _fetches.IsPublisherAway);
        if (EventsCommitted is not null && topic == _keeper.EventsTopic)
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
                Append(store, _keeper.Topics[append.Topic], 1, [.. append.Item, (byte)'\n']);
            }
        }
    }

    // Only for a publisher that can pass them on: until then, gaps keep merging.
    private bool GapsAreDue(OutboxStore store) =>
        _fetches.Open is FetchNext next
        && (_inputEnded || _gapsAnnouncedAt is not { } announcedAt || _time.GetElapsedTime(announcedAt) >= GapInterval)
        && !next.Skipped.Contains(_keeper.EventsTopic)
        && !store.Gaps.IsEmpty;

    private void AnnounceGaps(OutboxStore store)
    {
        var gaps = store.Gaps.ReadAll();
        store.Gaps.Clear();
        foreach (var gap in gaps)
        {
            Append(store, _keeper.EventsTopic, 1, [.. gap.ToEvent(_time.GetUtcNow()), (byte)'\n']);
        }
    }

    private void Tidy()
    {
        _keeper.CheckSpace();

        // Merging needs room in the log.
        var (isAway, skipped) = (_fetches.IsPublisherAway, _fetches.Skipped);
        var merges = !_keeper.IsDiskFull && (isAway || skipped.Count > 0);
        _keeper.Store.MergeSmallBatches(merges ? topic => isAway || skipped.Contains(topic) : null);
        if (_measuredAt is not { } measuredAt || _time.GetElapsedTime(measuredAt) >= TidyDelay)
        {
            (Depth, _measuredAt) = (_keeper.Store.Measure(), _time.GetTimestamp());
            (_mayHaveSpareSpace, _hasDeleted) = (_mayHaveSpareSpace || _hasDeleted, false);
        }

        if (_mayHaveSpareSpace && (_mayHaveSpareSpace = _keeper.Store.GiveBackSpace()))
        {
            _wakeup.Interrupt();
        }
    }

    private Exception? Try(Action work)
    {
        for (var tries = 1; ; tries++)
        {
            try
            {
                work();
                return null;
            }
            catch (Exception fault) when (StorageFault.IsAny(fault))
            {
                if (!_keeper.TryRecover(fault) || tries == MaxTries)
                {
                    return fault;
                }
            }
        }
    }
}
