using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Xml;

namespace EdgeAgent.TagData;

/// <summary>Reads GS1's GCPPrefixFormatList.</summary>
internal static class PrefixTableFile
{
    // GS1's file is a few megabytes.
    private const int MaxCharacters = 64 * 1024 * 1024;

    public static List<(string Prefix, byte Length)> Read(Stream stream)
    {
        var text = ReadText(stream).Trim();
        List<(string, byte)> rows;
        try
        {
            rows = text switch
            {
                ['<', ..] => [.. XmlRows(text)],
                ['{', ..] => JsonRows(text),
                _ => throw Refuse(text.Length == 0 ? "it is empty" : "it is neither XML nor JSON"),
            };
        }
        catch (Exception exception) when (exception is XmlException or JsonException or InvalidOperationException)
        {
            // The last is how JSON reports an escape that is half of a character. XML's messages quote the offending one.
            throw Refuse($"it is damaged or cut short ({string.Concat(exception.Message.Select(c => char.IsControl(c) ? '?' : c))})");
        }

        return rows.Count > 0 ? rows : throw Refuse("it has no entry with a prefix and a gcpLength; a saved web page will not do");
    }

    private static string ReadText(Stream stream)
    {
        using var reader = new StreamReader(stream, leaveOpen: true);
        var text = new StringBuilder();
        var block = new char[16 * 1024];
        while (reader.Read(block) is var count and > 0)
        {
            if (text.Append(block, 0, count).Length > MaxCharacters)
            {
                throw Refuse("it is larger than 64 MiB");
            }
        }

        return text.ToString();
    }

    private static IEnumerable<(string, byte)> XmlRows(string text)
    {
        using var xml = XmlReader.Create(new StringReader(text), new XmlReaderSettings { DtdProcessing = DtdProcessing.Ignore });
        xml.MoveToContent();
        if (xml.LocalName != "GCPPrefixFormatList")
        {
            yield break;
        }

        while (xml.Read())
        {
            if (xml is { NodeType: XmlNodeType.Element, LocalName: "entry" })
            {
                yield return Row(xml.GetAttribute("prefix"), xml.GetAttribute("gcpLength"));
            }
        }
    }

    private static List<(string, byte)> JsonRows(string text)
    {
        using var json = JsonDocument.Parse(text, new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
        return Member(Member(json.RootElement, "GCPPrefixFormatList"), "entry") is { ValueKind: JsonValueKind.Array } entries
            ? [.. entries.EnumerateArray().Select(entry => Row(Text(Member(entry, "prefix")), Text(Member(entry, "gcpLength"))))]
            : [];

        static JsonElement? Member(JsonElement? parent, string name) =>
            parent is { ValueKind: JsonValueKind.Object } found && found.TryGetProperty(name, out var value) ? value : null;

        static string? Text(JsonElement? value) => value?.GetRawText().Trim('"');
    }

    private static (string, byte) Row(string? prefix, string? length) =>
        prefix is { Length: >= 1 and <= SchemeRules.MaxPrefixLength } && CharacterSet.Digits.ContainsAll(prefix)
        && byte.TryParse(length, NumberStyles.None, CultureInfo.InvariantCulture, out var number) && number <= SchemeRules.MaxPrefixLength
            ? (prefix, number)
            : throw Refuse($"an entry has the prefix {TagDataError.Quote(prefix)} and the gcpLength {TagDataError.Quote(length)}, " +
                "where up to 12 digits and a length of 0 to 12 belong");

    private static TagDataException Refuse(string why) => new(TagDataError.Malformed($"this is not GS1's company prefix table: {why}"));
}
