using System.Runtime.InteropServices;

namespace EdgeAgent.Core.Portals;

/// <summary>
/// One tag's last half minute at a portal. Which antenna reads it first or last says little, since at full power they all read it from
/// metres away. A pass is a peak on one side and then a peak on the other, each well above anything that its side hears at the other
/// time. A load that turns back peaks twice on the same side, and a parked one has no such peaks. The thresholds were chosen with the
/// benchmarks' accuracy command.
/// </summary>
internal sealed class SideTrail
{
    private const int MaxFrames = 128;

    // Levels count from this far below the portal's MinPeakRssiDbm, and are capped so that one reflection cannot outweigh the rest.
    private const float MinPeakDb = 10;
    private const float HighestDb = 35;
    private const float WithoutRssiDb = 20;
    private const float OldPeakFade = 0.999f;

    private const float FaintEvidenceDb = 8;
    private const float LikelyEvidenceDb = 25;
    private const float ClearEvidenceDb = 60;
    private const float ClearWeakerPeakDb = MinPeakDb + 3;
    private const float ClearStrongerPeakDb = MinPeakDb + 8;
    private const float UnevenPeaksDb = 12;
    private const float FadedDb = 8;
    private const float ClearPurity = 0.4f;
    private const float ParkedPurity = 0.55f;
    private const float AlikePurity = 0.2f;
    private const float ComingBackShare = 0.6f;

    // A long wait in the doorway leans a little one way or the other, and that adds up to more than the peak before it.
    private const float WaitingLeanDb = 6;
    private const int ShortestWaitFrames = 24;

    // A tag that stays in view has many chances to look like a pass, so it must show a greater change.
    private const long ParkedAfterMs = 20_000;
    private const long LeavingMs = 10_000;
    private static readonly (float Each, float Both) ChangeDb = (3, 14);
    private static readonly (float Each, float Both) ParkedChangeDb = (8, 25);

    // In multiples of ClearAfter. A tag that has not passed may only be hidden, while its load waits in the doorway.
    private const int LongAbsence = 5;

    private readonly List<Frame> _frames = [];

    // The peaks of frames that no longer fit, which tell where a tag came from after a long wait in the doorway.
    private Frame _oldPeaks;
    private Frame _oldLastingPeaks;
    private long _parkedFromMs;
    private Finding? _finding;
    private bool _hasNews;
    private Stage _stage;
    private long _heardWellAtMs;
    private long? _passedAtMs;

    private enum Stage
    {
        Approaching,
        Passed,

        /// <summary>It left, and has been heard only faintly since.</summary>
        Away,
    }

    /// <summary>Whether a crossing may be concluded without another read.</summary>
    public bool IsOpen => _hasNews || _finding is not null;

    private Span<Frame> Frames => CollectionsMarshal.AsSpan(_frames);

    public void Begin(long atMs)
    {
        _passedAtMs = null;
        Reset(atMs, Stage.Approaching);
    }

    /// <summary>
    /// Forgets a tag's last time at the door, if it has left since. It may come back from either side, and is no parked tag.
    /// </summary>
    public bool BeginAgainIfLeft(long atMs, PortalSettings settings)
    {
        var clearMs = settings.ClearAfter.TotalMilliseconds;
        var hasLeft = _finding is null && _frames.Count > 0 && _stage switch
        {
            Stage.Passed => atMs - _heardWellAtMs >= clearMs,
            Stage.Away => atMs - _frames[^1].AtMs >= clearMs,

            // Silence says nothing of a tag at the edge of the field, which must go on counting as parked.
            _ => atMs - _frames[^1].AtMs >= LongAbsence * clearMs
                && (_passedAtMs is not null
                    || Math.Max(Frame.PeakDb(Frames, Side.Outside), Frame.PeakDb(Frames, Side.Inside)) >= ClearWeakerPeakDb),
        };
        if (hasLeft)
        {
            Reset(atMs, Stage.Away);
        }

        return hasLeft;
    }

    public void Add(Side side, long atMs, float? rssiDbm, PortalSettings settings)
    {
        if (_frames.Count == 0 || atMs - _frames[^1].AtMs >= Frame.LengthMs)
        {
            MakeRoom();
            _frames.Add(new Frame(atMs, 0, 0));
        }

        ref var frame = ref Frames[^1];
        var levelDb = Math.Clamp(rssiDbm - (float)settings.MinPeakRssiDbm + MinPeakDb ?? WithoutRssiDb, frame[side], HighestDb);
        frame = side == Side.Inside ? frame with { InsideDb = levelDb } : frame with { OutsideDb = levelDb };
        _hasNews = true;
        if (levelDb >= MinPeakDb)
        {
            (_heardWellAtMs, _stage) = (atMs, _stage == Stage.Away ? Stage.Approaching : _stage);
        }
    }

