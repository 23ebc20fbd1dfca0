using System.Globalization;
using System.Text;
using System.Xml;
using EdgeAgent.Files;
using ExcelDataReader;
using ExcelDataReader.Exceptions;

namespace EdgeAgent.Jobs;

/// <summary>Finds a job in an Excel workbook: on the one visible sheet that holds one.</summary>
internal static class WorkbookTable
{
    // A spreadsheet keeps 15 digits of a number.
    private const double FirstRoundedNumber = 1e15;
    private const int ExcelsRows = 1 << 20;
    private const int ExcelsColumns = 1 << 14;
    private const int MaxSheets = 256;

    // The library gives every cell up to a sheet's last row and column, empty or not; we keep each row up to its last value.
    private const int MaxCellsSpanned = 50_000_000;
    private const int MaxCellsKept = 5_000_000;

    public static bool IsWorkbook(ReadOnlySpan<byte> bytes) => bytes is [0x50, 0x4B, 0x03, 0x04, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    /// <exception cref="InvalidDataException">It holds no job, or several.</exception>
    public static JobTable Read(byte[] bytes)
    {
        var sheets = ReadSheets(bytes);
        if (OnlySheet(sheets, rows => HeaderOf(rows) >= 0) is { } rows)
        {
            var header = HeaderOf(rows);
            return new(JobColumns.Of(rows[header].Texts), rows.Skip(header + 1));
        }

        var hasHeaderAlone = sheets.Exists(sheet => sheet.Rows is [.., var last] && JobColumns.HeaderTests[0](last.Texts));
        return OnlySheet(sheets, rows => rows is [var first, ..] && JobColumns.IsData(first.Texts)) is { } bare
            ? new(JobColumns.Unnamed, bare)
            : hasHeaderAlone ? new(JobColumns.Unnamed, [])
            : throw JobColumns.NoHeader(
                sheets.SelectMany(sheet => sheet.Rows).MaxBy(row => row.Cells.Count(cell => cell.Text != ""))?.Texts ?? []);
    }

    /// <summary>Negative if there is none. A sheet of notes may mention a GTIN, so a header needs a number below it.</summary>
    private static int HeaderOf(List<TableRow> rows) => JobColumns.HeaderTests
        .Select(test => rows.FindIndex(row => row.Number <= CsvReader.MaxHeaderLine && test(row.Texts)))
        .FirstOrDefault(header => header >= 0 && rows.Skip(header + 1).Any(row => row.Cells.Any(HasDigitsOrDamage)), -1);

    private static bool HasDigitsOrDamage(JobCell cell) => cell.Damage is not null || cell.Text.Any(char.IsAsciiDigit);

    private static List<TableRow>? OnlySheet(List<(string Name, List<TableRow> Rows)> sheets, Func<List<TableRow>, bool> holdsJob) =>
        sheets.FindAll(sheet => holdsJob(sheet.Rows)) switch
        {
            [] => null,
            [var only] => only.Rows,
            var several => throw new InvalidDataException(
                $"each of the sheets {JobValues.QuoteAll(several.Select(sheet => sheet.Name))} holds a job; hide all but one"),
        };

    private static List<(string Name, List<TableRow> Rows)> ReadSheets(byte[] bytes)
    {
        // ExcelDataReader asks for code page 1252 whatever the file is.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            using var reader = ExcelReaderFactory.CreateReader(
                bytes[0] == 0x50 ? WorkbookArchive.WithErrorsAsText(bytes) : WorkbookRecords.WithErrorsAsText(bytes));
            return reader.ResultsCount <= MaxSheets
                ? ReadVisibleSheets(reader)
                : throw new WorkbookTooLargeException($"the workbook has more than {MaxSheets} sheets");
        }
        catch (WorkbookTooLargeException error)
        {
            throw new InvalidDataException(error.Message);
        }
        catch (InvalidPasswordException)
        {
            throw new InvalidDataException("the workbook has a password or is protected; save it without, or as CSV");
        }
        catch (Exception error) when (error is ExcelReaderException or XmlException or SystemException)
        {
            // The library lets out whatever a damaged file happens to cause in it.
            throw new InvalidDataException(
                "this is a damaged workbook, too large a one, or not Excel's; save the job as xlsx or CSV", error);
        }
    }

    private static List<(string Name, List<TableRow> Rows)> ReadVisibleSheets(IExcelDataReader reader)
    {
        List<(string, List<TableRow>)> sheets = [];
        var (spanned, kept) = (0L, 0);
        do
        {
            if (reader.ResultsCount > 0 && reader.VisibleState is null or "visible")
            {
                spanned += (long)reader.RowCount * Math.Max(reader.FieldCount, 1);
                if (reader.RowCount is < 0 or > ExcelsRows || reader.FieldCount > ExcelsColumns || spanned > MaxCellsSpanned)
                {
                    throw new WorkbookTooLargeException($"the sheet {JobValues.Quote(reader.Name)} reaches to row {reader.RowCount} "
                        + $"and column {reader.FieldCount}, which is too far");
                }

                sheets.Add((reader.Name, ReadRows(reader, ref kept)));
            }
        }
        while (reader.NextResult());
        return sheets;
    }

    private static List<TableRow> ReadRows(IExcelDataReader reader, ref int cellsKept)
    {
        List<TableRow> rows = [];
        for (var number = 1; number <= ExcelsRows && reader.Read(); number++)
        {
            var width = reader.FieldCount;
            while (width > 0 && CellOf(reader, width - 1).Text == "")
            {
                width--;
            }

            if ((cellsKept += width) > MaxCellsKept)
            {
                throw new WorkbookTooLargeException($"the workbook has more than {MaxCellsKept} cells");
            }

            if (width > 0)
            {
                rows.Add(new(number, [.. Enumerable.Range(0, width).Select(column => CellOf(reader, column))])
                {
                    Doubt = reader.RowHeight == 0 ? "the row is hidden or filtered out; show it, or delete it if it is not wanted" : null,
                });
            }
        }

        return rows;
    }

    private static JobCell CellOf(IExcelDataReader reader, int column) => reader.GetValue(column) switch
    {
        null => new(""),
        string text => new(Cell.Clean(text).ToString()),
        double number => NumberCell(number, reader.GetNumberFormatString(column)),
        int number => NumberCell(number, reader.GetNumberFormatString(column)),
        var other =>
            new(Convert.ToString(other, CultureInfo.InvariantCulture)!, "is a date, a time or a truth value; format the column as text"),
    };

    private static JobCell NumberCell(double number, string? format) =>
        Math.Abs(number) >= FirstRoundedNumber
            ? new(number.ToString("0.#####E+0", CultureInfo.InvariantCulture), JobValues.LostDigits)
        : !double.IsInteger(number) ? new(number.ToString(CultureInfo.InvariantCulture), "is not a whole number")

        // A format of zeros shows leading ones, which in a serial are part of what is meant.
        : new(number.ToString(format is { Length: > 0 } && format.All(c => c == '0') ? format : "0", CultureInfo.InvariantCulture));
}
