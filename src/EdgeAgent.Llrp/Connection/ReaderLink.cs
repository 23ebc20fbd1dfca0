using System.Collections.Concurrent;
using System.Net.Security;
using System.Security.Authentication;
using EdgeAgent.Llrp.Recording;
using EdgeAgent.Llrp.Wire;

namespace EdgeAgent.Llrp;

/// <summary>One open connection: the receive loop, and requests matched with their answers. It decides nothing about what to ask.</summary>
internal sealed class ReaderLink : IAsyncDisposable
{
    /// <summary>Only reports have reason to be long, and every other message becomes objects many times its size.</summary>
    public const int MaxOtherFrameBytes = 512 * 1024;

    // A long frame on a slow link is a sign of life. A few keepalives swallowed by a frame with a corrupt length are not.
    private const int BytesThatShowLife = 4096;
    private static readonly TimeSpan ShortestWait = TimeSpan.FromMilliseconds(10);
    private static int LastConnectionId;

    private readonly Transport _transport;
    private readonly Warnings _warnings;
    private readonly TimeProvider _time;
    private readonly ListeningClock _clock;
    private readonly FrameBuffer _frames = new();
    private readonly CancellationTokenSource _closing = new();
    private readonly SemaphoreSlim _sending = new(1);
    private readonly ConcurrentDictionary<uint, (MessageType Type, TaskCompletionSource<LlrpMessage> Answer)> _pending = new();
    private readonly byte[] _acknowledgement = new byte[FrameHeader.Size];
    private readonly int _connectionId = Interlocked.Increment(ref LastConnectionId);
    private IFrameTap? _tap;
    private uint _lastMessageId;
    private volatile uint _lastPostedId = uint.MaxValue;
    private long _lastHeardTicks;
    private int _bytesSinceHeard;

    public ReaderLink(Transport transport, IReaderListener listener, Warnings warnings, TimeProvider time, IFrameTap? tap)
    {
        (_transport, _warnings, _time, _tap) = (transport, warnings, time, tap);
        _clock = new ListeningClock(time);
        Inbox = new Inbox(this, listener);
        Ended = Task.Run(ReceiveUntilEndedAsync);
    }

    public Inbox Inbox { get; }

    /// <summary>Completes with the reason once everything received has been delivered.</summary>
    public Task<ReaderException> Ended { get; }

    public string Address => _transport.Address;

    public bool UsesTls => _transport.Stream is SslStream;

    public ReaderStage Stage { get; set; } = ReaderStage.Greeting;

    public LlrpVersion Version { get; set; } = LlrpVersion.V101;

    public TimeSpan Silence => _clock.Elapsed - new TimeSpan(Volatile.Read(ref _lastHeardTicks));

    /// <summary>When bytes last arrived. To be read once the link has <see cref="Ended"/>.</summary>
    public DateTimeOffset LastHeardAt { get; private set; }

    public ReaderException Failure(ReaderFailure cause, string message, Exception? inner = null) => new(Stage, cause, message, inner);

    /// <summary>
    /// Sends a message that has no answer, and ignores an error about it. A failure to send shows as the end of the link.
    /// </summary>
    public void Post(LlrpMessage message)
    {
        var frame = Stamp(message, Version);
        _lastPostedId = message.MessageId;
        _ = SendAsync(frame);
    }

    /// <summary>The answer, which may be an <see cref="ErrorMessage"/>, or null if none came in time.</summary>
    /// <exception cref="ReaderException">The link ended first.</exception>
    public async Task<LlrpMessage?> AskAsync(
        LlrpMessage request, TimeSpan patience, CancellationToken cancellation, LlrpVersion? version = null)
    {
        var answerType = Answers.TypeFor(request);
        cancellation.ThrowIfCancellationRequested();
        var frame = Stamp(request, version ?? Version);
        var id = FrameHeader.Parse(frame).MessageId;
        var answer = new TaskCompletionSource<LlrpMessage>(TaskCreationOptions.RunContinuationsAsynchronously);
        _pending[id] = (answerType, answer);
        try
        {
            _ = SendAsync(frame);
            var isAnswered = await WaitAsync(answer.Task, patience, cancellation).ConfigureAwait(false);
            return isAnswered ? await answer.Task.ConfigureAwait(false) : null;
        }
        finally
        {
            _pending.TryRemove(id, out _);
        }
    }

