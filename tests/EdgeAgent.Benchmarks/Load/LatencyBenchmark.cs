using System.Diagnostics;
using EdgeAgent.TestSupport;
using EdgeAgent.TestSupport.Mqtt;
using MQTTnet;
using MQTTnet.Protocol;

namespace EdgeAgent.Benchmarks.Load;

/// <summary>Readers at a steady rate: the agent's cost, and the time from a reader's write until the subscriber has the read.</summary>
internal static class LatencyBenchmark
{
    private const int TagsPerReader = 200;
    private const int StockBrokerWindow = 20;

    // The runtime compiles the hot code anew during the first seconds.
    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan Duration = TimeSpan.FromSeconds(20);

    public static async Task MeasureOneReaderAsync()
    {
        await MeasureBareLoopAsync();
        await MeasureAsync(readers: 1, readsPerSecond: 100);
        await MeasureAsync(readers: 1, readsPerSecond: 100, settings: "Outbox:CommitInterval=00:00:01");
    }

    public static async Task MeasureManyReadersAsync()
    {
        await MeasureAsync(readers: 10, readsPerSecond: 1000);
        await MeasureAsync(readers: 100, readsPerSecond: 1000);
        await MeasureAsync(readers: 100, readsPerSecond: 1000, brokerWindow: StockBrokerWindow);
    }

    // The least that keeps the promise for a lone read: wake up, write a page, sync it, and publish at QoS 1.
    private static async Task MeasureBareLoopAsync()
    {
        const int reads = 1000;
        using var directory = new TempDirectory();
        using var broker = new Mosquitto();
        await broker.StartAsync();
        using var client = new MqttClientFactory().CreateMqttClient();
        await client.ConnectAsync(new MqttClientOptionsBuilder().WithTcpServer("127.0.0.1", broker.Port).Build());
        using var file = File.OpenHandle(directory.PathOf("log"), FileMode.Create, FileAccess.Write);
        var (page, payload) = (new byte[4096], new byte[350]);
        double ShareOfCore(bool publishes)
        {
            var cpuBefore = Environment.CpuUsage.TotalTime;
            for (var read = 0; read < reads; read++)
            {
                Thread.Sleep(9);
                RandomAccess.Write(file, page, read % 256 * page.Length);
                RandomAccess.FlushToDisk(file);
                _ = publishes ? client.PublishBinaryAsync("t", payload, MqttQualityOfServiceLevel.AtLeastOnce) : null;
            }

            return (Environment.CpuUsage.TotalTime - cpuBefore).TotalSeconds * 100 / reads;
        }

        ShareOfCore(publishes: true);
        Console.WriteLine(
            $"A bare loop at 100/s: {ShareOfCore(publishes: false):P1} of a core to sync a page, "
            + $"{ShareOfCore(publishes: true):P1} to publish too");
    }

    private static async Task MeasureAsync(
        int readers, int readsPerSecond, int brokerWindow = LoadSite.WideBrokerWindow, params string[] settings)
    {
        await using var site = new LoadSite(readers, TagsPerReader, brokerWindow);
        await site.StartBrokerAsync();
        await site.StartAgentAsync(settings);
        await site.SendSteadilyAsync(readsPerSecond, elapsed => elapsed < WarmUp);
        await site.ReceiveAsync(site.ReadsSent);

        // By reader and seq.
        var sentAt = Array.ConvertAll(site.Readers, _ => new long[(int)(2 * (WarmUp + Duration).TotalSeconds * readsPerSecond)]);
        var milliseconds = new List<double>(readers * sentAt[0].Length);
        site.Receipts.Arrived = (reader, seq, at) =>
            milliseconds.Add(Stopwatch.GetElapsedTime(sentAt[reader][seq - 1], at).TotalMilliseconds);
        var (before, messagesBefore) = (site.Usage, site.Receipts.Messages);
        await site.SendSteadilyAsync(
            readsPerSecond,
            elapsed => elapsed < Duration,
            (reader, lastSeq, at) => sentAt[reader].AsSpan((int)site.Readers[reader].ReadsSent..(int)lastSeq).Fill(at));
        await site.ReceiveAsync(site.ReadsSent);

        var (after, reads) = (site.Usage, milliseconds.Count);
        var cpu = after.Cpu - before.Cpu;
        milliseconds.Sort();
        Console.WriteLine(
            $"{readers,3} readers at {readsPerSecond:N0}/s, broker's window {brokerWindow}"
            + $"{string.Concat(settings.Select(setting => ", " + setting))}: "
            + $"{cpu / Duration:P1} of a core, {cpu.TotalMicroseconds / reads:F1} µs a read, "
            + $"{after.PeakMb:F0} MB; median {milliseconds[reads / 2]:F1} ms, p99 {milliseconds[reads * 99 / 100]:F1} ms; "
            + $"{(site.Receipts.Messages - messagesBefore) / Duration.TotalSeconds:N0} messages/s; "
            + $"{(after.DiskBytesWritten - before.DiskBytesWritten) / reads:N0} bytes written a read");
    }
}
