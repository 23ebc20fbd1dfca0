using System.Text;

namespace EdgeAgent.Core.Configuration;

internal static class ConfigurationText
{
    private const int MaxMiB = 16;

    /// <summary>The text of a configuration file.</summary>
    /// <exception cref="FormatException">It is empty or not text, or passes a limit.</exception>
    /// <exception cref="System.Text.Json.JsonException">It is not JSON.</exception>
    public static string Read(string path)
    {
        var text = ReadText(path);
        if (string.IsNullOrWhiteSpace(text))
        {
            throw new FormatException("is empty. It needs at least { \"EdgeAgent\": { \"Readers\": [ { \"Host\": \"…\" } ] } }.");
        }

        JsonLimits.Check(text);
        return text;
    }

    /// <summary>Reads UTF-8 or UTF-16, with or without a byte-order mark.</summary>
    /// <exception cref="FormatException">It is in a code page, which would garble a name or password without a word.</exception>
    public static string ReadText(string path)
    {
        var bytes = ReadBytes(path);

        // Such a file starts with an ASCII character, so a zero byte beside it gives UTF-16 away.
        var encoding = bytes switch
        {
            [0, not 0, ..] => Encoding.BigEndianUnicode,
            [not 0, 0, ..] => Encoding.Unicode,
            _ => Encoding.UTF8,
        };
        using var reader = new StreamReader(new MemoryStream(bytes), encoding, detectEncodingFromByteOrderMarks: true);
        var text = reader.ReadToEnd();
        var garbled = text.IndexOf('\uFFFD', StringComparison.Ordinal);
        return garbled < 0
            ? text
            : throw new FormatException($"line {text.AsSpan(0, garbled).Count('\n') + 1} is not UTF-8. Save the file as UTF-8.");
    }

    /// <summary>Any file that a setting names. Pipes and devices state no length, and some never end.</summary>
    /// <exception cref="FormatException">It is a directory, or too large.</exception>
    public static byte[] ReadBytes(string path)
    {
        using var file = Directory.Exists(path)
            ? throw new FormatException("is a directory. Name a file.")
            : new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        using var bytes = new MemoryStream();
        Span<byte> chunk = stackalloc byte[4096];
        while (file.Read(chunk) is > 0 and var count)
        {
            bytes.Write(chunk[..count]);
            if (bytes.Length > MaxMiB << 20)
            {
                throw new FormatException($"is larger than {MaxMiB} MiB, so it is not the right file.");
            }
        }

        return bytes.ToArray();
    }
}
