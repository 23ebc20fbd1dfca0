using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace EdgeAgent.TagData;

/// <summary>
/// A short cut for the scheme that most tags have. It gives what <see cref="KeyCodec"/> gives, but its layout is constant and
/// its state stays in registers (the `peers` benchmark). It leaves every tag that is not valid to the general way.
/// </summary>
internal static class Sgtin96
{
    private const int Bytes = 12;
    private const byte Header = 0x30;
    private const int PrefixAndReferenceBits = 44;
    private const int SerialBits = 38;
    private const int KeyDigits = 13;
    private const int UriStart = KeyDigits + 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryDecode(ReadOnlySpan<byte> epc, Span<byte> buffer, out DecodedTag tag)
    {
        tag = default;
        if (epc.Length != Bytes || epc[0] != Header)
        {
            return false;
        }

        var prefixLength = SchemeRules.MaxPrefixLength - ((epc[1] >> 2) & 7);
        if (prefixLength < SchemeRules.MinPrefixLength)
        {
            return false;
        }

        var (referenceLength, referenceBits) = (KeyDigits - prefixLength, PrefixAndReferenceBits - Partition.PrefixBits(prefixLength));
        var both = LowBits(BinaryPrimitives.ReadUInt64BigEndian(epc) >> 6, PrefixAndReferenceBits);
        var (prefix, reference) = (both >> referenceBits, LowBits(both, referenceBits));
        var referenceLimit = DecimalDigits.PowersOfTen[referenceLength];
        if (prefix >= DecimalDigits.PowersOfTen[prefixLength] || reference >= referenceLimit)
        {
            return false;
        }

        // The GTIN has the same digits as the URI, with the first of the reference moved to the front.
        var digits = new DecimalDigits((prefix * referenceLimit) + reference);
        var gtin = digits.WithDigitInFront(KeyDigits, prefixLength);
        var text = new Utf8Builder(buffer);
        text.Append(gtin.Last(KeyDigits), KeyDigits);
        text.Append(CheckDigits.Gs1(gtin.WeightedSum(3)));

        text.Append(Vector128.Create("urn:epc:id:sgtin"u8), Vector128<byte>.Count);
        text.Append(':');
        text.Append(digits.Last(KeyDigits), prefixLength);
        text.Append('.');
        text.Append(digits.Last(referenceLength), referenceLength);
        text.Append('.');
        var serial = LowBits(BinaryPrimitives.ReadUInt64BigEndian(epc[4..]), SerialBits);
        var (serialStart, serialLength) = (text.Length, DecimalDigits.Count(serial));
        text.Append(new DecimalDigits(serial).Last(serialLength), serialLength);

        tag = new DecodedTag(
            buffer, CodingScheme.Sgtin96, filter: epc[1] >> 5, text.Since(UriStart), key: new(0, UriStart), text.Since(serialStart));
        return true;
    }

    private static ulong LowBits(ulong value, int count) => value & ((1UL << count) - 1);
}
