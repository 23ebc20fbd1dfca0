using System.Diagnostics;
using EdgeAgent.Llrp.Recording;
using EdgeAgent.Llrp.Wire;

namespace EdgeAgent.Llrp;

/// <summary>
/// Keeps one reader reading, and hands what it reports to a listener. Run one of <see cref="RunAsync"/>, <see cref="RunOnceAsync"/>
/// and <see cref="InspectAsync"/> at a time. A stop deletes the reader's specs and closes the connection, still delivering the
/// reports that arrive meanwhile, within <see cref="ReaderOptions.CloseTimeout"/> and 0.3 s even if the reader is dead.
/// </summary>
public sealed class ReaderClient(ReaderOptions options, IReaderListener listener, TimeProvider? time = null)
{
    private static readonly TimeSpan LastEventLimit = TimeSpan.FromSeconds(0.25);

    private readonly TimeProvider _time = time ?? TimeProvider.System;
    private readonly Warnings _warnings = new(listener);
    private volatile ReaderSession? _session;
    private volatile bool _isPaused;
    private bool _hasAnnouncedOutage;

    /// <summary>When set, the client waits there for the reader with <see cref="ReaderOptions.ReaderId"/> and dials no one.</summary>
    public ReaderAcceptor? Acceptor { get; init; }

    /// <summary>Sees every frame in both directions, for example a <see cref="PcapWriter"/>.</summary>
    public IFrameTap? Tap { get; init; }

    /// <summary>Reconnects for ever, and returns normally once stopped.</summary>
    public async Task RunAsync(CancellationToken stop)
    {
        using var dialIns = ExpectDialIns();
        try
        {
            await new Reconnector(listener, waits: dialIns is null, _time).RunAsync(AttemptAsync, stop).ConfigureAwait(false);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            // Stopped.
        }

        async Task<(ReaderException, bool)> AttemptAsync()
        {
            try
            {
                await ConnectAsync(dialIns, session => session.RunAsync(_isPaused, stop), stop).ConfigureAwait(false);
                throw new UnreachableException("A session ends only by throwing.");
            }
            catch (ReaderException failure)
            {
                return (failure, _session is { WasHealthy: true });
            }
        }
    }

    /// <summary>Runs one connection, and returns normally when stopped.</summary>
    /// <exception cref="ReaderException">The connection could not be made, or ended.</exception>
    public async Task RunOnceAsync(CancellationToken stop)
    {
        using var dialIns = ExpectDialIns();
        try
        {
            await ConnectAsync(dialIns, session => session.RunAsync(_isPaused, stop), stop).ConfigureAwait(false);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            // Stopped.
        }
    }

    /// <summary>Connects, asks what the reader is and can do, and leaves without changing its specs or configuration.</summary>
    /// <exception cref="ReaderException">A step up to <see cref="ReaderStage.Identifying"/> failed.</exception>
    public async Task<ReaderInfo> InspectAsync(CancellationToken cancellation)
    {
        using var dialIns = ExpectDialIns();
        ReaderInfo? info = null;
        await ConnectAsync(dialIns, async session =>
            info = await session.InspectAsync(null, cancellation).ConfigureAwait(false), cancellation)
            .ConfigureAwait(false);
        return info!;
    }

    /// <summary>Sets an output, counted from 1, while the inventory runs. It keeps its level after a disconnection.</summary>
    /// <exception cref="ReaderException">The reader is not connected, has no such output, refuses or does not answer.</exception>
    public async Task SetOutputAsync(int port, bool high, CancellationToken cancellation = default) =>
        await Running().SetOutputAsync(port, high, cancellation).ConfigureAwait(false);

    /// <summary>Stops or resumes the inventory, and keeps the connection. A pause lasts through reconnections.</summary>
    /// <exception cref="ReaderException">The reader is not connected, refuses or does not answer.</exception>
    public async Task SetPausedAsync(bool paused, CancellationToken cancellation = default)
    {
        var session = Running();
        if (paused != _isPaused)
        {
            RoSpecRequest request = paused ? new DisableRoSpec() : new EnableRoSpec();
            request.RoSpecId = RoSpecDraft.RoSpecId;
            await session.RequestAsync(request, cancellation).ConfigureAwait(false);
            _isPaused = paused;
        }
    }

