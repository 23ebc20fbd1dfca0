using System.Diagnostics.CodeAnalysis;
using System.Text;

namespace EdgeAgent.TagData;

/// <summary>An EPC as a tag stores it: a coding scheme, a filter value and the bits. Its text is <see cref="Hex"/>.</summary>
public sealed class EpcTag : TagValue
{
    private readonly byte[] _bytes;
    private readonly int _filter;
    private Gs1ElementString? _elements;

    private EpcTag(CodingScheme scheme, int filter, byte[] bytes, int bitLength)
    {
        Scheme = scheme;
        _filter = filter;
        _bytes = bytes;
        BitLength = bitLength;
    }

    public CodingScheme Scheme { get; }

    /// <summary>Null for GID, which has none.</summary>
    public int? Filter => Scheme.FilterBits > 0 ? _filter : null;

    /// <summary>The meaning of <see cref="Filter"/>, or "Reserved".</summary>
    public string? FilterName => Filter is { } filter ? FilterValues.Of(Scheme.EpcScheme).GetValueOrDefault(filter, "Reserved") : null;

    /// <summary>The pure identity. Null for a '+' or '++' tag, which lacks the prefix length: use <see cref="ElementString"/>.</summary>
    public Epc? Epc { get; private init; }

    /// <summary>The key, then a DSGTIN's date and any +AIDC data. Null outside GS1's schemes.</summary>
    public Gs1ElementString? ElementString => _elements ??= Epc?.ToGs1ElementString();

    /// <summary>What the tag holds beyond its identity: a DSGTIN's date, then the +AIDC data.</summary>
    public IReadOnlyList<Gs1Element> Data => Epc is null ? _elements!.Beyond(Scheme.Rules) : [];

    /// <summary>The hostname of a '++' tag.</summary>
    public string? Hostname { get; private init; }

    /// <summary>The Digital Link at <see cref="Hostname"/>, or else at id.gs1.org. Null outside GS1's schemes.</summary>
    public string? DigitalLink => ElementString is { } elements
        ? DigitalLinkSyntax.Format(DigitalLinkSyntax.StemAt(Hostname), Scheme.Rules.Key!, elements.Elements)
        : null;

    /// <summary>The control fields of <see cref="TagUri"/>. They are not part of the bits, nor of equality.</summary>
    public ControlFields Control { get; private set; }

    /// <summary>Null for a '+' or '++' tag, which has none.</summary>
    public string? TagUri => Epc is null ? null : TagUriSyntax.Format(Control, Scheme, Filter, Epc);

    /// <summary>Whole 16-bit words, without CRC or PC. A tag that was read keeps whatever followed its EPC.</summary>
    public ReadOnlySpan<byte> Bytes => _bytes;

    /// <summary>The bits that the scheme uses, without padding.</summary>
    public int BitLength { get; }

    public string Hex => field ??= Convert.ToHexString(_bytes);

    /// <summary><see cref="BitLength"/> characters of 0 and 1.</summary>
    public string Binary => BitText.ToBinary(_bytes, BitLength);

    public string Base64 => Convert.ToBase64String(_bytes);

    /// <summary>The fields in the order of their bits. Together they cover <see cref="BitLength"/> bits.</summary>
    public IReadOnlyList<BitField> BitFields => field ??= BitLayout.Of(this);

    /// <summary>Whether any bit after <see cref="BitLength"/> is set.</summary>
    internal bool HasUnreadBits { get; private init; }

    /// <summary>Decodes the EPC, without CRC or PC. For many reads, <see cref="TagDecoder"/> is faster.</summary>
    public static EpcTag FromBytes(ReadOnlySpan<byte> epc) =>
        TryFromBytes(epc, out var tag, out var error) ? tag : throw new TagDataException(error);

    public static bool TryFromBytes(
        ReadOnlySpan<byte> epc, [NotNullWhen(true)] out EpcTag? tag, [NotNullWhen(false)] out TagDataError? error)
    {
        error = Decode(epc, Math.Min(epc.Length, EpcBinary.MaxBits) * 8, out tag);
        return error is null;
    }

    /// <summary>Reads any form. One that is not a tag's own (hex, binary, base64, a tag or raw URI) is encoded by the options.</summary>
    public static EpcTag Parse(string text, TranslationOptions? options = null) =>
        TryParse(text, out var tag, out var error, options) ? tag : throw new TagDataException(error);

    public static bool TryParse(string? text, [NotNullWhen(true)] out EpcTag? tag) => TryParse(text, out tag, out _);

    public static bool TryParse(
        string? text, [NotNullWhen(true)] out EpcTag? tag, [NotNullWhen(false)] out TagDataError? error, TranslationOptions? options = null)
    {
        tag = null;
        if (TagTranslator.TryEncode(text, options, out var translation, out error))
        {
            error = (tag = translation.Tag) is null ? translation.WhyNoEpc : null;
        }

        return error is null;
    }

    public EpcTag WithControl(ControlFields control)
    {
        var copy = (EpcTag)MemberwiseClone();
        copy.Control = control;
        return copy;
    }

    public override string ToString() => Hex;

    internal static EpcTag Classic(CodingScheme scheme, int filter, Epc epc, BitWriter bits) =>
        new(scheme, filter, bits.ToWords(), bits.Length) { Epc = epc };

    internal static TagDataError? Decode(ReadOnlySpan<byte> bytes, int bitLength, out EpcTag? tag)
    {
        tag = null;
        scoped var bits = new BitReader(bytes, bitLength);
        var text = new Utf8Builder(stackalloc byte[TagDecoder.BufferLength]);
        var fields = default(TagFields);
        if (EpcBinary.Decode(null, ref bits, ref text, ref fields) is { } error)
        {
            return fields.Scheme is null
                ? error
                : error.Within($"{fields.Scheme}{(error == DecodeErrors.TooShort ? $" in {bitLength} bits" : "")}");
        }

        var scheme = fields.Scheme!;
        var words = new byte[BitWriter.WordBytes(bitLength)];
        bytes[..((bitLength + 7) / 8)].CopyTo(words);
        var isClassic = scheme.Family == CodingFamily.Classic;
        if (!isClassic && bitLength % 16 != 0)
        {
            // Padded to a whole word, stray bits after a '+' tag would be read as the start of more data.
            var (lastByte, bitsInIt) = Math.DivRem(bits.Position, 8);
            words[lastByte] &= (byte)(0xFF00 >> bitsInIt);
            words.AsSpan(lastByte + 1).Clear();
        }

        tag = new(scheme, fields.Filter, words, bits.Position)
        {
            Epc = isClassic ? Epc.FromDecodedUri(scheme.Rules, fields.Uri.ToString(text.Buffer)) : null,
            Hostname = fields.Hostname.Length > 0 ? fields.Hostname.ToString(text.Buffer) : null,
            HasUnreadBits = !bits.ReadZeros(bits.Remaining),
            _elements = isClassic ? null : ToElementString(new(text[fields.Elements])),
        };
        return null;
    }

    private static Gs1ElementString ToElementString(DecodedElements decoded)
    {
        List<Gs1Element> elements = [];
        foreach (var element in decoded)
        {
            elements.Add(new(ApplicationIdentifier.FindUtf8(element.Ai)!, Encoding.ASCII.GetString(element.Value)));
        }

        return new([.. elements]);
    }
}
