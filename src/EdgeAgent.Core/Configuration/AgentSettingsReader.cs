using EdgeAgent.Core.Commissioning;
using EdgeAgent.Core.Outbox;
using EdgeAgent.Core.Presence;

namespace EdgeAgent.Core.Configuration;

/// <summary>Turns the configuration tree into settings, or into a list of everything that is wrong with it.</summary>
internal static class AgentSettingsReader
{
    public const string SectionName = "EdgeAgent";

    /// <exception cref="ConfigurationException">Anything is wrong.</exception>
    public static AgentSettings Read(Setting root, string defaultDirectory)
    {
        root["$schema"].Ignore();
        ReadLogging(root["Logging"]);
        var agent = root[SectionName];
        var name = TopicName.Read(agent["Name"]) ?? TopicName.From(Environment.MachineName);
        var prefixes = CompanyPrefixReader.ReadList(agent["CompanyPrefixes"]);
        var prefixTable = CompanyPrefixReader.ReadTable(agent["CompanyPrefixTable"]).WithPrefixes(prefixes);
        var readers = ReaderSettingsReader.ReadAll(agent["Readers"], prefixTable);
        var listener = ReaderLinkReader.ReadListener(agent["Listener"]);
        var settings = new AgentSettings
        {
            Name = name,
            DataDirectory = agent["DataDirectory"].FullPath() ?? Path.Combine(defaultDirectory, "data"),
            Readers = readers,
            Listener = listener,
            Reads = ReadReads(agent["Reads"]),
            CompanyPrefixes = prefixes,
            CompanyPrefixTable = prefixTable,
            Outbox = ReadOutbox(agent["Outbox"]),
            Mqtt = MqttSettingsReader.Read(agent["Mqtt"], name, readers.Select(reader => reader.Name)),
            Http = HttpSettings.Read(agent["Http"]),
            Commissioning = CommissioningSettings.Read(agent),
            Notices = [.. Notices(agent, readers)],
        };
        settings = settings with { Tracking = TrackingSettings.Read(agent, settings) };
        root.ReportUnknownKeys();
        return root.Problems.Count == 0 ? settings : throw new ConfigurationException(root.Problems);
    }

    private static ReadSettings ReadReads(Setting reads) => new()
    {
        Enabled = reads["Enabled"].Flag() ?? true,
        Format = reads["Format"].OneOf("Batch", "Single", "Impinj", "Zebra") switch
        {
            "Single" => TopicFormat.SingleRead,
            "Impinj" => TopicFormat.ImpinjRead,
            "Zebra" => TopicFormat.ZebraRead,
            _ => TopicFormat.Reads,
        },
        RepeatWindow = reads["RepeatWindow"].Duration(TimeSpan.Zero, TimeSpan.FromDays(1)) ?? new ReadSettings().RepeatWindow,
    };

    private static OutboxSettings ReadOutbox(Setting outbox)
    {
        var defaults = new OutboxSettings();
        return new OutboxSettings
        {
            MaxSizeBytes = outbox["MaxSizeMiB"].Integer(1, 1024 * 1024) * OutboxSettings.BytesPerMiB ?? defaults.MaxSizeBytes,
            CommitInterval = outbox["CommitInterval"].Duration(TimeSpan.Zero, TimeSpan.FromSeconds(10)) ?? defaults.CommitInterval,
        };
    }

    // .NET reads this section itself, and would throw at the first level that it does not know.
    private static void ReadLogging(Setting logging)
    {
        foreach (var level in logging.Descendants()
            .Where(setting => setting.Path.Contains(":LogLevel:", StringComparison.OrdinalIgnoreCase)))
        {
            level.OneOf("Trace", "Debug", "Information", "Warning", "Error", "Critical", "None");
        }

        logging.Ignore();
    }

    private static IEnumerable<string> Notices(Setting agent, IReadOnlyList<ReaderSettings> readers)
    {
        if (readers.Any(reader => reader.DialsIn) && !agent["Listener"]["Address"].IsSet)
        {
            yield return "A reader without Host is expected to dial in, but can reach the agent only from this machine. "
                + $"Set {agent["Listener"]["Address"].Path}.";
        }

        // The embedded broker acknowledges what nobody has subscribed to, so reads that were meant for another would be gone.
        var mqtt = agent["Mqtt"];
        if (!mqtt["Brokers"].IsSet && Array.Find(["Preset", "UserName"], key => mqtt[key].IsSet) is { } forAnotherBroker)
        {
            yield return $"{mqtt[forAnotherBroker].Path} is set, but {mqtt["Brokers"].Path} is empty: "
                + "everything goes to the embedded broker, which asks for no password and passes nothing on to another.";
        }

        if (!agent["Readers"].IsSet)
        {
            yield return $"{agent["Readers"].Path} is empty: the agent will only deliver what its outbox already holds.";
        }
    }
}