    /// <summary>Whether the task completes within so much listening time.</summary>
    /// <exception cref="ReaderException">The link ended first.</exception>
    public async Task<bool> WaitAsync(Task task, TimeSpan patience, CancellationToken cancellation)
    {
        var deadline = _clock.Elapsed + patience;
        using var done = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        while (!task.IsCompleted && !Ended.IsCompleted && !cancellation.IsCancellationRequested
            && deadline - _clock.Elapsed is { Ticks: > 0 } left)
        {
            await Task.WhenAny(task, Ended, Task.Delay(left > ShortestWait ? left : ShortestWait, _time, done.Token)).ConfigureAwait(false);
        }

        await done.CancelAsync().ConfigureAwait(false);
        cancellation.ThrowIfCancellationRequested();

        // In this order, so that an answer which came just before the end still counts.
        return Ended.IsCompleted && !task.IsCompleted ? throw await Ended.ConfigureAwait(false) : task.IsCompleted;
    }

    public async ValueTask DisposeAsync()
    {
        await _closing.CancelAsync().ConfigureAwait(false);
        await Ended.ConfigureAwait(false);
        await _transport.Stream.DisposeAsync().ConfigureAwait(false);
    }

    private byte[] Stamp(LlrpMessage message, LlrpVersion version)
    {
        message.MessageId = Interlocked.Increment(ref _lastMessageId);
        message.Version = version;
        return message.ToBytes();
    }

    private async Task SendAsync(byte[] frame)
    {
        try
        {
            await _sending.WaitAsync(_closing.Token).ConfigureAwait(false);
            try
            {
                Record(FrameSender.Client, frame);
                await _transport.Stream.WriteAsync(frame, _closing.Token).ConfigureAwait(false);
            }
            finally
            {
                _sending.Release();
            }
        }
        catch (Exception error) when (error is IOException or OperationCanceledException or ObjectDisposedException)
        {
            // The receive loop meets the same end, after it has delivered what arrived before.
        }
    }

    private async Task<ReaderException> ReceiveUntilEndedAsync()
    {
        try
        {
            var error = await ReceiveAsync(_closing.Token).ConfigureAwait(false);
            Record(FrameSender.Reader, _frames.Pending);
            return this.Closed(error, _frames.Pending);
        }
        catch (OperationCanceledException) when (_closing.IsCancellationRequested)
        {
            return Failure(ReaderFailure.NotConnected, $"The connection to {Address} was closed from our side.");
        }
        catch (ReaderException failure)
        {
            return failure;
        }
        catch (LlrpFormatException error)
        {
            Record(FrameSender.Reader, _frames.Pending);
            return this.Malformed(error, _frames.Pending);
        }
        catch (Exception fault)
        {
            return this.Unexpected(fault);
        }
    }

