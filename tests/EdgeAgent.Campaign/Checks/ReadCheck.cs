namespace EdgeAgent.Campaign.Checks;

/// <summary>Checks one reader from its socket to the outbox: each read sent was committed once and in order, or is excused.</summary>
internal sealed class ReadCheck(ReaderRecord reader, TopicCheck topic, Excuses excuses, IReadOnlyList<AgentRun> runs, Verdict verdict)
{
    private readonly List<Sent> _sent =
        [.. reader.Connections.SelectMany(connection => connection.Reads.Select(read => new Sent(read.Read, read.PassedAt, connection)))];

    public void Run()
    {
        var positions = _sent.Index().ToLookup(sent => sent.Item.Read.Id, sent => sent.Index);
        if (_sent.Count != reader.SentCount)
        {
            verdict.Report(Breach.BadEvidence, $"{reader.Name} sent {reader.SentCount} reads, and its link carried {_sent.Count}.");
            return;
        }

        if (reader.DiscardedCount > 0)
        {
            verdict.Report(Breach.SilentLoss, $"The agent made {reader.Name} discard {reader.DiscardedCount} reads that it held.");
        }

        var (lastPosition, lastSeq) = (-1, 0L);
        foreach (var (seq, item) in topic.Items)
        {
            List<int> matches = item.Read is { } read ? [.. positions[read.Id].Where(match => IsSame(read, _sent[match].Read))] : [];
            var position = matches.FirstOrDefault(match => match > lastPosition, -1);
            if (matches.Count == 0)
            {
                verdict.Report(Breach.Invented, $"Seq {seq} of {reader.Topic} is not a read that {reader.Name} sent.");
            }
            else if (position < 0)
            {
                verdict.Report(Breach.OutOfOrder, $"Seq {seq} of {reader.Topic} was not sent after seq {lastSeq}.");
            }
            else
            {
                Explain(lastPosition, position, lastSeq, seq);
                verdict.Reads[topic.FateOf(seq)]++;
                (lastPosition, lastSeq) = (position, seq);
            }
        }

        Explain(lastPosition, _sent.Count, lastSeq, Math.Max(lastSeq, topic.LastSeq) + 1);
    }

    // An Impinj reader also gives the fraction of a decibel.
    private static bool IsSame(Read delivered, Read sent) =>
        delivered.Antenna == sent.Antenna && Math.Abs(delivered.RssiDbm - sent.RssiDbm) <= 0.51;

    // Accounts for the reads between two that are known. Each seq between theirs stands for one, and the rest need an excuse.
    private void Explain(int fromPosition, int toPosition, long fromSeq, long toSeq)
    {
        var (missing, seqCount) = (_sent.GetRange(fromPosition + 1, toPosition - fromPosition - 1), (int)(toSeq - fromSeq - 1));
        if (seqCount > missing.Count)
        {
            verdict.Report(Breach.Invented, $"{reader.Topic} has {seqCount} seqs after {fromSeq} for {missing.Count} reads.");
        }

        if (missing.Count == 0)
        {
            return;
        }

        var fates = excuses.For(_sent.ElementAtOrDefault(fromPosition), missing, _sent.ElementAtOrDefault(toPosition)?.Connection);
        var uncommitted = missing.Zip(fates).OrderBy(read => read.Second != Fate.Unexplained).Skip(seqCount).ToList();
        for (var seq = fromSeq + 1; seq <= fromSeq + missing.Count - uncommitted.Count; seq++)
        {
            verdict.Reads[topic.FateOf(seq) is Fate.SeqGap ? Fate.SeqGap : Fate.Unexplained]++;
        }

        uncommitted.ForEach(read => verdict.Reads[read.Second]++);
        foreach (var (lost, _) in uncommitted.Where(read => read.Second == Fate.CrashWindow))
        {
            verdict.NoteCrashWindow(runs[lost.Connection.Run], lost.PassedAt);
        }

        if (uncommitted is [(var first, Fate.Unexplained), ..])
        {
            var run = runs[first.Connection.Run];
            verdict.Report(
                Breach.SilentLoss,
                $"{uncommitted.Count(read => read.Second == Fate.Unexplained)} reads of {reader.Name} after seq {fromSeq}, "
                    + $"from {DateTimeOffset.FromUnixTimeMilliseconds(first.Read.Id.ReaderUnixMs):HH:mm:ss.fff}. "
                    + $"Run {first.Connection.Run} ended {(run.EndedAt - first.DueAt).TotalMilliseconds:F0} ms later "
                    + $"({run.IdleSince(first.DueAt).TotalMilliseconds:F0} ms idle): {run.Ending}.");
        }
    }
}
