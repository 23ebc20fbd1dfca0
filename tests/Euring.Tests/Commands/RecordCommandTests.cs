using System.Text;
using Microsoft.Extensions.Time.Testing;

namespace Euring.Tests;

public class RecordCommandTests : EuringProgram
{
    private const string BadDateMessage = "Value \"30022024\" is not a valid ddmmyyyy date.";

    private static readonly string BadDate = Sample.Fixed.Replace("29022024", "30022024", StringComparison.Ordinal);

    [Theory]
    [InlineData(1, "Provide a record or use --file.\n", "decode")]
    [InlineData(1, "Use either a record or --file, not both.\n", "validate", "X", "-f", "x")]
    [InlineData(1, "Use --pretty with --json.\n", "validate", "X", "--pretty")]
    [InlineData(1, "File not found: no/such.txt\n", "convert", "--file=no/such.txt")]
    [InlineData(1, "Use --json when decoding files.\n", "decode", "-f", "x")]
    [InlineData(1, "Use only one of", "decode", "X", "--json", "--csv")]
    [InlineData(1, "Unknown encoding \"runes\"", "validate", "-f", "-", "--encoding", "runes")]
    [InlineData(1, "Unknown format \"2020\". Use euring2000, euring2000plus, or euring2020.\"\nDid you mean euring2020?\n",
        "decode", "X", "--format", "2020")]
    [InlineData(1, "Convert error: Unknown source format \"x\"", "convert", "X", "--from", "x")]
    [InlineData(2, "Required command")]
    [InlineData(2, "No such command: nonsense. Use one of decode, validate,", "nonsense")]
    [InlineData(2, "No such command: lst. Use one of import, list.", "tables", "lst")]
    [InlineData(2, "No such option: --nonsense\n", "decode", "--nonsense")]
    [InlineData(2, "No such option: -x\n", "dump", "sex", "-x")]
    [InlineData(2, "Required argument", "lookup", "age")]
    public void Run_Mistake_GivesItsMessageAndExitCode(int exitCode, string message, params string[] arguments)
    {
        var result = Run(arguments);

        Assert.Equal((exitCode, ""), (result.ExitCode, result.Output));
        Assert.StartsWith(message, result.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Validate_TheNameOfAFile_OffersTheFileOption()
    {
        var file = typeof(RecordCommandTests).Assembly.Location;

        Assert.Equal(new(1, "", $"{file} is a file. To read the records in it, put --file before it.\n"), Run("validate", file));
    }

    [Fact]
    public void Run_RepeatedOption_TakesTheLast() => Assert.Equal(
        new(0, Sample.Fixed + "\n", ""), Run("convert", "--to", "euring2020", "--force", "--force", "--to", "euring2000", Sample.Short));

    [Fact]
    public void Decode_AsText_PrintsValuesAsPythonDoes()
    {
        var result = Run("decode", Sample.With("wing_length=67", "remarks=\x1B[2J"));

        Assert.Equal(1, result.ExitCode);
        Assert.Equal(["Decoded EURING record:", "Format: EURING2000+", "Ringing Scheme: XYZ", "Data fields:"], result.OutputLines[..4]);
        Assert.Subset(result.OutputLines.ToHashSet(), new HashSet<string>
        {
            "  Date: 2024-02-29", "  Geographical Co-ordinates: {'lat': 51.5, 'lng': -0.11666666666666667}", "  Distance: 280",
            "  Wing Length: 67.0", "  Mass: None", @"  Remarks: \x1b[2J",
        });
        Assert.StartsWith("Record has errors:\n  Field errors:\n    - Remarks (key=remarks", result.Error, StringComparison.Ordinal);
        Assert.DoesNotContain('\x1B', result.Error);
    }

    [Theory]
    [InlineData("""{"record": {"format": "EURING2000+"}, "fields": {"ringing_scheme": {"name": "Ringing Scheme", "raw_value": "XYZ", """)]
    [InlineData("""12345", "order": 2, "encoded_value": "AB...12345", "description": "AB12345"}""")]
    [InlineData("""00011", "description": "Avis ficta"}""")]
    [InlineData("""20, "encoded_value": "29022024", "parsed_value": "2024-02-29", "description": "2024-02-29"}""")]
    [InlineData("""23, "encoded_value": "XY01", "parsed_value": "XY01", "description": "Nowhere (C\u00f4te Nord)"}""")]
    [InlineData("""{"lat": 51.5, "lng": -0.11666666666666667}, "description": "lat: 51.5 lng: -0.11666666666666667"}""")]
    [InlineData("""{"name": "Direction", "raw_value": "041", "value": 41, "order": 31, "encoded_value": "041", "parsed_value": 41}""")]
    [InlineData("""{"name": "Wing Length", "raw_value": "67.0", "value": 67.0, "order": 33, "encoded_value": "67"}""")]
    [InlineData("""{"name": "Mass", "raw_value": "\"\\\t", "value": "\"\\\t", "order": 36}""")]
    public void Decode_AsJson_HasThePythonPackagesShape(string part) =>
        Assert.Contains(part, Run("decode", "--json", Sample.With("wing_length=67.0", "mass=\"\\\t")).Output, StringComparison.Ordinal);

    [Fact]
    public void Decode_FileAsJson_ListsEveryRecordAndFailsIfOneIsInvalid()
    {
        var result = Run("decode", "--json", "--pretty", "-f", FileOf(Sample.Short, BadDate));

        Assert.Equal(1, result.ExitCode);
        Assert.Equal([0, 1], Json(result)["records"]!.AsArray().Select(record => record!["errors"]!["fields"]!.AsArray().Count));
    }

    [Fact]
    public void Decode_AsCsv_GivesTypedCellsThatNoSpreadsheetRuns()
    {
        var result = Run("decode", "--csv", "-f", FileOf(Sample.With("place_name==1+1", "remarks=a \"b\"; c"), BadDate));
        var row = result.OutputLines[0].Split(',').Zip(result.OutputLines[1].Split(',')).ToDictionary();

        Assert.Equal(
            ["1", "00011", "--", "2024-02-29", "280", "'=1+1", "\"a \"\"b\"\"; c\"", "-0.11666666666666667", ""],
            "line species_mentioned brood_size date distance place_name remarks lng errors".Split(' ').Select(key => row[key]));
        Assert.StartsWith("2,EURING2000,false,", result.OutputLines[2], StringComparison.Ordinal);
    }

    [Fact]
    public void Decode_AsGeoJson_PutsLongitudeFirst()
    {
        var file = FileOf(Sample.InDegrees("51.5", "-0.25"), Sample.With("geographical_coordinates=+516000+0000000"));
        var features = Json(Run("decode", "--geojson", "-f", file))["features"]!;

        Assert.Equal("""{"type":"Point","coordinates":[-0.25,51.5]}""", features[0]!["geometry"]!.ToJsonString());
        Assert.Equal((null, false), (features[1]!["geometry"], (bool)features[1]!["properties"]!["valid"]!));
    }

    [Fact]
    public void Validate_File_ListsErrorsByLineAndSumsThemUpByField()
    {
        var result = Run("validate", "-f", FileOf(Sample.With("tarsus=1"), "", BadDate + "X"));

        Assert.Equal(1, result.ExitCode);
        Assert.Equal(
            "1 of 2 records have errors:\n  Line 3:\n    Record errors:\n      - The EURING2000 record has extra data beyond position 94.\n"
            + $"    Field errors:\n      - Date (key=date, index=20, position=44, length=8, value=\"30022024\"): {BadDateMessage}\n",
            result.Output);
        Assert.Matches(@"(?s)^Errors by field:.* 1  date, first on line 3:.*Warnings.* 1  tarsus_method, first on line 1:", result.Error);
    }

    [Fact]
    public void Validate_AsJson_HasThePythonPackagesShape()
    {
        const string Errors =
            """{"record": [], "fields": [{"field": "Date", "message": "Value \"30022024\" is not a valid ddmmyyyy date.", """
            + "\"value\": \"30022024\", \"key\": \"date\", \"index\": 20, \"position\": 44, \"length\": 8}]}";
        Input = $"{Sample.Fixed}\n{BadDate}";

        Assert.Equal($$"""{"format": "EURING2000", "errors": {{Errors}}}""", WithoutMeta(Run("validate", BadDate, "--json").Output));
        Assert.Equal(
            $$"""{"total": 2, "invalid": 1, "errors": [{"line": 2, "record": "{{BadDate}}", "errors": {{Errors}}}]}""",
            WithoutMeta(Run("validate", "-f", "-", "--json").Output));
        Assert.StartsWith(
            "{\n  \"total\": 2,\n  \"invalid\": 1,\n  \"errors\": [\n    {\n      \"line\": 2,\n",
            Run("validate", "-", "--json", "--pretty").Output,
            StringComparison.Ordinal);
        Assert.Equal("date", (string?)Json(Run("validate", "-", "--json", "--summary"))["errors_by_field"]![0]!["key"]);
    }

    [Fact]
    public void Validate_MoreErrorsThanMemoryHolds_ReportsAllInOrder()
    {
        Input = string.Join('\n', Enumerable.Repeat(Sample.With("mass=ü🐦"), 1500));

        var lines = Run("validate", "-").OutputLines;

        Assert.Equal(Enumerable.Range(1, 1500).Select(line => $"  Line {line}:"), lines.Where((_, index) => index % 3 == 1));
        Assert.Equal(1500, lines.Count(line => line.Contains("\"ü🐦\"", StringComparison.Ordinal)));
    }

    [Fact]
    public void Validate_Warning_GoesToStandardErrorAndFailsOnlyWhenStrict()
    {
        var result = Run("validate", Sample.With("fat_score=4"));

        Assert.Equal((0, "Record is valid.\n"), (result.ExitCode, result.Output));
        Assert.StartsWith("Warning: Fat Score Method", result.Error, StringComparison.Ordinal);
        Assert.Equal(1, Run("validate", "--strict", Sample.With("fat_score=4")).ExitCode);
    }

    [Theory]
    [InlineData(true, 1000, true)]
    [InlineData(true, 0, false)]
    [InlineData(false, 1000, false)]
    public void Validate_LongFileOnAScreen_DrawsABarAndWipesIt(bool onScreen, int millisecondsALook, bool draws)
    {
        var time = new FakeTimeProvider { AutoAdvanceAmount = TimeSpan.FromMilliseconds(millisecondsALook) };
        Adjust = terminal => terminal with { ErrorIsScreen = onScreen, Time = time };

        var result = Run("validate", "-f", FileOf([.. Enumerable.Repeat(Sample.Fixed, 2000)]));

        Assert.Matches(draws ? @"^\r\[#+\.+\] +\d+%  1,024 records\r +\r$" : "^$", result.Error);
    }

    [Fact]
    public void Convert_OtherCodePage_IsAnnouncedOrDeclared()
    {
        var (path, text) = (Folder.PathOf("in"), Sample.With("place_name=Łódź"));
        File.WriteAllBytes(path, CodePagesEncodingProvider.Instance.GetEncoding(1250)!.GetBytes(text));

        Assert.Contains("read as Latin-1", Run("convert", "-f", path).Error, StringComparison.Ordinal);
        Assert.Equal(new(0, text + "||||\n", ""), Run("convert", "-f", path, "--encoding", "windows-1250"));
    }

    [Fact]
    public void Convert_Lossy_ListsTheLossesInOrder() => Assert.Equal(
        new(1, "", "Convert error: Conversion would lose data. Use --force to proceed. "
            + "Potential losses: alphabetic coordinate accuracy, drop latitude, drop longitude, drop mass.\n"),
        Run("convert", "--to", "euring2000", Sample.InDegrees("1", "1", "accuracy_of_coordinates=A", "mass=1")));

    [Fact]
    public void Convert_FileWithABadLine_PrintsNothingUnlessSkipping()
    {
        var file = FileOf(Sample.Short, BadDate, Sample.Short);

        var refused = Run("convert", "-f", file, "--to", "euring2000");
        var skipped = Run("convert", "-f", file, "--to", "euring2000", "--skip-invalid");

        Assert.Equal((1, ""), (refused.ExitCode, refused.Output));
        Assert.StartsWith("Conversion errors:\n  Line 2: Date (", refused.Error, StringComparison.Ordinal);
        Assert.Equal((0, $"{Sample.Fixed}\n{Sample.Fixed}\n"), (skipped.ExitCode, skipped.Output));
        Assert.Matches($"(?s)^Skipped lines:\n  Line 2: .*\n    XYZA0.*Converted 2 of 3 records, and skipped 1.\n$", skipped.Error);
    }

    [Fact]
    public async Task Main_AsAProcess_ReadsAPipeAndWritesUtf8()
    {
        var text = Sample.With("place_name=Κέρκυρα");
        using var process = new ChildProcess(
            Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet",
            [Path.Combine(AppContext.BaseDirectory, "Euring.Cli.dll"), "convert", "--file", "-"],
            environment: Variables);
        await process.Input.WriteAsync(Encoding.Unicode.GetBytes(text));
        process.Input.Close();

        Assert.Equal(new(0, text + "||||", ""), await process.WaitForExitAsync());
    }
}
