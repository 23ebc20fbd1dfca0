using System.Numerics;
using System.Runtime.CompilerServices;
using EdgeAgent.Core.Pipeline;

namespace EdgeAgent.Core.Presence;

/// <summary>Decides when another antenna takes a tag over from its anchor. If that antenna is in another zone, the tag has moved.</summary>
internal sealed class ZoneChoice(Layout layout)
{
    private const float SameZoneMarginDb = 3;

    // Echoes drift, so a tag midway between two zones can favour either for many seconds. A narrow lead must outlast that.
    private const float NarrowLeadPerSpread = 1.5f;
    private const float WideLeadPerSpread = 2.75f;
    private const float AlwaysWideLeadDb = 21;
    private const int NarrowLeadMs = 60_000;

    private const int MinSamples = 3;
    private const int GapsUntilLost = 4;
    private const int LongestLeadStepMs = 1000;
    private const int HandOverMs = 300;
    private static readonly TimeSpan OnItsWay = TimeSpan.FromSeconds(20);

    private float _hysteresisDb;
    private long _moveAfterMs;

    /// <summary>Just after a start, a reader that is not up yet may only be slower to connect than its neighbour.</summary>
    public bool IsStarting { get; set; }

    public void Configure(PresenceSettings settings) =>
        (_hysteresisDb, _moveAfterMs) = ((float)settings.HysteresisDb, (long)settings.MoveAfter.TotalMilliseconds);

    /// <summary>The index of the track with the strongest signal.</summary>
    public static int Strongest(in TagState tag)
    {
        var best = 0;
        for (var i = 1; i < TagState.TrackCount; i++)
        {
            best = tag.Tracks[i].Samples > 0 && tag.Tracks[i].LevelDbm > tag.Tracks[best].LevelDbm ? i : best;
        }

        return best;
    }

    /// <summary>
    /// Takes a read. Returns the index of its antenna's track if that takes over, or else 0. The anchor's own reads go the same way as
    /// the others, since a branch on that would often be mispredicted (the `presence` benchmark).
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Weigh(ref TagState tag, Antenna anchor, Antenna antenna, float rssiDbm)
    {
        var nowMs = antenna.Watch.ListenedMs;
        var index = IndexOf(tag, antenna.Id);
        ref var rival = ref tag.Tracks[index];
        uint stepMs = 0;
        if (rival.Antenna == antenna.Id && rival.Samples > 0 && (rival.SilenceMs(nowMs) < ushort.MaxValue || index == 0))
        {
            stepMs = rival.Add(nowMs, rssiDbm);
        }
        else if ((index > 0 && rival.Samples > 0) || (index = Spare(tag, rssiDbm)) > 0)
        {
            rival = ref tag.Tracks[index];
            rival = SignalTrack.First(antenna.Id, nowMs, rssiDbm);
        }
        else
        {
            return 0;
        }

        ref var home = ref tag.Tracks[0];
        var isHearing = anchor.IsListening && anchor.Watch.IsLooking;
        rival.Overlaps |= isHearing;
        if (antenna.Zone.Id != tag.Zone)
        {
            return index > 0 && WinsFromOtherZone(ref tag, ref rival, anchor, antenna, stepMs) ? index : 0;
        }

        var isSurelyHeard = isHearing && home.SilenceMs(anchor.Watch.ListenedMs) <= Patience(anchor, home);
        return rival.LevelDbm - home.LevelDbm > SameZoneMarginDb || (!isSurelyHeard && HasLost(anchor, home, rival)) ? index : 0;
    }

    /// <summary>For a tag that has gone: the track of a zone that it crossed last, too quickly to have moved there, or else 0.</summary>
    public int LastCrossed(in TagState tag)
    {
        var (last, shortestSilenceMs) = (0, SilenceMs(tag.Tracks[0]) - Math.Max(HandOverMs, (int)tag.Tracks[0].GapMs));
        for (var i = 1; i < TagState.TrackCount; i++)
        {
            ref readonly var track = ref tag.Tracks[i];
            var isComparable = track.Samples >= MinSamples && track.LevelDbm > tag.Tracks[0].LevelDbm - _hysteresisDb;
            if (isComparable && layout.Antennas[track.Antenna].IsListening && SilenceMs(track) < shortestSilenceMs)
            {
                (last, shortestSilenceMs) = (i, SilenceMs(track));
            }
        }

        // A reader that was down has a clock that stood still, and only seems to have heard the tag lately.
        return last > 0 && Math.Abs(shortestSilenceMs - (ListenedMs(tag.Tracks[0]) - tag.HeardAtMs)) <= HandOverMs ? last : 0;
    }

