using System.Collections.Concurrent;
using EdgeAgent.Campaign.Checks;
using EdgeAgent.Campaign.Rig;

namespace EdgeAgent.Campaign.Faults;

/// <summary>Brings faults about at a site, and mends them again.</summary>
/// <param name="site">Where.</param>
/// <param name="patience">How long a fault is kept up for the agent to meet it, when other faults are in the way.</param>
internal sealed class Injector(Site site, TimeSpan patience)
{
    private static readonly TimeSpan[] ClockOffsets =
        [TimeSpan.FromSeconds(90), TimeSpan.FromSeconds(-90), TimeSpan.FromHours(25), TimeSpan.FromHours(-25),
            TimeSpan.FromDays(3650), TimeSpan.FromDays(-18_250)];

    private readonly ConcurrentDictionary<object, SemaphoreSlim> _turns = [];
    private TimeSpan _clockOffset;

    /// <summary>Each fault so far, with whether there was a sign that the agent met it.</summary>
    public ConcurrentQueue<(DateTime At, Fault Fault, bool WasMet)> History { get; } = [];

    /// <summary>Runs one episode.</summary>
    /// <exception cref="TimeoutException">The agent did not recover from it.</exception>
    public async Task RunAsync(Fault[] faults)
    {
        await Task.WhenAll(faults.Select(InjectAsync));
        await site.RecoverAsync();
    }

    /// <summary>Runs the episodes, stops the agent and reconciles. After a breach it saves the faults and the agent's log.</summary>
    public async Task<Verdict> RunAndJudgeAsync(IEnumerable<Fault[]> episodes, int seed)
    {
        var verdict = new Verdict();
        try
        {
            foreach (var faults in episodes)
            {
                await RunAsync(faults);
            }

            verdict = Reconciler.Check(await site.FinishAsync());
        }
        catch (TimeoutException error)
        {
            verdict.Report(Breach.AgentFailed, error.Message.Split('\n')[0]);
        }

        if (verdict.Breaches.Count > 0)
        {
            var path = Path.Combine(Directory.CreateTempSubdirectory("edge-agent-campaign-").FullName, $"seed-{seed}.log");
            var faults = History.OrderBy(entry => entry.At).Select(entry => $"{entry.At:HH:mm:ss.fff} {entry.Fault}");
            await File.WriteAllLinesAsync(path, [$"{verdict}", .. faults, site.Agent.Log]);
            await Console.Error.WriteLineAsync($"Seed {seed} broke a promise; see {path}");
        }

        return verdict;
    }

    private static Task HoldAsync(Fault fault) => Task.Delay(TimeSpan.FromSeconds(fault.Seconds));

    // Faults that need the same thing take turns.
    private async Task InjectAsync(Fault fault)
    {
        await Task.Delay(TimeSpan.FromSeconds(fault.StartSeconds));
        var reader = site.Readers[fault.Variant % site.Readers.Count];
        (object Needs, Func<Task<bool>> Inject) plan = fault.Kind switch
        {
            FaultKind.Sigkill or FaultKind.Sigterm => (site.Agent, () => RestartAgentAsync(fault)),
            FaultKind.BrokerRestart => (site.Brokers, () => RestartBrokerAsync(fault)),
            FaultKind.Failover => (site.Brokers, () => FailOverAsync(fault)),
            FaultKind.BrokerStall => (site.Brokers, () => StallAsync(BrokerInUse().Link, fault, answersOnly: fault.Variant % 2 == 1)),
            FaultKind.ReaderStall => (reader.Link, () => StallAsync(reader.Link, fault, answersOnly: false)),
            FaultKind.ReaderReboot => (reader, () => RebootAsync(reader, fault)),
            FaultKind.FullDisk => (fault.Kind, () => FillDiskAsync(fault)),
            FaultKind.SlowDisk => (fault.Kind, () => SlowDiskAsync(fault)),
            FaultKind.ClockJump => (fault.Kind, () => JumpClockAsync(fault)),
            _ => (fault.Kind, () => EditAsync(fault)),
        };
        var turn = _turns.GetOrAdd(plan.Needs, _ => new SemaphoreSlim(1));
        await turn.WaitAsync();
        try
        {
            History.Enqueue((DateTime.UtcNow, fault, await plan.Inject()));
        }
        finally
        {
            turn.Release();
        }
    }

    private async Task<bool> HoldUntilAsync(Fault fault, Func<bool> isMet)
    {
        var meeting = Moment.UntilAsync(isMet, patience);
        await HoldAsync(fault);
        return await meeting || isMet();
    }

    private WatchedBroker BrokerInUse() => site.Brokers.LastOrDefault(broker => broker.Link.IsInUse) ?? site.Brokers[0];

    private async Task<bool> RestartAgentAsync(Fault fault)
    {
        await site.Agent.EndAsync(kills: fault.Kind == FaultKind.Sigkill);
        await HoldAsync(fault with { Seconds = fault.Seconds / 4 });
        site.Agent.Start();

        // So that a second signal may strike at any point of the start.
        await HoldAsync(fault);
        return true;
    }

