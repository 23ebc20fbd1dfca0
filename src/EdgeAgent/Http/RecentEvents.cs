using System.Collections.Concurrent;
using System.Text.Json;
using EdgeAgent.Core.Payloads;
using EdgeAgent.Core.Presence;

namespace EdgeAgent.Http;

/// <summary>Events that were committed together: JSON objects without their seq, each ended by a line feed.</summary>
internal sealed record EventBatch(long Number, long FirstSeq, byte[] Items)
{
    public int Count { get; } = Items.AsSpan().Count((byte)'\n');
}

/// <summary>The latest events. One thread adds and never waits; each client reads at its own pace, and may find some gone.</summary>
internal sealed class RecentEvents
{
    public const int MaxBytes = 4 * 1024 * 1024;
    public const int MaxBatches = 1024;

    private static readonly string[] GapReasons =
    [
        GapEvent.OutboxFull, GapEvent.DiskFull, GapEvent.OutboxDamaged, GapEvent.Refused, GapEvent.ReaderOverflow,
        GapEvent.StopTimeout, GapEvent.LinkLost, GapEvent.UncleanStop, PresenceGap.Full, PresenceGap.Damaged,
    ];

    private readonly ConcurrentQueue<EventBatch> _batches = new();
    private readonly ConcurrentDictionary<string, long> _gaps = new(GapReasons.Select(reason => KeyValuePair.Create(reason, 0L)));
    private volatile EventBatch? _newest;
    private int _bytes;

    public EventBatch? Newest => _newest;

    /// <summary>The gap events by reason. Those that are known start at zero, so that an alert sees the first.</summary>
    public IReadOnlyDictionary<string, long> Gaps => _gaps;

    public void Add(long firstSeq, byte[] items)
    {
        CountGaps(items);
        var batch = new EventBatch((_newest?.Number ?? 0) + 1, firstSeq, items);
        _batches.Enqueue(batch);
        _newest = batch;
        _bytes += items.Length;
        while ((_bytes > MaxBytes || _batches.Count > MaxBatches) && _batches.TryDequeue(out var oldest))
        {
            _bytes -= oldest.Items.Length;
        }
    }

    public EventBatch[] After(long number) => _newest?.Number > number ? [.. _batches.Where(batch => batch.Number > number)] : [];

    private void CountGaps(ReadOnlySpan<byte> items)
    {
        foreach (var item in items.Split((byte)'\n'))
        {
            if (GapEvent.Is(items[item]))
            {
                _gaps.AddOrUpdate(JsonElement.Parse(items[item]).GetProperty("reason"u8).GetString()!, 1, (_, count) => count + 1);
            }
        }
    }
}
