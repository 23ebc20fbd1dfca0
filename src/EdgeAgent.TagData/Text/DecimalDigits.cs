using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace EdgeAgent.TagData;

/// <summary>
/// A number below 10^16 as sixteen digit values, one a byte. Splitting, printing and summing them takes no loop or branch,
/// which is most of what TagDecodingBenchmarks measures.
/// </summary>
internal readonly struct DecimalDigits
{
    public const int Capacity = 16;

    // An array, because a span of constants wider than a byte allocates on every use in unoptimised code.
    public static readonly ulong[] PowersOfTen =
    [
        1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000, 1_000_000_000, 10_000_000_000, 100_000_000_000,
        1_000_000_000_000, 10_000_000_000_000, 100_000_000_000_000, 1_000_000_000_000_000, 10_000_000_000_000_000,
        100_000_000_000_000_000, 1_000_000_000_000_000_000, 10_000_000_000_000_000_000,
    ];

    private readonly Vector128<byte> _digits;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public DecimalDigits(ulong value)
    {
        var (left, right) = Math.DivRem(value, 100_000_000);
        var fours = Vector128.Create(SplitInFours((uint)left), SplitInFours((uint)right)).AsUInt32();

        // Each lane is halved twice more. The multiplications and shifts divide by 100 and by 10, exactly in this range.
        var hundreds = (fours * 10_486) >> 20;
        var twos = (hundreds | ((fours - (hundreds * 100)) << 16)).AsUInt16();
        var tens = (twos * 103) >> 10;
        _digits = (tens | ((twos - (tens * 10)) << 8)).AsByte();
    }

    private DecimalDigits(Vector128<byte> digits) => _digits = digits;

    /// <summary>How many digits a number has; zero has one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Count(ulong value)
    {
        // 1233 / 4096 is just under log10(2).
        var atLeast = ((BitOperations.Log2(value) + 1) * 1233) >> 12;
        return atLeast + ((value | 1) >= PowersOfTen[atLeast] ? 1 : 0);
    }

    /// <summary>The last <paramref name="count"/> digits as ASCII, followed by bytes that mean nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector128<byte> Last(int count) =>
        Shuffle(_digits | Vector128.Create((byte)'0'), Vector128<byte>.Indices + Vector128.Create((byte)(Capacity - count)));

    /// <summary>Of the last <paramref name="count"/> digits, moves the one at <paramref name="index"/> before the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public DecimalDigits WithDigitInFront(int count, int index)
    {
        var places = Vector128<sbyte>.Indices;
        var (front, moved) = (Vector128.Create((sbyte)(Capacity - count)), Vector128.Create((sbyte)(Capacity - count + index)));

        // A comparison that holds gives -1, so those digits come from one place further left.
        var shifted = places + (Vector128.GreaterThan(places, front) & Vector128.LessThanOrEqual(places, moved));
        return new(Shuffle(_digits, Vector128.ConditionalSelect(Vector128.Equals(places, front), moved, shifted).AsByte()));
    }

    /// <summary>The sum behind GS1's check digit: weights 3 and 1 in turn, ending in <paramref name="lastWeight"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int WeightedSum(int lastWeight)
    {
        // Times these weights, the high byte of each pair of digits becomes their weighted sum.
        var weights = (ushort)(((4 - lastWeight) << 8) | lastWeight);
        return Vector128.Sum((_digits.AsUInt16() * weights) >> 8);
    }

    // Native code is compiled for x64 without SSSE3, and would shuffle in a loop unless it asks (the `throughput` benchmark).
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<byte> Shuffle(Vector128<byte> bytes, Vector128<byte> from) =>
        Ssse3.IsSupported ? Ssse3.Shuffle(bytes, from) : Vector128.ShuffleNative(bytes, from);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong SplitInFours(uint eightDigits)
    {
        var (high, low) = Math.DivRem(eightDigits, 10_000);
        return high | ((ulong)low << 32);
    }
}
