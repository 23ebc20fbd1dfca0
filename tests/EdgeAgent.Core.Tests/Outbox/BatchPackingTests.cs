using System.Text;
using EdgeAgent.Core.Outbox;

namespace EdgeAgent.Core.Tests.Outbox;

public sealed class BatchPackingTests
{
    private static readonly OutboxTopic Topic = new(1, new TopicSpec("t", TopicFormat.Events, "a"), "s");

    [Fact]
    public void Items_OfAnySizeAndRegularity_ComeBackAsTheyWere()
    {
        var (random, packing, unpacking) = (new Random(1), Array.Empty<byte>(), Array.Empty<byte>());
        for (var i = 0; i < 600; i++)
        {
            var alphabet = Enumerable.Range(0, 1 << (i % 9)).Select(value => (byte)(value + 0x11)).ToArray();
            var items = random.GetItems(alphabet, random.Next(1, 2 << (i % 16)));
            var packed = BatchPacking.Pack(items, dense: random.Next(2) == 0, ref packing);
            var batch = new StoredBatch(1, Topic, 1, 1, 0, items.Length, [.. packed]);

            Assert.InRange(packed.Count, 1, items.Length);
            Assert.True(BatchPacking.Unpack(batch, ref unpacking).SequenceEqual(items));
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Batch_CutShort_IsDamage(bool dense)
    {
        var items = Encoding.UTF8.GetBytes(string.Concat(Enumerable.Range(0, 100).Select(number => $"{{\"count\":{number}}}\n")));
        byte[] scratch = [];
        var batch = new StoredBatch(1, Topic, 1, 100, 0, items.Length, [.. BatchPacking.Pack(items, dense, ref scratch)[..^20]]);

        Assert.Throws<InvalidDataException>(() => _ = BatchPacking.Unpack(batch, ref scratch).Length);
    }
}
