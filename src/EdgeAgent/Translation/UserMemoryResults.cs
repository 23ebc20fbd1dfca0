using System.Text.RegularExpressions;
using EdgeAgent.TagData;

namespace EdgeAgent.Translation;

/// <summary>The fields of user memory, and the text from which it is encoded.</summary>
internal static partial class UserMemoryResults
{
    private static readonly Field[] Fields =
        [Field.Hex, Field.WordCount, Field.Dsfid, Field.Layout, Field.DataFormat, Field.ElementString, Field.Elements];
    private static readonly string[] Headings = ["usermemory", "userdata", "user", "userbank", "input"];

    public static Translator Decoder { get; } = new(
        (input, result) => RfidUserBank.TryParse(input.ToString(), out var bank, out var error) ? Add(bank, result) : error.Message,
        Fields,
        [.. Headings, "hex"]);

    public static Translator Encoder(UserMemoryLayout layout, int dataFormat) => new(
        (input, result) =>
        {
            List<UserMemoryElement> elements = [];
            var isGs1 = layout != UserMemoryLayout.Iso15434 && dataFormat == RfidUserBank.Gs1DataFormat;
            return (isGs1 ? ParseGs1(input.ToString(), elements) : ParseOther(input.Trim().ToString(), elements))
                ?? (RfidUserBank.TryEncode(layout, elements, out var bank, out var error, dataFormat) ? Add(bank, result) : error.Message);
        },
        Fields,
        [.. Headings, "elementstring", "elements"]);

    private static string? ParseGs1(string input, List<UserMemoryElement> elements)
    {
        if (Gs1ElementString.TryParse(input, out var parsed, out var error))
        {
            elements.AddRange(parsed.Ais.Select(element => new UserMemoryElement(element.Ai.Code, element.Value)));
        }

        return error?.Message;
    }

    /// <summary>Takes <c>(25S)…(1T)…</c>, or a barcode's message: <c>[)&gt;</c> RS <c>06</c> GS, the elements, RS EOT.</summary>
    private static string? ParseOther(string input, List<UserMemoryElement> elements)
    {
        if (input.StartsWith('('))
        {
            var parts = BracketedId().Split(input);
            elements.AddRange(parts.Skip(1).Chunk(2).Select(pair => new UserMemoryElement(pair[0], pair[1])));
            return parts[0].Length == 0 ? null : "the input must start with a data identifier or a number in brackets, such as (25S)";
        }

        var message = input.Replace("<GS>", "\u001D", StringComparison.Ordinal).Replace("<RS>", "\u001E", StringComparison.Ordinal)
            .Replace("<EOT>", "\u0004", StringComparison.Ordinal);
        if (Envelope().Match(message) is not { Success: true } match)
        {
            return "write the elements as (25S)value(1T)value, or as a barcode's message: [)><RS>06<GS>25Svalue<GS>1Tvalue<RS><EOT>";
        }

        foreach (var (index, record) in match.Groups["record"].Captures.Index())
        {
            elements.AddRange(record.Value.Split('\u001D', StringSplitOptions.RemoveEmptyEntries).Select(element =>
            {
                var idLength = Math.Min(element.TakeWhile(char.IsAsciiDigit).Count() + 1, element.Length);
                return new UserMemoryElement(element[..idLength], element[idLength..]) { RecordIndex = index };
            }));
        }

        return null;
    }

    private static string? Add(RfidUserBank bank, ResultWriter result)
    {
        var isGs1 = bank.DataFormat == RfidUserBank.Gs1DataFormat;
        List<string> notes = [];
        result.Add(Field.Hex, bank.ToString());
        result.Add(Field.WordCount, (bank.Bytes.Length + 1) / 2);
        result.Add(Field.Dsfid, $"{bank.Dsfid:X2}");
        result.Add(Field.Layout, Choice.NameOf(bank.Layout));
        result.Add(Field.DataFormat, bank.DataFormat);
        if (isGs1 && bank.Elements.Count > 0)
        {
            try
            {
                result.Add(Field.ElementString, bank.ToGs1ElementString().ToString());
            }
            catch (TagDataException invalid)
            {
                notes.Add($"the elements are not a valid element string: {invalid.Message}");
            }
        }

        if (bank.Layout == UserMemoryLayout.None)
        {
            var hasData = bank.Bytes.Span.ContainsAnyExcept((byte)0);
            notes.Add(hasData ? "the first byte is 00, so the data follows no standard" : "the memory is blank");
        }

        result.AddElements(bank.Elements);
        foreach (var element in bank.Elements)
        {
            var title = element.Compaction == CompactionScheme.ApplicationDefined
                ? "bytes"
                : isGs1 ? ApplicationIdentifier.Find(element.Id)?.Title : null;
            result.Explain($"({element.Id}) {title}", element.Value);
        }

        result.AddNotes(notes);
        return null;
    }

    [GeneratedRegex(@"\(([0-9]{0,3}[A-Z]|[0-9]{1,4})\)")]
    private static partial Regex BracketedId();

    [GeneratedRegex(@"^\[\)>\x1E(?:06\x1D(?<record>[^\x1E\x04]*)\x1E)+\x04?\z")]
    private static partial Regex Envelope();
}
