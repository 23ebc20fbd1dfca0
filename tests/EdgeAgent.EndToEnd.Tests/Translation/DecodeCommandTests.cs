using System.Text;
using EdgeAgent.TagData;
using static EdgeAgent.EndToEnd.Tests.Translation.InProcess;

namespace EdgeAgent.EndToEnd.Tests.Translation;

public class DecodeCommandTests
{
    [Fact]
    public async Task Program_ALivePipe_AnswersEachLineBeforeTheNextAndFailsAtTheEnd()
    {
        using var program = AgentProgram.Start("decode", "--file", "-", "--json");
        foreach (var (index, line) in new[] { Hex, "é", Identity }.Index())
        {
            await program.Input.WriteAsync(Encoding.UTF8.GetBytes(line + "\r\n"));
            await program.Input.FlushAsync();
            await Wait.UntilAsync(() => program.OutputLines.Count > index, () => program.Error);
        }

        program.Input.Close();
        var result = await program.WaitForExitAsync();

        Assert.Equal([Hex, "é", Identity], result.Values("input"));
        Assert.Equal([Identity, null, Identity], result.Values("uri"));
        Assert.Equal(1, result.ExitCode);
        Assert.StartsWith("edge-agent: 1 of 3 inputs failed. The first is line 2", result.Error);
    }

    [Fact]
    public void Decode_Json_HasTheDocumentedShape() => Assert.Equal(
        $$"""{"input":"{{Hex}}","scheme":"sgtin-96","hex":"{{Hex}}","filter":3,"filterName":"Reserved","gcpLength":7,"""
        + $$"""
        "tagUri":"urn:epc:tag:sgtin-96:3.0614141.812345.6789","uri":"{{Identity}}","elementString":"{{Elements}}","gs1Key":"80614141123458",
        """
        + "\"digitalLink\":\"https://id.gs1.org/01/80614141123458/21/6789\"}\n",
        Run("decode", Hex, "--json").Output);

    [Fact]
    public void Decode_OneInput_GivesABreakdown()
    {
        var result = Run("decode", "30340242201d8840009efdf7");

        Assert.Matches("(?m)^Filter +1: Point of Sale", result.Output);
        Assert.Matches(@"(?m)^\(21\) Serial +10419703$", result.Output);
        Assert.Matches("(?m)^GTIN-12 +037000302414$", result.Output);
        Assert.Equal((0, ""), (result.ExitCode, result.Error));
    }

    [Fact]
    public void Decode_OneBadInput_WritesOnlyAMessage()
    {
        var result = Run("decode", "3.03402E+23");

        Assert.Equal((1, ""), (result.ExitCode, result.Output));
        Assert.Contains("spreadsheet", result.Error);
    }

    [Theory]
    [InlineData("0x3074257bf7194e4000001a85")]
    [InlineData("3074-257B-F719-4E40-0000-1A85")]
    [InlineData(" 30 74 25 7B F7 19 4E 40 00 00 1A 85 ")]
    [InlineData("3074", "257B", "F719", "4E40", "0000", "1A85")]
    public void Decode_PastedHex_IsOneTag(params string[] arguments) =>
        Assert.Equal([Identity], Run(["decode", .. arguments, "--json"]).Values("uri"));

    [Fact]
    public void Decode_TheQuickWayForHex_AgreesWithTheGeneralWay()
    {
        var random = new Random(5);
        string[] tags = [.. Enumerable.Range(0, 6000).Select(_ =>
        {
            var bytes = new byte[12];
            random.NextBytes(bytes.AsSpan(0, random.Next(2, 13)));
            bytes[0] = (byte)random.Next(0x2C, 0x36);
            return Convert.ToHexStringLower(bytes);
        })];

        var quick = RunOn(string.Join('\n', tags), "decode", "--gcp-length", "9");
        var general = RunOn(string.Join('\n', tags), "decode", "--gcp-length", "9", "--hostname", "id.gs1.org");

        Assert.Equal(general.OutputLines, quick.OutputLines);
        Assert.Superset(new HashSet<string?> { "sgtin-96", "sscc-96", "grai-96", "giai-96" }, quick.Values("scheme").ToHashSet());
    }

    [Fact]
    public void Decode_ManyLinesOfHex_AllocateNothingEach()
    {
        Assert.InRange(AllocatedFor(40_000) - AllocatedFor(20_000), long.MinValue, 20_000 * 8);

        static long AllocatedFor(int lines)
        {
            using var input = new MemoryStream(Encoding.ASCII.GetBytes(string.Concat(Enumerable.Repeat(Hex + "\n", lines))));
            var command = Commands.DecodeCommand.Create(new(() => input, () => Stream.Null, Assert.Fail));
            var before = GC.GetAllocatedBytesForCurrentThread();
            Assert.Equal(0, command.Parse(["--file", "-"]).Invoke());
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }
    }

    [Theory]
    [InlineData("=1+1", "'=1+1,")]
    [InlineData("+SUM(A1)", "'+SUM(A1),")]
    [InlineData("-2+3", "'-2+3,")]
    [InlineData(" @x", "' @x,")]
    [InlineData("\t=1\r\n=2", "<U+0009>=1<U+000D><U+000A>=2,")]
    [InlineData("=a(\"b\";1)", "\"'=a(\"\"b\"\";1)\",")]
    public void Decode_CsvOfAFormula_MakesItText(string input, string start)
    {
        var lines = Run("decode", input, "--csv").OutputLines;

        Assert.Equal(2, lines.Length);
        Assert.StartsWith(start, lines[1]);
    }

