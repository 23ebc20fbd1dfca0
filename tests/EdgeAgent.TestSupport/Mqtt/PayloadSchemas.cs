using System.Collections.Concurrent;
using System.Text.Json;
using System.Text.Json.Nodes;
using Json.Schema;
using Xunit;

namespace EdgeAgent.TestSupport.Mqtt;

public static class PayloadSchemas
{
    private static readonly ConcurrentDictionary<string, Lazy<JsonSchema>> Schemas = new();

    /// <summary>Checks each message against its topic's schema in config/schemas, and that the schema lists every property.</summary>
    public static void AssertValid(IEnumerable<Publication> messages)
    {
        foreach (var message in messages)
        {
            var name = message.Topic.Split('/') switch
            {
                [_, _, "status"] => "agent-status",
                [_, _, "status", _] => "reader-status",
                var levels => levels[2],
            };
            using var payload = JsonDocument.Parse(message.Payload);
            var result = Schemas.GetOrAdd(name, _ => new(() => Load(name))).Value
                .Evaluate(payload.RootElement, new EvaluationOptions { OutputFormat = OutputFormat.List });
            if (!result.IsValid)
            {
                var errors =
                    result.Details!.SelectMany(detail => detail.Errors?.Select(error => $"{detail.InstanceLocation}: {error.Value}") ?? []);
                Assert.Fail($"{message.Topic} breaks its schema:\n{string.Join('\n', errors.Take(20))}\n{message.Payload}");
            }
        }
    }

    private static JsonSchema Load(string name)
    {
        var schema = JsonNode.Parse(File.ReadAllText(Repository.PathOf($"config/schemas/{name}.schema.json")))!;
        ForbidUnlistedProperties(schema);
        return IsolatedSchema.Parse(schema.ToJsonString());
    }

    // The published schemas allow more, so that consumers survive additions.
    private static void ForbidUnlistedProperties(JsonNode? schema)
    {
        if (schema?["properties"] is JsonObject properties)
        {
            schema["additionalProperties"] = false;
            properties.ToList().ForEach(property => ForbidUnlistedProperties(property.Value));
        }
        else if (schema?["items"] is { } items)
        {
            ForbidUnlistedProperties(items);
        }
    }
}
