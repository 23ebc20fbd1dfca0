namespace EdgeAgent.Core.Outbox;

/// <summary>The publisher's open request for batches, and what its requests say about it. For the outbox's thread.</summary>
internal sealed class FetchDesk(TimeProvider time)
{
    private const int FetchBytes = 1024 * 1024;
    private static readonly TimeSpan AwayAfter = TimeSpan.FromSeconds(1);

    private long? _answeredAt;
    private long _newestEventId = long.MaxValue;
    private long _newestReadId = long.MaxValue;

    public Fetch? Open { get; private set; }

    /// <summary>The topics that the broker refuses.</summary>
    public IReadOnlyCollection<OutboxTopic> Skipped { get; private set; } = [];

    public bool AnsweredLately => _answeredAt is { } answeredAt && time.GetElapsedTime(answeredAt) < AwayAfter;

    /// <summary>The broker is down or slow, so what is recorded now will stay a while.</summary>
    public bool IsPublisherAway => Open is null && !AnsweredLately;

    /// <summary>For any thread: whether the request would find nothing as of the last <see cref="Answer"/>.</summary>
    public bool IsCaughtUp(FetchNext next) =>
        next.AfterEventId >= Volatile.Read(ref _newestEventId) && next.AfterReadId >= Volatile.Read(ref _newestReadId);

    public void Take(Fetch fetch) => (Open, Skipped) = (fetch, (fetch as FetchNext)?.Skipped ?? Skipped);

    public void Answer(OutboxStore store, bool noMoreInput)
    {
        Volatile.Write(ref _newestEventId, store[Lane.Events].NewestId);
        Volatile.Write(ref _newestReadId, store[Lane.Reads].NewestId);
        var batches = Open switch
        {
            FetchHead head => store.Topics.Find(head.Topic.Id) == head.Topic
                ? [.. store[head.Topic.Spec.Lane].OfTopic(head.Topic, head.FromId, head.FromSeq).Take(2)]
                : [],
            FetchNext next => store[Lane.Events].After(next.AfterEventId, next.Skipped)
                .Concat(store[Lane.Reads].After(next.AfterReadId, next.Skipped))
                .TakeUpTo(FetchBytes, batch => batch.UnpackedBytes),
            _ => null,
        };
        if (batches is not null && (batches.Count > 0 || noMoreInput || Open is FetchHead))
        {
            batches.ForEach(store.NoteHandedOut);
            Open!.Answer.SetResult(batches);
            (Open, _answeredAt) = (null, time.GetTimestamp());
        }
    }
}
