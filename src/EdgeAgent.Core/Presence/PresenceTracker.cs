using System.Runtime.CompilerServices;
using EdgeAgent.Core.Pipeline;
using EdgeAgent.Core.Presence.Saving;
using Microsoft.Extensions.Logging;

namespace EdgeAgent.Core.Presence;

/// <summary>
/// Keeps which tag is in which zone. Each antenna lists its tags in the order of their last reads, so finding those that have
/// departed, or the oldest of all, looks only at the heads of the lists.
/// </summary>
internal sealed class PresenceTracker(Layout layout, TagTable tags, UnsavedBlocks unsaved, ILogger log)
{
    // A tag moves to the end of its list at most once in 128 ms, which is therefore how late a departure can be.
    private const int RelinkShift = 7;

    // Reads keep flowing while a whole warehouse departs.
    private const int MaxRemovalsPerRound = 2000;
    private const int StartingMs = 30_000;
    private const int EvictionNoticeIntervalMs = 10_000;

    private readonly ZoneChoice _choice = new(layout);
    private readonly Queue<(TagHandle Tag, long DueMs)> _arriving = new();
    private PresenceSettings _settings = new();
    private EventWriter _events = null!;
    private long _nowMs;
    private long _evicted;
    private long _evictedAnnounced;
    private long _nextEvictionNoticeMs;

    /// <summary>For any thread.</summary>
    public long Evicted => Volatile.Read(ref _evicted);

    public Lookahead Lookahead { get; } = new(tags);

    public void Configure(PresenceSettings settings, EventWriter events)
    {
        if (settings.Enabled && !_settings.Enabled)
        {
            Array.ForEach(layout.Antennas, antenna => antenna.SetListening(antenna.IsListening, afresh: true));
        }

        (_settings, _events) = (settings, events);
        _choice.Configure(settings);
    }

    /// <summary>Call before the round's reads.</summary>
    public void Advance(long nowMs) => (_nowMs, _choice.IsStarting) = (nowMs, nowMs < StartingMs);

    /// <summary>Takes a read.</summary>
    /// <param name="antenna">Where it was read.</param>
    /// <param name="read">The read.</param>
    /// <param name="handle">What an earlier call left there for the same tag, or the default.</param>
    /// <param name="guessedSlot">From <see cref="Lookahead"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Sight(Antenna antenna, ReadRecord read, ref TagHandle handle, int guessedSlot)
    {
        if (tags.Holds(handle) || Find(antenna, read, guessedSlot, out handle))
        {
            Sight(antenna, read.Sighting, handle.Slot);
        }
    }

    /// <summary>Call after the round's reads.</summary>
    public void Review()
    {
        AnnounceArrivals(_nowMs);
        var budget = MaxRemovalsPerRound;
        foreach (var antenna in layout.Antennas)
        {
            while (budget > 0 && HasDeparture(antenna))
            {
                Depart(antenna.OldestTag, antenna);
                budget--;
            }
        }

        for (; budget > 0 && tags.Count > _settings.MaxTags; budget--)
        {
            EvictOldest();
        }

        if (_nowMs >= _nextEvictionNoticeMs)
        {
            AnnounceEvictions();
        }
    }

    /// <summary>Publishes what is being held back.</summary>
    public void Flush()
    {
        AnnounceArrivals(long.MaxValue);
        AnnounceEvictions();
    }

    private Antenna AnchorOf(in TagState tag) => layout.Antennas[tag.Tracks[0].Antenna];

    private void Sight(Antenna antenna, in Sighting sighting, int slot)
    {
        ref var tag = ref tags[slot];
        var anchor = AnchorOf(tag);
        tag.LastSeenUtc = sighting.ReceivedUtc;
        if (_choice.Weigh(ref tag, anchor, antenna, sighting.RssiDbm ?? SignalTrack.NoSignalDbm) is > 0 and var track)
        {
            anchor = Anchor(slot, track);
        }

        if (anchor.Zone.Id != tag.Zone)
        {
            Move(slot, anchor, readsThere: 0);
        }

        tag.Reads += sighting.Count;
        var heardAtMs = anchor.Watch.ListenedMs;
        if (heardAtMs >> RelinkShift != tag.HeardAtMs >> RelinkShift)
        {
            Relink(slot, anchor);
        }

        tag.HeardAtMs = heardAtMs;
    }

    private void Relink(int slot, Antenna anchor)
    {
        tags.Order.Unlink(slot, anchor);
        tags.Order.Link(slot, anchor);
        unsaved.MarkCounts(slot);
    }

    // False for a new tag, whose read has then been dealt with.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Find(Antenna antenna, ReadRecord read, int guessedSlot, out TagHandle handle)
    {
        var key = read.Key;
        var slot = tags.Holds(guessedSlot, key) ? guessedSlot : tags.Find(key, key.Hash());
        handle = tags.HandleOf(slot == TagTable.None ? Add(antenna, read) : slot);
        return slot != TagTable.None;
    }

