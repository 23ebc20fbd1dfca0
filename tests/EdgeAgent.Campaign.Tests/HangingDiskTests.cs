using EdgeAgent.Campaign.Faults;
using EdgeAgent.Campaign.Rig;

namespace EdgeAgent.Campaign.Tests;

public sealed class HangingDiskTests
{
    [Fact]
    public async Task Stop_WithNothingToCommit_DoesNotWaitForTheDisk()
    {
        Shim.RequireTools();
        using var directory = new TempDirectory();
        using var shim = await Shim.CreateAsync(directory.PathOf("shim"), directory.PathOf("data"));
        var config = directory.Write("config.json", $$"""
            { "EdgeAgent": { "Readers": [{ "Host": "127.0.0.1", "Port": {{Loopback.FreePort()}} }],
                             "Mqtt": { "Brokers": ["mqtt://127.0.0.1:{{Loopback.FreePort()}}"] } } }
            """);
        await using var agent = new AgentRunner(config, directory.PathOf("data"), shim);
        agent.Start();
        await Wait.UntilAsync(() => agent.Log.Contains("is offline", StringComparison.Ordinal), () => agent.Log);

        shim.SetSyncDelay(TimeSpan.FromHours(1));

        Assert.Equal(Ending.Stopped, (await agent.EndAsync(kills: false)).Ending);
        Assert.True(shim.DelayedSyncs > 0);
    }

    [Fact]
    public async Task EditAndStop_WithFullQueues_TheEditLosesNothingAndTheStopSaysThatItDid()
    {
        await using var site = await Site.StartAsync(seed: 1, isBusy: true);
        var editAtFullQueues = new Fault(FaultKind.ConfigurationEdit, Variant: 0, StartSeconds: 2);
        var hang = new Fault(FaultKind.SlowDisk, Variant: 2, Seconds: 5);
        await new Injector(site, Wait.Limit).RunAsync([hang, editAtFullQueues]);

        var delayedBefore = site.Shim.DelayedSyncs;
        site.Shim.SetSyncDelay(TimeSpan.FromHours(1));
        await Wait.UntilAsync(() => site.Shim.DelayedSyncs > delayedBefore);
        var stopped = await site.Agent.EndAsync(kills: false);
        site.Shim.SetSyncDelay(TimeSpan.Zero);
        site.Agent.Start();
        var verdict = Reconciler.Check(await site.FinishAsync());

        Assert.True(verdict.Breaches.Count == 0, $"{verdict}");
        Assert.Equal(Ending.StoppedWithLoss, stopped.Ending);
        Assert.Contains("unclean-stop", verdict.GapReasons);
        Assert.DoesNotContain("had to close with reports still unread", site.Agent.Log, StringComparison.Ordinal);
    }
}
