using System.Diagnostics;
using EdgeAgent.Core.Pipeline;
using Microsoft.Extensions.Logging;

namespace EdgeAgent.Core.Presence.Saving;

/// <summary>The pipeline's side of the store: it restores the tags, and hands over changed blocks whenever there is room.</summary>
internal sealed class PresenceSaver(PresenceStore store, TagTable tags, Layout layout, UnsavedBlocks unsaved, ILogger log) : IDisposable
{
    private const int ChangeIntervalMs = 50;
    private const int CountsIntervalMs = 60_000;

    // Real time, since it is a wait for a real disk. It fits between the readers' stop and the end of delivery.
    private static readonly TimeSpan FinalSaveLimit = TimeSpan.FromSeconds(0.7);

    private readonly TagBlock _block = new(tags, layout);
    private long _nextSaveMs;
    private long _nextCountsMs = CountsIntervalMs;

    public bool IsBusy => unsaved.HasDue;

    /// <exception cref="AgentException">The file cannot be used.</exception>
    public void Restore()
    {
        store.Start((block, bytes) =>
        {
            if (!_block.Restore(block, bytes))
            {
                unsaved.MarkChange(block * TagBlock.Slots);
            }
        });
        tags.EndRestoring();

        // Seconds above slots, so that one sort gives the order of the last reads.
        var order = new long[tags.Count];
        for (int slot = 0, count = 0; count < order.Length; slot++)
        {
            if (tags[slot].Stage == TagStage.Present)
            {
                order[count++] = ((tags[slot].LastSeenUtc - DateTime.UnixEpoch).Ticks / TimeSpan.TicksPerSecond << 30) | (uint)slot;
            }
        }

        Array.Sort(order);
        foreach (var slot in order.Select(entry => (int)(entry & ((1 << 30) - 1))))
        {
            tags.Order.Link(slot, layout.Antennas[tags[slot].Tracks[0].Antenna]);
        }
    }

    public void AnnounceDamage(EventWriter events)
    {
        if (store.TakeDamage() is { } damage)
        {
            Announce(damage, events);
        }
    }

    /// <summary>Call when the round's events have gone to the output.</summary>
    public void Save(long nowMs)
    {
        if (nowMs >= _nextCountsMs)
        {
            unsaved.MakeCountsDue();
            _nextCountsMs = nowMs + CountsIntervalMs;
        }

        if (nowMs >= _nextSaveMs && unsaved.HasDue)
        {
            HandOver();
            _nextSaveMs = unsaved.HasDue ? nowMs : nowMs + ChangeIntervalMs;
        }
    }

    /// <summary>Saves who is where, and then as many counts as there is time for.</summary>
    public void Finish()
    {
        var startedAt = Stopwatch.GetTimestamp();
        bool SaveWhile(Func<bool> hasMore)
        {
            for (; hasMore() || !store.IsIdle; Thread.Sleep(1))
            {
                if (Stopwatch.GetElapsedTime(startedAt) > FinalSaveLimit)
                {
                    return false;
                }

                HandOver(hasMore);
            }

            return true;
        }

        if (!SaveWhile(() => unsaved.HasChanges))
        {
            log.PresenceSavedInPart();
            return;
        }

        unsaved.MakeCountsDue();
        SaveWhile(() => unsaved.HasDue);
    }

    public void Dispose()
    {
        store.Dispose();
        _block.Dispose();
    }

    private void Announce(Damage damage, EventWriter events)
    {
        unsaved.MarkAll(tags.Slots);
        events.Gap(PresenceGap.Damaged, json =>
        {
            json.WriteString("file"u8, Path.GetFileName(damage.File));
            json.WriteString("detail"u8, damage.Cause);
        });
    }

    private void HandOver(Func<bool>? hasMore = null)
    {
        while ((hasMore?.Invoke() ?? unsaved.HasDue) && store.HasRoom)
        {
            var block = unsaved.Take();
            store.Save(block, block * TagBlock.Slots < tags.Slots ? _block.Write(block) : []);
        }
    }
}