    // The first track of that antenna, or else 0. Unused tracks come last, so one of them cannot hide a used one.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int IndexOf(in TagState tag, ushort antenna)
    {
        static int Bit(bool set, int place) => Unsafe.BitCast<bool, byte>(set) << place;
        var matches = Bit(tag.Tracks[0].Antenna == antenna, 0) | Bit(tag.Tracks[1].Antenna == antenna, 1)
            | Bit(tag.Tracks[2].Antenna == antenna, 2) | Bit(tag.Tracks[3].Antenna == antenna, 3);
        return BitOperations.TrailingZeroCount(matches) & (TagState.TrackCount - 1);
    }

    private bool WinsFromOtherZone(ref TagState tag, ref SignalTrack rival, Antenna anchor, Antenna antenna, uint stepMs)
    {
        ref var home = ref tag.Tracks[0];
        var leadDb = rival.LevelDbm - home.LevelDbm;

        // The more the signals jump about, the clearer the lead must be.
        var spreadDb = home.SpreadDb + rival.SpreadDb;
        var leads = rival.Samples >= MinSamples && leadDb > _hysteresisDb && leadDb > NarrowLeadPerSpread * spreadDb;
        var isOnItsWay = tag.HasMoved && tag.LastSeenUtc - tag.EnteredUtc < OnItsWay;
        var neededMs = isOnItsWay || leadDb > Math.Min(WideLeadPerSpread * spreadDb, AlwaysWideLeadDb) ? _moveAfterMs : NarrowLeadMs;
        rival.LeadMs = (ushort)(leads ? Math.Min(rival.LeadMs + Math.Min(stepMs, LongestLeadStepMs), ushort.MaxValue) : 0);
        var isNoStray = rival.Samples >= MinSamples || antenna.Source.SilencesTags;
        return (leads && rival.LeadMs >= neededMs) || (isNoStray && HasLost(anchor, home, rival));
    }

    // An unused track, or one that has fallen silent, or the weakest if this read is stronger.
    private int Spare(in TagState tag, float rssiDbm)
    {
        var weakest = 1;
        for (var i = 1; i < TagState.TrackCount; i++)
        {
            ref readonly var track = ref tag.Tracks[i];
            if (track.Samples == 0 || !layout.Antennas[track.Antenna].IsListening || SilenceMs(track) > Patience(track))
            {
                return i;
            }

            weakest = track.LevelDbm < tag.Tracks[weakest].LevelDbm ? i : weakest;
        }

        return rssiDbm > tag.Tracks[weakest].LevelDbm ? weakest : 0;
    }

    private bool HasLost(Antenna anchor, in SignalTrack home, in SignalTrack rival)
    {
        if (!anchor.IsListening)
        {
            return !rival.Overlaps && !IsStarting;
        }

        var watch = anchor.Watch;
        var patienceMs = Patience(anchor, home);
        var silenceMs = Math.Min(home.SilenceMs(watch.ListenedMs), watch.ListenedMs - anchor.SinceMs);
        if (silenceMs <= patienceMs)
        {
            // A reader that waits for its trigger will not hear the tag again, however long we wait.
            return !watch.IsLooking && !rival.Overlaps;
        }

        watch.AskForSignOfLife();
        return silenceMs - (watch.ListenedMs - watch.ConfirmedListenedMs) > patienceMs;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Patience(Antenna anchor, in SignalTrack home) =>
        Math.Min(Patience(home), Math.Max(anchor.Zone.DepartAfterMs, _moveAfterMs));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Patience(in SignalTrack track) => Math.Max(Math.Max(_moveAfterMs, HandOverMs), (long)GapsUntilLost * track.GapMs);

    private long ListenedMs(in SignalTrack track) => layout.Antennas[track.Antenna].Watch.ListenedMs;

    private long SilenceMs(in SignalTrack track) => track.SilenceMs(ListenedMs(track));
}
