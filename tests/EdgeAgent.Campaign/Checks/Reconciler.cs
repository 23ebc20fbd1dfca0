namespace EdgeAgent.Campaign.Checks;

/// <summary>Holds the evidence against the promises of docs/reliability.md.</summary>
internal static class Reconciler
{
    public static Verdict Check(Evidence evidence)
    {
        var verdict = new Verdict();
        verdict.Runs.AddRange(evidence.Runs);

        // What the final stop left in the outbox counts as a last delivery.
        IReadOnlyList<Item>[] deliveries = [.. evidence.Received, evidence.Runs[^1].Committed.Stored];
        var gaps = deliveries.SelectMany(items => items).Where(item => item.Gap is not null).DistinctBy(item => item.Seq).ToList();
        verdict.GapReasons.AddRange(gaps.Select(item => item.Gap!.Reason));

        new TopicCheck(evidence.EventsTopic, evidence, gaps, verdict).Run();
        foreach (var reader in evidence.Readers)
        {
            var topic = new TopicCheck(reader.Topic, evidence, gaps, verdict);
            topic.Run();
            new ReadCheck(reader, topic, new Excuses(reader, evidence, gaps), evidence.Runs, verdict).Run();
        }

        CheckNames(evidence, verdict);
        CheckEndings(evidence, gaps, verdict);
        return verdict;
    }

    private static void CheckNames(Evidence evidence, Verdict verdict)
    {
        var items = evidence.Received.SelectMany(received => received);
        if (items.Select(item => item.Stream).Distinct().Count() > 1)
        {
            verdict.Report(Breach.CommittedItemLost, "The stream changed, so the outbox was lost or taken for damaged.");
        }

        var expected = evidence.Readers.Select(reader => reader.Topic).Append(evidence.EventsTopic);
        foreach (var topic in items.Select(item => item.Topic).Except(expected))
        {
            verdict.Report(Breach.Invented, $"Items came on {topic}.");
        }
    }

    private static void CheckEndings(Evidence evidence, List<Item> gaps, Verdict verdict)
    {
        var (runs, events) = (evidence.Runs, evidence.EventsTopic);
        var announcements = gaps.FindAll(item => item.Gap!.Reason == "unclean-stop");
        foreach (var (number, run) in runs.Index())
        {
            if (run.Ending == Ending.Failed)
            {
                verdict.Report(Breach.AgentFailed, $"Run {number} ended by itself, or with a status that nothing explains.");
            }

            // A crash is announced with the first thing that a later run commits.
            var wasReading = evidence.Readers.Any(reader => reader.Connections.Any(link => link.Run == number && link.Reads.Count > 0));
            var next = runs.Skip(number + 1).FirstOrDefault(later => later.Committed.ItemCount > run.Committed.ItemCount);
            if (run.Crashed && wasReading && next is not null
                && !announcements.Exists(item => item.Seq > run.Committed.LastSeq(events) && item.Seq <= next.Committed.LastSeq(events)))
            {
                verdict.Report(Breach.CrashNotAnnounced, $"No gap event follows the end of run {number}.");
            }
        }
    }
}
