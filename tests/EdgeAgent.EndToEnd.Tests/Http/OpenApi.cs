using System.Text.Json;
using System.Text.Json.Nodes;

namespace EdgeAgent.EndToEnd.Tests.Http;

internal static class OpenApi
{
    public static string Path { get; } = Repository.PathOf("src/EdgeAgent/Http/openapi.json");

    public static JsonNode Load() => JsonNode.Parse(File.ReadAllText(Path))!;

    /// <summary>A JSON answer must fit its schema, and have no property that the schema leaves out.</summary>
    public static void AssertDescribes(HttpRequestMessage request, Answer answer)
    {
        var document = Load();
        var type = answer.Response.Content.Headers.ContentType?.MediaType ?? "";
        var operation = document["paths"]![request.RequestUri!.AbsolutePath]?[request.Method.Method.ToLowerInvariant()];
        var response = answer.Status == 200 ? operation?["responses"]!["200"] : document["components"]!["responses"]!["Problem"];
        if (response is null || request.Method == HttpMethod.Head)
        {
            return;
        }

        Assert.Contains(type, response["content"]!.AsObject().Select(content => content.Key));
        if (type.EndsWith("json", StringComparison.Ordinal))
        {
            var schema = response["content"]![type]!["schema"]!.DeepClone();
            schema["$defs"] = document["components"]!["schemas"]!.DeepClone();
            schema["$defs"]!.AsObject().ToList().ForEach(named => named.Value!["additionalProperties"] ??= false);
            var result = IsolatedSchema.Parse(schema.ToJsonString().Replace("#/components/schemas/", "#/$defs/", StringComparison.Ordinal))
                .Evaluate(JsonElement.Parse(answer.Text));
            Assert.True(result.IsValid, $"{request.RequestUri} breaks the OpenAPI document: {answer.Text}");
        }
    }
}