    /// <summary>A crossing that is less than clear is given only once the tag has gone.</summary>
    public Crossing? Conclusion(long nowMs, PortalSettings settings)
    {
        (_finding, _hasNews) = (_hasNews ? Find() : _finding, false);
        if (_finding is not { } found)
        {
            return null;
        }

        var atMs = (_frames[Math.Max(0, found.Cut - 1)].AtMs + _frames[found.Cut].AtMs) / 2;
        var isFinal = found.Certainty == Certainty.Clear
            ? HasMovedOn(found, nowMs, settings)
            : nowMs - _frames[^1].AtMs >= 2 * settings.ClearAfter.TotalMilliseconds;
        return isFinal || found.Certainty == Certainty.Clear
            ? new Crossing(found.Direction, atMs, Doorway(found, settings), found.Certainty, isFinal)
            : null;
    }

    /// <summary>The conclusion has been dealt with. After a pass, the trail starts again from the far side.</summary>
    public void Close(bool hasPassed)
    {
        if (hasPassed || _finding!.Value.Certainty == Certainty.Clear)
        {
            _frames.RemoveRange(0, _finding!.Value.Cut);
            (_oldPeaks, _oldLastingPeaks, _parkedFromMs, _stage) = (default, default, long.MinValue, Stage.Passed);
            _passedAtMs = _frames[^1].AtMs;
        }

        _finding = null;
    }

    private static Side Opposite(Side side) => side == Side.Inside ? Side.Outside : Side.Inside;

    private static float Purity(ReadOnlySpan<Frame> frames)
    {
        var (inside, outside) = (Frame.SumDb(frames, Side.Inside), Frame.SumDb(frames, Side.Outside));
        return Math.Abs(inside - outside) / (inside + outside);
    }

    private void Reset(long atMs, Stage stage)
    {
        _frames.Clear();
        (_oldPeaks, _oldLastingPeaks) = (default, default);
        (_parkedFromMs, _finding, _hasNews, _stage) = (atMs + ParkedAfterMs, null, false, stage);
    }

    private void MakeRoom()
    {
        if (_frames.Count == MaxFrames)
        {
            float Keep(Side side) => Math.Max(_oldPeaks[side] * OldPeakFade, Frame.PeakDb(Frames[..Frame.Sustained], side));
            _oldPeaks = new Frame(0, Keep(Side.Outside), Keep(Side.Inside));
            float KeepLasting(Side side) => Frame.OutlastsReflection(Frames[..(2 * Frame.Sustained)], side, ClearWeakerPeakDb)
                ? _oldPeaks[side]
                : _oldLastingPeaks[side] * OldPeakFade;
            _oldLastingPeaks = new Frame(0, KeepLasting(Side.Outside), KeepLasting(Side.Inside));
            _frames.RemoveAt(0);
        }
    }

    private Finding? Find()
    {
        var found = FindAt(Frame.BestCut(Frames), isAfterWait: false);

        // What is heard of a tag as it draws away from a pass is no second one, unless that is clear.
        found = found is { Certainty: not Certainty.Clear } weak && _frames[weak.Cut].AtMs - _passedAtMs < LeavingMs ? null : found;
        var ending = Frame.BestEnding(Frames, WaitingLeanDb);
        var mayHaveWaited = found?.Certainty != Certainty.Clear && ending is { At: >= ShortestWaitFrames, EvidenceDb: >= ClearEvidenceDb };
        return mayHaveWaited && FindAt(ending, isAfterWait: true) is { Certainty: Certainty.Clear } afterWait ? afterWait : found;
    }

