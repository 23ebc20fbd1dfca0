namespace EdgeAgent.Benchmarks.Load;

/// <summary>The whole agent's memory with a million tags present, each read several times under the default repeat window.</summary>
internal static class MillionTagsBenchmark
{
    private const int Tags = 1_000_000;

    public static async Task RunAsync()
    {
        await PresenceBenchmark.MeasureRestartAsync(Tags);
        await using var site = new LoadSite(readers: 1, Tags);
        await site.StartBrokerAsync();
        await site.StartAgentAsync("Presence:DepartAfter=01:00:00", "Reads:RepeatWindow=00:00:01");
        await site.SendSteadilyAsync(50_000, _ => site.ReadsSent < 2 * Tags);
        await site.UntilAsync(async () => await site.MetricAsync("edge_agent_reads_total") >= site.ReadsSent);
        var present = await site.MetricAsync("edge_agent_present_tags");
        Console.WriteLine($"{present:N0} tags present: {site.Usage.PeakMb:F0} MB at the agent's peak");
    }
}
