using EdgeAgent.Core.Configuration;
using EdgeAgent.Core.Mqtt;
using EdgeAgent.Core.Pipeline;
using EdgeAgent.Core.Presence;
using EdgeAgent.Core.Readers;
using EdgeAgent.Llrp;
using Microsoft.Extensions.Logging;

namespace EdgeAgent.Core;

/// <summary>The readers of a running agent, which can be started and stopped one by one.</summary>
internal sealed class ReaderSet(
    AgentSettings settings, StatusBoard statuses, Action<Task> endedUnasked, TimeProvider time, ILogger log) : IDisposable
{
    private readonly ConversationRecorder? _recorder = settings.RecordPath is { } path ? ConversationRecorder.Create(path, log) : null;
    private readonly Lock _starting = new();
    private readonly LogThrottle _portWarnings = new(time);
    private volatile RunningReader[] _readers = [];
    private volatile TrackingSettings _tracking = settings.Tracking;
    private bool _isStopped;
    private ReaderAcceptor? _acceptor;
    private Part? _listening;

    /// <summary>In the order of the settings. For any thread.</summary>
    public IReadOnlyList<RunningReader> All => _readers;

    /// <summary>Does all that can fail about starting these readers, and changes nothing else.</summary>
    /// <exception cref="AgentException">The port for readers that dial in cannot be opened.</exception>
    public void Prepare(IReadOnlyList<ReaderSettings> readers) =>
        _acceptor ??= readers.Any(reader => reader.DialsIn) ? DialInListener.Open(settings.Listener, time) : null;

    /// <summary>Starts those that are not running. Each has the input of the same index.</summary>
    public void Start(IReadOnlyList<ReaderSettings> readers, IReadOnlyList<ReaderInput> inputs, TrackingSettings tracking)
    {
        // An edit may get here just as the agent stops. A reader that the stop missed would lose what it received.
        lock (_starting)
        {
            if (_isStopped)
            {
                return;
            }

            // A reader that stays connected is checked against the edit here, and any other when it connects.
            _tracking = tracking;
            Array.ForEach(_readers, running => WarnOfMissingPorts(running.Name, running.Snapshot().Status));
            _readers = [.. readers.Select((reader, index) =>
                Array.Find(_readers, running => running.Name == reader.Name) ?? Start(reader, inputs[index]))];
            _listening ??= _acceptor is null ? null : new Part(stop => DialInListener.RunAsync(_acceptor, time, log, stop), endedUnasked);
        }
    }

    public async Task StopAsync(Func<string, bool> isKept)
    {
        var leaving = Array.FindAll(_readers, reader => !isKept(reader.Name));
        await Task.WhenAll(leaving.Select(reader => reader.Part!.StopAsync()));
        _readers = [.. _readers.Except(leaving)];
    }

    /// <summary>For good.</summary>
    public Task StopAllAsync()
    {
        lock (_starting)
        {
            _isStopped = true;
        }

        return Task.WhenAll(_readers.Select(reader => reader.Part).Append(_listening).OfType<Part>().Select(part => part.StopAsync()));
    }

    /// <summary>Ends with the reader's answer. A failure is logged.</summary>
    public async Task SetOutput(string reader, int port, bool high)
    {
        var feed = Array.Find(_readers, running => running.Name == reader)?.Feed;
        try
        {
            await (feed?.SetOutputAsync(port, high) ?? Task.CompletedTask);
        }
        catch (ReaderException failure)
        {
            feed!.OnWarning($"Output {port} could not be set. {failure.Message}");
        }
    }

    public void Dispose()
    {
        Array.ForEach(_readers, reader => reader.Part?.Dispose());
        _listening?.Dispose();
        _acceptor?.Dispose();
        _recorder?.Dispose();
    }

    private RunningReader Start(ReaderSettings reader, ReaderInput input)
    {
        var topic = settings.Mqtt.Topics.Status(settings.Name, reader.Name);
        var running = new RunningReader(reader, input, OnStatus, time, log);
        running.Part = new Part(stop => running.Feed.RunAsync(_acceptor, _recorder, stop), endedUnasked);
        return running;

        void OnStatus(ReaderStatus status)
        {
            statuses.Set(topic, status.ToPayload(settings.Name, reader.Name, time.GetUtcNow()));
            WarnOfMissingPorts(reader.Name, status);
        }
    }

    private void WarnOfMissingPorts(string reader, ReaderStatus status)
    {
        var warnings = status is { IsOnline: true, Info: { } info } ? MissingPorts.Warnings(_tracking, reader, info) : [];
        foreach (var warning in warnings.Where(warning => _portWarnings.Allows($"{reader} {warning}")))
        {
            log.ReaderWarning(reader, warning);
        }
    }
}
