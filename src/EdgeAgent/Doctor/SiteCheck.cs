using System.Collections.Concurrent;
using System.Threading.Channels;
using EdgeAgent.Core;
using EdgeAgent.Core.Configuration;
using EdgeAgent.Core.Mqtt;
using EdgeAgent.Core.Readers;
using EdgeAgent.Core.Storage;
using EdgeAgent.Llrp;
using EdgeAgent.TagData;

namespace EdgeAgent.Doctor;

/// <summary>Checks all that a configuration names: the data directory, the brokers and the readers.</summary>
/// <param name="settings">The configuration.</param>
/// <param name="how">How to check its readers.</param>
/// <param name="report">Takes a subject and a finding, one call at a time.</param>
internal sealed class SiteCheck(AgentSettings settings, CheckOptions how, Action<string, Finding> report)
{
    private const int MaxRefusalsShown = 5;

    private readonly bool _agentRuns = DataDirectoryLock.IsHeld(settings.DataDirectory);

    public async Task RunAsync(CancellationToken stop)
    {
        foreach (var notice in settings.Notices)
        {
            report("Configuration", new Finding(Level.Warning, "settings", notice));
        }

        if (settings.Readers.Count == 0)
        {
            report(
                "Configuration", new Finding(Level.Error, "settings", "No reader is configured. edge-agent discover prints the entries."));
        }

        var stream = DataDirectoryCheck.Run(settings, _agentRuns, finding => report($"Data directory {settings.DataDirectory}", finding));
        var brokers = new BrokerCheck(settings, stream, how.Time);
        if (settings.Mqtt.Brokers.Count == 0)
        {
            report("Embedded broker", await brokers.CheckEmbeddedAsync(_agentRuns));
        }

        foreach (var (broker, finding) in await brokers.CheckBrokersAsync(stop))
        {
            report($"Broker {BrokerConnection.Display(broker)}", finding);
        }

        await CheckReadersAsync(stop);
    }

    // All at once, as the agent runs them, and reported one after another.
    private async Task CheckReadersAsync(CancellationToken stop)
    {
        using var acceptor = OpenListener();
        var options = how with
        {
            AgentRuns = _agentRuns,
            Acceptor = acceptor,
            Decoder = new TagDecoder(settings.CompanyPrefixTable),
            Tracking = settings.Tracking,
        };
        var checks = settings.Readers.Select(reader => (reader.Name, Findings: Start(reader, options, stop))).ToList();

        using var done = new CancellationTokenSource();
        var refusals = new ConcurrentQueue<string>();
        var accepting = acceptor?.RunAsync(refusal => Keep(refusals, refusal), done.Token);
        var isReaderMissing = false;
        try
        {
            foreach (var (name, findings) in checks)
            {
                await foreach (var finding in findings.ReadAllAsync(CancellationToken.None))
                {
                    isReaderMissing |= finding.Cause == ReaderFailure.Unreachable;
                    report($"Reader {name}", finding);
                }
            }
        }
        finally
        {
            await done.CancelAsync();
            await (accepting ?? Task.CompletedTask);
        }

        // Between two of its checks even a known reader is turned away, so refusals matter only when one never got through.
        foreach (var refusal in refusals.Where(_ => isReaderMissing))
        {
            report("Listener", new Finding(Level.Warning, "caller", refusal));
        }

        stop.ThrowIfCancellationRequested();
    }

    private static void Keep(ConcurrentQueue<string> refusals, string refusal)
    {
        refusals.Enqueue(refusal);
        if (refusals.Count > MaxRefusalsShown)
        {
            refusals.TryDequeue(out _);
        }
    }

    private static ChannelReader<Finding> Start(ReaderSettings reader, CheckOptions options, CancellationToken stop)
    {
        var findings = Channel.CreateUnbounded<Finding>();
        _ = CheckAsync();
        return findings.Reader;

        async Task CheckAsync()
        {
            try
            {
                if (reader.DialsIn && options.Acceptor is null)
                {
                    findings.Writer.TryWrite(new Finding(Level.Skipped, "port", options.AgentRuns
                        ? "It dials in, and the running agent has the listener. See its status topic, or stop the agent to check it."
                        : "It dials in, and the listener cannot be opened."));
                }
                else
                {
                    await new ReaderCheck(reader, options, finding => findings.Writer.TryWrite(finding)).RunAsync(stop);
                }

                findings.Writer.Complete();
            }
            catch (Exception error)
            {
                // A stop is raised only after every reader has been cleaned up.
                findings.Writer.Complete(error is OperationCanceledException ? null : error);
            }
        }
    }

    private ReaderAcceptor? OpenListener()
    {
        if (_agentRuns || !settings.Readers.Any(reader => reader.DialsIn))
        {
            return null;
        }

        try
        {
            var acceptor = DialInListener.Open(settings.Listener, how.Time);
            report("Listener",
                new Finding(Level.Ok, "port", $"Listening on {acceptor.EndPoint}. Each reader that dials in gets a minute to do so."));
            return acceptor;
        }
        catch (AgentException error)
        {
            report("Listener", new Finding(Level.Error, "port", error.Message));
            return null;
        }
    }
}
