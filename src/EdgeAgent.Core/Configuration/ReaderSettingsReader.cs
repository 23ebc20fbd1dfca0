using EdgeAgent.TagData;

namespace EdgeAgent.Core.Configuration;

internal static class ReaderSettingsReader
{
    public static IReadOnlyList<ReaderSettings> ReadAll(Setting list, CompanyPrefixTable prefixTable)
    {
        var readers = new List<ReaderSettings>();
        var (byIdentity, names) = (new Dictionary<string, ReaderSettings>(), new HashSet<string>());
        foreach (var setting in list.Items())
        {
            if (Read(setting, prefixTable) is not { } reader)
            {
                continue;
            }

            if (byIdentity.TryGetValue(Identity(reader), out var twin))
            {
                setting.Report($"has the same {(reader.DialsIn ? "ReaderId" : "Host and Port")} as reader \"{twin.Name}\". "
                    + "A reader takes one client, so list it once.");
            }
            else if (names.Contains(reader.Name))
            {
                setting["Name"].Report($"another reader is also called \"{reader.Name}\". Give each its own name.");
            }

            readers.Add(reader);
            byIdentity.TryAdd(Identity(reader), reader);
            names.Add(reader.Name);
        }

        return readers;
    }

    /// <summary>Null if it does not even say which reader is meant.</summary>
    public static ReaderSettings? Read(Setting reader, CompanyPrefixTable prefixTable)
    {
        var name = TopicName.Read(reader["Name"]);
        var selection = TagSelectionReader.Read(reader["Select"], prefixTable);
        var options = ReaderRadioReader.Read(reader, ReaderLinkReader.Read(reader)) with { Masks = selection.Masks };
        foreach (var problem in options.Validate().Where(problem => problem.Option != nameof(options.Host)))
        {
            problem.Option.Split(':').Aggregate(reader, (parent, key) => parent[key]).Report(problem.Message);
        }

        var dialsIn = options.ReaderId is not null && !reader["Host"].IsSet;
        foreach (var key in ((string[])["Port", "Tls"]).Where(key => dialsIn && reader[key].IsSet))
        {
            reader[key].Report($"has no effect without Host. For a reader that dials in, set EdgeAgent:Listener:{key}.");
        }

        var label = options.Port is 5084 or 5085 ? options.Host : $"{options.Host}-{options.Port}";
        return options.Host.Length == 0 ? null : new ReaderSettings(name
            ?? TopicName.From(label), options)
        { DialsIn = dialsIn, Selection = selection };
    }

    private static string Identity(ReaderSettings reader) => reader.DialsIn
        ? ShortReaderId(string.Concat(reader.Options.ReaderId!.Where(char.IsAsciiHexDigit)).ToUpperInvariant())
        : $"{reader.Options.Host.ToUpperInvariant()} {reader.Options.Port}";

    // A MAC address is also written widened to eight bytes.
    private static string ShortReaderId(string hex) => hex.Length == 16 && hex[6..10] is "FFFF" or "FFFE" ? hex.Remove(6, 4) : hex;
}
