using System.Runtime.CompilerServices;
using EdgeAgent.Llrp;

namespace EdgeAgent.Core.Pipeline;

/// <summary>
/// Measures how long a reader has been looking for tags, and how much of that is confirmed. A dead link looks like an empty field
/// until its keepalives are missed, so silence counts only up to the reader's last sign of life: a steady flow of reads, or the answer
/// to a ping, which comes behind all that the reader sent before.
/// </summary>
internal sealed class ReaderWatch(ReaderInput input)
{
    private const int FlowMs = 1000;
    private const int PingIntervalMs = 200;
    private const int MissedKeepalivesOfADeadLink = 4;

    private bool _isUp;
    private long _nowMs;
    private long _inputAtMs = -2 * FlowMs;
    private long _flowingSinceMs;
    private long _triggerChangedAtMs;
    private bool _isTriggered;
    private Task? _ping;
    private (long AtMs, long ListenedMs) _pinged = (-PingIntervalMs, 0);

    /// <summary>Null for a reader that has been removed, whose time simply passes.</summary>
    public ReaderOptions? Options { get; set; }

    /// <summary>Stands still while the reader is down, stopped, or waiting for its start trigger.</summary>
    public long ListenedMs { get; private set; }

    /// <summary>All reads up to this value of <see cref="ListenedMs"/> have been taken.</summary>
    public long ConfirmedListenedMs { get; private set; }

    /// <summary>The same moment by the pipeline's <see cref="AttentionClock"/>.</summary>
    public long ConfirmedAtMs { get; private set; }

    public bool IsLooking
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Options is null || (_isUp && (Options.StartTrigger is null || _isTriggered));
    }

    /// <summary>Call before the round's reads are taken.</summary>
    public void Advance(long nowMs, bool isUp, bool isNewConnection)
    {
        ListenedMs += IsLooking ? nowMs - _nowMs : 0;
        (_nowMs, _isUp) = (nowMs, isUp);
        if (isNewConnection || (_isTriggered && nowMs - _triggerChangedAtMs >= Options?.StopAfter?.TotalMilliseconds))
        {
            SetTriggered(false);
        }

        if (_ping is { IsCompleted: true })
        {
            if (IsAnswered(_ping))
            {
                Confirm(_pinged.AtMs, _pinged.ListenedMs);
            }

            _ping = null;
        }

        if (Options is null || (isUp && input.Ping is null))
        {
            Confirm(nowMs, ListenedMs);
        }
        else if (isUp)
        {
            // For a reader that ignores pings: a link that was dead so long ago would have been given up by now.
            var unsureMs = MissedKeepalivesOfADeadLink * (long)Options.KeepaliveInterval.TotalMilliseconds;
            Confirm(nowMs - unsureMs, ListenedMs - unsureMs);
        }
    }

    /// <summary>Call when a round has taken reads. The first after a pause may be the head of a backlog, and prove nothing yet.</summary>
    public void NoteReads()
    {
        _flowingSinceMs = _nowMs - _inputAtMs > FlowMs ? _nowMs : _flowingSinceMs;
        _inputAtMs = _nowMs;
        if (_isUp && _nowMs - _flowingSinceMs >= FlowMs)
        {
            Confirm(_nowMs, ListenedMs);
        }

        // It reads, so its start went unannounced.
        if (_isUp && !_isTriggered && _nowMs - _triggerChangedAtMs > FlowMs)
        {
            SetTriggered(true);
        }
    }

    public void NoteInput(in InputChange change)
    {
        var trigger = _isTriggered ? Options?.StopTrigger : Options?.StartTrigger;
        if (trigger is not null && (trigger.Port, trigger.High) == (change.Port, change.High))
        {
            SetTriggered(!_isTriggered);
        }
    }

    /// <summary>A decision is waiting for the present moment to be confirmed.</summary>
    public void AskForSignOfLife()
    {
        if (_isUp && _ping is null && _nowMs - ConfirmedAtMs >= PingIntervalMs / 2 && _nowMs - _pinged.AtMs >= PingIntervalMs)
        {
            _pinged = (_nowMs, ListenedMs);
            _ping = input.Ping?.Invoke();
        }
    }

    private static bool IsAnswered(Task ping) =>
        ping.IsCompletedSuccessfully || ping.Exception?.InnerException is ReaderException { Cause: ReaderFailure.Refused };

    private void SetTriggered(bool triggered) => (_isTriggered, _triggerChangedAtMs) = (triggered, _nowMs);

    private void Confirm(long atMs, long listenedMs) =>
        (ConfirmedAtMs, ConfirmedListenedMs) = (Math.Max(ConfirmedAtMs, atMs), Math.Max(ConfirmedListenedMs, listenedMs));
}
