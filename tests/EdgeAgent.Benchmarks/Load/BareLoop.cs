using System.Threading.Channels;
using EdgeAgent.Core.Configuration;
using EdgeAgent.Core.Outbox;
using EdgeAgent.TestSupport;
using MQTTnet;
using MQTTnet.Protocol;

namespace EdgeAgent.Benchmarks.Load;

/// <summary>Baselines for the throughput. They send ready payloads with MQTTnet, so they parse, decode and format nothing.</summary>
internal static class BareLoop
{
    // As much as the agent commits at once.
    private const int GroupBytes = 1024 * 1024;

    /// <summary>
    /// Reads a second at the subscriber. With <paramref name="stores"/>, a second thread first packs the payloads as the outbox does,
    /// and syncs them to a plain file.
    /// </summary>
    public static async Task<double> MeasureAsync(LoadSite site, List<(byte[] Payload, int Reads)> samples, long leastReads, bool stores)
    {
        await site.SubscribeAsync(new Receipts(readers: 1) { ChecksOrder = false });
        using var client = new MqttClientFactory().CreateMqttClient();
        var options = new MqttClientOptionsBuilder().WithTcpServer("127.0.0.1", site.BrokerPort).WithoutPacketFragmentation().Build();

        // The agent's own window and socket buffers.
        var settings = new MqttSettings();
        var inFlight = Math.Min(settings.MaxInFlightMessages, settings.MaxInFlightBytes / samples.Average(sample => sample.Payload.Length));
        ((MqttClientTcpOptions)options.ChannelOptions).BufferSize = settings.MaxInFlightBytes;
        await client.ConnectAsync(options);

        var (groups, reads) = Group(samples, leastReads);
        var ready = Channel.CreateBounded<List<byte[]>>(stores ? 1 : groups.Count);
        var storing = Task.Run(() => StoreAsync(groups, stores, ready.Writer));
        var window = new Queue<Task>();
        await foreach (var group in ready.Reader.ReadAllAsync())
        {
            foreach (var payload in group)
            {
                await (window.Count >= inFlight ? window.Dequeue() : Task.CompletedTask);
                window.Enqueue(client.PublishBinaryAsync("rfid/bench/reads/r0", payload, MqttQualityOfServiceLevel.AtLeastOnce));
            }
        }

        await storing;
        await site.ReceiveAsync(reads);
        return site.Receipts.ReadsPerSecond;
    }

    private static (List<List<byte[]>> Groups, long Reads) Group(List<(byte[] Payload, int Reads)> samples, long leastReads)
    {
        var (groups, reads, bytes) = (new List<List<byte[]>>(), 0L, GroupBytes);
        for (var index = 0; reads < leastReads; index++)
        {
            if (bytes >= GroupBytes)
            {
                groups.Add([]);
                bytes = 0;
            }

            var (payload, count) = samples[index % samples.Count];
            groups[^1].Add(payload);
            (reads, bytes) = (reads + count, bytes + payload.Length);
        }

        return (groups, reads);
    }

    private static async Task StoreAsync(List<List<byte[]>> groups, bool stores, ChannelWriter<List<byte[]>> ready)
    {
        try
        {
            using var directory = new TempDirectory();
            using var file = File.OpenHandle(directory.PathOf("log"), FileMode.Create, FileAccess.Write);
            byte[] scratch = [];
            foreach (var group in groups)
            {
                if (stores)
                {
                    var offset = 0;
                    foreach (var payload in group)
                    {
                        var packed = BatchPacking.Pack(payload, dense: false, ref scratch);
                        RandomAccess.Write(file, packed, offset);
                        offset += packed.Count;
                    }

                    RandomAccess.FlushToDisk(file);
                }

                await ready.WriteAsync(group);
            }
        }
        finally
        {
            ready.Complete();
        }
    }
}