    private int Add(Antenna antenna, ReadRecord read)
    {
        if (tags.Count >= _settings.MaxTags)
        {
            EvictOldest();
        }

        var slot = tags.Add(read.Key, read.Key.Hash());
        ref var tag = ref tags[slot];
        ref readonly var sighting = ref read.Sighting;
        (tag.Zone, tag.Reads, tag.HeardAtMs) = (antenna.Zone.Id, sighting.Count, antenna.Watch.ListenedMs);
        tag.EnteredUtc = tag.LastSeenUtc = sighting.ReceivedUtc;
        tag.Tracks[0] = SignalTrack.First(antenna.Id, tag.HeardAtMs, sighting.RssiDbm ?? SignalTrack.NoSignalDbm);
        tags.Order.Link(slot, antenna);
        if (layout.HasSeveralZones && _settings.ArriveAfter > TimeSpan.Zero)
        {
            _arriving.Enqueue((tags.HandleOf(slot), _nowMs + (long)_settings.ArriveAfter.TotalMilliseconds));
        }
        else
        {
            Arrive(slot);
        }

        return slot;
    }

    private void AnnounceArrivals(long untilMs)
    {
        while (_arriving.TryPeek(out var next) && next.DueMs <= untilMs)
        {
            _arriving.Dequeue();
            if (tags.Holds(next.Tag))
            {
                Arrive(next.Tag.Slot);
            }
        }
    }

    private void Arrive(int slot)
    {
        ref var tag = ref tags[slot];
        if (tag.Stage == TagStage.Arriving)
        {
            var anchor = ZoneChoice.Strongest(tag) is > 0 and var track ? Anchor(slot, track) : AnchorOf(tag);
            (tag.Stage, tag.Zone) = (TagStage.Present, anchor.Zone.Id);
            _events.Arrived(tags.KeyAt(slot), tag, anchor);
            unsaved.MarkChange(slot);
        }
    }

    private Antenna Anchor(int slot, int track)
    {
        ref var tag = ref tags[slot];
        tags.Order.Unlink(slot, AnchorOf(tag));
        (tag.Tracks[0], tag.Tracks[track]) = (tag.Tracks[track], tag.Tracks[0]);
        foreach (ref var each in tag.Tracks)
        {
            each.LeadMs = 0;
        }

        var anchor = AnchorOf(tag);
        tag.Tracks[track].Overlaps = true;
        tag.HeardAtMs = anchor.Watch.ListenedMs;
        tags.Order.Link(slot, anchor);
        return anchor;
    }

    private void Move(int slot, Antenna anchor, long readsThere)
    {
        ref var tag = ref tags[slot];
        if (tag.Stage == TagStage.Present)
        {
            tag.Reads -= readsThere;
            _events.Moved(tags.KeyAt(slot), tag, layout.Zones[tag.Zone], anchor);
            (tag.EnteredUtc, tag.Reads, tag.HasMoved) = (tag.LastSeenUtc, readsThere, true);
            unsaved.MarkChange(slot);
        }

        tag.Zone = anchor.Zone.Id;
    }

    private bool HasDeparture(Antenna antenna)
    {
        if (antenna.OldestTag == TagTable.None || !antenna.IsListening || (antenna.Source.SilencesTags && !antenna.IsRetired))
        {
            return false;
        }

        var watch = antenna.Watch;
        var dueMs = Math.Max(tags[antenna.OldestTag].HeardAtMs, antenna.SinceMs) + antenna.Zone.DepartAfterMs;
        if (watch.ListenedMs >= dueMs && watch.ConfirmedListenedMs < dueMs)
        {
            watch.AskForSignOfLife();
        }

        return watch.ConfirmedListenedMs >= dueMs;
    }

    private void Depart(int slot, Antenna antenna)
    {
        ref var tag = ref tags[slot];
        Arrive(slot);
        if (_choice.LastCrossed(tag) is > 0 and var track && layout.Antennas[tag.Tracks[track].Antenna].Zone.Id != tag.Zone)
        {
            Move(slot, Anchor(slot, track), Math.Min(tag.Tracks[0].Samples, tag.Reads - 1));
        }

        _events.Departed(tags.KeyAt(slot), tag, layout.Zones[tag.Zone], AnchorOf(tag), antenna.IsRetired);
        Remove(slot);
    }

    private void EvictOldest()
    {
        var oldest = TagTable.None;
        foreach (var antenna in layout.Antennas)
        {
            if (antenna.OldestTag is not TagTable.None and var slot
                && (oldest == TagTable.None || tags[slot].LastSeenUtc < tags[oldest].LastSeenUtc))
            {
                oldest = slot;
            }
        }

        Arrive(oldest);
        Remove(oldest);
        Volatile.Write(ref _evicted, _evicted + 1);
    }

    private void Remove(int slot)
    {
        tags.Order.Unlink(slot, AnchorOf(tags[slot]));
        tags.Remove(slot);
        unsaved.MarkChange(slot);
    }

    private void AnnounceEvictions()
    {
        if (_evicted == _evictedAnnounced)
        {
            return;
        }

        if (_evictedAnnounced == 0)
        {
            log.PresenceFull(_settings.MaxTags);
        }

        _events.Gap(PresenceGap.Full, json => json.WriteNumber("count"u8, _evicted - _evictedAnnounced));
        (_evictedAnnounced, _nextEvictionNoticeMs) = (_evicted, _nowMs + EvictionNoticeIntervalMs);
    }
}
