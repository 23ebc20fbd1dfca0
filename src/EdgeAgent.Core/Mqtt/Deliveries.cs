using EdgeAgent.Core.Outbox;
using Microsoft.Extensions.Logging;

namespace EdgeAgent.Core.Mqtt;

/// <summary>How far each topic has been delivered, across connections. It deletes a batch only when all its items are settled.</summary>
internal sealed class Deliveries(OutboxLoop outbox, TimeProvider time, ILogger log)
{
    private readonly Dictionary<OutboxTopic, Progress> _topics = [];
    private readonly Dictionary<OutboxTopic, TopicHold> _holds = [];
    private readonly MessageComposer _composer = new(time);
    private readonly LogThrottle _throttle = new(time);
    private readonly long _startedAt = time.GetTimestamp();
    private readonly long[] _fetchedThroughId = new long[2];

    /// <summary>How long until a held topic is to be tried; null if none is held.</summary>
    public TimeSpan? NextRetryIn => _holds.Count == 0 ? null : _holds.Values.Min(hold => hold.RetryAt) - Now;

    public DeliveryCounters Counters { get; } = new();

    private TimeSpan Now => time.GetElapsedTime(_startedAt);

    public bool IsHeld(OutboxTopic topic) => _holds.ContainsKey(topic);

    /// <summary>Starts again from the oldest undelivered item. Messages made before are void, so none may be in flight.</summary>
    public void Rewind()
    {
        _composer.AbandonMessages();
        Array.Clear(_fetchedThroughId);
        foreach (var (_, progress) in _topics.Where(topic => !IsHeld(topic.Key)))
        {
            progress.Unsettled.Clear();
            progress.ComposedThroughSeq = progress.SettledThroughSeq;
        }
    }

    public Task<List<StoredBatch>> FetchAsync() =>
        outbox.FetchAsync(new FetchNext(_fetchedThroughId[(int)Lane.Events], _fetchedThroughId[(int)Lane.Reads], [.. _holds.Keys]));

    public List<ItemMessage> Compose(List<StoredBatch> batches, int maxPacketBytes)
    {
        batches.ForEach(batch => _fetchedThroughId[(int)batch.Key.Lane] = batch.Id);
        var messages = new List<ItemMessage>();
        foreach (var group in batches.GroupBy(batch => batch.Topic).Where(group => !IsHeld(group.Key)))
        {
            var progress = Track(group.Key, group);
            messages.AddRange(_composer.Compose(group.Key, group, progress.ComposedThroughSeq, maxPacketBytes));
            progress.ComposedThroughSeq = Math.Max(progress.ComposedThroughSeq, group.Last().LastSeq);
        }

        return messages;
    }

    /// <summary>Takes the broker's answers, in the order that the messages were sent.</summary>
    public void Answered(ItemMessage message, Refusal? refusal)
    {
        // What passed behind a refused message is sent again after it, so that nothing is deleted out of order.
        if (IsHeld(message.Topic))
        {
            return;
        }

        if (refusal is null)
        {
            Settle(message);
            Counters.CountDelivered(message.Count);
            return;
        }

        // A message that is merely too large will be split, and its items need no trial.
        _holds[message.Topic] = new TopicHold(refusal.Blame == Blame.Size ? message.FirstSeq : message.LastSeq, Now);
        if (refusal.Blame != Blame.Size && _throttle.Allows(message.Topic.Name + refusal.Reason))
        {
            log.TopicRefused(message.Topic.Name, refusal.Reason);
        }
    }

    /// <summary>The one item to try for the held topic that is due; null if it turns out to have nothing left.</summary>
    public async Task<Trial?> NextTrialAsync(CancellationToken cancellation)
    {
        var (topic, hold) = _holds.MinBy(held => held.Value.RetryAt);
        var progress = _topics[topic];
        var fromId = progress.Unsettled.TryPeek(out var oldest) ? oldest.Key.Id : 0;
        var batches = await outbox.FetchAsync(new FetchHead(topic, fromId, progress.SettledThroughSeq + 1)).WaitAsync(cancellation);
        if (batches.Count == 0)
        {
            _holds.Remove(topic);
            return null;
        }

        progress.Unsettled.Clear();
        Track(topic, batches);
        var items = _composer.Compose(topic, batches, progress.SettledThroughSeq, maxPacketBytes: 0);
        var isNextItem = hold.TestsNextItem && items.Count > 1;
        return new Trial(items[isNextItem ? 1 : 0], isNextItem, HasNextItem: items.Count > 1);
    }

    public void Tried(Trial trial, Refusal? refusal)
    {
        var (message, hold) = (trial.Message, _holds[trial.Message.Topic]);
        if (trial.IsNextItem)
        {
            hold.NextItemTested(passed: refusal is null, Now);
            return;
        }

        if (refusal is null)
        {
            Counters.CountDelivered(message.Count);
        }
        else
        {
            if (!hold.FirstItemRefused(refusal, trial.HasNextItem, Now))
            {
                return;
            }

            Counters.CountRefused();
            outbox.Send(new KeepRefusedItem(new RefusedItem(message.Topic, message.FirstSeq, refusal.Reason, [.. message.Payload])));
            if (_throttle.Allows($"item {message.Topic.Name} {refusal.Reason}"))
            {
                log.ItemSetAside(message.FirstSeq, message.Topic.Name, refusal.Reason);
            }
        }

        Settle(message);
        hold.FirstItemSettled();
        if (message.LastSeq >= hold.ThroughSeq)
        {
            _holds.Remove(message.Topic);
            if (refusal is null && _throttle.Allows($"flows {message.Topic.Name}"))
            {
                log.TopicFlowsAgain(message.Topic.Name);
            }
        }
    }

    private Progress Track(OutboxTopic topic, IEnumerable<StoredBatch> batches)
    {
        if (!_topics.TryGetValue(topic, out var progress))
        {
            _topics[topic] = progress = new Progress();
        }

        foreach (var batch in batches)
        {
            progress.Unsettled.Enqueue((batch.Key, batch.LastSeq, batch.RecordedUnixMs));
        }

        DeleteSettled(progress);
        return progress;
    }

    private void Settle(ItemMessage message)
    {
        var progress = _topics[message.Topic];
        progress.SettledThroughSeq = message.LastSeq;
        DeleteSettled(progress);
    }

    private void DeleteSettled(Progress progress)
    {
        while (progress.Unsettled.TryPeek(out var oldest) && oldest.LastSeq <= progress.SettledThroughSeq)
        {
            Counters.CountLatency(Math.Max(0, time.GetUtcNow().ToUnixTimeMilliseconds() - (double)oldest.RecordedUnixMs) / 1000);
            outbox.Send(new DeleteBatch(progress.Unsettled.Dequeue().Key));
        }
    }

    /// <summary>A message of one item, sent alone to see what the broker does with it.</summary>
    internal sealed record Trial(ItemMessage Message, bool IsNextItem, bool HasNextItem);

    private sealed class Progress
    {
        public long SettledThroughSeq { get; set; }

        public long ComposedThroughSeq { get; set; }

        public Queue<(BatchKey Key, long LastSeq, long RecordedUnixMs)> Unsettled { get; } = new();
    }
}
