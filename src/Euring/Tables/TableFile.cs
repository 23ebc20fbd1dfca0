using Euring.Files;

namespace Euring.Tables;

/// <summary>One of EURING's published tables, read from a file.</summary>
/// <param name="Path">The file.</param>
/// <param name="Layout">Which table it is.</param>
/// <param name="Entries">Its rows.</param>
/// <param name="BrokenRows">The rows without a usable code, which are left out.</param>
internal sealed record TableFile(string Path, TableLayout Layout, List<CodeEntry> Entries, List<string[]> BrokenRows)
{
    // Thirty times the largest table. A file of records that shares the folder is not read whole.
    private const int MaxBytes = 16 * 1024 * 1024;
    private const int RowsToRecognise = 30;

    /// <summary>What was read, to install unchanged. A pipe could not be read again.</summary>
    public byte[] Bytes { get; private init; } = [];

    public bool UsedLatin1 { get; private init; }

    /// <exception cref="InvalidDataException">It is not such a table.</exception>
    public static TableFile Read(string path)
    {
        try
        {
            var bytes = ReadBytes(path);
            return Parse(path, SavedText.Decode(bytes, out var usedLatin1)) with { Bytes = bytes, UsedLatin1 = usedLatin1 };
        }
        catch (InvalidDataException exception)
        {
            throw new InvalidDataException($"{path}: {exception.Message}.", exception);
        }
    }

    public static IEnumerable<TableFile> NewestFirst(IEnumerable<TableFile> editions) => editions
        .OrderByDescending(file => file.Entries.Max(entry => entry["updated"] is DateOnly date ? date.DayNumber : 0))
        .ThenByDescending(file => file.Entries.Count);

    // Pipes and devices state no length, and some never end.
    private static byte[] ReadBytes(string path)
    {
        using var file = File.OpenRead(path);
        using var bytes = new MemoryStream();
        var chunk = new byte[64 * 1024];
        var isTooLarge = file.CanSeek && file.Length > MaxBytes;
        while (!isTooLarge && file.Read(chunk) is > 0 and var count)
        {
            bytes.Write(chunk, 0, count);
            isTooLarge = bytes.Length > MaxBytes;
        }

        return isTooLarge
            ? throw new InvalidDataException($"it is too large to be a code table (over {MaxBytes >> 20} MiB)") : bytes.ToArray();
    }

    private static TableFile Parse(string path, string text)
    {
        var readings = HtmlTable.IsHtml(text) ? [HtmlTable.Rows(text)] : Cells.Separators.Select(mark => Cells.Rows(text, mark)).ToArray();
        var starts = Array.ConvertAll(readings, rows => rows.Where(IsFilled).Take(RowsToRecognise).ToList());
        for (var reading = 0; reading < readings.Length; reading++)
        {
            for (var row = 0; row < starts[reading].Count; row++)
            {
                var header = Array.ConvertAll(starts[reading][row], Cells.HeadingKey);
                if (Array.Find(TableLayout.All, layout => layout.Columns(header) is not null) is { } layout)
                {
                    var rows = readings[reading].Where(IsFilled).Skip(row + 1).Where(cells => !cells.SequenceEqual(starts[reading][row]));
                    return Collect(path, layout, rows, header);
                }
            }
        }

        // EURING's web tables have headings that may change, or none, but their rows are unmistakable.
        for (var reading = 0; reading < readings.Length; reading++)
        {
            foreach (var layout in TableLayout.All)
            {
                if (starts[reading].Count(cells => layout.ByShape(cells) is not null) * 2 >= Math.Max(starts[reading].Count, 1))
                {
                    var rows = readings[reading].Where(IsFilled).SkipWhile(cells => layout.ByShape(cells) is null);
                    return Collect(path, layout, rows, []);
                }
            }
        }

        throw new InvalidDataException(
            "this is not EURING's table of species, places, schemes or circumstances; a header should name columns such as "
            + "EURING_Code and Current_Name, or Country and Place Code");
    }

    private static bool IsFilled(string[] cells) => Array.Exists(cells, cell => cell.Length > 0);

    private static TableFile Collect(string path, TableLayout layout, IEnumerable<string[]> rows, string[] header)
    {
        var file = new TableFile(path, layout, [], []);
        var columns = layout.Columns(header);
        var width = Array.FindLastIndex(header, heading => heading.Length > 0) + 1;
        List<(string Code, string[] Values)> usable = [];
        foreach (var cells in rows)
        {
            var byHeader = columns is null ? null : Array.ConvertAll(columns, column => (uint)column < cells.Length ? cells[column] : "");
            var fits = byHeader is not null && !IsFilled(cells[Math.Min(width, cells.Length)..])
                && layout.IsInPlace(byHeader, hasHeadersWidth: cells.Length == header.Length);
            var values = fits ? byHeader : layout.ByShape(cells) ?? byHeader;
            if (values is not null && layout.Code(values[0]) is { } code)
            {
                usable.Add((code, values));
            }
            else
            {
                file.BrokenRows.Add(cells);
            }
        }

        // EURING writes the day first. An American spreadsheet gives itself away with a date such as 6/16/2008.
        if (usable.Exists(row => TableCell.Date(row.Values[^1]) is null && TableCell.Date(TableCell.DayFirst(row.Values[^1])) is not null))
        {
            usable.ForEach(row => row.Values[^1] = TableCell.DayFirst(row.Values[^1]));
        }

        file.Entries.AddRange(usable.Select(row => layout.Entry(row.Code, row.Values)));
        return file.Entries.Count >= Math.Max(file.BrokenRows.Count, 1) ? file : throw new InvalidDataException(
            $"this has the header of the {layout.FileName} table, but {file.Entries.Count} usable rows and {file.BrokenRows.Count} others");
    }
}
