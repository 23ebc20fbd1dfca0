using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EdgeAgent.Core.Pipeline;

/// <summary>What makes two reads the same tag.</summary>
/// <param name="epc">The EPC or UII.</param>
/// <param name="iso">The toggle bit and AFI of the PC word, or 0 for an EPC. The word's other bits can change between reads.</param>
internal readonly ref struct TagKey(ReadOnlySpan<byte> epc, ushort iso)
{
    /// <summary>The most that a Gen2 tag can send. Anything longer is published as a read and gives no events.</summary>
    public const int MaxEpcBytes = 62;

    private const int ToggleBit = 0x100;
    private const int ToggleAndAfi = 0x1FF;

    // Random, so that nobody can prepare tags that collide.
    private static readonly ulong HeadSeed = (ulong)Random.Shared.NextInt64();
    private static readonly ulong TailSeed = (ulong)Random.Shared.NextInt64();

    public ReadOnlySpan<byte> Epc { get; } = epc;

    public ushort Iso { get; } = iso;

    public static TagKey Of(ReadOnlySpan<byte> epc, ushort? pc) => new(epc, IsoOf(pc));

    public static ushort IsoOf(ushort? pc) => (ushort)(pc is { } word && (word & ToggleBit) != 0 ? word & ToggleAndAfi : 0);

    // The usual lengths are two words that may overlap. Comparing and hashing those needs no call (the `presence` benchmark).
    private bool IsTwoWords => Epc.Length is >= sizeof(ulong) and <= 2 * sizeof(ulong);

    private ulong Head => MemoryMarshal.Read<ulong>(Epc);

    private ulong Tail => MemoryMarshal.Read<ulong>(Epc[^sizeof(ulong)..]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Matches(TagKey other) =>
        Iso == other.Iso && Epc.Length == other.Epc.Length
        && (IsTwoWords ? Head == other.Head && Tail == other.Tail : Epc.SequenceEqual(other.Epc));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Hash() => Iso + (IsTwoWords ? (int)Mix(Mix(Head ^ HeadSeed, Tail ^ TailSeed), HeadSeed | 1) : HashOf(Epc));

    private static int HashOf(ReadOnlySpan<byte> bytes)
    {
        var hash = default(HashCode);
        hash.AddBytes(bytes);
        return hash.ToHashCode();
    }

    private static ulong Mix(ulong a, ulong b) => Math.BigMul(a, b, out var low) ^ low;
}
