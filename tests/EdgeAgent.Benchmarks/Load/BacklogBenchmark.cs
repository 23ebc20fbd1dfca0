namespace EdgeAgent.Benchmarks.Load;

/// <summary>The broker is down while a backlog grows, and then takes it while new reads arrive.</summary>
internal static class BacklogBenchmark
{
    private const int NewReadsPerSecond = 10_000;
    private const string Items = "edge_agent_outbox_items";
    private const string Bytes = "edge_agent_outbox_bytes";

    // Events would be counted with the reads.
    private const string NoEvents = "Presence:Enabled=false";

    public static async Task MeasureDrainAsync()
    {
        await MeasureDrainAsync(1_000_000);
        await MeasureDrainAsync(10_000_000);
    }

    public static async Task MeasureSpaceAsync()
    {
        await MeasureSpaceAsync(readers: 1, readsPerSecond: 100, seconds: 60, "00:00:00.005");
        await MeasureSpaceAsync(readers: 1, readsPerSecond: 100, seconds: 20, "00:00:01");
        await MeasureSpaceAsync(readers: 1, readsPerSecond: 1000, seconds: 20, "00:00:00.005");
        await MeasureSpaceAsync(readers: 100, readsPerSecond: 1000, seconds: 10, "00:00:00.005");
    }

    private static async Task MeasureDrainAsync(int backlog)
    {
        await using var site = new LoadSite(readers: 1, tagsPerReader: 100_000);
        await site.StartAgentAsync(NoEvents);
        await site.FloodAsync(backlog);
        await site.UntilAsync(async () => await site.MetricAsync(Items) >= backlog);
        var (bytes, filled) = (await site.MetricAsync(Bytes), site.Usage);
        await site.StartBrokerAsync();
        await site.ReceiveAsync(1);

        var (before, readsBefore, residentMb) = (site.Usage, site.Receipts.Reads, new List<double>());
        var sending = site.SendSteadilyAsync(NewReadsPerSecond, _ => site.Receipts.Reads < backlog);
        await site.UntilAsync(() =>
        {
            residentMb.Add(site.Usage.ResidentMb);
            return Task.FromResult(sending.IsCompleted);
        });
        await site.ReceiveAsync(site.ReadsSent);
        var after = site.Usage;
        var quarters = Enumerable.Range(1, 4).Select(quarter => $"{residentMb[(residentMb.Count - 1) * quarter / 4]:F0}");
        var microseconds = (after.Cpu - before.Cpu).TotalMicroseconds / (site.ReadsSent - readsBefore);
        Console.WriteLine(
            $"{backlog,10:N0} reads in {bytes / backlog:F0} bytes each ({filled.DiskBytesWritten / backlog} written): drained at "
            + $"{site.Receipts.ReadsPerSecond:N0}/s, {microseconds:F2} µs a read, "
            + $"{(after.DiskBytesWritten - before.DiskBytesWritten) / backlog} more bytes written; "
            + $"MB after each quarter: {string.Join(", ", quarters)}");
    }

    private static async Task MeasureSpaceAsync(int readers, int readsPerSecond, int seconds, string commitInterval)
    {
        await using var site = new LoadSite(readers, tagsPerReader: 1000);
        await site.StartAgentAsync(NoEvents, $"Outbox:CommitInterval={commitInterval}");
        var (before, emptyBytes) = (site.Usage, await site.MetricAsync(Bytes));
        await site.SendSteadilyAsync(readsPerSecond, elapsed => elapsed.TotalSeconds < seconds);
        await site.UntilAsync(async () => await site.MetricAsync(Items) >= site.ReadsSent);
        var (after, reads, bytes) = (site.Usage, site.ReadsSent, await site.MetricAsync(Bytes) - emptyBytes);
        await site.StartBrokerAsync();
        await site.ReceiveAsync(reads);
        Console.WriteLine(
            $"{readers,3} readers at {readsPerSecond:N0}/s for {seconds} s, CommitInterval {commitInterval}: "
            + $"{bytes / reads:F0} bytes a read kept, {(after.DiskBytesWritten - before.DiskBytesWritten) / reads:N0} written; "
            + $"drained at {site.Receipts.ReadsPerSecond:N0}/s");
    }
}
