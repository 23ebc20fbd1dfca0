using System.Text;
using System.Text.Json;

namespace EdgeAgent.Fuzz.Tests;

/// <summary>Changes one value or member of a JSON text, and mostly leaves it JSON.</summary>
internal static class MutateJson
{
    private static readonly string[] OddValues = ["null", "true", "false", "[]", "{}", "\"\"", "\" \"", "[null]", "[{}]", "\"\\ud800\""];

    public static Mutator From(IReadOnlyList<byte[]> seeds) => (input, random) =>
    {
        var donor = random.Pick(seeds);
        if (random.Next(10) == 0 || ValuesOf(input) is not [_, ..] values)
        {
            return Mutate.SavedText(seeds)(input, random);
        }

        var (value, borrowed) = (random.Pick(values), random.Pick(ValuesOf(donor)));
        var (text, member) =
            (Encoding.UTF8.GetString(input[value.Start..value.End]), Encoding.UTF8.GetString(input[value.Member..value.End]));
        var (other, otherMember) =
            (Encoding.UTF8.GetString(donor[borrowed.Start..borrowed.End]), Encoding.UTF8.GetString(donor[borrowed.Member..borrowed.End]));
        var depth = random.Repeats(2);
        byte[] Replaced(int start, string by) => [.. input[..start], .. Encoding.UTF8.GetBytes(by), .. input[value.End..]];
        return random.Next(14) switch
        {
            0 => Replaced(value.Start, random.Pick(OddValues)),
            1 => Replaced(value.Start, other),
            2 => Replaced(value.Start, new string('[', depth) + text + new string(']', depth)),
            3 => Replaced(value.Member, string.Join(',', Enumerable.Repeat(member, random.Repeats(member.Length)))),
            4 => Replaced(value.Member, $"{member},{otherMember}"),
            5 => Replaced(value.Member, otherMember),
            6 when value.Member < value.Start => Replaced(value.Member, $"{Changed(member.Split(':')[0], other, random)}:{text}"),
            _ when text[0] == '"' => Replaced(value.Start, Changed(text, other, random)),
            _ => Replaced(value.Start, random.Next(2) == 0 ? random.OddNumber() : $"{random.Next(1 << random.Next(12))}"),
        };
    };

    private static string Changed(string quoted, string donor, Random random) =>
        JsonSerializer.Serialize(Mutate.Text(quoted.Trim('"'), donor.Trim('"'), random));

    /// <summary>Where each value lies, and where its name starts if it has one. None if the text is no longer JSON.</summary>
    private static List<(int Member, int Start, int End)> ValuesOf(byte[] json)
    {
        List<(int, int, int)> values = [];
        var reader = new Utf8JsonReader(json, new JsonReaderOptions { CommentHandling = JsonCommentHandling.Skip });
        try
        {
            for (int? name = null; reader.Read();
                name = reader.TokenType == JsonTokenType.PropertyName ? (int)reader.TokenStartIndex : null)
            {
                if (reader.TokenType is not (JsonTokenType.PropertyName or JsonTokenType.EndObject or JsonTokenType.EndArray))
                {
                    var start = (int)reader.TokenStartIndex;
                    var skipping = reader;
                    skipping.Skip();
                    values.Add((name ?? start, start, (int)skipping.BytesConsumed));
                }
            }

            return values;
        }
        catch (JsonException)
        {
            return [];
        }
    }
}