    // One method for the life of the connection, so that waiting for the socket or for room allocates nothing.
    private async Task<Exception?> ReceiveAsync(CancellationToken closing)
    {
        var early = _transport.AlreadyReceived;
        var receivedAt = _transport.AlreadyReceivedAt;
        while (true)
        {
            while (TryTakeFrame(out var header, out var frame))
            {
                if (header.Type == MessageType.RoAccessReport)
                {
                    for (var rest = frame[FrameHeader.Size..]; !Inbox.TryDeliverTags(ref rest, receivedAt);)
                    {
                        await Inbox.WaitForRoomAsync(closing).ConfigureAwait(false);
                        closing.ThrowIfCancellationRequested();
                    }
                }
                else if (header.Type == MessageType.Keepalive)
                {
                    (header with { Type = MessageType.KeepaliveAck, FrameBytes = FrameHeader.Size }).WriteTo(_acknowledgement);
                    _clock.Run();
                    await SendAsync(_acknowledgement).ConfigureAwait(false);
                    _clock.Pause();
                }
                else
                {
                    await HandleAsync(header, frame, receivedAt, closing).ConfigureAwait(false);
                }
            }

            var space = _frames.GetFreeSpace();
            var count = Math.Min(early.Length, space.Length);
            early[..count].CopyTo(space);
            early = early[count..];
            if (count == 0)
            {
                _clock.Run();
                try
                {
                    var reading = _transport.Stream.ReadAsync(space, closing);
                    if (reading.IsCompleted)
                    {
                        // A reader that never pauses must not keep a thread from the others.
                        await Task.Yield();
                    }

                    count = await reading.ConfigureAwait(false);
                }
                catch (Exception error) when (error is IOException or AuthenticationException)
                {
                    return error;
                }

                _clock.Pause();
                receivedAt = _time.GetUtcNow();
            }

            if (count == 0)
            {
                return null;
            }

            _frames.Advance(count);
            _bytesSinceHeard += count;
            LastHeardAt = receivedAt;
        }
    }

    private bool TryTakeFrame(out FrameHeader header, out Memory<byte> frame)
    {
        // Judged from the first byte, so that a stranger is named before it has sent a whole header.
        if (_frames.Pending is [var first, ..] && (LlrpVersion)((first >> 2) & 7) is not (LlrpVersion.V101 or LlrpVersion.V11))
        {
            throw new LlrpFormatException($"A frame states version {(first >> 2) & 7}, which is neither LLRP 1.0.1 nor 1.1.");
        }

        var taken = _frames.TryTakeFrame(out frame);
        if (_bytesSinceHeard >= (taken ? 1 : BytesThatShowLife))
        {
            _bytesSinceHeard = 0;
            Volatile.Write(ref _lastHeardTicks, _clock.Elapsed.Ticks);
        }

        header = taken ? FrameHeader.Parse(frame.Span) : default;
        Record(FrameSender.Reader, frame.Span);
        return taken;
    }

    private ValueTask HandleAsync(FrameHeader header, Memory<byte> frame, DateTimeOffset receivedAt, CancellationToken closing)
    {
        if (frame.Length > MaxOtherFrameBytes)
        {
            throw new LlrpFormatException(
                $"{Describe.Name(header.Type)} has {frame.Length} bytes, past the limit of {MaxOtherFrameBytes} for all but reports.");
        }

        if (header.Type == MessageType.ReaderEventNotification)
        {
            return Inbox.DeliverEventsAsync(((ReaderEventNotification)LlrpMessage.Parse(frame)).Data, receivedAt, closing);
        }

        // Some readers give every ERROR_MESSAGE the id 0.
        var isError = header.Type == MessageType.ErrorMessage;
        var id = isError && header.MessageId == 0 && _pending.Keys.ToArray() is [var only] ? only : header.MessageId;
        var message = LlrpMessage.Parse(frame);
        if (_pending.TryGetValue(id, out var pending) && (isError || pending.Type == header.Type))
        {
            pending.Answer.TrySetResult(message);
        }
        else if (message is ErrorMessage error && id != _lastPostedId)
        {
            _warnings.Once(
                nameof(ErrorMessage), $"The reader sent an error that answers no request: {Describe.Refusal(error.Status, null)}.");
        }

        return default;
    }

    private void Record(FrameSender sender, ReadOnlySpan<byte> bytes)
    {
        try
        {
            if (!bytes.IsEmpty)
            {
                _tap?.OnFrame(_connectionId, sender, bytes);
            }
        }
        catch (Exception error)
        {
            // A recording is never worth the reads.
            _tap = null;
            _warnings.Once(nameof(IFrameTap), $"The recording has stopped: {Describe.Clean(error.Message)}");
        }
    }
}
