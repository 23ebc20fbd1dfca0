using System.Text;
using EdgeAgent.Jobs;
using EdgeAgent.Translation;

namespace EdgeAgent.EndToEnd.Tests;

public class JobFileTests
{
    private const string Gtin = "00037000302414";
    private const string Uri = "urn:epc:id:sgtin:0037000.030241.7";

    [Theory]
    [InlineData("GTIN,Quantity\n00037000302414,12", 2, 12)]
    [InlineData("Order 17\n\nName;UPC Code;Qty (pcs)\r\nSoap, white;37000302414;12\r\n;;\r\nTotal;;12\r\n", 4, 12)]
    [InlineData("GTIN\nEAN-13\tMenge\n0 037000 302414\t12,00", 3, 12)]
    [InlineData("GTIN labels for May\nItemGTIN|OrderQty\n=\"037000302414\"|1 200", 3, 1200)]
    [InlineData("sep=;\nCase GTIN;gtin_14;Amount;QTY\n10037000302411;3,7000302414E+10;9,99;12", 3, 12)]
    [InlineData("Barcode,Labels\n37000302414.0,\"1,200.00\"\nBarcode,Labels\n4012345678901,0\nPrinted on 3 May 2026", 2, 1200)]
    [InlineData("Note,UPC,Qty\n\"two\nlines\",,\nx,0-37000-30241-4,12", 3, 12)]
    [InlineData("```csv\nGTIN,Qty\n37000302414,12\n```", 3, 12)]
    [InlineData("\n037000302414;12\n", 2, 12)]
    public void Read_AGtinAndAQuantityAsPeopleSaveThem_GivesThatRow(string text, int row, int quantity)
    {
        var job = Read(text);

        Assert.Empty(job.Problems);
        Assert.Equal([new JobRow(row, Gtin, quantity)], job.Rows);
    }

    [Theory]
    [InlineData("EPC\n" + Uri, Uri)]
    [InlineData(Uri, Uri)]
    [InlineData("urn:epc:id:giai:0614141.A,B", "urn:epc:id:giai:0614141.A,B")]
    [InlineData("303400000000000000000001", "303400000000000000000001")]
    [InlineData("GTIN,Qty,EPC\n" + Gtin + ",1," + Uri, Uri)]
    [InlineData("Barcode\n(01)00037000302414(21)7", "(01)00037000302414(21)7")]
    [InlineData("UPC;Serial No.\n37000302414;007", "(01)00037000302414(21)007")]
    [InlineData("GTIN;Serial\n37000302414;1E5", "(01)00037000302414(21)1E5")]
    [InlineData("Pallet SSCC\n106141412345678908", "(00)106141412345678908")]
    public void Read_AFullIdentifier_GivesOneTag(string text, string input)
    {
        var job = Read(text);

        Assert.Empty(job.Problems);
        Assert.Equal((input, 1), (Assert.Single(job.Rows).Input, job.Rows[0].Quantity));
    }

    [Theory]
    [InlineData("3.70003E+10,1,", "the GTIN '3.70003E+10' has lost digits")]
    [InlineData("37000300000,1,", "ends in zeros")]
    [InlineData("37000302415,1,", "wrong check digit")]
    [InlineData("04252614,1,", "UPC-E")]
    [InlineData("17,1,", "has 2 digits")]
    [InlineData("none,1,", "is not a number")]
    [InlineData(",1,", "the GTIN is missing")]
    [InlineData(Gtin + ",,", "needs a quantity")]
    [InlineData(Gtin + ",1.000,", "thousands separator")]
    [InlineData(Gtin + ",2.5,", "not a whole number")]
    [InlineData(Gtin + ",-3,", "not a whole number")]
    [InlineData(Gtin + ",1-5,", "not a whole number")]
    [InlineData(Gtin + ",99999999999,", "not a whole number")]
    [InlineData(Gtin + ",1,000,7", "more cells")]
    [InlineData(Gtin + ",2,7", "one serial on several tags")]
    [InlineData(Gtin + ",1,1.23457E+15", "the serial '1.23457E+15' has lost digits")]
    [InlineData(Gtin + ",1,A(10)B", "another element")]
    [InlineData(Gtin + ",1,A\uFFFD", "not UTF-8")]
    public void Read_ABadRow_NamesItAndKeepsTheOthers(string row, string expected)
    {
        var job = Read($"GTIN,Quantity,Serial\n{row}\n{Gtin},5,\n{row}");

        Assert.Equal([2, 4], job.Problems.Select(problem => problem.Row));
        Assert.Contains(expected, job.Problems[0].Message, StringComparison.Ordinal);
        Assert.Equal([new JobRow(3, Gtin, 5)], job.Rows);
    }

