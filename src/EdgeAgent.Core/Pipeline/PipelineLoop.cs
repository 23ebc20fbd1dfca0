using System.Collections.Concurrent;
using EdgeAgent.Core.Presence;
using EdgeAgent.Core.Presence.Saving;
using EdgeAgent.Core.Queues;

namespace EdgeAgent.Core.Pipeline;

/// <summary>The pipeline's counts since the start.</summary>
/// <param name="Antennas">Each antenna that has had a read or holds a tag.</param>
/// <param name="TagsPresent">Zero while presence is off.</param>
/// <param name="Evicted">Tags forgotten at Presence:MaxTags.</param>
/// <param name="Rounds">
/// Grows at least once a second, or once an Outbox:CommitInterval if that is longer, unless the outbox takes nothing.
/// </param>
internal sealed record PipelineCounts(IReadOnlyList<AntennaCounts> Antennas, int TagsPresent, long Evicted, long Rounds);

/// <summary>
/// The one loop that owns all tag state. Other threads read its counts, and reach the rest through requests that it serves between rounds.
/// </summary>
internal sealed class PipelineLoop : IDisposable
{
    private static readonly TimeSpan BusyTick = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan IdleTick = TimeSpan.FromSeconds(1);

    // Each batch becomes a row and a message, so many busy readers get longer rounds (the `many-readers` benchmark).
    private static readonly TimeSpan RestPerBatch = TimeSpan.FromMicroseconds(100);
    private static readonly TimeSpan LongestRestForBatches = TimeSpan.FromMilliseconds(20);

    // A sleep that overruns by more than this means that the whole process was frozen.
    private static readonly TimeSpan UsualOversleep = TimeSpan.FromMilliseconds(250);

    private readonly Wakeup _wakeup = new();
    private readonly ConcurrentQueue<Action> _requests = new();
    private readonly Queue<PresenceSearch> _searches = new();
    private readonly TaskCompletionSource _ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TagTable _tags = new();
    private readonly AttentionClock _clock;
    private readonly Layout _layout;
    private readonly PresenceTracker _presence;
    private readonly PresenceSaver? _saver;
    private volatile Stages _stages;
    private volatile IReadOnlyList<ReaderInput> _inputs;
    private volatile bool _finishing;
    private long _rounds;
    private int _closedBatches;

    /// <summary>Without a store, presence starts empty and is not kept.</summary>
    /// <exception cref="AgentException">The store cannot be used.</exception>
    public PipelineLoop(PipelineContext context, PresenceStore? store = null)
    {
        var unsaved = new UnsavedBlocks();
        _clock = new AttentionClock(context.Time);
        _layout = new Layout(_wakeup);
        _presence = new PresenceTracker(_layout, _tags, unsaved, context.Log);
        _stages = new Stages(context, _layout, _presence, _clock, previous: null);
        _inputs = [.. _layout.Readers.Select(source => source.Input)];
        _saver = store is null ? null : new PresenceSaver(store, _tags, _layout, unsaved, context.Log);
        _saver?.Restore();
        _clock.Discount(_clock.Elapsed);
    }

    /// <summary>One queue a reader.</summary>
    public IReadOnlyList<ReaderInput> Inputs => _inputs;

    /// <summary>For any thread.</summary>
    public PipelineCounts Counts => new(
        [.. _layout.Antennas.Select(antenna => antenna.Counts)],
        _stages.TracksPresence ? _tags.Count : 0,
        _presence.Evicted,
        Volatile.Read(ref _rounds));

    private bool IsBusy => _stages.IsBusy || (_stages.TracksPresence && _tags.Count > 0) || _saver is { IsBusy: true };

    /// <summary>
    /// Runs until <see cref="Finish"/>. A read after a quiet spell goes out at once; under load, rounds are an interval apart.
    /// </summary>
    public Task Start(TimeSpan batchInterval) => LoopThread.Start("pipeline", () =>
    {
        try
        {
            RunUntilFinished(batchInterval);
            RunRound();
            _stages.Flush(goesOn: _ => false);
            _saver?.Finish();
        }
        finally
        {
            _ended.SetResult();
        }
    });

    /// <summary>Call when the readers have stopped. The loop hands on all it holds, folded repeats too, and ends.</summary>
    public void Finish()
    {
        _finishing = true;
        _wakeup.Interrupt();
    }

