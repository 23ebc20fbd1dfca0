using System.Text;

namespace Euring.Tests;

public sealed class TableFileTests : IDisposable
{
    private readonly TempDirectory _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(Sample.Species)]
    [InlineData("\uFEFFIOC15_1,Notes,Current_Name,Date_Updated,EURING_Code\r\n7,\"Split, once\",Avis ficta,04.03.20,11\r\n")]
    [InlineData("Species list\n\nEURING Code;Current Name;Date Updated;Notes\n=\"00011\"; Avis ficta ;4/3/2020;Split, once\n;;;")]
    [InlineData("EURING_Code\tCurrent_Name\tDate_Updated\tNotes\n11\tAvis ficta\t2020-03-04 00:00:00\tSplit, once")]
    public void Load_SpeciesInEachLayout_GivesTheSameRow(string text) =>
        Assert.Equal("00011 / Avis ficta / Split, once / 03/04/2020", Row(Load(text, Encoding.UTF8), "species", "00011"));

    [Theory]
    [InlineData("Country|Region|Place Code|Current|Notes|Date Updated\n", "|04/03/2020", "03/04/2020")]
    [InlineData("Country|Region|Place Code|Current|Notes|Date Updated|\n", "|04.03.20|", "03/04/2020")]
    [InlineData("Country|Region|Place Code|Current|Notes|Date Updated\n", "|", "")]
    [InlineData("", "|04/03/20", "03/04/2020")]
    public void Load_PlacesInLatin1WithStrayPipesAndQuotes_FindsEachColumn(string header, string end, string date)
    {
        var tables = Load($"{header}Nowhere|Côte|EAST|Sud| XY01|Y|a|b{end}\nNowhere|\"Top\" end|XY02|N|c|d{end}\n", Encoding.Latin1);

        Assert.Equal($"XY01 / Nowhere / True / a|b / Côte|EAST|Sud / {date}", Row(tables, "place_code", "XY01"));
        Assert.Equal($"XY02 / Nowhere / False / c|d / \"Top\" end / {date}", Row(tables, "place_code", "XY02"));
    }

    [Theory]
    [InlineData("Code|Country|Centre|EURING|Current|Date Updated|Notes\nXYZ|Nowhere|Nö|place|N|Y|04/03/20|a & b")]
    [InlineData("XYZ|Nowhere|Nö|place|N|Y|04/03/20|a & b")]
    [InlineData("<html><table><tr><td>Menu</table><TABLE><TR><TH>Kode<TH>Land<tr class=a><td><b>XYZ</b></td><td>Nowhere</td>\n"
        + "<td>N&ouml;|place</td><td>N</td><td>Y</td><td>04/03/20</td><td>a &amp;<br>b&nbsp;</td></tr>"
        + "<tr><td>XYA<td>Nowhere<td>Elsewhere<td>&nbsp;<td>Y<td>04/03/20<td></table>Footer</html>")]
    public void Load_SchemesAsPipesOrHtml_GivesTheSameRow(string text) =>
        Assert.Equal(
            "XYZ / Nowhere / Nö|place / False / True / a & b / 03/04/2020", Row(Load(text, Encoding.Latin1), "ringing_scheme", "XYZ"));

    [Theory]
    [InlineData("Code|Name|Description|Date Updated\n20|Made up|one|two|04.03.2020")]
    [InlineData("<table><tr><td>20<td>Made up<td>one|two<td>04/03/20</table>")]
    public void Load_Circumstances_ReplacesTheBuiltInWording(string text) =>
        Assert.Equal("20 / Made up / one|two / 03/04/2020", Row(Load(text, Encoding.Latin1), "circumstances", "20"));

    [Fact]
    public void Load_FolderWithTwoEditions_PrefersTheNewerAndKeepsAllCodes()
    {
        _folder.Write(
            "z-old.csv", "EURING_Code,Current_Name,Date_Updated\n11,Avis prima,01.01.10\n33,Avis tertia,01.01.10\n44,Avis quarta,");
        _folder.Write("new.csv", Sample.Species);
        _folder.Write("records.txt", Sample.Short);

        var tables = CodeTables.Load(_folder.Path);

        Assert.Equal(
            "ficta altera tertia quarta", string.Join(' ', tables.Find("species")!.Entries.Select(entry => entry.Description[5..])));
        Assert.Equal(["place_code", "ringing_scheme"], tables.Missing);
    }

    [Theory]
    [InlineData("3/16/2020", "03/04/2020")]
    [InlineData("16/3/2020", "04/03/2020")]
    [InlineData("16 Mar 2020", "04/03/2020")]
    public void Load_DatesAsASpreadsheetSavedThem_StayInTheirColumnAndOrder(string otherDate, string date)
    {
        var tables = Load($"Country|Region|Code|Current|Notes|Updated\nA||XY01|Y||3/4/2020\nB||XY02|Y||{otherDate}", Encoding.UTF8);

        Assert.Equal($"XY01 / A / True /  /  / {date}", Row(tables, "place_code", "XY01"));
        Assert.Equal("", tables.Find("place_code")!.Find("XY02")!["notes"]);
    }

    [Fact]
    public void Find_CodeListedTwice_PrefersTheCurrentRow() =>
        Assert.Equal("Nowhere", Sample.Tables().Find("place_code")!.Find("XY--")!.Description);

    [Theory]
    [InlineData("", "not EURING's table")]
    [InlineData("a,b\n1,2", "not EURING's table")]
    [InlineData("EURING_Code,Current_Name\n", "0 usable rows")]
    public void Load_OtherFile_NamesTheCause(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InvalidDataException>(() => Load(text, Encoding.UTF8)).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData(',', 16_384, "more than 16384 cells")]
    [InlineData('a', (16 << 20) + 1, "over 16 MiB")]
    public void Load_FilePastALimit_NamesIt(char character, int count, string cause) =>
        Load_OtherFile_NamesTheCause(new string(character, count), cause);

    [Fact]
    public void Load_DeviceThatNeverEnds_IsRefused()
    {
        Assert.SkipUnless(File.Exists("/dev/zero"), "This system has no /dev/zero.");

        Assert.Contains(
            "16 MiB", Assert.Throws<InvalidDataException>(() => CodeTables.Load("/dev/zero")).Message, StringComparison.Ordinal);
    }

    private static string Row(CodeTables tables, string table, string code) =>
        string.Join(" / ", tables.Find(table)!.Find(code)!.Columns.Select(column => column.Value));

    private CodeTables Load(string text, Encoding encoding)
    {
        File.WriteAllBytes(_folder.PathOf("table"), encoding.GetBytes(text));
        return CodeTables.Load(_folder.PathOf("table"));
    }
}
