using System.Runtime.CompilerServices;

namespace EdgeAgent.Core.Presence;

/// <summary>How one antenna hears one tag.</summary>
internal struct SignalTrack
{
    /// <summary>Stands in for the signal of a reader that reports none.</summary>
    public const float NoSignalDbm = -128;

    private const float SmoothingMs = 1500;
    private const float ShortestStepMs = 5;
    private const float LargestShare = 0.25f;

    // The spread and the longest gap describe the tag's place, so they change more slowly than the level.
    private const float SpreadSlowdown = 16;
    private const int GapFadeShift = 18;

    /// <summary>The low bits of its reader's listening time.</summary>
    public uint HeardAtMs;

    /// <summary>The smoothed signal.</summary>
    public float LevelDbm;

    /// <summary>How far a read lies from the level, on average.</summary>
    public float SpreadDb;
    public ushort Antenna;

    /// <summary>The longest recent pause between reads.</summary>
    public ushort GapMs;

    /// <summary>For how long it has outshone the anchor.</summary>
    public ushort LeadMs;

    /// <summary>Counts up to 255. An unused track has 0.</summary>
    public byte Samples;

    /// <summary>It heard the tag while the anchor could too, so hearing it is no sign of a move.</summary>
    public bool Overlaps;

    public readonly float? RssiDbm => LevelDbm > NoSignalDbm ? MathF.Round(LevelDbm, 1) : null;

    public static SignalTrack First(ushort antenna, long nowMs, float rssiDbm) =>
        new() { Antenna = antenna, HeardAtMs = (uint)nowMs, LevelDbm = rssiDbm, Samples = 1 };

    public readonly uint SilenceMs(long nowMs) => (uint)nowMs - HeardAtMs;

    /// <summary>Returns the time since its last read.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint Add(long nowMs, float rssiDbm)
    {
        var gapMs = SilenceMs(nowMs);
        var share = float.MinNative(LargestShare, (gapMs + ShortestStepMs) * (1 / SmoothingMs));
        var spreadShare = share * (1 / SpreadSlowdown);
        if (Samples < byte.MaxValue)
        {
            var evenShare = 1f / ++Samples;
            (share, spreadShare) = (float.MaxNative(share, evenShare), float.MaxNative(spreadShare, evenShare));
        }

        var error = rssiDbm - LevelDbm;
        LevelDbm += error * share;
        SpreadDb += (Math.Abs(error) - SpreadDb) * spreadShare;
        GapMs = (ushort)Math.Min(ushort.MaxValue, Math.Max(gapMs, GapMs - (((long)GapMs * gapMs) >> GapFadeShift)));
        HeardAtMs = (uint)nowMs;
        return gapMs;
    }
}
