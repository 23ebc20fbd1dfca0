namespace EdgeAgent.Core.Mqtt;

/// <summary>How delivery has gone since the start.</summary>
/// <param name="DeliveredItems">Acknowledged by a broker.</param>
/// <param name="RefusedItems">Set aside.</param>
/// <param name="LatencyCounts">Batches by the time from commit to acknowledgement: a count for each bound, and one beyond.</param>
/// <param name="LatencySumSeconds">The sum of those times.</param>
internal sealed record DeliveryFigures(long DeliveredItems, long RefusedItems, IReadOnlyList<long> LatencyCounts, double LatencySumSeconds);

/// <summary>Written by the publisher, read by anyone.</summary>
internal sealed class DeliveryCounters
{
    private static readonly double[] Bounds = [0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1, 10, 60, 3600];

    private readonly Lock _lock = new();
    private readonly long[] _latencyCounts = new long[Bounds.Length + 1];
    private double _latencySumSeconds;
    private long _delivered;
    private long _refused;

    public static IReadOnlyList<double> LatencyBoundsSeconds => Bounds;

    public void CountDelivered(int items) => Interlocked.Add(ref _delivered, items);

    public void CountRefused() => Interlocked.Increment(ref _refused);

    public void CountLatency(double seconds)
    {
        var found = Array.BinarySearch(Bounds, seconds);
        lock (_lock)
        {
            _latencyCounts[found < 0 ? ~found : found]++;
            _latencySumSeconds += seconds;
        }
    }

    public DeliveryFigures Read()
    {
        lock (_lock)
        {
            return new(Volatile.Read(ref _delivered), Volatile.Read(ref _refused), [.. _latencyCounts], _latencySumSeconds);
        }
    }
}
