using System.Text;

namespace EdgeAgent.TagData.Tests;

public class CompanyPrefixTableTests
{
    internal const string Xml = """
        <?xml version="1.0" encoding="UTF-8"?>
        <GCPPrefixFormatList><entry prefix="06" gcpLength="7"/><entry prefix="0614142" gcpLength="9"/><entry prefix="2" gcpLength="0"/>
        </GCPPrefixFormatList>
        """;

    private const string Json = """
        {"_disclaimer": "", "GCPPrefixFormatList": {"entry": [
          {"prefix": "06", "gcpLength": 7}, {"prefix": "0614142", "gcpLength": "9"}, {"prefix": "2", "gcpLength": 0}]}}
        """;

    [Theory]
    [InlineData(Xml, "utf-8")]
    [InlineData("\r\n" + Xml, "utf-16")]
    [InlineData(Json, "utf-8")]
    [InlineData(Json, "utf-16BE")]
    public void Load_EitherFormatWithByteOrderMark_MatchesTheLongestRow(string text, string encoding)
    {
        var table = CompanyPrefixTable.Load(new MemoryStream(Encoding.GetEncoding(encoding).GetBytes("\uFEFF" + text)));
        string[] keys = ["0614141123452", "0614142A", "2000000000008", "6141411", "0", ""];

        Assert.Equal([7, 9, null, null, null, null], keys.Select(key => table.FindLength(key)));
    }

    [Fact]
    public void WithPrefixes_OverALoadedTable_WinsAndLeavesItUnchanged()
    {
        var loaded = Load(Xml);
        var both = loaded.WithPrefixes("061414", " 95060001343 ");

        Assert.Equal((6, 11, 7), (both.FindLength("0614142123451"), both.FindLength("9506000134352"), both.FindLength("0600000000007")));
        Assert.Equal((3, 5), (loaded.Count, both.Count));
    }

    [Theory]
    [InlineData("06141")]
    [InlineData("0614141123452")]
    [InlineData("0614A41")]
    [InlineData("")]
    public void WithPrefixes_NotACompanyPrefix_Throws(string prefix) =>
        Assert.Contains("company prefix", Assert.Throws<TagDataException>(() => CompanyPrefixTable.Empty.WithPrefixes(prefix)).Message);

    [Theory]
    [InlineData("", "empty")]
    [InlineData("prefix,gcpLength", "neither XML nor JSON")]
    [InlineData("<!DOCTYPE html><html><body><br></body></html>", "web page")]
    [InlineData("""<GCPPrefixFormatList><entry prefix="06" gcpLength="7"/>""", "cut short")]
    [InlineData("""<GCPPrefixFormatList><entry prefix="0x" gcpLength="7"/></GCPPrefixFormatList>""", "'0x'")]
    [InlineData("""{"GCPPrefixFormatList": {"entry": [{"prefix": "06", "gcpLength": 13}]}}""", "'13'")]
    [InlineData("""{"GCPPrefixFormatList": {"entry": [7]}}""", "an entry")]
    [InlineData("""{"GCPPrefixFormatList": []}""", "no entry")]
    [InlineData("""{"GCPPrefixFormatList": {""", "cut short")]
    [InlineData("""{"GCPPref\ud800ixFormatList": {}}""", "damaged")]
    [InlineData("<GCPPrefixFormatList>\u001B", "'?'")]
    public void Load_NotTheTable_NamesTheCause(string text, string reason) =>
        Assert.Contains(reason, Assert.Throws<TagDataException>(() => Load(text)).Message);

    [Theory]
    [InlineData("xml", 94_394)]
    [InlineData("json", 2_295)]
    public void Load_Gs1sOwnList_GivesItsLengths(string extension, int rows)
    {
        var table = CompanyPrefixTable.Load(Require.Shared($"epc/gcp/gcpprefixformatlist.{extension}"));
        string[] keys = ["0037000302414", "9506000134352", "8712345678906", "2000000000008", "9521141123454"];

        Assert.Equal(rows, table.Count);
        Assert.Equal([7, 11, 9, null, null], keys.Select(key => table.FindLength(key)));
    }

    internal static CompanyPrefixTable Load(string text) => CompanyPrefixTable.Load(new MemoryStream(Encoding.UTF8.GetBytes(text)));
}
