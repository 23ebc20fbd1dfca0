using Microsoft.Extensions.Logging;

namespace EdgeAgent.Core.Outbox;

/// <summary>Says when the outbox drops items, gets stuck or recovers. For the outbox's thread; any thread may read it.</summary>
internal sealed class OutboxReporter(OutboxKeeper keeper, TimeProvider time, ILogger log)
{
    private readonly LogThrottle _throttle = new(time);
    private long _droppedItems;

    public (string Stream, string? Error) Health { get; private set; } = (keeper.Store.Stream, null);

    public long DroppedItems => Volatile.Read(ref _droppedItems);

    public bool IsStuck { get; private set; }

    public void ReportDrops(OutboxStore store)
    {
        if (store.TakeDroppedCount() is > 0 and var dropped)
        {
            Interlocked.Add(ref _droppedItems, dropped);
            if (_throttle.Allows(store.Limit.Reason))
            {
                log.Dropping(store.Limit.Reason, DroppedItems);
            }
        }
    }

    /// <summary>Takes the outcome of a round, and says whether <see cref="Health"/> has changed.</summary>
    public bool ReportRound(Exception? fault)
    {
        if (fault is not null && _throttle.Allows(fault.Message))
        {
            log.OutboxStuck(keeper.Path, fault.Message);
        }
        else if (fault is null && IsStuck)
        {
            _throttle.Reset();
            log.OutboxResumed();
        }

        var before = Health;
        IsStuck = fault is not null;
        Health = fault is not null
            ? (Health.Stream, $"Cannot use the outbox: {fault.Message}")
            : (keeper.Store.Stream, keeper.IsDiskFull ? "The disk is full." : null);
        return Health != before;
    }
}
