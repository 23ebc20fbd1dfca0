using EdgeAgent.Core.Mqtt;
using EdgeAgent.Core.Outbox;

namespace EdgeAgent.Core.Tests.Mqtt;

public sealed class DeliveriesTests
{
    [Fact]
    public void Compose_AfterManyBrokenConnections_TakesNoLargerArrays()
    {
        using var directory = new TempDirectory();
        using var rig = new OutboxRig(directory.Path, TimeProvider.System);
        var deliveries = new Deliveries(rig.Loop, TimeProvider.System, rig.Log);
        var topic = new OutboxTopic(1, new TopicSpec(OutboxRig.Door1, TopicFormat.Reads, "dock", "door-1"), "stream");
        var items = "{\"count\":1}\n"u8;
        byte[] scratch = [];
        var batch = new StoredBatch(1, topic, 1, 1, 0, items.Length, [.. BatchPacking.Pack(items, dense: false, ref scratch)]);

        var arrayLengths = new HashSet<int>();
        for (var connection = 0; connection < 300; connection++)
        {
            deliveries.Rewind();
            arrayLengths.Add(deliveries.Compose([batch], maxPacketBytes: 1024).Single().Payload.Array!.Length);
        }

        Assert.Single(arrayLengths);
    }
}
