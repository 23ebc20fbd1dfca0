namespace EdgeAgent.Core.Outbox;

/// <summary>Events are delivered before reads, and dropped after them.</summary>
internal enum Lane
{
    Events,
    Reads,
}

/// <summary>What a topic's messages look like. The outbox stores these names, so they must never change.</summary>
internal enum TopicFormat
{
    Reads,
    SingleRead,
    ImpinjRead,
    ZebraRead,
    Events,
    Results,
    Epcis,
}

/// <summary>A topic that items are recorded for. Those with a reader hold its reads.</summary>
internal sealed record TopicSpec(string Name, TopicFormat Format, string Agent, string? Reader = null)
{
    public Lane Lane => Reader is null ? Lane.Events : Lane.Reads;
}

/// <summary>
/// A topic within one stream, which is what a seq counts. It is stored with the backlog,
/// so a backlog still goes where it was meant to after an agent or reader is renamed.
/// </summary>
internal sealed record OutboxTopic(long Id, TopicSpec Spec, string Stream)
{
    public string Name => Spec.Name;

    public override int GetHashCode() => (int)Id;
}

/// <summary>Names a stored batch. Ids rise in the order of recording.</summary>
internal readonly record struct BatchKey(OutboxTopic Topic, long Id, int Count)
{
    public Lane Lane => Topic.Spec.Lane;
}

/// <summary>Consecutive items of one topic, as stored.</summary>
internal sealed record StoredBatch(
    long Id, OutboxTopic Topic, long FirstSeq, int Count, long RecordedUnixMs, int UnpackedBytes, byte[] Packed)
{
    public BatchKey Key => new(Topic, Id, Count);

    public long LastSeq => FirstSeq + Count - 1;
}
