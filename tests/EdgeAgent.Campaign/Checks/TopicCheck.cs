namespace EdgeAgent.Campaign.Checks;

/// <summary>Checks one topic from the outbox on: all that was committed arrives, in order, and the same each time.</summary>
internal sealed class TopicCheck(string topic, Evidence evidence, List<Item> gaps, Verdict verdict)
{
    private readonly List<Gap> _dropped = [.. gaps.Select(item => item.Gap!).Where(gap => gap.Topic == topic)];
    private readonly HashSet<long> _delivered = [];

    /// <summary>Each item that was received, or found in the outbox, by its seq.</summary>
    public SortedDictionary<long, Item> Items { get; } = [];

    /// <summary>By the outbox's own counter, at its highest.</summary>
    public long LastSeq { get; } = evidence.Runs.Max(run => run.Committed.LastSeq(topic));

    public void Run()
    {
        List<Item>[] received = [.. evidence.Received.Select(OnTopic)];
        foreach (var item in received.SelectMany(items => items))
        {
            verdict.Duplicates += _delivered.Add(item.Seq) ? 0 : 1;
            Note(item, "was delivered twice with different content");
        }

        foreach (var item in evidence.Runs.SelectMany(run => OnTopic(run.Committed.Stored)))
        {
            verdict.StoredItems++;
            Note(item, "was committed with other content than was delivered");
        }

        if (Items.Keys.FirstOrDefault(seq => seq < 1 || seq > LastSeq, -1) is not -1 and var stray)
        {
            verdict.Report(Breach.Invented, $"{topic} has seq {stray}, and the outbox counted from 1 to {LastSeq}.");
        }

        var leftOver = OnTopic(evidence.Runs[^1].Committed.Stored);
        var present = _delivered.Union(leftOver.Select(item => item.Seq)).ToHashSet();
        var lost = Enumerable.Range(1, (int)LastSeq).Where(seq => !present.Contains(seq) && !IsDropped(seq)).ToList();
        if (lost.Count > 0)
        {
            verdict.Report(Breach.CommittedItemLost, $"{topic} lacks {lost.Count} items, from seq {lost[0]} to {lost[^1]}.");
        }

        CheckOrder([.. received.Append(leftOver).Select(items => new Queue<Item>(items))], present);
    }

    /// <summary>What became of a committed item.</summary>
    public Fate FateOf(long seq) =>
        _delivered.Contains(seq) ? Fate.Delivered
        : IsDropped(seq) ? Fate.SeqGap
        : evidence.Runs[^1].Committed.Stored.Exists(item => item.Topic == topic && item.Seq == seq) ? Fate.StillStored
        : Fate.Unexplained;

    private bool IsDropped(long seq) => _dropped.Exists(gap => seq >= gap.FirstSeq && seq <= gap.LastSeq);

    private List<Item> OnTopic(IEnumerable<Item> items) => [.. items.Where(item => item.Topic == topic)];

    private void Note(Item item, string otherwise)
    {
        if (!Items.TryAdd(item.Seq, item) && Items[item.Seq].Content != item.Content)
        {
            verdict.Report(Breach.ContentDiffers, $"Seq {item.Seq} of {topic} {otherwise}.");
        }
    }

    // Two subscribers share no clock, so order holds if their lists can be merged with no item ahead of an earlier one.
    private void CheckOrder(Queue<Item>[] subscribers, HashSet<long> present)
    {
        for (var due = 1L; subscribers.Any(items => items.Count > 0);)
        {
            while (due <= LastSeq && (!present.Contains(due) || IsDropped(due)))
            {
                due++;
            }

            if (Array.Find(subscribers, items => items.TryPeek(out var next) && (next.Seq <= due || due > LastSeq)) is not { } ready)
            {
                verdict.Report(Breach.OutOfOrder, $"On {topic}, later items came before seq {due}.");
                return;
            }

            due += ready.Dequeue().Seq == due ? 1 : 0;
        }
    }
}
