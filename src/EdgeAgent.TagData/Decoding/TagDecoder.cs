namespace EdgeAgent.TagData;

/// <summary>Decodes reads into the caller's buffer, without allocating. One instance serves any number of threads.</summary>
public sealed class TagDecoder
{
    /// <summary>Enough for any EPC of up to 496 bits. For a longer one, add two bytes for each of its bytes.</summary>
    public const int BufferLength = 1024;

    internal const ushort ToggleBit = 0x0100;

    private readonly CompanyPrefixTable? _prefixes;

    public TagDecoder()
    {
    }

    /// <param name="prefixes">Gives a '+' or '++' tag a pure identity URI, which needs the length of its company prefix.</param>
    public TagDecoder(CompanyPrefixTable? prefixes) => _prefixes = prefixes;

    internal static TagDecoder Default { get; } = new();

    /// <summary>Decodes any bytes at all: what is not a valid EPC comes back with a raw URI and the reason.</summary>
    /// <param name="epc">The EPC or UII, without CRC or PC.</param>
    /// <param name="pc">The PC word if the reader reported it. Without it, an ISO identifier cannot be told from an EPC.</param>
    /// <param name="utf8Buffer">Receives the text; see <see cref="BufferLength"/>.</param>
    /// <exception cref="ArgumentException">The buffer is too short.</exception>
    public DecodedTag Decode(ReadOnlySpan<byte> epc, ushort? pc, Span<byte> utf8Buffer)
    {
        if (utf8Buffer.Length < BufferLength + (epc.Length > EpcBinary.MaxBits / 8 ? 2L * epc.Length : 0))
        {
            throw new ArgumentException("The buffer is shorter than TagDecoder.BufferLength asks.", nameof(utf8Buffer));
        }

        if (pc is { } word && (word & ToggleBit) != 0)
        {
            return Iso(epc, (byte)word, utf8Buffer);
        }

        return Sgtin96.TryDecode(epc, utf8Buffer, out var tag) ? tag : DecodeAnyScheme(epc, utf8Buffer);
    }

    internal DecodedTag DecodeAnyScheme(ReadOnlySpan<byte> epc, Span<byte> buffer)
    {
        var bits = new BitReader(epc);
        var text = new Utf8Builder(buffer);
        var fields = default(TagFields);
        return EpcBinary.Decode(_prefixes, ref bits, ref text, ref fields) is { } error
            ? Raw(epc, fields.Scheme, error, buffer)
            : new DecodedTag(buffer, fields);
    }

    private static DecodedTag Iso(ReadOnlySpan<byte> uii, byte afi, Span<byte> buffer)
    {
        var text = new Utf8Builder(buffer);
        var uri = AppendRawUri(uii, afi, ref text);
        var identifier = IsoText.Read(afi, uii, ref text) is null ? text.Since(uri.Length) : default;
        return new DecodedTag(buffer, new TagFields { Uri = uri, IsoIdentifier = identifier }, afi: afi);
    }

    private static DecodedTag Raw(ReadOnlySpan<byte> epc, CodingScheme? attempted, TagDataError error, Span<byte> buffer)
    {
        var text = new Utf8Builder(buffer);
        var uri = AppendRawUri(epc, null, ref text);
        if (attempted is not null)
        {
            text.Append(attempted.NameUtf8);
            text.Append(": "u8);
        }

        text.Append(error.Message);
        return new DecodedTag(buffer, new TagFields { Uri = uri }, text.Since(uri.Length));
    }

    private static Slice AppendRawUri(ReadOnlySpan<byte> epc, byte? afi, ref Utf8Builder text)
    {
        var start = text.Length;
        text.Append("urn:epc:raw:"u8);
        text.AppendInteger((ulong)epc.Length * 8);
        if (afi is { } family)
        {
            text.Append(".x"u8);
            text.AppendHex([family]);
        }

        text.Append(".x"u8);
        text.AppendHex(epc);
        return text.Since(start);
    }
}
