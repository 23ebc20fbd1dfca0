using EdgeAgent.Campaign.Faults;
using EdgeAgent.Campaign.Rig;
using static EdgeAgent.Campaign.Faults.FaultKind;

namespace EdgeAgent.Campaign.Tests;

public sealed class ShortCampaignTests
{
    // Sites side by side, since most of the time goes on waiting to reconnect. No fault here can keep the agent from meeting another.
    private static readonly Fault[][][] Plans =
    [
        [
            [new(ReaderStall, Variant: 0), new(BrokerStall, Variant: 1), new(ClockJump, Variant: 4)],
            [new(Sigkill), new(ReaderReboot, Variant: 1, StartSeconds: 0.1)],
            [new(BrokerRestart), new(ClockJump, Variant: 5)],
        ],
        [
            [new(FullDisk, Variant: 1, Seconds: 0.3), new(ConfigurationEdit, Variant: 0), new(Failover)],
            [new(SlowDisk, Variant: 1, Seconds: 1), new(Sigterm, StartSeconds: 0.5)],
        ],
    ];

    [Fact]
    public async Task Campaign_EveryKindOfFault_BreaksNoPromise()
    {
        var results = await Task.WhenAll(Plans.Select(async (episodes, seed) =>
        {
            await using var site = await Site.StartAsync(seed);
            var injector = new Injector(site, Wait.Limit);
            return (Verdict: await injector.RunAndJudgeAsync(episodes, seed), injector.History);
        }));

        Assert.All(results, result => Assert.True(result.Verdict.Breaches.Count == 0, $"{result.Verdict}"));
        Assert.Equal(
            Enum.GetValues<FaultKind>(),
            results.SelectMany(result => result.History).Where(entry => entry.WasMet).Select(entry => entry.Fault.Kind).Distinct().Order());
        Assert.Contains("link-lost", results[0].Verdict.GapReasons);
        Assert.Contains("unclean-stop", results[0].Verdict.GapReasons);
    }

    [Fact]
    public void Plan_ASeed_GivesTheSameFaultsOfEveryKind()
    {
        List<Fault> Plan(int seed) => [.. Fault.Plan(seed, 200, Enum.GetValues<FaultKind>()).SelectMany(episode => episode)];

        Assert.Equal(Plan(1), Plan(1));
        Assert.NotEqual(Plan(1), Plan(2));
        Assert.Equal(200, Plan(1).Count);
        Assert.Equal(Enum.GetValues<FaultKind>(), Plan(1).Select(fault => fault.Kind).Distinct().Order());
    }
}
