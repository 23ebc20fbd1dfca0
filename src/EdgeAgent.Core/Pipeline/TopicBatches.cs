using System.Buffers;

namespace EdgeAgent.Core.Pipeline;

/// <summary>The open batch of each topic: the readers', then events, then EPCIS.</summary>
internal sealed class TopicBatches(int readerCount, BatchHandler output, AttentionClock clock)
{
    private const int FullBatchBytes = 56 * 1024;

    private readonly Batch[] _batches = [.. Enumerable.Range(0, readerCount + 2).Select(_ => new Batch())];

    public int Events => readerCount;

    /// <summary>Where to write one item, before <see cref="EndItem"/>.</summary>
    public IBufferWriter<byte> this[int topic] => _batches[topic].Items;

    public void AddEvent(ReadOnlySpan<byte> item) => Add(Events, item);

    public void AddEpcis(byte[] item) => Add(Events + 1, item);

    public void EndItem(int topic)
    {
        var batch = _batches[topic];
        batch.Items.Write("\n"u8);
        batch.Count++;
        if (batch.Items.WrittenCount >= FullBatchBytes)
        {
            Close(topic);
        }
    }

    /// <summary>Returns how many batches there were.</summary>
    public int CloseAll()
    {
        var closed = 0;
        for (var topic = 0; topic < _batches.Length; topic++)
        {
            if (_batches[topic].Count > 0)
            {
                Close(topic);
                closed++;
            }
        }

        return closed;
    }

    private void Add(int topic, ReadOnlySpan<byte> item)
    {
        _batches[topic].Items.Write(item);
        EndItem(topic);
    }

    private void Close(int topic)
    {
        var batch = _batches[topic];
        var startedAt = clock.Elapsed;
        output(topic, batch.Count, batch.Items.WrittenSpan);
        clock.Discount(clock.Elapsed - startedAt);
        batch.Items.ResetWrittenCount();
        batch.Count = 0;
    }

    private sealed class Batch
    {
        public ArrayBufferWriter<byte> Items { get; } = new();

        public int Count { get; set; }
    }
}