    /// <summary>Connects only to set an output, and leaves the reader's specs and held reports alone.</summary>
    /// <exception cref="ReaderException">The reader cannot be reached, has no such output, or refuses.</exception>
    public async Task SetOutputOnceAsync(int port, bool high, CancellationToken cancellation)
    {
        using var dialIns = ExpectDialIns();
        await ConnectAsync(
            dialIns,
            session => session.InspectAsync(reader => session.SetOutputAsync(reader, port, high, cancellation), cancellation),
            cancellation).ConfigureAwait(false);
    }

    /// <summary>
    /// Sends any request on the running connection, setting its id and version, and returns the reader's successful answer.
    /// The client itself uses ROSpec 1, and AccessSpec 1 when it reads memory. Do not await this from the listener's receive-loop members.
    /// </summary>
    /// <exception cref="ReaderException">The reader is not connected, refuses or does not answer.</exception>
    /// <exception cref="ArgumentException">The message is not one that a reader answers with a status.</exception>
    public async Task<LlrpMessage> RequestAsync(LlrpMessage request, CancellationToken cancellation = default) =>
        await Running().RequestAsync(request, cancellation).ConfigureAwait(false);

    private ReaderSession Running() => _session is { IsReading: true } session
        ? session
        : throw new ReaderException(
            ReaderStage.Connecting,
            ReaderFailure.NotConnected,
            $"The reader {Describe.Address(options)} is not connected. Try again once it is.");

    private DialInSlot? ExpectDialIns() => Problems().Count == 0 ? Acceptor?.Expect(options.ReaderId!) : null;

    private List<OptionProblem> Problems()
    {
        var problems = OptionRules.Check(options);
        if (Acceptor is not null && options.ReaderId is null)
        {
            problems.Add(new OptionProblem(nameof(options.ReaderId), "is needed for a reader that dials in."));
        }

        return problems;
    }

    private async Task ConnectAsync(DialInSlot? dialIns, Func<ReaderSession, Task> use, CancellationToken stop)
    {
        _session = null;
        if (Problems() is [_, ..] problems)
        {
            throw new ReaderException(ReaderStage.Validating, ReaderFailure.InvalidOption, string.Join(' ', problems));
        }

        // Some readers hang up on a question that they do not know. They are called again at once, and not asked it.
        var skipped = Probes.None;
        while (true)
        {
            var transport = dialIns is null
                ? await Dialer.DialAsync(options, _time, stop).ConfigureAwait(false)
                : await dialIns.TakeAsync(_time, stop).ConfigureAwait(false);
            var link = new ReaderLink(transport, listener, _warnings, _time, Tap);
            var session = _session = new ReaderSession(link, options, listener, _warnings, _time, skipped);
            try
            {
                await use(session).ConfigureAwait(false);
                return;
            }
            catch (ReaderException failure)
                when (failure.Cause is ReaderFailure.Closed or ReaderFailure.Silent && session.Probing != Probes.None)
            {
                skipped |= session.Probing;
            }
            catch (Exception fault)
                when (fault is not ReaderException && !(fault is OperationCanceledException && stop.IsCancellationRequested))
            {
                throw link.Unexpected(fault);
            }
            finally
            {
                await link.DisposeAsync().ConfigureAwait(false);
                _hasAnnouncedOutage &= !session.HasRead;
                if (!_hasAnnouncedOutage && session.Loss is { } loss)
                {
                    _hasAnnouncedOutage = true;
                    await AnnounceAsync(loss, stop).ConfigureAwait(false);
                }
            }
        }
    }

    // Only once the receive loop has ended, since the listener takes events from one caller at a time.
    private async Task AnnounceAsync(ReaderEvent loss, CancellationToken stop)
    {
        using var limit = new CancellationTokenSource(Timeout.InfiniteTimeSpan, _time);
        using var stopping =
            options.CloseTimeout == Timeout.InfiniteTimeSpan ? default : stop.Register(() => limit.CancelAfter(LastEventLimit));
        try
        {
            await listener.OnEventAsync(loss, limit.Token).ConfigureAwait(false);
        }
        catch (OperationCanceledException) when (limit.IsCancellationRequested)
        {
            // The listener is still full, and the stop can wait no longer.
        }
    }
}
