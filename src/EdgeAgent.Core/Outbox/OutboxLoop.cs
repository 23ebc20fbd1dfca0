using System.Collections.Concurrent;
using EdgeAgent.Core.Queues;
using EdgeAgent.Core.Storage;
using Microsoft.Extensions.Logging;

namespace EdgeAgent.Core.Outbox;

/// <summary>The one thread that touches the outbox. It commits the pipeline's batches in groups and serves the publisher.</summary>
internal sealed class OutboxLoop : IDisposable
{
    private const int InputBytes = 2 * 1024 * 1024;
    private const int MaxTries = 3;
    private static readonly TimeSpan TidyDelay = Committer.DeleteDelay;
    private static readonly TimeSpan RetryDelay = TimeSpan.FromSeconds(1);

    private readonly OutboxKeeper _keeper;
    private readonly TimeProvider _time;
    private readonly OutboxReporter _reporter;
    private readonly FetchDesk _fetches;
    private readonly Wakeup _wakeup = new();
    private readonly RecordRing _input;
    private readonly ConcurrentQueue<OutboxRequest> _requests = new();
    private readonly Committer _committer;
    private readonly CancellationTokenSource _stop = new();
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
        _committer = new Committer(keeper, _input, _fetches, time);
        _roundEndedAt = time.GetTimestamp();
        if (Try(() => _ = keeper.Store) is { } fault)
        {
            throw new AgentException($"Cannot open the outbox {keeper.Path}: {fault.Message} Check the disk and its permissions.", fault);
        }

        _reporter = new OutboxReporter(keeper, time, log);
    }

    /// <summary>Raised on the loop's thread when <see cref="Health"/> changes.</summary>
    public event Action? HealthChanged;

    /// <summary>Raised on the loop's thread with a batch's first seq and its items, each ended by a line feed.</summary>
    public event Action<long, byte[]>? EventsCommitted
    {
        add => _committer.EventsCommitted += value;
        remove => _committer.EventsCommitted -= value;
    }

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
                var mayHaveChores = _committer.HasWaitingChanges || _hasDeleted || _mayHaveSpareSpace || _fetches.AnsweredLately;
                _wakeup.SleepUnless(hasWork, mayHaveChores ? TidyDelay : RetryDelay);
            }
        }

        RunRound();
    });

    /// <summary>For the pipeline's thread alone. Blocks while the queue is full.</summary>
    /// <exception cref="OperationCanceledException">The loop stopped meanwhile.</exception>
    public void Write(int topic, int itemCount, ReadOnlySpan<byte> items)
    {
        while (!Committer.TryEnqueue(_input, topic, itemCount, items))
        {
            _input.WaitForRoomAsync(_stop.Token).GetAwaiter().GetResult();
        }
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
                _committer.Take(request);
            }
        }
    }

    private void Commit()
    {
        var hasChanges = _committer.HasWaitingChanges;
        if (_committer.TryCommit(isEnding: _inputEnded || _stop.IsCancellationRequested))
        {
            _hasDeleted |= hasChanges;
            _reporter.ReportDrops(_keeper.Store);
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
