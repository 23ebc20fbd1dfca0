using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Configuration.Json;

namespace EdgeAgent.Hosting;

/// <summary>
/// JSON as configuration, with each section's keys listed once. .NET searches all keys at every look for a section's children,
/// so its time grows with the square of the file.
/// </summary>
internal sealed class IndexedJson : JsonStreamConfigurationProvider, IConfigurationSource
{
    private readonly Dictionary<string, HashSet<string>> _children = new(StringComparer.OrdinalIgnoreCase);

    public IndexedJson(string json)
        : base(new JsonStreamConfigurationSource())
    {
        Load(new MemoryStream(System.Text.Encoding.UTF8.GetBytes(json)));
        foreach (var path in Data.Keys)
        {
            var parent = "";
            foreach (var key in path.Split(':'))
            {
                _children.TryAdd(parent, new(StringComparer.OrdinalIgnoreCase));
                _children[parent].Add(key);
                parent += key + ":";
            }
        }
    }

    public IConfigurationProvider Build(IConfigurationBuilder builder) => this;

    /// <summary>The constructor has loaded it.</summary>
    public override void Load()
    {
    }

    public override IEnumerable<string> GetChildKeys(IEnumerable<string> earlierKeys, string? parentPath) =>
        earlierKeys.Concat(_children.GetValueOrDefault(parentPath is null ? "" : parentPath + ":") ?? [])
            .Order(ConfigurationKeyComparer.Instance);
}
