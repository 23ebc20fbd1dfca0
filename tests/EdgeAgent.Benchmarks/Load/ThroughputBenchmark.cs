using MQTTnet;
using MQTTnet.Protocol;

namespace EdgeAgent.Benchmarks.Load;

/// <summary>One reader that sends as fast as the agent takes, beside a bare MQTTnet loop that sends the same payloads.</summary>
internal static class ThroughputBenchmark
{
    private const int Reads = 5_000_000;
    private const int MessagesInFlight = 20;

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
        var baseline = await MeasureBareLoopAsync(site, ours.Samples);
        Console.WriteLine(
            $"{tags,7:N0} tags, {setting}: {ours.ReadsPerSecond:N0} reads/s, {ours.ReadsPerSecond / baseline:P0} of the bare loop's "
            + $"{baseline:N0}; CPU a read {(usage.Cpu - before.Cpu).TotalMicroseconds / Reads:F2} µs in the agent and "
            + $"{othersCpu.TotalMicroseconds / Reads:F2} µs in reader, broker and subscriber; {usage.PeakMb:F0} MB");
    }

    private static async Task<double> MeasureBareLoopAsync(LoadSite site, List<(byte[] Payload, int Reads)> samples)
    {
        await site.SubscribeAsync(new Receipts(readers: 1) { ChecksOrder = false });
        using var client = new MqttClientFactory().CreateMqttClient();
        var options = new MqttClientOptionsBuilder().WithTcpServer("127.0.0.1", site.BrokerPort).WithoutPacketFragmentation().Build();

        // The agent's own window and socket buffers.
        ((MqttClientTcpOptions)options.ChannelOptions).BufferSize = 1024 * 1024;
        await client.ConnectAsync(options);
        var (window, reads) = (new Queue<Task>(), 0L);
        for (var index = 0; reads < Reads; index++)
        {
            await (window.Count == MessagesInFlight ? window.Dequeue() : Task.CompletedTask);
            var (payload, count) = samples[index % samples.Count];
            window.Enqueue(client.PublishBinaryAsync("rfid/bench/reads/r0", payload, MqttQualityOfServiceLevel.AtLeastOnce));
            reads += count;
        }

        await site.ReceiveAsync(reads);
        return site.Receipts.ReadsPerSecond;
    }
}
