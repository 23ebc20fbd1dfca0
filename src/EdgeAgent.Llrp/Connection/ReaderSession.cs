using EdgeAgent.Llrp.Wire;

namespace EdgeAgent.Llrp;

/// <summary>The life of one connection: greeting, start-up, watching for silence, and goodbye.</summary>
internal sealed class ReaderSession(
    ReaderLink link, ReaderOptions options, IReaderListener listener, Warnings warnings, TimeProvider time, Probes skipped)
{
    private const int SilentIntervals = 3;

    // An Impinj reader takes up to 3.5 s to evict a dead client before it greets the next.
    private static readonly TimeSpan GreetingPatience = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan HealthyAfter = TimeSpan.FromSeconds(5);

    private readonly ReaderSurvey _survey = new(link, options, warnings, skipped);
    private readonly InventoryStarter _starter = new(link, options, warnings);
    private readonly Goodbye _goodbye = new(link, options.CloseTimeout, warnings, time);
    private volatile ReaderInfo? _reading;

    public bool IsReading => _reading is not null;

    /// <summary>Whether the connection did real work, so that its end says nothing against the next attempt.</summary>
    public bool WasHealthy { get; private set; }

    /// <summary>Whether the inventory was started or gave a tag, which ends an outage. Once the link has ended.</summary>
    public bool HasRead => link.Stage == ReaderStage.Reading || link.Inbox.HasDeliveredTags;

    /// <summary>What to announce if reports may have been lost with the connection. Once the link has ended.</summary>
    public ReaderEvent? Loss =>
        _goodbye.WasAnswered || !(HasRead || _starter.HasReleasedReports) ? null
        : _goodbye.LeftReportsUnread ? new ReportsAbandoned { ReaderTime = link.Inbox.LastTagTime }
        : new LinkLost(link.LastHeardAt) { ReaderTime = link.Inbox.LastTagTime };

    public Probes Probing => _survey.Probing;

    /// <summary>Ends only by throwing: a <see cref="ReaderException"/>, or the cancellation after a goodbye.</summary>
    public async Task RunAsync(bool isPaused, CancellationToken stop)
    {
        long? startedAt = null;
        try
        {
            await GreetAsync(stop).ConfigureAwait(false);
            var reader = await _survey.RunAsync(stop).ConfigureAwait(false);
            var info = await _starter.StartAsync(reader, isPaused, stop).ConfigureAwait(false);
            link.Stage = ReaderStage.Reading;
            startedAt = time.GetTimestamp();
            _reading = info;
            listener.OnConnected(info);
            await WatchAsync(stop).ConfigureAwait(false);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            _reading = null;
            await _goodbye.SayAsync(_starter.CleanUpRequests()).ConfigureAwait(false);
            throw;
        }
        catch (ReaderException failure)
            when (failure.Cause is ReaderFailure.Refused or ReaderFailure.InvalidOption or ReaderFailure.WrongReader)
        {
            await _goodbye.SayAsync(_starter.CleanUpRequests()).ConfigureAwait(false);
            throw;
        }
        finally
        {
            _reading = null;
            WasHealthy = startedAt is { } start && (link.Inbox.HasDeliveredTags || time.GetElapsedTime(start) >= HealthyAfter);
        }
    }

    /// <summary>Surveys the reader, does one thing if asked, and leaves its specs and held reports alone.</summary>
    public async Task<ReaderInfo> InspectAsync(Func<ReaderInfo, Task>? then, CancellationToken cancellation)
    {
        try
        {
            await GreetAsync(cancellation).ConfigureAwait(false);
            var info = (await _survey.RunAsync(cancellation).ConfigureAwait(false)).ToInfo(options);
            await (then?.Invoke(info) ?? Task.CompletedTask).ConfigureAwait(false);
            var answer = await link.AskAsync(new GetRoSpecs(), Answers.ShortPatience, cancellation).ConfigureAwait(false);
            return answer is GetRoSpecsResponse { Status.Code: StatusCode.Success } listed
                ? info with { HasRoSpecs = listed.RoSpecs.Count > 0 }
                : info;
        }
        finally
        {
            await _goodbye.SayAsync([]).ConfigureAwait(false);
        }
    }

    public Task<LlrpMessage> RequestAsync(LlrpMessage request, CancellationToken cancellation) => link.DemandAsync(request, cancellation);

    public Task SetOutputAsync(int port, bool high, CancellationToken cancellation) => SetOutputAsync(_reading, port, high, cancellation);

    public Task SetOutputAsync(ReaderInfo? reader, int port, bool high, CancellationToken cancellation) =>
        reader?.Capabilities.GpoCount is { } count && (port < 1 || port > count)
            ? throw link.Failure(
                ReaderFailure.InvalidOption,
                $"The reader {link.Address} has no output {port}. " + (count == 0 ? "It has none." : $"Its outputs are 1 to {count}."))
            : RequestAsync(new SetReaderConfig { GpoStates = [new() { Port = (ushort)port, High = high }] }, cancellation);

    private async Task GreetAsync(CancellationToken stop)
    {
        if (!await link.WaitAsync(link.Inbox.Greeting, GreetingPatience, stop).ConfigureAwait(false))
        {
            throw link.Failure(
                ReaderFailure.Silent,
                $"{link.Address} took the connection but sent no LLRP greeting within {Describe.Seconds(GreetingPatience)}. "
                    + "Check that this is the reader's LLRP port, whether it wants TLS, and that no other client holds it.");
        }
    }

    private async Task WatchAsync(CancellationToken stop)
    {
        var limit = options.KeepaliveInterval * SilentIntervals;
        var never = new TaskCompletionSource().Task;
        while (link.Silence is var silence && silence < limit)
        {
            if (_starter.SendsKeepalives)
            {
                await link.WaitAsync(never, limit - silence, stop).ConfigureAwait(false);
            }
            else if (silence < options.KeepaliveInterval)
            {
                await link.WaitAsync(never, options.KeepaliveInterval - silence, stop).ConfigureAwait(false);
            }
            else
            {
                await link.AskAsync(Answers.Ping(), limit - silence, stop).ConfigureAwait(false);
            }
        }

        throw link.Failure(
            ReaderFailure.Silent,
            $"The reader {link.Address} has been silent for {Describe.Seconds(limit)}, without even a keepalive. "
                + "Check its power and the network.");
    }
}
