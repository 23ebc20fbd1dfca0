namespace EdgeAgent.Core.Portals;

/// <summary>
/// A quarter of a second of one tag: each side's strongest read, in decibels above the portal's floor, or 0 if it had none.
/// </summary>
internal record struct Frame(long AtMs, float OutsideDb, float InsideDb)
{
    public const int LengthMs = 250;

    /// <summary>A level counts when it holds for this many frames, which a reflection seldom does.</summary>
    public const int Sustained = 4;

    public readonly float LeanDb => InsideDb - OutsideDb;

    public readonly float this[Side side] => side == Side.Inside ? InsideDb : OutsideDb;

    /// <summary>The highest mean level of a side over so many frames in a row.</summary>
    public static float PeakDb(ReadOnlySpan<Frame> frames, Side side, int length = Sustained)
    {
        var (sum, best) = (0f, 0f);
        for (var i = 0; i < frames.Length; i++)
        {
            sum += frames[i][side] - (i >= length ? frames[i - length][side] : 0);
            best = Math.Max(best, sum);
        }

        return best / length;
    }

    /// <summary>Whether a side reaches a level in more frames than a passing reflection lasts.</summary>
    public static bool OutlastsReflection(ReadOnlySpan<Frame> frames, Side side, float levelDb)
    {
        var count = 0;
        foreach (var frame in frames)
        {
            count += frame[side] >= levelDb ? 1 : 0;
        }

        return count >= Sustained;
    }

    public static float SumDb(ReadOnlySpan<Frame> frames, Side side)
    {
        var sum = 0f;
        foreach (var frame in frames)
        {
            sum += frame[side];
        }

        return sum;
    }

    /// <summary>The cut that best parts the frames into one side first and then the other, with the evidence of the weaker part.</summary>
    public static (int At, Side To, float EvidenceDb) BestCut(ReadOnlySpan<Frame> frames)
    {
        var (sum, lowest, highest, lowestAt, highestAt) = (0f, 0f, 0f, 0, 0);
        for (var i = 0; i < frames.Length; i++)
        {
            sum += frames[i].LeanDb;
            (lowest, lowestAt) = sum < lowest ? (sum, i + 1) : (lowest, lowestAt);
            (highest, highestAt) = sum > highest ? (sum, i + 1) : (highest, highestAt);
        }

        var (inward, outward) = (Math.Min(0, sum) - lowest, highest - Math.Max(0, sum));
        return inward > outward ? (lowestAt, Side.Inside, inward) : (highestAt, Side.Outside, outward);
    }

    /// <summary>
    /// Where the closing frames begin that lean to one side by more than a margin, with the sum of what they lean beyond it.
    /// </summary>
    public static (int At, Side To, float EvidenceDb) BestEnding(ReadOnlySpan<Frame> frames, float marginDb)
    {
        var (sum, best) = (0f, (At: 0, To: Side.Inside, EvidenceDb: 0f));
        for (var i = frames.Length - 1; i >= 0; i--)
        {
            sum += frames[i].LeanDb;
            var evidenceDb = Math.Abs(sum) - (marginDb * (frames.Length - i));
            best = evidenceDb > best.EvidenceDb ? (i, sum > 0 ? Side.Inside : Side.Outside, evidenceDb) : best;
        }

        return best;
    }
}
