using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;

namespace EdgeAgent.Fuzz.Tests;

/// <summary>Changes to bytes, text and archives. JSON and LLRP have their own.</summary>
internal static partial class Mutate
{
    /// <summary>Stands for half a surrogate pair, which a string can hold and UTF-8 cannot.</summary>
    private const char LoneSurrogate = '\uE000';

    private static readonly string[] OddTexts =
    [
        .. " \t\r\n\0\u001B\u001D\u007F\u0085\u00A0\u200B\u202E\u2028\uFEFF\uFFFD\u0663\uFF11\u0131\u017F\u212A\u00DF\u0301\u00B2"
            .Select(character => $"{character}"),
        .. ".,;:|-+*%()[]{}<>/\\?&=#\"'_~Ex".Select(character => $"{character}"),
        $"{LoneSurrogate}", "\U0001F600", "%00", "%FF", "%C0%AF", "%2", "\\ud800", "\\u0000", "&#0;", "&#xD800;", "\r\n", "\"\"",
    ];

    private static readonly string[] OddNumbers =
    [
        "0", "1", "-1", "-0", "00", "0.5", "255", "256", "65535", "65536", "1048576", "2147483647", "2147483648", "-2147483648",
        "4294967296", "274877906944", "9223372036854775807", "18446744073709551616", "1e9", "1e308", "1e999", "1e-999", new('9', 40),
    ];

    private static readonly byte[][] OddBytes =
        [[0], [0xFF], [0x80], [0x7F], [0, 0], [0xFF, 0xFF], [0x7F, 0xFF, 0xFF, 0xFF], [0xFF, 0xFF, 0xFF, 0xFF],
            [0xC0, 0x0C], [0xED, 0xA0, 0x80]];

    public static T Pick<T>(this Random random, IReadOnlyList<T> items) => items[random.Next(items.Count)];

    /// <summary>Mostly a few, and now and then as many as fill 32 KiB.</summary>
    public static int Repeats(this Random random, int bytesEach) =>
        random.Next(12) > 0 ? random.Next(2, 5) : Math.Max(2, (32_768 >> random.Next(8)) / Math.Max(bytesEach, 1));

    public static string OddNumber(this Random random) => random.Pick(OddNumbers);

    public static byte[][] Utf8(params IEnumerable<string> texts) => [.. texts.Select(Encoding.UTF8.GetBytes)];

    public static string AsText(this byte[] input) => Encoding.UTF8.GetString(input).Replace(LoneSurrogate, '\uD800');

    public static byte[] Bytes(byte[] input, Random random)
    {
        if (input.Length == 0)
        {
            return [(byte)random.Next()];
        }

        var at = random.Next(input.Length);
        var end = Math.Min(input.Length, at + 1 + random.Next(1 << random.Next(6)));
        byte[] Overwritten(params byte[] bytes) => [.. input[..at], .. bytes, .. input[Math.Min(input.Length, at + bytes.Length)..]];
        return random.Next(12) switch
        {
            0 => input[..at],
            1 => [.. input[..at], .. input[end..]],
            2 => [.. input[..at], .. Repeat(input[at..end], random.Repeats(end - at)), .. input[end..]],
            3 => [.. input[..at], .. random.Pick(OddBytes), .. input[at..]],
            4 or 5 => Overwritten(random.Pick(OddBytes)),
            6 => Overwritten((byte)(input[at] + random.Next(-4, 5))),
            7 => Overwritten((byte)random.Next()),
            _ => Overwritten((byte)(input[at] ^ (1 << random.Next(8)))),
        };
    }

    /// <summary>Changes words, numbers and marks, borrowing from the seeds, and now and then breaks the UTF-8.</summary>
    public static Mutator Text(IReadOnlyList<byte[]> seeds) => (input, random) => random.Next(10) == 0
        ? Bytes(input, random)
        : Encoding.UTF8.GetBytes(Text(Encoding.UTF8.GetString(input), Encoding.UTF8.GetString(random.Pick(seeds)), random));

    /// <summary>As <see cref="Text(IReadOnlyList{byte[]})"/>, and now and then saved in another encoding.</summary>
    public static Mutator SavedText(IReadOnlyList<byte[]> seeds) => (input, random) => random.Next(12) > 0
        ? Text(seeds)(input, random)
        : random.Pick([Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.UTF32, Encoding.UTF8, Encoding.Latin1]) is var encoding
            && random.Next(2) == 0
            ? [.. encoding.Preamble, .. Encoding.Convert(Encoding.UTF8, encoding, input)]
            : Encoding.Convert(Encoding.UTF8, encoding, input);