    // Both at once, or the agent would simply fail over.
    private async Task<bool> RestartBrokerAsync(Fault fault)
    {
        var wasConnected = await Moment.UntilAsync(() => BrokerInUse().Link.IsInUse, patience);
        await Task.WhenAll(site.Brokers.Select(broker => broker.StopAsync()));
        await HoldAsync(fault);
        await Task.WhenAll(site.Brokers.Select(broker => broker.StartAsync()));
        return wasConnected;
    }

    private async Task<bool> FailOverAsync(Fault fault)
    {
        var failing = BrokerInUse();
        var other = site.Brokers.First(broker => broker != failing).Link;
        var answeredBefore = other.AnsweredCount;
        await failing.StopAsync();
        var hasMoved = await HoldUntilAsync(fault, () => other.AnsweredCount > answeredBefore);
        await failing.StartAsync();
        return hasMoved;
    }

    // Two stalls in three last until the agent gives the link up. It waits far longer while connecting, and those stalls end first.
    private async Task<bool> StallAsync(LinkProxy link, Fault fault, bool answersOnly)
    {
        var (heldBefore, closedBefore) = (link.HeldCount, link.ClosedCount);
        link.Stall(answersOnly);
        await HoldUntilAsync(fault, () => link.HeldCount > heldBefore && (fault.Variant % 3 == 2 || link.ClosedCount > closedBefore));
        link.Resume();
        return link.HeldCount > heldBefore;
    }

    private async Task<bool> RebootAsync(WatchedReader reader, Fault fault)
    {
        // One in three does not wait for the agent, and so may lose what the reader held for it.
        var wasConnected = await Moment.UntilAsync(() => reader.HasClient, fault.Variant % 3 == 2 ? TimeSpan.Zero : patience);
        reader.Reboot(TimeSpan.FromSeconds(fault.Seconds / 2));
        await HoldAsync(fault);
        return wasConnected;
    }

    // A steady agent needs no new space. So a disk that is merely full comes with a backlog, and then the agent has to drop reads.
    private async Task<bool> FillDiskAsync(Fault fault)
    {
        var refusedBefore = site.Shim.RefusedWrites;
        var turn = fault.Variant % 3 == 0 ? _turns.GetOrAdd(site.Brokers, _ => new SemaphoreSlim(1)) : null;
        await (turn?.WaitAsync() ?? Task.CompletedTask);
        List<LinkProxy> stalled = turn is null ? [] : [.. site.Brokers.Select(broker => broker.Link)];
        stalled.ForEach(link => link.Stall());
        (turn is null ? site.Shim.RefuseAllWrites : (Action)site.Shim.FillDisk)();

        var wasRefused = await Moment.UntilAsync(() => site.Shim.RefusedWrites > refusedBefore, 3 * patience);
        await HoldAsync(fault);
        site.Shim.FreeDisk();
        stalled.ForEach(link => link.Resume());
        turn?.Release();
        return wasRefused;
    }

    private async Task<bool> SlowDiskAsync(Fault fault)
    {
        var delayedBefore = site.Shim.DelayedSyncs;
        site.Shim.SetSyncDelay(TimeSpan.FromMilliseconds((fault.Variant % 3) switch { 0 => 50, 1 => 400, _ => 60_000 }));
        var wasDelayed = await HoldUntilAsync(fault, () => site.Shim.DelayedSyncs > delayedBefore);
        site.Shim.SetSyncDelay(TimeSpan.Zero);
        return wasDelayed;
    }

    // It shows in a read's time, beside the reader's own. The clock stays wrong until the next jump.
    private Task<bool> JumpClockAsync(Fault fault)
    {
        var offset = ClockOffsets[fault.Variant % ClockOffsets.Length];
        site.Shim.SetClockOffset(_clockOffset = offset = offset == _clockOffset ? TimeSpan.Zero : offset);
        return Moment.UntilAsync(
            () => site.Readers.SelectMany(site.NewestReads)
                .Any(item => Math.Abs(item.UnixMs - item.Read!.Value.Id.ReaderUnixMs - offset.TotalMilliseconds) < 30_000),
            3 * patience);
    }

    private async Task<bool> EditAsync(Fault fault)
    {
        var settings = site.Settings;
        var wasApplied = await ApplyAsync((fault.Variant % 3) switch
        {
            0 => settings with { PowerDbm = settings.PowerDbm == 30 ? 27 : 30 },
            1 => settings with { HasSecondReader = false },
            _ => settings with { DepartAfterSeconds = 5 - settings.DepartAfterSeconds },
        });
        return site.Settings.HasSecondReader ? wasApplied : await ApplyAsync(settings) | wasApplied;
    }

    private Task<bool> ApplyAsync(SiteSettings settings)
    {
        (int Run, int Count) Edits() => (site.Agent.CurrentRun, site.Agent.CurrentLog.AsSpan().Count("Applied the edit"));
        var before = Edits();
        site.Configure(settings);
        return Moment.UntilAsync(() => Edits() is var now && now.Count > (now.Run == before.Run ? before.Count : 0), patience);
    }
}
