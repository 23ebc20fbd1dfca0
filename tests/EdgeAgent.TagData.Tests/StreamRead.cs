using System.Text;

namespace EdgeAgent.TagData.Tests;

/// <summary>A <see cref="DecodedTag"/> copied to strings, so that tests can compare it.</summary>
internal sealed record StreamRead(
    string Scheme, string Uri, string Gs1Key, string Serial, string Error, byte? Afi, int? Filter, string DigitalLink = "",
    string Data = "")
{
    public static StreamRead Of(string hex, ushort? pc = null, CompanyPrefixTable? prefixes = null) =>
        Of(Convert.FromHexString(hex), pc, prefixes);

    public static StreamRead Of(byte[] epc, ushort? pc = null, CompanyPrefixTable? prefixes = null) =>
        Of(new TagDecoder(prefixes).Decode(epc, pc, new byte[TagDecoder.BufferLength + (epc.Length > 62 ? 2 * epc.Length : 0)]));

    public static StreamRead Of(DecodedTag tag)
    {
        var data = "";
        foreach (var element in tag.Data)
        {
            data += $"({Text(element.Ai)}){Text(element.Value)}";
        }

        return new(Text(tag.Scheme), Text(tag.Uri), Text(tag.Gs1Key), Text(tag.Serial), Text(tag.Error), tag.Afi, tag.Filter,
            Text(tag.DigitalLink), data);
    }

    private static string Text(ReadOnlySpan<byte> utf8) => Encoding.UTF8.GetString(utf8);
}
