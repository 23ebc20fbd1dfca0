using System.Diagnostics.CodeAnalysis;

namespace EdgeAgent.TagData;

/// <summary>The standard layouts of user memory.</summary>
public enum UserMemoryLayout
{
    /// <summary>The first byte is zero: the memory is blank, or follows no standard.</summary>
    None,

    /// <summary>GS1 AIs, as the Tag Data Standard packs them.</summary>
    PackedObjects,

    /// <summary>ISO/IEC 15962 data sets.</summary>
    NoDirectory,

    /// <summary>An ISO/IEC 15434 message of data identifiers.</summary>
    Iso15434,
}

/// <summary>The user memory bank and the values in it. Two values are equal when their bytes are.</summary>
public sealed class RfidUserBank : TagValue
{
    /// <summary>The data format whose elements are GS1 AIs.</summary>
    public const int Gs1DataFormat = 9;

    /// <summary>The most that is decoded or encoded: 64 times the memory of the largest chip that we know.</summary>
    public const int MaxBytes = 65_536;

    private const byte PackedObjectsDsfid = 0x80 | Gs1DataFormat;
    private const byte Iso15434Dsfid = 0x03;
    private const int MaxElements = 1024;

    private static readonly TagDataError TooLong = TagDataError.DoesNotFit($"user memory is limited to {MaxBytes} bytes");

    private readonly byte[] _bytes;

    private RfidUserBank(byte[] bytes, UserMemoryLayout layout, List<UserMemoryElement> elements)
    {
        _bytes = bytes;
        Layout = layout;
        Elements = elements.AsReadOnly();
    }

    /// <summary>The bank from word 0. What we encode fills whole words.</summary>
    public ReadOnlyMemory<byte> Bytes => _bytes;

    /// <summary>The first byte, which names the layout and the data format.</summary>
    public byte Dsfid => _bytes[0];

    public UserMemoryLayout Layout { get; }

    /// <summary>What names the elements: 6 is for libraries, 9 GS1, 12 IATA baggage, 13 and 3 data identifiers.</summary>
    public int DataFormat => Dsfid & 0x1F;

    /// <summary>In stored order. Values are as the tag has them: a wrong check digit or date is not refused.</summary>
    public IReadOnlyList<UserMemoryElement> Elements { get; }

    /// <summary>Reads the bank's bytes from word 0. Whatever follows the end of the data is ignored.</summary>
    /// <exception cref="TagDataException">The bytes follow none of the layouts. That is common: keep them as they are.</exception>
    public static RfidUserBank FromBytes(ReadOnlySpan<byte> bytes) =>
        TryFromBytes(bytes, out var bank, out var error) ? bank : throw new TagDataException(error);

    public static bool TryFromBytes(
        ReadOnlySpan<byte> bytes, [NotNullWhen(true)] out RfidUserBank? bank, [NotNullWhen(false)] out TagDataError? error)
    {
        List<UserMemoryElement> elements = [];
        var layout = bytes.IsEmpty ? null : LayoutOf(bytes[0]);
        error = layout switch
        {
            _ when bytes.IsEmpty => new(TagDataErrorCode.Truncated, "the user memory is empty"),
            _ when bytes.Length > MaxBytes => TooLong,
            UserMemoryLayout.None => null,
            UserMemoryLayout.PackedObjects => PackedObjectReader.Read(bytes[1..], Gs1IdTable.Instance, elements),
            UserMemoryLayout.NoDirectory => NoDirectory.Read(bytes[1..], bytes[0], elements),
            UserMemoryLayout.Iso15434 => Iso15434Message.Read(bytes[1..], elements),
            _ => new(
                TagDataErrorCode.UnknownScheme,
                $"the first byte, {bytes[0]:X2}, is not a DSFID that we read (03, 06, 09, 0C, 0D, 89); the memory may follow no standard"),
        };
        bank = error is null ? new(bytes.ToArray(), layout!.Value, elements) : null;
        return error is null;
    }

    /// <summary>Reads the same from hex, in either case and with or without separators between groups.</summary>
    public static RfidUserBank Parse(string hex) => TryParse(hex, out var bank, out var error) ? bank : throw new TagDataException(error);

    public static bool TryParse(string? hex, [NotNullWhen(true)] out RfidUserBank? bank) => TryParse(hex, out bank, out _);

    public static bool TryParse(string? hex, [NotNullWhen(true)] out RfidUserBank? bank, [NotNullWhen(false)] out TagDataError? error)
    {
        bank = null;
        error = BankHex.Parse(hex, out var bytes);
        return error is null && TryFromBytes(bytes, out bank, out error);
    }