    /// <summary>Handles what is waiting now, and says whether there was anything.</summary>
    public bool RunRound()
    {
        var attentiveMs = _clock.AttentiveMs;
        var tookInput = _stages.Run(_clock.Elapsed, attentiveMs);
        _saver?.AnnounceDamage(_stages.Events);
        _closedBatches = _stages.Batches.CloseAll();
        _saver?.Save(attentiveMs);
        Serve();
        Volatile.Write(ref _rounds, _rounds + 1);
        return tookInput || _closedBatches > 0;
    }

    /// <summary>
    /// Up to <paramref name="limit"/> tags present whose URI, GS1 key, hex or zone holds the text, in any case. For any thread.
    /// </summary>
    /// <exception cref="OperationCanceledException">Cancelled, or the pipeline has ended.</exception>
    public async Task<PresenceSnapshot> FindTagsAsync(string? text, int limit, CancellationToken cancellation = default)
    {
        var search = new PresenceSearch(text, limit, cancellation);
        return _stages.TracksPresence
            ? await UnlessEnded(await AskAsync(() => Enqueue(search)).WaitAsync(cancellation)).WaitAsync(cancellation)
            : new PresenceSnapshot([], HasMore: false, TagsPresent: 0);
    }

    /// <summary>
    /// Finishes what is queued under the old context and goes on under the new. Readers keep their input and tags by name;
    /// stop those that go first. Returns the inputs in the new order.
    /// </summary>
    public Task<IReadOnlyList<ReaderInput>> ReconfigureAsync(PipelineContext next) => AskAsync(() =>
    {
        using var old = _stages;
        old.Run(_clock.Elapsed, _clock.AttentiveMs);
        old.Flush(goesOn: portal => next.Settings.Tracking.Portals.Any(portal.IsSameDoor));
        _ = old.Outputs.ReleaseAsync();
        _stages = new Stages(next, _layout, _presence, _clock, old);
        return _inputs = [.. _layout.Readers.Select(source => source.Input)];
    });

    /// <summary>Switches off the outputs that rules have on, and keeps them off. Call while the readers are still connected.</summary>
    public Task ReleaseOutputsAsync() => AskAsync(() => _stages.Outputs.ReleaseAsync()).Unwrap();

    public void Dispose()
    {
        _saver?.Dispose();
        _stages.Dispose();
        _wakeup.Dispose();
    }

    private static TimeSpan Within(TimeSpan duration, TimeSpan longest) => TimeSpan.FromTicks(Math.Clamp(duration.Ticks, 0, longest.Ticks));

    private void RunUntilFinished(TimeSpan batchInterval)
    {
        Func<bool> hasWork = () => _searches.Count > 0 || Array.Exists(_layout.Readers, source => !source.Input.Queue.IsEmpty);
        var followsQuietSpell = false;
        while (!_finishing)
        {
            var roundStart = _clock.Elapsed;

            // A lone read is seldom followed by another at once, and pausing for that would wake the thread twice.
            var gathers = RunRound() && _searches.Count == 0 && !followsQuietSpell;
            var (now, tick) = (_clock.Elapsed, IsBusy ? BusyTick : IdleTick);
            var forBatches = Within(_closedBatches * RestPerBatch, LongestRestForBatches);
            var interval = forBatches > batchInterval ? forBatches : batchInterval;
            var rest = gathers ? Within(roundStart + interval - now, interval) : Within(_stages.NextClosing - now ?? tick, tick);
            if (gathers)
            {
                _wakeup.Pause(rest);
            }
            else
            {
                _wakeup.SleepUnless(hasWork, rest);
            }

            var rested = _clock.Elapsed - now;
            followsQuietSpell = !gathers && rested > batchInterval;
            _clock.Discount(rested - rest - UsualOversleep);
        }
    }

    private void Serve()
    {
        while (_requests.TryDequeue(out var request))
        {
            request();
        }

        if (_searches.TryDequeue(out var search) && !search.Step(_tags, _layout, _stages.Decoder))
        {
            _searches.Enqueue(search);
        }
    }

    private Task<PresenceSnapshot> Enqueue(PresenceSearch search)
    {
        _searches.Enqueue(search);
        return search.Answer;
    }

    private async Task<T> AskAsync<T>(Func<T> work)
    {
        var answer = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        if (!_ended.Task.IsCompleted)
        {
            _requests.Enqueue(() => answer.SetResult(work()));
            _wakeup.Interrupt();
        }

        return await UnlessEnded(answer.Task);
    }

    private async Task<T> UnlessEnded<T>(Task<T> answer)
    {
        await Task.WhenAny(answer, _ended.Task);
        return answer.IsCompleted ? await answer : throw new OperationCanceledException("The pipeline has ended.");
    }
}
