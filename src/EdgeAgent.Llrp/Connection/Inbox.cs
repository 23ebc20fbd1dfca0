using EdgeAgent.Llrp.Wire;

namespace EdgeAgent.Llrp;

/// <summary>Turns what a reader sends unasked into calls on the listener. Only the receive loop calls its methods.</summary>
internal sealed class Inbox(ReaderLink link, IReaderListener listener)
{
    private readonly TaskCompletionSource _greeting = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile ReportContext _context = ReportContext.None;
    private long? _greetedAtMicroseconds;
    private volatile int _heldTagCount;
    private long _tagCount;
    private long? _lastTagMicroseconds;

    /// <summary>Completes when the reader has accepted the connection.</summary>
    public Task Greeting => _greeting.Task;

    public TimeSpan? ClockSkew { get; private set; }

    /// <summary>How many tags were seen before this connection began.</summary>
    public int HeldTagCount => _heldTagCount;

    public long TagCount => Volatile.Read(ref _tagCount);

    public bool HasDeliveredTags => TagCount > 0;

    /// <summary>By the reader's clock. To be read once the receive loop has ended.</summary>
    public DateTimeOffset? LastTagTime => ReaderClock.ToTime(_lastTagMicroseconds);

    /// <summary>To be set only after the greeting, which is the one other change to the context.</summary>
    public void UseFrequencies(uint[] frequenciesKhz) => _context = _context with { FrequenciesKhz = frequenciesKhz };

    /// <summary>Offers each tag in turn. On false, <paramref name="parameters"/> starts at the one that was refused.</summary>
    public bool TryDeliverTags(ref Memory<byte> parameters, DateTimeOffset receivedAt)
    {
        var reader = new TagReportReader(parameters.Span, _context);
        for (var bytesLeft = reader.BytesLeft; reader.TryRead(out var report); bytesLeft = reader.BytesLeft)
        {
            if (!listener.TryAcceptTag(in report, receivedAt))
            {
                parameters = parameters[^bytesLeft..];
                return false;
            }

            (_tagCount, _lastTagMicroseconds) = (_tagCount + 1, report.ReaderMicroseconds);
            if (report.ReaderMicroseconds < _greetedAtMicroseconds)
            {
                _heldTagCount++;
            }
        }

        return true;
    }

    public ValueTask WaitForRoomAsync(CancellationToken cancellation) => listener.WaitForRoomAsync(cancellation);

    /// <exception cref="ReaderException">The reader refuses the connection, or closes it.</exception>
    public async ValueTask DeliverEventsAsync(ReaderEventNotificationData data, DateTimeOffset receivedAt, CancellationToken cancellation)
    {
        if (!Greeting.IsCompleted && data.ConnectionAttempt is { Status: not ConnectionAttemptStatus.AnotherConnectionAttempted } attempt)
        {
            AcceptGreeting(attempt.Status, data, receivedAt);
        }

        foreach (var readerEvent in EventsOf(data))
        {
            await listener.OnEventAsync(readerEvent with { ReaderTime = ReaderClock.ToTime(MicrosecondsOf(data)) }, cancellation)
                .ConfigureAwait(false);
        }

        if (data.ConnectionClose is not null)
        {
            throw link.Failure(
                ReaderFailure.Closed,
                $"The reader {link.Address} announced that it closes the connection. It may be restarting, "
                    + "or someone changed its settings.");
        }
    }

    private static IEnumerable<ReaderEvent> EventsOf(ReaderEventNotificationData data) => new ReaderEvent?[]
    {
        data.Gpi is { } gpi ? new GpiChanged(gpi.Port, gpi.High) : null,
        data.BufferLevelWarning is { } level ? new BufferWarning(level.PercentFull) : null,
        data.BufferOverflow is not null ? new BufferOverflow() : null,
        data.ReaderException is { } fault ? new ReaderFault(Describe.Clean(fault.Message), fault.AntennaId) : null,
        data.Antenna is { EventType: AntennaEventType.Connected or AntennaEventType.Disconnected } antenna
            ? new AntennaChanged(antenna.AntennaId, antenna.EventType == AntennaEventType.Connected)
            : null,
        data.ConnectionAttempt?.Status == ConnectionAttemptStatus.AnotherConnectionAttempted ? new AnotherClientKnocked() : null,
    }.OfType<ReaderEvent>();

    private void AcceptGreeting(ConnectionAttemptStatus status, ReaderEventNotificationData data, DateTimeOffset receivedAt)
    {
        if (status != ConnectionAttemptStatus.Success)
        {
            throw status switch
            {
                ConnectionAttemptStatus.ClientInitiatedConnectionExists => link.Failure(
                    ReaderFailure.Busy,
                    $"Another client holds this reader ({link.Address}), and a reader serves one at a time. Close the other program."),
                ConnectionAttemptStatus.ReaderInitiatedConnectionExists => link.Failure(
                    ReaderFailure.Busy,
                    $"Another client holds this reader ({link.Address}): the reader itself dials that client. "
                        + "Change this in its settings."),
                _ => link.Failure(
                    ReaderFailure.Refused,
                    $"The reader {link.Address} refused the connection and gave no reason (status {(int)status}). If this lasts, "
                        + "restart it."),
            };
        }

        if (data.UptimeMicroseconds is { } uptime)
        {
            _context = _context with { BootMicroseconds = ReaderClock.ToMicroseconds(receivedAt) - ReaderClock.FromWire(uptime) };
        }

        _greetedAtMicroseconds = MicrosecondsOf(data);
        ClockSkew = data.UtcMicroseconds is null ? null : ReaderClock.ToTime(_greetedAtMicroseconds) - receivedAt;
        _greeting.SetResult();
    }

    private long? MicrosecondsOf(ReaderEventNotificationData data) =>
        data.UtcMicroseconds is { } utc ? ReaderClock.FromWire(utc)
        : data.UptimeMicroseconds is { } uptime ? _context.BootMicroseconds + ReaderClock.FromWire(uptime)
        : null;
}
