using EdgeAgent.Campaign.Faults;
using EdgeAgent.Campaign.Rig;

namespace EdgeAgent.Campaign.Soaking;

/// <summary>One run of the agent through every fault that leaves it alive, watched for anything that grows.</summary>
internal static class Soak
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(4);
    private static readonly TimeSpan SampleInterval = TimeSpan.FromSeconds(1);

    // Caches and pools grow with the largest backlog so far. So that comes first, and what grows later has no such excuse.
    private static readonly Fault[][] WarmUp =
        [[new(FaultKind.BrokerRestart, Seconds: 45)], [new(FaultKind.SlowDisk, Variant: 2, Seconds: 20)]];

    /// <summary>Whether all stayed flat and every promise held.</summary>
    public static async Task<bool> RunAsync(TimeSpan duration, int seed)
    {
        await using var site = await Site.StartAsync(seed);
        var (injector, samples, processId) = (new Injector(site, Patience), new List<Footprint>(), site.Agent.ProcessId);
        FaultKind[] kinds = [.. Enum.GetValues<FaultKind>().Except([FaultKind.Sigkill, FaultKind.Sigterm])];
        var sampling = SampleAsync();
        var episodes = WarmUp.Concat(Fault.Plan(seed, int.MaxValue, kinds)).TakeWhile(_ => !sampling.IsCompleted);
        var verdict = await injector.RunAndJudgeAsync(episodes, seed);
        await sampling;

        var lasted = verdict.Runs.Count == 1 && samples.Count >= 4;
        var trends = lasted ? Trend.Of(samples) : [];
        var tags = duration.TotalSeconds * site.Readers.Count * WatchedReader.NewTagsPerSecond;
        Console.WriteLine($"Soak: {duration.TotalMinutes} min from seed {seed}, {injector.History.Count} faults, about {tags:N0} tags");
        Console.WriteLine(lasted ? $"Median of each quarter:\n  {string.Join<Trend>("\n  ", trends)}" : "The agent did not last.");
        Console.WriteLine(verdict);
        return lasted && trends.All(trend => trend.IsFlat) && verdict.Breaches.Count == 0;

        async Task SampleAsync()
        {
            using var timer = new PeriodicTimer(SampleInterval);
            for (var end = Moment.Now + duration; await timer.WaitForNextTickAsync() && Moment.Now < end && site.Agent.CurrentRun == 0;)
            {
                samples.Add(Footprint.Of(processId));
            }
        }
    }
}
