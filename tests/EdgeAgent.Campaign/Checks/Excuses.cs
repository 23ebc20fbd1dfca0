namespace EdgeAgent.Campaign.Checks;

/// <summary>Says whether the manual allows that one reader's read was never committed.</summary>
internal sealed class Excuses(ReaderRecord reader, Evidence evidence, List<Item> gaps)
{
    /// <summary>
    /// The commit interval of 5 ms, and a margin for timers and for the sampling. The disk's time and the processor's come on top.
    /// </summary>
    public static readonly TimeSpan CrashWindow = TimeSpan.FromMilliseconds(50);

    private readonly ILookup<int, Gap> _linkGapsByRun = gaps
        .Where(item => item.Gap is { Reason: "link-lost" or "stop-timeout" } gap && gap.Reader == reader.Name)
        .ToLookup(
            item => evidence.Runs.TakeWhile(run => run.Committed.LastSeq(evidence.EventsTopic) < item.Seq).Count(), item => item.Gap!);

    /// <summary>Judges reads that follow one another with none between them known to be committed.</summary>
    /// <param name="before">The read before them, which was committed, if there is one.</param>
    /// <param name="missing">The reads, each with its connection.</param>
    /// <param name="after">The connection of the committed read after them, if there is one.</param>
    public IEnumerable<Fate> For(Sent? before, IEnumerable<Sent> missing, Connection? after)
    {
        var (previous, isInGap) = (before, false);
        foreach (var sent in missing)
        {
            var (connection, run) = (sent.Connection, evidence.Runs[sent.Connection.Run]);
            var startsConnection = !ReferenceEquals(connection, previous?.Connection);

            // A gap lasts until the agent next gets a read, and no longer than its run. One that names no read starts with a connection.
            var isSameRun = previous?.Connection.Run == connection.Run;
            isInGap = (isInGap && isSameRun) || _linkGapsByRun[connection.Run].Any(
                gap => gap.ReaderUnixMs is { } lastMs ? isSameRun && lastMs == previous!.Read.Id.ReaderUnixMs : startsConnection);

            // Only the end of a connection can be lost on a link, and only the end of a run in a crash.
            yield return isInGap && !ReferenceEquals(connection, after) ? Fate.LinkGap
                : !run.Crashed || connection.Run == after?.Run || run.IdleSince(sent.DueAt) > CrashWindow ? Fate.Unexplained
                : sent.PassedAt < run.EndedAt && sent.PassedAt < connection.ClosedAt ? Fate.CrashWindow
                : Fate.OnItsWayAtCrash;
            previous = sent;
        }
    }
}

/// <summary>A read that was sent, with its connection.</summary>
internal sealed record Sent(Read Read, TimeSpan PassedAt, Connection Connection)
{
    /// <summary>From when the agent could have committed the read, or else the gap event for its connection.</summary>
    public TimeSpan DueAt => PassedAt < Connection.ClosedAt ? PassedAt : Connection.ClosedAt;
}