    [Fact]
    public void Decode_ATagWhoseTextIsAFormulaOrAnEscape_StaysText()
    {
        var uri = RfidBank01.FromIsoIdentifier(IsoIdentifier.Encode(0xAC, "=A1\e[2J\u009B\u202E")).RawUri;

        Assert.Contains(",'=A1<U+001B>[2J<U+009B><U+202E>,", Run("decode", uri, "--csv").Output);
        Assert.Contains(" =A1<U+001B>[2J<U+009B><U+202E>\n", Run("decode", uri).Output);
        Assert.Equal(["=A1\e[2J\u009B\u202E"], Run("decode", uri, "--json").Values("identifier"));
        Assert.Contains(@"=A1\u001B[2J\u009B", Run("decode", uri, "--json").Output);
    }

    [Fact]
    public void Decode_ItsOwnCsv_ReadsBack()
    {
        var csv = Run("decode", Hex, Identity + ",%22A", "--csv").Output;

        Assert.Equal([Identity, Identity + ",%22A"], RunOn(csv, "decode", "--column", "elementString", "--gcp-length", "7").Values("uri"));
    }

    [Theory]
    [InlineData("gs1-key", "80614141123458")]
    [InlineData("base64", "MHQle/cZTkAAABqF")]
    [InlineData("rawUri", "urn:epc:raw:96.x" + Hex)]
    [InlineData("barcode", "0180614141123458216789")]
    public void Decode_ToOneField_KeepsALineForEachInput(string field, string value)
    {
        var result = Run("decode", Hex, "nonsense", Hex, "--to", field);

        Assert.Equal((1, $"{value}\n\n{value}\n"), (result.ExitCode, result.Output));
        Assert.StartsWith("input 2: ", result.Error);
    }

    [Fact]
    public void Decode_TheNameOfAFile_OffersTheFileOption()
    {
        using var directory = new TempDirectory();

        Assert.Contains("put --file before it", Run("decode", directory.Write("tags.csv", Hex)).Error);
        Assert.DoesNotContain("--file", Run("decode", directory.PathOf("absent.csv")).Error);
    }

    [Fact]
    public void Decode_AnAmbiguousKey_OffersFromAndObeysIt()
    {
        Assert.Contains("--from", Run("decode", "106141412345678908").Error);
        Assert.Equal(
            "urn:epc:id:sscc:0614141.1234567890\n",
            Run("decode", "106141412345678908", "--from", "SSCC", "--gcp-length", "7", "--to", "uri").Output);
    }

    [Theory]
    [InlineData("tid", "e280 1160 2000 0102 0304 0506", "model", "Monza R6")]
    [InlineData("tid", "E28011602000010203040506", "stidUri", "urn:epc:stid:x801.x160.x010203040506")]
    [InlineData("tid", "E2801160", "notes", "only 2 were given")]
    [InlineData("tid", "E2006806", "notes", "cannot single out")]
    [InlineData("tid", "E280", "error", "two words")]
    [InlineData("user", "891604CFF1BE00", "elementString", "(17)261231")]
    [InlineData("user", "0911010C00", "notes", "not a valid element string")]
    [InlineData("user", "034603C54061", "elements", "1T")]
    [InlineData("user", "00000000", "notes", "blank")]
    [InlineData("user", "48656C6C6F", "error", "no standard")]
    [InlineData("epc", "3401" + Hex, "tagUri", "urn:epc:tag:[att=x01][umi=1]:sgtin-96:3.0614141.812345.6789")]
    [InlineData("epc", "0000 3000" + Hex, "notes", "the stored CRC is 0000")]
    [InlineData("epc", Hex, "notes", "an EPC alone")]
    [InlineData("epc", "11A1C5406186", "identifier", "1TA")]
    [InlineData("epc", "1000E2801160", "notes", "header E2")]
    [InlineData("epc", "urn:epc:raw:16.xA1.x0001", "pc", "09A1")]
    [InlineData("epc", "3000AAAA", "error", "not an EPC bank")]
    public void Decode_ABank_GivesItsFieldsInEveryFormat(string bank, string input, string key, string expected)
    {
        Assert.Contains(expected, Run("decode", "--bank", bank, input, "--json").Values(key)[0]);
        Assert.Contains(expected, Run("decode", "--bank", bank, input, "--csv").Output);
        Assert.Contains(
            expected, Run("decode", "--bank", bank, input) is var breakdown && key == "error" ? breakdown.Error : breakdown.Output);
    }

    [Theory]
    [InlineData("Give an input")]
    [InlineData("no such option", "--jsno", Hex)]
    [InlineData("no such file", "--file", "absent.txt")]
    [InlineData("a directory", "--file", ".")]
    [InlineData("needs --file", Hex, "--column", "epc")]
    [InlineData("Choose one of", Hex, "--json", "--csv")]
    [InlineData("choose one of hex, binary", Hex, "--from", "octal")]
    [InlineData("choose one of scheme, hex", Hex, "--to", "octal")]
    [InlineData("choose one of tid, user, epc", Hex, "--bank", "reserved")]
    [InlineData("--gcp-length does not apply", Hex, "--bank", "tid", "--gcp-length", "7")]
    [InlineData("two hex digits", Hex, "--afi", "A11")]
    public void Decode_AMistakeInTheOptions_IsAUsageError(string message, params string[] arguments)
    {
        var result = Run(["decode", .. arguments]);

        Assert.Equal((2, ""), (result.ExitCode, result.Output));
        Assert.Contains(message, result.Error);
    }
}
