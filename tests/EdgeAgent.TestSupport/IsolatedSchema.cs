using Json.Schema;

namespace EdgeAgent.TestSupport;

public static class IsolatedSchema
{
    /// <summary>With a registry of its own. The library's global one loses entries when tests add to it at the same time.</summary>
    public static JsonSchema Parse(string json) => JsonSchema.FromText(json, new BuildOptions { SchemaRegistry = new() });
}
