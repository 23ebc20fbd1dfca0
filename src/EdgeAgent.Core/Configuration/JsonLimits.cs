using System.Text;
using System.Text.Json;

namespace EdgeAgent.Core.Configuration;

/// <summary>Bounds a configuration before .NET flattens it, which gives every value a copy of its whole path.</summary>
internal static class JsonLimits
{
    private const int MaxValues = 100_000;
    private const int MaxDepth = 16;
    private const int MaxPathBytes = 256;

    /// <exception cref="FormatException">It passes a limit, or has an escape that is no character.</exception>
    /// <exception cref="JsonException">It is not JSON.</exception>
    public static void Check(string text)
    {
        var json = Encoding.UTF8.GetBytes(text);
        var reader =
            new Utf8JsonReader(json, new JsonReaderOptions { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true });
        var (pathBytes, values) = (new int[MaxDepth + 1], 0);
        while (reader.Read())
        {
            var (depth, isKey) = (reader.CurrentDepth, reader.TokenType == JsonTokenType.PropertyName);
            if (depth > MaxDepth)
            {
                throw Refuse(json, reader, $"nests deeper than {MaxDepth} levels. No setting lies so deep.");
            }

            if (isKey && (pathBytes[depth] = pathBytes[depth - 1] + reader.ValueSpan.Length) > MaxPathBytes)
            {
                throw Refuse(json, reader, $"has a key whose path is longer than {MaxPathBytes} bytes. No setting has such a name.");
            }

            if (reader.TokenType == JsonTokenType.StartArray && depth < MaxDepth)
            {
                pathBytes[depth + 1] = pathBytes[depth];
            }

            if (!isKey && reader.TokenType is not (JsonTokenType.EndArray or JsonTokenType.EndObject) && ++values > MaxValues)
            {
                throw Refuse(json, reader, $"passes the limit of {MaxValues} values in one file.");
            }

            if (reader.ValueIsEscaped && !IsText(reader))
            {
                throw Refuse(json, reader, @"has a \u escape that is half of a character. If it is a path, write the backslash twice.");
            }
        }
    }

    private static bool IsText(Utf8JsonReader reader)
    {
        try
        {
            return reader.GetString() is not null;
        }
        catch (InvalidOperationException)
        {
            return false;
        }
    }

    private static FormatException Refuse(byte[] json, Utf8JsonReader reader, string cause) =>
        new($"line {json.AsSpan(0, (int)reader.TokenStartIndex).Count((byte)'\n') + 1} {cause}");
}
