using System.Buffers;
using System.Text;
using EdgeAgent.Core.Outbox;

namespace EdgeAgent.Core.Mqtt;

/// <summary>A payload that holds consecutive items of one topic.</summary>
internal sealed record ItemMessage(OutboxTopic Topic, long FirstSeq, int Count, ArraySegment<byte> Payload, ArrayPool<byte> Pool)
{
    public long LastSeq => FirstSeq + Count - 1;

    public int PacketBytes => MessageComposer.PacketBytes(Topic.Name, Payload.Count);

    /// <summary>Gives the payload's array back, once nothing will read it again.</summary>
    public void Recycle() => Pool.Return(Payload.Array!);
}

/// <summary>
/// Makes messages from stored batches. Small batches are joined, which is what lets a backlog drain over a slow link,
/// and large ones are split. An item's bytes are the same however it is packed.
/// </summary>
internal sealed class MessageComposer(TimeProvider time)
{
    private readonly ArrayBufferWriter<byte> _payload = new();
    private readonly ArrayBufferWriter<byte> _item = new();
    private readonly Dictionary<OutboxTopic, MessageShape> _shapes = [];
    private ArrayPool<byte> _pool = CreatePool();
    private byte[] _unpacked = [];

    /// <summary>At most this on the wire: the fixed header, the topic with its length, a packet id and an empty property list.</summary>
    public static int PacketBytes(string topic, int payloadBytes) => 5 + 2 + Encoding.UTF8.GetByteCount(topic) + 2 + 1 + payloadBytes;

    /// <summary>The items after a seq, in packets within a size. An item that exceeds it alone gets a message of its own.</summary>
    public List<ItemMessage> Compose(OutboxTopic topic, IEnumerable<StoredBatch> batches, long afterSeq, int maxPacketBytes)
    {
        var messages = new List<ItemMessage>();
        var shape = ShapeOf(topic);
        var maxBytesBeforeClosing = maxPacketBytes - PacketBytes(topic.Name, shape.Closing.Length);
        var (firstSeq, count) = (0L, 0);
        foreach (var batch in batches)
        {
            var items = BatchPacking.Unpack(batch, ref _unpacked);
            for (var seq = batch.FirstSeq; seq <= batch.LastSeq; seq++)
            {
                var item = items[..items.IndexOf((byte)'\n')];
                items = items[(item.Length + 1)..];
                if (seq <= afterSeq)
                {
                    continue;
                }

                _item.ResetWrittenCount();
                shape.WriteItem(_item, item, seq);
                var joins =
                    shape.IsList && seq == firstSeq + count && _payload.WrittenCount + 1 + _item.WrittenCount <= maxBytesBeforeClosing;
                if (count > 0 && !joins)
                {
                    messages.Add(Close(topic, shape, firstSeq, count));
                    count = 0;
                }

                firstSeq = count == 0 ? seq : firstSeq;
                _payload.Write(count++ == 0 ? shape.Opening : ","u8);
                _payload.Write(_item.WrittenSpan);
            }
        }

        if (count > 0)
        {
            messages.Add(Close(topic, shape, firstSeq, count));
        }

        return messages;
    }

    /// <summary>
    /// Says that the messages made so far may never be recycled. A pool counts their arrays as lent for ever, and then hands out
    /// larger ones, so memory would grow with each broken connection.
    /// </summary>
    public void AbandonMessages() => _pool = CreatePool();

    // A payload lives long enough to reach the older generations, which would then grow. The shared pool keeps too few arrays
    // for a message from each of a hundred readers (the `many-readers` benchmark).
    private static ArrayPool<byte> CreatePool() => ArrayPool<byte>.Create(maxArrayLength: 256 * 1024, maxArraysPerBucket: 128);

    // An EPCIS document states when it was made.
    private MessageShape ShapeOf(OutboxTopic topic) => topic.Spec.Format != TopicFormat.Epcis && _shapes.TryGetValue(topic, out var shape)
        ? shape
        : _shapes[topic] = MessageShape.Of(topic, time.GetUtcNow());

    private ItemMessage Close(OutboxTopic topic, MessageShape shape, long firstSeq, int count)
    {
        _payload.Write(shape.Closing);
        var bytes = new ArraySegment<byte>(_pool.Rent(_payload.WrittenCount), 0, _payload.WrittenCount);
        _payload.WrittenSpan.CopyTo(bytes);
        var message = new ItemMessage(topic, firstSeq, count, bytes, _pool);
        _payload.ResetWrittenCount();
        return message;
    }
}
