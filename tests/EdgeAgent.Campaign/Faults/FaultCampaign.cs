using System.Collections.Concurrent;
using EdgeAgent.Campaign.Checks;
using EdgeAgent.Campaign.Rig;

namespace EdgeAgent.Campaign.Faults;

/// <summary>The long form: rounds of random faults, each with a fresh site and its own seed, so that one can be repeated alone.</summary>
internal static class FaultCampaign
{
    public const int FaultsInARound = 50;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(4);

    /// <summary>Whether every promise held.</summary>
    public static async Task<bool> RunAsync(int faultCount, int firstSeed, int sites)
    {
        var (startedAt, total, history) = (Moment.Now, new Verdict(), new ConcurrentBag<(FaultKind Kind, bool WasMet)>());
        var rounds = Enumerable.Range(0, faultCount).Chunk(FaultsInARound)
            .Select((faults, index) => (Seed: firstSeed + index, faults.Length));
        await Parallel.ForEachAsync(rounds, new ParallelOptions { MaxDegreeOfParallelism = sites }, async (round, _) =>
        {
            var verdict = await RunRoundAsync(round.Seed, round.Length, history);
            lock (total)
            {
                total.Add(verdict);
            }
        });

        Console.WriteLine(
            $"Faults: {history.Count:N0} from seed {firstSeed} in {(Moment.Now - startedAt).TotalMinutes:F1} min, "
            + $"of which the agent was seen to meet {history.Count(fault => fault.WasMet):N0}");
        foreach (var kind in history.GroupBy(fault => fault.Kind).OrderBy(kind => kind.Key))
        {
            Console.WriteLine($"  {kind.Key,-18}{kind.Count(fault => fault.WasMet),5} of {kind.Count()}");
        }

        Console.WriteLine(total);
        return total.Breaches.Count == 0;
    }

    private static async Task<Verdict> RunRoundAsync(int seed, int faultCount, ConcurrentBag<(FaultKind, bool)> history)
    {
        await using var site = await Site.StartAsync(seed, isBusy: seed % 3 == 0);
        var injector = new Injector(site, Patience);
        var verdict = await injector.RunAndJudgeAsync(Fault.Plan(seed, faultCount, Enum.GetValues<FaultKind>()), seed);
        injector.History.ToList().ForEach(entry => history.Add((entry.Fault.Kind, entry.WasMet)));
        await Console.Error.WriteLineAsync($"Seed {seed}: {injector.History.Count} faults, {verdict.Breaches.Count} breaches");
        return verdict;
    }
}