    public static string Text(string text, string donor, Random random)
    {
        var (token, borrowed) = (TokenOf(text, random), TokenOf(donor, random));
        var (before, after) = (text[..token.Start], text[token.End..]);
        var at = random.Next(token.Start.Value, token.End.Value + 1);
        var stretch = text[token.Start..Math.Min(text.Length, token.End.Value + random.Next(1 << random.Next(7)))];
        return random.Next(12) switch
        {
            0 => before + after,
            1 => before + donor[borrowed.Start..],
            2 => before + donor[borrowed] + after,
            3 => before + random.OddNumber() + after,
            4 => before + string.Concat(Enumerable.Repeat(stretch, random.Repeats(stretch.Length))) + text[token.Start..],
            5 => text.Insert(at, random.Pick(OddTexts)),
            6 => before + random.Pick(OddTexts) + after,
            7 => text.Remove(at, Math.Min(text.Length - at, 1 << random.Next(8))),
            8 => text.Insert(at, $"{(char)random.Next('0', 'z')}"),
            _ when at == text.Length => text + text,
            _ => text[..at] + (char.IsAsciiDigit(text[at]) ? (char)random.Next('0', '9' + 1) : (char)random.Next('A', 'z'))
                + text[(at + 1)..],
        };
    }

    /// <summary>Changes the text of one entry and packs it again, since the packed bytes fail their checks at any change.</summary>
    public static byte[] Zip(byte[] input, Random random)
    {
        if (random.Next(8) == 0 || !Expect.Passes<SystemException, List<(string Name, string Text)>>(() => Unpack(input), out var entries)
            || entries is [])
        {
            return Bytes(input, random);
        }

        var (chosen, packed) = (Math.Min(random.Next(2 * entries.Count), entries.Count - 1), new MemoryStream());
        using (var zip = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            foreach (var (index, (name, text)) in entries.Index())
            {
                var entry = zip.CreateEntry(name, CompressionLevel.NoCompression);
                entry.LastWriteTime = new(2026, 1, 1, 0, 0, 0, TimeSpan.Zero);
                using var stream = entry.Open();
                stream.Write(Encoding.UTF8.GetBytes(index == chosen ? Xml(text, random) : text));
            }
        }

        return packed.ToArray();
    }

    private static string Xml(string text, Random random)
    {
        if (random.Next(4) == 0 || XmlPart().Matches(text) is not { Count: > 0 } parts)
        {
            return Text(text, text, random);
        }

        var part = random.Pick(parts);
        var changed = part.Value[0] == '<'
            ? string.Concat(Enumerable.Repeat(part.Value, random.Next(3) == 0 ? 0 : random.Repeats(part.Length)))
            : Text(part.Value, random.Pick(parts).Value, random);
        return text[..part.Index] + changed + text[(part.Index + part.Length)..];
    }

    private static List<(string, string)> Unpack(byte[] input)
    {
        using var zip = new ZipArchive(new MemoryStream(input));
        return [.. zip.Entries.Where(entry => entry.FullName != "")
            .Select(entry => (entry.FullName, new StreamReader(entry.Open()).ReadToEnd()))];
    }

    private static IEnumerable<byte> Repeat(byte[] bytes, int times) => Enumerable.Repeat(bytes, times).SelectMany(each => each);

    /// <summary>A run of digits, a run of letters, or one other character.</summary>
    private static Range TokenOf(string text, Random random)
    {
        if (text == "")
        {
            return 0..0;
        }

        var start = random.Next(text.Length);
        var end = start + 1;
        Func<char, bool> belongs =
            char.IsAsciiDigit(text[start]) ? char.IsAsciiDigit : char.IsLetter(text[start]) ? char.IsLetter : _ => false;
        while (start > 0 && belongs(text[start - 1]))
        {
            start--;
        }

        while (end < text.Length && belongs(text[end]))
        {
            end++;
        }

        return start..end;
    }

    // An empty element, an attribute's value, or an element's text.
    [GeneratedRegex("<[^<>]*/>|(?<==')[^']+|(?<=>)[^<]+")]
    private static partial Regex XmlPart();
}
