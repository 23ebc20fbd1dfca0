using EdgeAgent.Core.Configuration;
using EdgeAgent.Core.Epcis;
using EdgeAgent.Core.Filters;
using EdgeAgent.Core.Outputs;
using EdgeAgent.Core.Portals;

namespace EdgeAgent.Core.Presence;

/// <summary>The sections that turn reads into events.</summary>
internal sealed record TrackingSettings
{
    public IReadOnlyList<FilterSettings> Filters { get; init; } = [];

    public PresenceSettings Presence { get; init; } = new();

    public IReadOnlyList<ZoneSettings> Zones { get; init; } = [];

    public IReadOnlyList<PortalSettings> Portals { get; init; } = [];

    public IReadOnlyList<OutputRule> Outputs { get; init; } = [];

    /// <summary>Reads the sections under the agent's. <paramref name="soFar"/> has the readers and the company prefixes.</summary>
    public static TrackingSettings Read(Setting agent, AgentSettings soFar)
    {
        var tracking = new TrackingSettings
        {
            Filters = [.. agent["Filters"].Items().Select(filter => FilterSettings.Read(filter, soFar))],
            Presence = PresenceSettings.Read(agent["Presence"]),
            Zones = ZoneSettings.ReadAll(agent["Zones"], soFar.Readers),
            Portals = PortalSettings.ReadAll(agent["Portals"], soFar.Readers),
        };
        if (!soFar.Reads.Enabled && !tracking.Presence.Enabled && tracking.Portals.Count == 0)
        {
            agent["Presence"]["Enabled"].Report(
                "is off, as is Reads:Enabled, and there is no portal: no tag would ever be published. Turn one on.");
        }

        foreach (var (setting, zone) in agent["Zones"].Items().Zip(tracking.Zones))
        {
            if (zone.Epcis is not null && !tracking.Presence.Enabled)
            {
                setting["Epcis"].Report("would give no event, as Presence:Enabled is off. Turn that on, or this off.");
            }
        }

        return tracking with { Outputs = OutputRule.ReadAll(agent["Outputs"], soFar with { Tracking = tracking }) };
    }

    /// <summary>An antenna's own entry wins over its reader's. With neither, it is in a zone named after its reader.</summary>
    public string ZoneOf(string reader, int port) =>
        (Zones.FirstOrDefault(zone => zone.Antennas.Contains(new AntennaName(reader, port)))
            ?? Zones.FirstOrDefault(zone => zone.Antennas.Contains(new AntennaName(reader))))?.Name ?? reader;

    /// <summary>The zones that a tag can be in.</summary>
    public IEnumerable<string> ZoneNames(IEnumerable<ReaderSettings> readers) => Zones.Select(zone => zone.Name)
        .Concat(
            from reader in readers
            from port in reader.Options.Antennas is { Count: > 0 } ports ? ports : [0]
            select ZoneOf(reader.Name, port))
        .Distinct();
}

internal sealed record PresenceSettings
{
    public const int MostTags = 50_000_000;

    public bool Enabled { get; init; } = true;

    /// <summary>With several zones, how long a new tag is listened to before its zone is chosen.</summary>
    public TimeSpan ArriveAfter { get; init; } = TimeSpan.FromSeconds(0.5);

    public TimeSpan MoveAfter { get; init; } = TimeSpan.FromSeconds(2);

    public TimeSpan DepartAfter { get; init; } = TimeSpan.FromSeconds(10);

    public double HysteresisDb { get; init; } = 6;

    public int MaxTags { get; init; } = 1_000_000;

    public static PresenceSettings Read(Setting presence)
    {
        var defaults = new PresenceSettings();
        return new PresenceSettings
        {
            Enabled = presence["Enabled"].Flag() ?? defaults.Enabled,
            ArriveAfter = presence["ArriveAfter"].Duration(TimeSpan.Zero, TimeSpan.FromMinutes(1)) ?? defaults.ArriveAfter,
            MoveAfter = presence["MoveAfter"].Duration(TimeSpan.Zero, TimeSpan.FromMinutes(1)) ?? defaults.MoveAfter,
            DepartAfter = ReadDepartAfter(presence) ?? defaults.DepartAfter,
            HysteresisDb = presence["HysteresisDb"].Number(0, 60) ?? defaults.HysteresisDb,
            MaxTags = presence["MaxTags"].Integer(1, MostTags) ?? defaults.MaxTags,
        };
    }

    public static TimeSpan? ReadDepartAfter(Setting parent) =>
        parent["DepartAfter"].Duration(TimeSpan.FromMilliseconds(1), TimeSpan.FromDays(30));
}

internal sealed record ZoneSettings(string Name, IReadOnlyList<AntennaName> Antennas)
{
    public TimeSpan? DepartAfter { get; init; }

    public EpcisContext? Epcis { get; init; }

    public static IReadOnlyList<ZoneSettings> ReadAll(Setting list, IReadOnlyList<ReaderSettings> readers)
    {
        var zones = new List<ZoneSettings>();
        foreach (var setting in list.Items())
        {
            var name = TopicName.Read(setting["Name"].Required("the zone a name"));
            var antennas = AntennaName.ReadList(setting["Antennas"].Required("a list such as [\"door-1\", \"door-2/1\"]"), readers);
            if (zones.Exists(other => other.Name == name))
            {
                setting["Name"].Report($"another zone is also called \"{name}\". List all its antennas in one entry.");
            }

            foreach (var antenna in antennas)
            {
                if (zones.Find(other => other.Antennas.Contains(antenna)) is { } owner)
                {
                    setting["Antennas"].Report($"{antenna} is already in zone \"{owner.Name}\". An antenna belongs to one zone.");
                }
            }

            zones.Add(new ZoneSettings(name ?? "", antennas)
            {
                DepartAfter = PresenceSettings.ReadDepartAfter(setting),
                Epcis = EpcisContext.Read(setting["Epcis"]),
            });
        }

        return zones;
    }
}
