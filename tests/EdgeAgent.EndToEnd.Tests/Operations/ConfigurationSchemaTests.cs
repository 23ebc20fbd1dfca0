using System.Text.Json;
using EdgeAgent.Core.Configuration;
using EdgeAgent.Hosting;
using Json.Schema;

namespace EdgeAgent.EndToEnd.Tests.Operations;

public sealed class ConfigurationSchemaTests
{
    private const string Regenerate = "UPDATE_SCHEMA=true dotnet test tests/EdgeAgent.EndToEnd.Tests --filter SchemaFile";

    private static readonly JsonSchema Schema = IsolatedSchema.Parse(SchemaBuilder.Build());

    [Fact]
    public void SchemaFile_IsWhatTheReadersAndTheManualSay()
    {
        var (path, expected) = (Repository.PathOf("config/schemas/configuration.schema.json"), SchemaBuilder.Build());
        if (Environment.GetEnvironmentVariable("UPDATE_SCHEMA") == "true")
        {
            File.WriteAllText(path, expected);
        }

        Assert.True(File.ReadAllText(path) == expected, $"A setting or its description has changed. Run: {Regenerate}");
    }

    [Fact]
    public void Schema_EveryExampleFile_IsValid()
    {
        var examples = Directory.GetFiles(Repository.PathOf("config"), "*.json")
            .Concat([Repository.PathOf("appsettings.json"), Repository.PathOf("config/service/appsettings.json")]);

        Assert.All(examples, example => Assert.Empty(Faults(File.ReadAllText(example))));
    }

    [Fact]
    public void Schema_EveryWholeConfigurationInTheManual_IsValid()
    {
        var examples = Directory.GetFiles(Repository.PathOf("docs"), "*.md").Append(Repository.PathOf("README.md"))
            .SelectMany(page => File.ReadAllText(page).Split("```json\n").Skip(1).Select(rest => rest.Split("```")[0]))
            .Where(block => block.Split('"') is [['{', ..], "EdgeAgent" or "Logging" or "$schema", ..])
            .ToList();

        Assert.NotEmpty(examples);
        Assert.All(examples, example => Assert.Empty(Faults(example)));
    }

    [Theory]
    [InlineData(true, """{ "Readers": [{ "Host": "a.example", "PerAntenna": [{ "Antenna": 2, "PowerDbm": 20.5 }] }] }""")]
    [InlineData(true, """{ "Mqtt": { "Brokers": "mqtt://a.example", "ProtocolVersion": 5 } }""")]
    [InlineData(true, """{ "Reads": { "RepeatWindow": "1.00:00:00" } }""")]
    [InlineData(true, """{ "Reads": { "RepeatWindow": "00:00:00.250" } }""")]
    [InlineData(false, """{ "Reads": { "RepeatWindow": 10 } }""")]
    [InlineData(false, """{ "Reads": { "RepeatWindow": "10" } }""")]
    [InlineData(false, """{ "Reads": { "RepeatWindow": "00:10" } }""")]
    [InlineData(false, """{ "Reads": { "RepeatWindow": "00:00:60" } }""")]
    [InlineData(false, """{ "Reads": { "Format": "Xml" } }""")]
    [InlineData(false, """{ "Readers": [{ "Host": "a.example", "Prot": 5084 }] }""")]
    [InlineData(false, """{ "Readers": [{ "Host": "a.example", "Port": 65536 }] }""")]
    [InlineData(false, """{ "Readers": [{ "Host": "a.example", "Antennas": [1.5] }] }""")]
    [InlineData(false, """{ "Readers": { "Host": "a.example" } }""")]
    public void Schema_OnOneSetting_AgreesWithTheAgent(bool isValid, string section)
    {
        using var directory = new TempDirectory();
        var text = $$"""{ "EdgeAgent": {{section}} }""";

        var refusal = Record.Exception(() => ConfigurationLoader.Load(directory.Write("config.json", text), []));

        Assert.Equal((isValid, isValid), (Faults(text).Count == 0, refusal is not ConfigurationException));
    }

    [Theory]
    [InlineData("EdgeAgent:Readers:0:KeepaliveInterval", "the reader is asked")]
    [InlineData("EdgeAgent:Mqtt:KeepaliveInterval", "broker")]
    [InlineData("EdgeAgent:Name", "every topic")]
    public void Description_OfAKeyThatSeveralSectionsHave_IsThatSectionsOwn(string path, string words) =>
        Assert.Contains(words, new ManualTables(SchemaBuilder.Probe().KnownPaths).Meaning(path), StringComparison.Ordinal);

    private static List<string> Faults(string text)
    {
        using var json =
            JsonDocument.Parse(text, new JsonDocumentOptions { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true });
        var result = Schema.Evaluate(json.RootElement, new EvaluationOptions { OutputFormat = OutputFormat.List });
        return result.IsValid ? [] : [.. result.Details!.Where(detail => detail.Errors is not null)
            .Select(detail => $"{detail.InstanceLocation}")];
    }
}
