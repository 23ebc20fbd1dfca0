namespace EdgeAgent.Campaign.Faults;

internal enum FaultKind
{
    Sigkill,
    Sigterm,
    BrokerRestart,
    Failover,
    ReaderStall,
    BrokerStall,
    ReaderReboot,
    FullDisk,
    SlowDisk,
    ClockJump,
    ConfigurationEdit,
}

/// <summary>One fault of an episode. The faults of an episode overlap, and the agent must recover before the next.</summary>
/// <param name="Kind">What happens.</param>
/// <param name="Variant">Picks among the kind's forms, such as which reader, or which way the clock jumps.</param>
/// <param name="StartSeconds">From the start of the episode.</param>
/// <param name="Seconds">How long it lasts at least. It goes on for a while longer if the agent has not yet met it.</param>
internal sealed record Fault(FaultKind Kind, int Variant = 0, double StartSeconds = 0, double Seconds = 0)
{
    private const int MostInAnEpisode = 4;

    /// <summary>The same seed gives the same faults. Just where each one strikes is up to the scheduler.</summary>
    public static IEnumerable<Fault[]> Plan(int seed, int count, IReadOnlyList<FaultKind> kinds)
    {
        var random = new Random(seed);
        for (int size; count > 0; count -= size)
        {
            size = Math.Min(count, random.Next(1, MostInAnEpisode + 1));
            yield return [.. Enumerable.Range(0, size).Select(_ => Draw(random, kinds))];
        }
    }

    public override string ToString() => $"{Kind}/{Variant} at {StartSeconds:F2} s for {Seconds:F2} s";

    // Mostly short, and now and then longer than a stop may take. The disk's faults need that more often, to fill the queues.
    private static Fault Draw(Random random, IReadOnlyList<FaultKind> kinds)
    {
        var kind = kinds[random.Next(kinds.Count)];
        var isLong = random.Next(kind is FaultKind.FullDisk or FaultKind.SlowDisk ? 2 : 10) == 0;
        return new Fault(kind, random.Next(12), 1.5 * random.NextDouble(), (isLong ? 7 : 1.5) * random.NextDouble());
    }
}
