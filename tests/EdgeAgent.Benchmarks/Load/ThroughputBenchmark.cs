namespace EdgeAgent.Benchmarks.Load;

/// <summary>One reader that sends as fast as the agent takes, beside a bare MQTTnet loop that sends the same payloads.</summary>
internal static class ThroughputBenchmark
{
    private const int Reads = 5_000_000;

    public static async Task RunAsync()
    {
        await MeasureAsync(tags: 10_000, "Presence:Enabled=true");
        await MeasureAsync(tags: 100_000, "Presence:Enabled=true");
        await MeasureAsync(tags: 100_000, "Presence:Enabled=false");
    }

    private static async Task MeasureAsync(int tags, string setting)
    {
        await using var site = new LoadSite(readers: 1, tags);
        await site.StartBrokerAsync();
        await site.StartAgentAsync(setting);
        var (before, ownCpuBefore) = (site.Usage, Environment.CpuUsage.TotalTime);
        await site.FloodAsync(Reads);
        await site.ReceiveAsync(Reads);
        var (usage, ours) = (site.Usage, site.Receipts);
        var othersCpu = site.BrokerCpu + Environment.CpuUsage.TotalTime - ownCpuBefore;
        site.Agent.Kill();
        var bare = await BareLoop.MeasureAsync(site, ours.Samples, Reads, stores: false);
        var storing = await BareLoop.MeasureAsync(site, ours.Samples, Reads, stores: true);
        var cpu = usage.Cpu - before.Cpu;
        var busy = (cpu + othersCpu).TotalSeconds * ours.ReadsPerSecond / Reads / Environment.ProcessorCount;
        Console.WriteLine(
            $"{tags,7:N0} tags, {setting}: {ours.ReadsPerSecond:N0} reads/s, {ours.ReadsPerSecond / bare:P0} of the bare loop's "
            + $"{bare:N0} and {ours.ReadsPerSecond / storing:P0} of its {storing:N0} when it stores; "
            + $"CPU a read {cpu.TotalMicroseconds / Reads:F2} µs in the agent and {othersCpu.TotalMicroseconds / Reads:F2} µs "
            + $"in reader, broker and subscriber; cores {busy:P0} busy; {usage.PeakMb:F0} MB");
    }
}