    /// <summary>Encodes the elements in the order given, except that AIs which share a Packed Objects ID come together.</summary>
    /// <param name="layout">Any but <see cref="UserMemoryLayout.None"/>.</param>
    /// <param name="elements">GS1 AIs are checked against their formats.</param>
    /// <param name="dataFormat">For <see cref="UserMemoryLayout.NoDirectory"/> only: 6, 9, 12 or 13.</param>
    /// <exception cref="TagDataException">An element is not valid, or the layout cannot hold it.</exception>
    public static RfidUserBank Encode(UserMemoryLayout layout, IEnumerable<UserMemoryElement> elements, int dataFormat = Gs1DataFormat) =>
        TryEncode(layout, elements, out var bank, out var error, dataFormat) ? bank : throw new TagDataException(error);

    /// <summary>Encodes GS1 elements as Packed Objects.</summary>
    /// <exception cref="TagDataException">Packed Objects cannot hold one of them.</exception>
    public static RfidUserBank FromAis(params IEnumerable<Gs1Element> ais) =>
        Encode(UserMemoryLayout.PackedObjects, ais.Select(element => new UserMemoryElement(element.Ai.Code, element.Value)));

    public static bool TryEncode(
        UserMemoryLayout layout, IEnumerable<UserMemoryElement> elements,
        [NotNullWhen(true)] out RfidUserBank? bank, [NotNullWhen(false)] out TagDataError? error, int dataFormat = Gs1DataFormat)
    {
        ArgumentNullException.ThrowIfNull(elements);
        var bits = new BitWriter();
        bank = null;
        error = Write(layout, [.. elements.Take(MaxElements + 1)], dataFormat, bits);
        return error is null && TryFromBytes(bits.ToWords(), out bank, out error);
    }

    /// <exception cref="TagDataException">The elements are not GS1's, or are not valid.</exception>
    public Gs1ElementString ToGs1ElementString() => DataFormat == Gs1DataFormat
        ? Gs1ElementString.FromAis(Elements.Select(element => new Gs1Element(element.Id, element.Value)))
        : throw new TagDataException(TagDataError.Missing("the user memory holds no GS1 AIs"));

    /// <summary>The bytes in hex.</summary>
    public override string ToString() => Convert.ToHexString(_bytes);

    private static UserMemoryLayout? LayoutOf(int dsfid) => dsfid switch
    {
        0 => UserMemoryLayout.None,
        PackedObjectsDsfid => UserMemoryLayout.PackedObjects,
        Iso15434Dsfid => UserMemoryLayout.Iso15434,
        6 or Gs1DataFormat or 12 or 13 => UserMemoryLayout.NoDirectory,
        _ => null,
    };

    private static TagDataError? Write(UserMemoryLayout layout, UserMemoryElement[] elements, int dataFormat, BitWriter bits)
    {
        if (elements.Length > MaxElements || elements.Sum(element => (long)element.Value.Length) > MaxBytes)
        {
            return elements.Length > MaxElements ? TagDataError.DoesNotFit($"user memory is limited to {MaxElements} elements") : TooLong;
        }

        switch (layout)
        {
            case UserMemoryLayout.PackedObjects:
                bits.Write(PackedObjectsDsfid, 8);
                var error = CheckAis(elements) ?? PackedObjectWriter.Write(elements, Gs1IdTable.Instance, bits);
                bits.Write(0, 8);
                return error;
            case UserMemoryLayout.NoDirectory when LayoutOf(dataFormat) == layout:
                bits.Write(dataFormat, 8);
                return (dataFormat == Gs1DataFormat ? CheckAis(elements) : null) ?? NoDirectory.Write(elements, bits);
            case UserMemoryLayout.Iso15434:
                bits.Write(Iso15434Dsfid, 8);
                return Iso15434Message.Write(elements, bits);
            default:
                return new(
                    TagDataErrorCode.UnknownScheme,
                    "choose Packed Objects, ISO/IEC 15434, or no-directory with data format 6, 9, 12 or 13");
        }
    }

    private static TagDataError? CheckAis(UserMemoryElement[] elements) => elements
        .Select(element => ApplicationIdentifier.Find(element.Id) is { } ai
            ? ai.Validate(element.Value)
            : ApplicationIdentifier.Unknown(element.Id))
        .FirstOrDefault(error => error is not null);
}