    [Theory]
    [InlineData("", "the file is empty")]
    [InlineData("GTIN,Qty\n", "no tags")]
    [InlineData("Artikel;Zahl\n37000302414;4", "The widest has 'Artikel', 'Zahl'")]
    [InlineData("GTIN;Zahl\n37000302414;4", "no column headed Quantity")]
    [InlineData("UPC;EAN;Qty\n37000302414;37000302414;4", "each of 'UPC', 'EAN' could be the GTIN")]
    [InlineData("GTIN;Qty ordered;Qty shipped\n37000302414;4;3", "could be the quantity")]
    [InlineData("GTIN,Qty\n\"37000302414,4", "never closed")]
    [InlineData("PK\u0003\u0004 and no more", "damaged workbook")]
    public void Read_AFileThatIsNoJob_SaysWhy(string text, string expected)
    {
        var problem = Assert.Single(Read(text).Problems);

        Assert.Null(problem.Row);
        Assert.Contains(expected, problem.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Read_Utf16ThatAnotherProgramHoldsOpen_Works()
    {
        using var directory = new TempDirectory();
        File.WriteAllText(directory.PathOf("job.txt"), $"GTIN\tQty\r\n{Gtin}\t3\r\n", Encoding.Unicode);
        using var held = File.Open(directory.PathOf("job.txt"), FileMode.Open, FileAccess.ReadWrite, FileShare.Read);

        Assert.Equal([new JobRow(2, Gtin, 3)], JobFile.Read(directory.PathOf("job.txt")).Rows);
        Assert.EndsWith(
            "no such file.", Assert.Throws<UsageException>(() => JobFile.Read(directory.PathOf("x"))).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Read_AWorkbook_FindsTheVisibleJobAndKeepsWhatCellsShow()
    {
        var job = Read(Workbook.Of(
            "Fill in each GTIN\nThanks",
            "~GTIN|Qty\n=4012345678901|=1",
            "Order 17\n\n|UPC|Qty|Serial\n|=3.7000302414E10|=1200\n\n|037000302414||0=42"));

        Assert.Empty(job.Problems);
        Assert.Equal([new JobRow(4, Gtin, 1200), new JobRow(6, $"(01){Gtin}(21)000042", 1)], job.Rows);
    }

    [Theory]
    [InlineData("=37000302414||=1234567890123456789", "has lost digits")]
    [InlineData("=37000302414||d=46000", "is a date")]
    [InlineData("=37000302414|=1.125", "not a whole number")]
    [InlineData("=37000302414|=1|#N/A", "the serial '#N/A' is a spreadsheet's error")]
    [InlineData("~=37000302414|=1", "hidden")]
    public void Read_AWorkbookWithADoubtfulRow_NamesIt(string row, string expected)
    {
        var problem = Assert.Single(Read(Workbook.Of($"GTIN|Qty|Serial\n{row}")).Problems);

        Assert.Equal(2, problem.Row);
        Assert.Contains(expected, problem.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Read_AWorkbookOfTwoJobs_ChoosesNeither() => Assert.Contains(
        "'S1', 'S2'", Assert.Single(Read(Workbook.Of($"GTIN|Qty\n{Gtin}|=1", $"EPC\n{Uri}")).Problems).Message, StringComparison.Ordinal);

    [Fact]
    public void Read_AWorkbookWithOnlyAHeader_SaysThatItAsksForNothing() =>
        Assert.Equal([new JobProblem(null, "the job asks for no tags")], Read(Workbook.Of("GTIN|Qty")).Problems);

    private static JobFile Read(string text) => Read(Encoding.UTF8.GetBytes(text));

    private static JobFile Read(byte[] bytes) => JobFile.Read(new MemoryStream(bytes));
}
