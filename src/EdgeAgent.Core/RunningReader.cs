using EdgeAgent.Core.Configuration;
using EdgeAgent.Core.Pipeline;
using EdgeAgent.Core.Readers;
using Microsoft.Extensions.Logging;

namespace EdgeAgent.Core;

/// <summary>One reader of a running agent, and what is known about it.</summary>
internal sealed class RunningReader
{
    private readonly ReaderInput _input;
    private readonly TimeProvider _time;
    private readonly Lock _lock = new();
    private ReaderStatus _status = new();
    private long _connections;
    private (long Position, long SeenAt)? _oldestWaiting;

    public RunningReader(ReaderSettings settings, ReaderInput input, Action<ReaderStatus> postStatus, TimeProvider time, ILogger log)
    {
        (Name, _input, _time) = (settings.Name, input, time);

        // An edit of the settings waits for the last reports however slow the disk is. A stop of the agent has a deadline of its own.
        Feed = new ReaderFeed(
            settings with { Options = settings.Options with { CloseTimeout = Timeout.InfiniteTimeSpan } },
            input,
            status =>
            {
                lock (_lock)
                {
                    _connections += status.IsOnline && !_status.IsOnline ? 1 : 0;
                    _status = status;
                }

                postStatus(status);
            },
            time,
            log);
    }

    public string Name { get; }

    public ReaderFeed Feed { get; }

    public Part? Part { get; set; }

    public ReaderSnapshot Snapshot()
    {
        lock (_lock)
        {
            var start = _input.Queue.Start;
            return new ReaderSnapshot(Name, _status, _connections, _input.Queue.End - start);
        }
    }

    /// <summary>For how long, over successive calls, the same read has been the oldest in its queue.</summary>
    public TimeSpan QueueStall()
    {
        lock (_lock)
        {
            var position = _input.Queue.Start;
            _oldestWaiting =
                _input.Queue.IsEmpty ? null : _oldestWaiting?.Position == position ? _oldestWaiting : (position, _time.GetTimestamp());
            return _oldestWaiting is { } waiting ? _time.GetElapsedTime(waiting.SeenAt) : TimeSpan.Zero;
        }
    }
}
