using System.Text.Json;
using Euring;
using Euring.Cli;
using Euring.Tests;

namespace EdgeAgent.Fuzz.Tests;

public class EuringTests
{
    private static readonly EuringFormat[] Formats = Enum.GetValues<EuringFormat>();

    [Fact]
    public void Record_Mutated_GivesJsonAndConvertsIfValid()
    {
        var records = new RandomRecords(seed: 2, CodeTables.BuiltIn);
        var seeds = Mutate.Utf8(Enumerable.Range(0, 30).Select(index => records.Next(Formats[index % Formats.Length])));
        new Fuzzer(seeds, Mutate.Text(seeds), input =>
        {
            var record = EuringRecord.Decode(input.AsText());
            JsonDocument.Parse(record.ToJson()).Dispose();
            Assert.Equal(record.IsValid, new EuringValidator().IsValid(input.AsText()));
            if (!record.IsValid)
            {
                return false;
            }

            Assert.NotNull(record.ConvertTo(EuringFormat.Euring2000, force: true).Coordinates);
            var line = record.Serialize();
            Assert.Equal(line, EuringRecord.Decode(line).Serialize());
            Assert.Equal(line, record.ToBuilder().Build().Serialize());
            Assert.All(Formats, format => Assert.Empty(EuringRecord.Decode(record.ConvertTo(format, force: true).Serialize()).Errors));
            return true;
        }).Check(1000);
    }

    [Fact]
    public void File_Mutated_GivesEachCommandsOutputOrAMessage()
    {
        using var tables = Sample.TableFolder();
        string[][] commands =
        [
            ["validate"], ["validate", "--json"], ["decode"], ["decode", "--json"], ["decode", "--geojson"], ["decode", "--csv"],
            ["convert", "--to", "euring2020"], ["convert", "--to", "euring2000", "--force"],
        ];
        var header = string.Join('|', EuringField.All.Select(field => field.Key));
        var seeds = Mutate.Utf8(
            $"{Sample.Fixed}\r\n{Sample.Fixed}", $"sep=|\n{header}\n{Sample.InDegrees("51.5", "-0.1")}\n", $"\"{Sample.With()}\"");
        var fuzzer = new Fuzzer(seeds, Mutate.SavedText(seeds), file =>
        {
            var (command, output, error) = (commands[file.Sum(each => each) % commands.Length], new StringWriter(), new StringWriter());
            var terminal = new Terminal(() => new MemoryStream(file), output, error, name => name == "EURING_TABLES" ? tables.Path : null);
            var status = CommandLine.Run([.. command, "--file", "-"], terminal);

            Assert.True(status == 0 || (status == 1 && $"{output}{error}" != ""), $"{status} {error}");
            Expect.Printable($"{error}".ReplaceLineEndings("\n"));
            if (command[^1].EndsWith("json", StringComparison.Ordinal) && status == 0)
            {
                JsonDocument.Parse($"{output}").Dispose();
            }

            return status == 0;
        });

        // Each short line is a record, which is reported with all that it lacks.
        (fuzzer with { FixedBytes = 4 << 20, BytesPerByte = 50_000 }).Check(100);
    }

    [Fact]
    public void Table_Mutated_IsRefusedOrFindsEachOfItsCodes()
    {
        using var folder = new TempDirectory();
        var seeds = Mutate.Utf8(
            Sample.Species, Sample.Places, Sample.Schemes, "Code|Name|Description|Date Updated\n20|Made up|one|two|04.03.2020",
            "<!-- a --><table><TR><TH>Kode<TH>Land<tr><td><b>XYZ</b></td><td>Nowhere</td><td>N&ouml;<td>N<td>Y<td>04/03/20<td>a<br>b");
        var fuzzer = new Fuzzer(seeds, Mutate.SavedText(seeds), file =>
        {
            File.WriteAllBytes(folder.PathOf("table"), file);
            if (!Expect.Passes<InvalidDataException, CodeTables>(() => CodeTables.Load(folder.PathOf("table")), out var tables))
            {
                return false;
            }

            foreach (var table in CodeTables.Names.Select(tables.Find).OfType<CodeTable>()
                .Except(CodeTables.Names.Select(CodeTables.BuiltIn.Find)))
            {
                Assert.All(table!.Entries, entry => Assert.NotNull(table.Find(entry.Code)));
            }

            return true;
        });
        (fuzzer with { BytesPerByte = 2000 }).Check(300);
    }
}
