using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;

namespace EdgeAgent.Core.Commands;

/// <summary>
/// A command's properties, read strictly: a misspelt "dryRun" must not become a write. Mistakes throw
/// <see cref="FormatException"/>.
/// </summary>
internal sealed class CommandFields
{
    public const int MaxDepth = 8;

    private const int MaxBytes = 64 * 1024;

    private readonly SortedDictionary<string, JsonElement> _values = new(StringComparer.Ordinal);
    private readonly HashSet<string> _asked = [];

    public CommandFields(ReadOnlyMemory<byte> json)
    {
        try
        {
            using var document = json.Length > MaxBytes
                ? throw new FormatException($"A command has at most {MaxBytes} bytes.")
                : JsonDocument.Parse(
                    json.Span.StartsWith(Encoding.UTF8.Preamble) ? json[3..] : json,
                    new() { AllowDuplicateProperties = false, MaxDepth = MaxDepth });
            foreach (var property in document.RootElement.EnumerateObject()
                .Where(property => property.Value.ValueKind != JsonValueKind.Null))
            {
                _values[property.Name] = property.Value.Clone();
            }

            // A sender that tries again may well renew the expiry.
            var meaning = _values.Where(pair => pair.Key != "expires").Select(pair => $"{pair.Key}={Canonical(pair.Value)}");
            Digest = Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', meaning))));
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw new FormatException(
                $"A command is one JSON object in UTF-8, with each property at most once and at most {MaxDepth} levels.");
        }
    }

    /// <summary>The same for two commands that ask the same.</summary>
    public string Digest { get; }

    public static FormatException Missing(string name) => new($"\"{name}\" is missing.");

    public string? Text(string name) => Find(name) switch
    {
        null => null,
        { ValueKind: JsonValueKind.String } value => value.GetString(),
        _ => throw Wrong(name, "a string"),
    };

    public bool? Flag(string name) => Find(name)?.ValueKind switch
    {
        null => null,
        JsonValueKind.True => true,
        JsonValueKind.False => false,
        _ => throw Wrong(name, "true or false"),
    };

    public int? Integer(string name, int min, int max) => Find(name) switch
    {
        null => null,
        { ValueKind: JsonValueKind.Number } value when value.TryGetInt32(out var number) && number >= min && number <= max => number,
        _ => throw Wrong(name, $"a whole number from {min} to {max}"),
    };

    public IReadOnlyList<string> Texts(string name) => Find(name) switch
    {
        null => [],
        { ValueKind: JsonValueKind.Array } list when list.EnumerateArray().All(item => item.ValueKind == JsonValueKind.String) =>
            [.. list.EnumerateArray().Select(item => item.GetString()!)],
        _ => throw Wrong(name, "a list of strings"),
    };

    // Without a zone, the time would be read in the agent's.
    public DateTimeOffset? Time(string name) => Find(name) switch
    {
        null => null,
        { ValueKind: JsonValueKind.String } value when value.TryGetDateTime(out var local) && local.Kind != DateTimeKind.Unspecified
            && value.TryGetDateTimeOffset(out var time) => time,
        _ => throw Wrong(name, "a time with its zone, such as 2026-03-01T08:15:00Z"),
    };

    public byte? HexByte(string name) => Text(name) switch
    {
        null => null,
        { Length: 2 } text when byte.TryParse(text, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var value) => value,
        _ => throw Wrong(name, "two hex digits"),
    };

    /// <summary>Call once everything has been read.</summary>
    public void RefuseUnknown()
    {
        if (_values.Keys.FirstOrDefault(name => !_asked.Contains(name)) is { } unknown)
        {
            throw new FormatException($"\"{PlainText.Of(unknown)}\" is no property of this command. It takes {string.Join(", ", _asked)}.");
        }
    }

    // Reading every string here also finds those that are not valid text.
    private static string Canonical(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.String => $"\"{JsonEncodedText.Encode(value.GetString()!)}\"",
        JsonValueKind.Array => $"[{string.Join(',', value.EnumerateArray().Select(Canonical))}]",
        _ => value.GetRawText(),
    };

    private static FormatException Wrong(string name, string expected) => new($"\"{name}\" must be {expected}.");

    private static bool IsSpellingOf(string name, string given) =>
        name.Equals(string.Concat(given.Where(letter => letter is not ('-' or '_'))), StringComparison.OrdinalIgnoreCase);

    // A misspelling is named at once. Otherwise the lack of "gcpLength" would be blamed on a command that has "gcp-length".
    private JsonElement? Find(string name)
    {
        _asked.Add(name);
        return _values.TryGetValue(name, out var value) ? value
            : _values.Keys.FirstOrDefault(given => IsSpellingOf(name, given)) is { } misspelt
                ? throw new FormatException($"\"{PlainText.Of(misspelt)}\" is no property of this command. Write \"{name}\".")
                : null;
    }
}
