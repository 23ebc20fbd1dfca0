using System.Text;

namespace Euring.Files;

/// <summary>The cells of a table saved as text.</summary>
internal static class Cells
{
    public const string Separators = "|,;\t";

    // As many as a spreadsheet has.
    private const int MaxColumns = 16_384;

    /// <summary>Drops spaces, and the marks that editors leave unseen: a byte-order mark, a zero-width space, DOS's end of file.</summary>
    public static ReadOnlySpan<char> Trim(ReadOnlySpan<char> text)
    {
        while (!text.IsEmpty && IsUnseen(text[0]))
        {
            text = text[1..];
        }

        while (!text.IsEmpty && IsUnseen(text[^1]))
        {
            text = text[..^1];
        }

        return text;

        static bool IsUnseen(char character) => char.IsWhiteSpace(character) || character is '\uFEFF' or '\u200B' or '\x1A';
    }

    /// <summary>Only the letters and digits, in lower case, so that <c>Place Code</c> and <c>place_code</c> are one.</summary>
    public static string HeadingKey(string heading) => string.Concat(heading.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>
    /// Splits a text into rows of trimmed cells. EURING's files do not quote and hold stray quotes, which derail a CSV library; so here
    /// quotes count only when they enclose a whole cell.
    /// </summary>
    public static IEnumerable<string[]> Rows(string text, char separator)
    {
        List<string> row = [];
        for (var start = 0; start <= text.Length;)
        {
            var end = ReadCell(text, start, separator, out var cell);
            row.Add(row.Count < MaxColumns ? cell : throw new InvalidDataException($"a row has more than {MaxColumns} cells"));
            start = end + (text.AsSpan(end) is ['\r', '\n', ..] ? 2 : 1);
            if (end == text.Length || text[end] != separator)
            {
                yield return [.. row];
                row.Clear();
            }
        }
    }

    /// <summary>The length of the quoted cell that the text starts with, or 0 if it does not start with one.</summary>
    public static int QuotedLength(ReadOnlySpan<char> text, out string content)
    {
        content = "";
        if (text is not ['"', ..])
        {
            return 0;
        }

        var unquoted = new StringBuilder();
        for (var next = 1; text[next..].IndexOf('"') is >= 0 and var quote; next += quote + 2)
        {
            unquoted.Append(text.Slice(next, quote));
            if (text[(next + quote + 1)..] is not ['"', ..])
            {
                content = unquoted.ToString();
                return next + quote + 1;
            }

            unquoted.Append('"');
        }

        return 0;
    }

    private static int ReadCell(string text, int start, char separator, out string cell)
    {
        var rest = text.AsSpan(start);
        var indent = rest.Length - rest.TrimStart(' ').Length;
        var quoted = QuotedLength(rest[indent..], out var content);
        var after = quoted == 0 ? 0 : indent + quoted;
        var length = rest[after..].IndexOfAny(separator, '\r', '\n') is >= 0 and var found ? after + found : rest.Length;
        if (quoted > 0 && rest[after..length].IsWhiteSpace())
        {
            cell = Trim(content).ToString();
            return start + length;
        }

        length = rest.IndexOfAny(separator, '\r', '\n') is >= 0 and var end ? end : rest.Length;
        cell = Trim(rest[..length]).ToString();
        return start + length;
    }
}
