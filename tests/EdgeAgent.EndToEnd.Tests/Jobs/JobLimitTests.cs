using System.IO.Compression;
using System.Text;
using EdgeAgent.Jobs;

namespace EdgeAgent.EndToEnd.Tests;

public class JobLimitTests
{
    private const string Gtin = "00037000302414";

    [Theory]
    [InlineData(2_000_000_000, "A", "reaches to row 2000000000")]
    [InlineData(1_048_576, "XFD", "and column 16384")]
    [InlineData(1, "ZZZZZZ", "which is too far")]
    public void Read_WorkbookWithOneCellFarOut_IsRefused(int row, string column, string words) =>
        AssertRefused(WithRows(sheet => sheet.Write(CellAt(row, column))), words);

    [Fact]
    public void Read_WorkbookOfVeryWideRows_IsRefused() => AssertRefused(
        WithRows(sheet => sheet.Write(string.Concat(Enumerable.Range(1, 306).Select(row => CellAt(row, "XFD"))))), "5000000 cells");

    [Fact]
    public void Read_WorkbookOfTooManySheets_IsRefused() => AssertRefused(Workbook.Of([.. Enumerable.Repeat("a", 257)]), "256 sheets");

    [Fact]
    public void Read_WorkbookThatUnpacksLarge_IsRefused()
    {
        var mebibyte = new string(' ', 1 << 20);

        AssertRefused(WithRows(sheet => Enumerable.Repeat(mebibyte, 128).ToList().ForEach(sheet.Write)), "more than 128 MiB");
    }

    [Fact]
    public void Read_ErrorCellsAcrossManyChunks_AreAllSeen()
    {
        var rows = Enumerable.Range(0, 990).Select(row => $"\n{Gtin}||#N/A|{new string('x', row % 700)}");

        var job = Read(Workbook.Of("GTIN|Qty|Serial|Note" + string.Concat(rows)));

        Assert.Equal(990, job.Problems.Count(problem => problem.Message.Contains("'#N/A'", StringComparison.Ordinal)));
    }

    [Fact]
    public void Read_OneRowTooMany_IsRefused() =>
        Assert.Empty(AssertRefused(Text("EPC", "\nx:1", 250_001), "more than 250000 rows").Rows);

    [Fact]
    public void Read_EndlessProblems_StopsAtAThousand() =>
        Assert.Equal(1001, AssertRefused(Text("GTIN,Qty", $"\n{Gtin},x", 5000), "from 1002 on were not checked").Problems.Count);

    [Fact]
    public void Read_TooManyColumns_IsRefused()
    {
        Assert.Single(Read([.. Text("GTIN,Qty", ",a", 1022), .. Text($"\n{Gtin},1", ",", 16_000)]).Rows);
        AssertRefused(Text("GTIN,Qty", ",a", 1023), "more than 1024 columns");
    }

    [Fact]
    public void Read_LineWiderThanASpreadsheet_IsNoHeader() =>
        Assert.Empty(Read([.. Text("GTIN,Qty", ",", 16_383), .. Text($"\n{Gtin},1", "", 0)]).Rows);

    private static byte[] Text(string start, string repeated, int times) =>
        Encoding.UTF8.GetBytes(start + string.Concat(Enumerable.Repeat(repeated, times)));

    private static string CellAt(int row, string column) => $"<row r='{row}'><c r='{column}{row}'><v>1</v></c></row>";

    private static byte[] WithRows(Action<StreamWriter> write)
    {
        const string Name = "xl/worksheets/sheet1.xml";
        var file = new MemoryStream();
        file.Write(Workbook.Of(""));
        using (var zip = new ZipArchive(file, ZipArchiveMode.Update))
        {
            zip.GetEntry(Name)!.Delete();
            using var sheet = new StreamWriter(zip.CreateEntry(Name, CompressionLevel.Fastest).Open());
            sheet.Write("<worksheet xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'><sheetData>");
            write(sheet);
            sheet.Write("</sheetData></worksheet>");
        }

        return file.ToArray();
    }

    private static JobFile Read(byte[] file) => JobFile.Read(new MemoryStream(file));

    private static JobFile AssertRefused(byte[] file, string words)
    {
        var job = Read(file);
        Assert.Contains(words, job.Problems[^1].Message, StringComparison.Ordinal);
        return job;
    }
}
