using System.Text.Json;
using System.Text.Json.Nodes;
using EdgeAgent.Core.Configuration;
using EdgeAgent.Hosting;

namespace EdgeAgent.Fuzz.Tests;

public class ConfigurationTests
{
    private static readonly string[] Words =
    [
        "door-1", "door-1/1", "0614141", "00037000302414", "127.0.0.1", "mqtt://127.0.0.1:1883", "http://127.0.0.1:8080", "rfid/{agent}/x",
        "urn:epc:idpat:sgtin:0614141.*.*", "urn:epc:id:sgln:0614141.00777.3", "001625FFFF112233", "receiving", "appsettings.json", "30*",
    ];

    [Fact]
    public void File_Mutated_GivesSettingsOrPrintableProblems()
    {
        using var folder = new TempDirectory();
        var schema = JsonNode.Parse(File.ReadAllText(Repository.PathOf("config/schemas/configuration.schema.json")))!;
        var examples = Directory.GetFiles(Repository.PathOf("config"), "*.json").Order(StringComparer.Ordinal)
            .Select(path => JsonNode.Parse(File.ReadAllText(path), null, new() { CommentHandling = JsonCommentHandling.Skip })!)
            .ToArray();
        var random = new Random(1);
        var seeds = Mutate.Utf8(Enumerable.Range(0, 1000).Select(_ =>
            WithSetting(WithSetting(random.Pick(examples).DeepClone(), schema, random), schema, random).ToJsonString()));

        var fuzzer = new Fuzzer(seeds, MutateJson.From(seeds), file =>
        {
            File.WriteAllBytes(folder.PathOf("appsettings.json"), file);
            try
            {
                return ConfigurationLoader.Load(folder.PathOf("appsettings.json"), []).Settings.Name != "";
            }
            catch (ConfigurationException refusal)
            {
                Assert.NotEmpty(refusal.Problems);
                Expect.Printable(refusal.Message);
                return false;
            }
        });
        (fuzzer with { FixedBytes = 4 << 20, BytesPerByte = 20_000 }).Check(250);
    }

    /// <summary>Walks the schema down to any one setting, and gives it a value of its kind.</summary>
    private static JsonNode WithSetting(JsonNode? present, JsonNode schema, Random random)
    {
        if (schema["properties"] is JsonObject properties)
        {
            var key = properties.ContainsKey("EdgeAgent") && random.Next(20) > 0
                ? "EdgeAgent" : properties.GetAt(random.Next(properties.Count)).Key;
            var section = present as JsonObject ?? [];
            section[key] = WithSetting(section[key]?.DeepClone(), properties[key]!, random);
            return section;
        }

        return schema["anyOf"] is JsonArray kinds ? WithSetting(present, random.Pick([.. kinds])!, random)
            : schema["enum"] is JsonArray choices ? random.Pick([.. choices])!.DeepClone()
            : schema["items"] is { } item ? new JsonArray(WithSetting((present as JsonArray)?.FirstOrDefault()?.DeepClone(), item, random))
            : schema[random.Pick(["minimum", "maximum"])] is { } bound ? bound.DeepClone()
            : $"{schema["type"]}" == "boolean" ? JsonValue.Create(random.Next(2) == 0)
            : JsonValue.Create(schema["pattern"] is null ? random.Pick(Words) : "00:00:01");
    }
}
