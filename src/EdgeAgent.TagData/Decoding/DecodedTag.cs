namespace EdgeAgent.TagData;

/// <summary>
/// One decoded read. The text is UTF-8, not escaped for JSON, and empty where absent.
/// It lies in the buffer given to <see cref="TagDecoder.Decode"/>, so it lasts until that buffer is used again.
/// </summary>
public readonly ref struct DecodedTag
{
    private readonly ReadOnlySpan<byte> _text;
    private readonly TagFields _fields;
    private readonly Slice _error;

    internal DecodedTag(ReadOnlySpan<byte> text, scoped in TagFields fields, Slice error = default, byte? afi = null)
    {
        _text = text;
        _fields = fields;
        _error = error;
        Afi = afi;
    }

    // Fields that are set one by one and then copied as a block stall the processor (the `peers` benchmark).
    internal DecodedTag(ReadOnlySpan<byte> text, CodingScheme scheme, int filter, Slice uri, Slice key, Slice serial)
    {
        _text = text;
        (_fields.Scheme, _fields.Filter, _fields.Uri, _fields.Key, _fields.Serial) = (scheme, filter, uri, key, serial);
    }

    /// <summary>The coding scheme, such as <c>sgtin-96</c>; <c>iso</c> when the PC's toggle bit is set; otherwise <c>raw</c>.</summary>
    public ReadOnlySpan<byte> Scheme => _fields.Scheme is { } scheme ? scheme.NameUtf8 : Afi is null ? "raw"u8 : "iso"u8;

    /// <summary>
    /// Never empty: the pure identity; the Digital Link of a '+' or '++' tag whose prefix length is unknown; otherwise the raw URI.
    /// It has no control fields, because those can change between reads of one tag.
    /// </summary>
    public ReadOnlySpan<byte> Uri => _fields.Uri.Of(_text);

    /// <summary>The GS1 key with its check digit. A GTIN has 14 digits; a GRAI, GDTI or GCN includes its serial.</summary>
    public ReadOnlySpan<byte> Gs1Key => _fields.Key.Of(_text);

    /// <summary>The serial, or a GLN's extension, without URI escapes.</summary>
    public ReadOnlySpan<byte> Serial => _fields.Serial.Of(_text);

    /// <summary>The Digital Link of a '+' or '++' tag, with its <see cref="Data"/>.</summary>
    public ReadOnlySpan<byte> DigitalLink => _fields.Link.Of(_text);

    /// <summary>
    /// What a '+' or '++' tag holds beyond its identity, in tag order: a DSGTIN's date, then the +AIDC data. No AI comes twice.
    /// </summary>
    public DecodedElements Data => new(_fields.Data.Of(_text));

    /// <summary>Null for a <c>raw</c> or <c>iso</c> tag.</summary>
    public CodingScheme? CodingScheme => _fields.Scheme;

    /// <summary>Why a <c>raw</c> tag did not decode.</summary>
    public ReadOnlySpan<byte> Error => _error.Of(_text);

    /// <summary>The application family of an <c>iso</c> tag.</summary>
    public byte? Afi { get; }

    /// <summary>
    /// The <see cref="TagData.IsoIdentifier.Text"/> of an <c>iso</c> tag whose AFI has a known layout that its bits follow.
    /// It can hold control characters, and any Unicode.
    /// </summary>
    public ReadOnlySpan<byte> IsoIdentifier => _fields.IsoIdentifier.Of(_text);

    public int? Filter => _fields.Scheme is { FilterBits: > 0 } ? _fields.Filter : null;
}
