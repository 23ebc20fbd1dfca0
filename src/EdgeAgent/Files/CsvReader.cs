using System.Text;

namespace EdgeAgent.Files;

/// <summary>
/// Reads a table as people save it: with commas, semicolons, tabs or bars, title rows above the header, blank rows, and quotes that
/// count only at the start of a cell. A CSV library needs the separator and the header's place first, which a pipe cannot tell twice.
/// </summary>
internal sealed class CsvReader(LineReader lines)
{
    /// <summary>How far down a header is looked for.</summary>
    public const int MaxHeaderLine = 100;

    // As many as a spreadsheet has. A wider line is no header, and splitting a hundred of them would take seconds.
    private const int MaxColumns = 16_384;
    private const string Separators = ",;\t|";

    private readonly StringBuilder _quoted = new();

    // A table of one column has no separator, so that its values may hold commas.
    private char? _separator;

    /// <summary>The cells of the header, once found.</summary>
    public IReadOnlyList<string> Header { get; private set; } = [];

    /// <summary>The line on which the row last read starts.</summary>
    public long LineNumber { get; private set; }

    /// <summary>Skips to the first row that passes the test, and makes it the header.</summary>
    /// <param name="isHeader">The test.</param>
    /// <param name="widestRow">For a message: the row that looked most like a header.</param>
    public bool TryFindHeader(Func<IReadOnlyList<string>, bool> isHeader, out IReadOnlyList<string> widestRow)
    {
        widestRow = [];
        while (lines.LineNumber < MaxHeaderLine && lines.TryRead(out var line))
        {
            if (TryTakeHeader(line, isHeader))
            {
                return true;
            }

            widestRow = Splits(line.ToString()).First().Cells is var cells && Filled(cells) > Filled(widestRow) ? cells : widestRow;
        }

        return false;

        static int Filled(IReadOnlyList<string> cells) => cells.Count(cell => cell.Length > 0);
    }

    /// <summary>Makes the line just read the header, if it passes the test under some separator.</summary>
    public bool TryTakeHeader(ReadOnlySpan<char> line, Func<IReadOnlyList<string>, bool> isHeader)
    {
        // Excel's hint, "sep=;", says no more than the header will.
        if (Cell.Clean(line) is [] or ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', ..])
        {
            return false;
        }

        foreach (var (separator, cells) in Splits(line.ToString()).Where(split => isHeader(split.Cells)))
        {
            (_separator, Header, LineNumber) = (separator, cells, lines.LineNumber);
            return true;
        }

        return false;
    }

    /// <summary>Reads the next row that is not blank, with each cell cleaned.</summary>
    /// <exception cref="InvalidDataException">A quote is never closed, or the file is not text.</exception>
    public bool TryReadRow(List<string> cells)
    {
        while (lines.TryRead(out var line))
        {
            LineNumber = lines.LineNumber;
            cells.Clear();
            Split(line, _separator, cells, mayContinue: true);
            if (cells.Exists(cell => cell.Length > 0))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The ways to split a line, with the most cells first and no separator at all last.</summary>
    private IEnumerable<(char? Separator, List<string> Cells)> Splits(string line) =>
        Separators.Where(separator => line.AsSpan().Count(separator) < MaxColumns)
            .Select(separator => SplitAt(line, separator)).Where(split => split.Cells.Count > 1)
            .OrderByDescending(split => split.Cells.Count).Append(SplitAt(line, null));

    private (char? Separator, List<string> Cells) SplitAt(string line, char? separator)
    {
        List<string> cells = [];
        Split(line, separator, cells, mayContinue: false);
        return (separator, cells);
    }

    private void Split(ReadOnlySpan<char> line, char? separator, List<string> cells, bool mayContinue)
    {
        while (true)
        {
            var quoted = line.TrimStart(' ') is ['"', ..] ? TakeQuoted(ref line, mayContinue) : null;
            var end = separator is { } character ? line.IndexOf(character) : -1;
            var plain = end < 0 ? line : line[..end];
            cells.Add(Cell.Clean(quoted is null ? plain : string.Concat(quoted, plain)).ToString());
            if (end < 0)
            {
                return;
            }

            line = line[(end + 1)..];
        }
    }

    private string TakeQuoted(ref ReadOnlySpan<char> rest, bool mayContinue)
    {
        var text = rest[(rest.IndexOf('"') + 1)..];
        _quoted.Clear();
        while (true)
        {
            var quote = text.IndexOf('"');
            _quoted.Append(quote < 0 ? text : text[..quote]);
            rest = quote < 0 ? [] : text[(quote + 1)..];
            if (rest is ['"', ..])
            {
                _quoted.Append('"');
                text = rest[1..];
            }
            else if (quote >= 0 || !mayContinue)
            {
                return _quoted.ToString();
            }
            else if (_quoted.Append('\n').Length > LineReader.MaxLineLength || !lines.TryRead(out text))
            {
                throw new InvalidDataException($"the quote that opens a cell on line {LineNumber} is never closed");
            }
        }
    }
}
