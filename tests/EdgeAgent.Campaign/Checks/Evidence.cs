namespace EdgeAgent.Campaign.Checks;

/// <summary>All that was seen of a site, from outside the agent.</summary>
/// <param name="EventsTopic">Where gaps are announced.</param>
/// <param name="Readers">What each reader sent.</param>
/// <param name="Received">What each broker's subscriber received, in order.</param>
/// <param name="Runs">Each run of the agent's program, in order.</param>
internal sealed record Evidence(
    string EventsTopic, IReadOnlyList<ReaderRecord> Readers, IReadOnlyList<IReadOnlyList<Item>> Received, IReadOnlyList<AgentRun> Runs);

/// <summary>Two reads share it only on a machine that starves the simulator. Each must then arrive in its place.</summary>
internal readonly record struct ReadId(string Hex, long ReaderUnixMs);

internal readonly record struct Read(ReadId Id, int Antenna, float RssiDbm);

/// <summary>A read, and when the link passed it to the agent's socket or found that closed.</summary>
internal readonly record struct SentRead(Read Read, TimeSpan PassedAt);

/// <summary>One connection to a reader, made in a run of the agent.</summary>
internal sealed record Connection(int Run)
{
    public List<SentRead> Reads { get; init; } = [];

    /// <summary>When the agent's end closed.</summary>
    public TimeSpan ClosedAt { get; set; } = TimeSpan.MaxValue;
}

/// <param name="Name">As in the agent's settings.</param>
/// <param name="Topic">Where its reads go.</param>
/// <param name="Connections">In order.</param>
/// <param name="SentCount">By the simulator's own count.</param>
/// <param name="DiscardedCount">Reads that the reader held for the agent and threw away, other than in a reboot.</param>
internal sealed record ReaderRecord(string Name, string Topic, IReadOnlyList<Connection> Connections, long SentCount, long DiscardedCount);

internal enum Ending
{
    Stopped,
    Killed,

    /// <summary>Told to stop, it could not commit everything, and said so.</summary>
    StoppedWithLoss,

    /// <summary>A signal or a disk that takes no writes ended it before it had connected to anything.</summary>
    NeverStarted,

    /// <summary>In a way that nothing excuses.</summary>
    Failed,
}

/// <summary>What the outbox file held when a run had ended.</summary>
internal sealed record Committed(Dictionary<string, long> LastSeqs, List<Item> Stored)
{
    /// <summary>Of all runs so far.</summary>
    public long ItemCount => LastSeqs.Values.Sum();

    public long LastSeq(string topic) => LastSeqs.GetValueOrDefault(topic);
}

/// <summary>By a moment, how long the agent's threads had used or awaited a processor, and its outbox the disk.</summary>
internal readonly record struct BusySample(TimeSpan At, TimeSpan Processor, TimeSpan Disk);

/// <summary>One run of the agent's program. Its last sample is from the moment of its end.</summary>
internal sealed record AgentRun(Ending Ending, IReadOnlyList<BusySample> Samples, Committed Committed)
{
    /// <summary>From SIGTERM to the exit, if the agent had got as far as reading.</summary>
    public TimeSpan StopTime { get; init; }

    public bool Crashed => Ending is Ending.Killed or Ending.StoppedWithLoss;

    public TimeSpan EndedAt => Samples[^1].At;

    /// <summary>How much of the time from a moment to the end nothing kept the agent from committing.</summary>
    public TimeSpan IdleSince(TimeSpan moment) =>
        EndedAt - moment - DiskWaitSince(moment) - (Samples[^1].Processor - SampleAt(moment).Processor);

    public TimeSpan DiskWaitSince(TimeSpan moment) => Samples[^1].Disk - SampleAt(moment).Disk;

    private BusySample SampleAt(TimeSpan moment) => Samples.LastOrDefault(sample => sample.At <= moment);
}