    private Finding? FindAt((int At, Side To, float EvidenceDb) split, bool isAfterWait)
    {
        var (cut, to, evidenceDb) = split;
        if (evidenceDb < FaintEvidenceDb)
        {
            var isAlike =
                _frames[^1].AtMs < _parkedFromMs && Purity(Frames) < AlikePurity && WeakerPeakDb(Frames, Frames, Side.Inside) >= MinPeakDb;
            return isAlike ? new Finding(_frames.Count / 2, Direction.Unknown, Certainty.Likely, 0, 0) : null;
        }

        var from = Opposite(to);
        ReadOnlySpan<Frame> before = Frames[..cut], after = Frames[cut..];
        var (fromPeakDb, toPeakDb) = (Math.Max(_oldPeaks[from], Frame.PeakDb(before, from)), Frame.PeakDb(after, to));
        var dropDb = fromPeakDb - Frame.PeakDb(after, from);
        var riseDb = toPeakDb - Math.Max(_oldPeaks[to], Frame.PeakDb(before, to));
        var isParked = isAfterWait || after[0].AtMs >= _parkedFromMs;
        var needed = isParked ? ParkedChangeDb : ChangeDb;
        var bothChanged = Math.Min(dropDb, riseDb) >= needed.Each;
        var isClear = bothChanged && dropDb + riseDb >= needed.Both && evidenceDb >= ClearEvidenceDb
            && Purity(after) >= (isParked ? ParkedPurity : ClearPurity)
            && Math.Min(fromPeakDb, toPeakDb) >= ClearWeakerPeakDb && Math.Max(fromPeakDb, toPeakDb) >= ClearStrongerPeakDb
            && Math.Abs(fromPeakDb - toPeakDb) <= UnevenPeaksDb
            && (after[0].AtMs < _parkedFromMs || HasLastingPeaks(before, after, to));
        var isLikely = bothChanged && evidenceDb >= LikelyEvidenceDb && WeakerPeakDb(before, after, to) >= MinPeakDb;

        // One reflection can make a faint crossing, so that counts only for a tag that was in view briefly.
        var isFaint = after[^1].AtMs < _parkedFromMs && dropDb + riseDb >= 0
            && Math.Max(Frame.PeakDb(before, from, 1), Frame.PeakDb(after, to, 1)) >= MinPeakDb;
        var hasLingered = isParked || after[^1].AtMs >= _parkedFromMs + LeavingMs;
        Certainty? certainty = isClear ? Certainty.Clear
            : hasLingered ? null
            : isLikely ? Certainty.Likely
            : isFaint ? Certainty.Faint
            : null;
        return certainty is null
            ? null
            : new Finding(cut, to == Side.Inside ? Direction.In : Direction.Out, certainty.Value, fromPeakDb, toPeakDb);
    }

    // In minutes at one spot, a parked tag meets a reflection on each side sooner or later.
    private bool HasLastingPeaks(ReadOnlySpan<Frame> before, ReadOnlySpan<Frame> after, Side to) =>
        Frame.OutlastsReflection(after, to, ClearWeakerPeakDb)
        && (_oldLastingPeaks[Opposite(to)] >= ClearWeakerPeakDb || Frame.OutlastsReflection(before, Opposite(to), ClearWeakerPeakDb));

    // A tag that answers only once or twice has no sustained level, and is taken at its word.
    private float WeakerPeakDb(ReadOnlySpan<Frame> before, ReadOnlySpan<Frame> after, Side to)
    {
        var length = Math.Clamp(_frames.Count / Frame.Sustained, 1, Frame.Sustained);
        return Math.Min(Frame.PeakDb(before, Opposite(to), length), Frame.PeakDb(after, to, length));
    }

    private Period Doorway(in Finding found, PortalSettings settings) => new(
        PeakAtMs(Math.Max(0, found.Cut - 1), step: -1, Opposite(found.To), found.FromPeakDb, settings),
        PeakAtMs(found.Cut, step: 1, found.To, found.ToPeakDb, settings));

    // A higher peak long after a fair one is another approach, and the time between them was not spent in the doorway.
    private long PeakAtMs(int start, int step, Side side, float peakDb, PortalSettings settings)
    {
        long? fairAtMs = null;
        for (var i = start; ; i += step)
        {
            var frame = _frames[i];
            if (fairAtMs is { } atMs && Math.Abs(frame.AtMs - atMs) >= LongAbsence * settings.ClearAfter.TotalMilliseconds)
            {
                return atMs;
            }

            if (frame[side] >= peakDb || i + step < 0 || i + step == _frames.Count)
            {
                return frame.AtMs;
            }

            fairAtMs = frame[side] >= peakDb - FadedDb ? frame.AtMs : fairAtMs;
        }
    }

    private bool HasMovedOn(in Finding found, long nowMs, PortalSettings settings)
    {
        var (clearMs, sinceCutMs) = (settings.ClearAfter.TotalMilliseconds, nowMs - _frames[found.Cut].AtMs);
        var first = _frames.Count;
        while (first > found.Cut && nowMs - _frames[first - 1].AtMs < clearMs)
        {
            first--;
        }

        var recent = Frames[first..];
        var farDb = Frame.SumDb(recent, found.To);
        var hasFaded = farDb <= recent.Length * (found.ToPeakDb - FadedDb);
        var hasSettled = sinceCutMs >= settings.SettleAfter.TotalMilliseconds && found.ToPeakDb >= found.FromPeakDb - FadedDb;
        return sinceCutMs >= clearMs && Frame.SumDb(recent, Opposite(found.To)) <= farDb * ComingBackShare && (hasFaded || hasSettled);
    }

    private readonly record struct Finding(int Cut, Direction Direction, Certainty Certainty, float FromPeakDb, float ToPeakDb)
    {
        public Side To => Direction == Direction.In ? Side.Inside : Side.Outside;
    }
}
