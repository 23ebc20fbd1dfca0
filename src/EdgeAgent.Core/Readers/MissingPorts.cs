using EdgeAgent.Core.Presence;
using EdgeAgent.Llrp;

namespace EdgeAgent.Core.Readers;

/// <summary>Settings that name a port which the reader lacks. They would never apply, and only the reader can tell.</summary>
internal static class MissingPorts
{
    public static IEnumerable<string> Warnings(TrackingSettings tracking, string reader, ReaderInfo info)
    {
        IEnumerable<int> PortsOf(IEnumerable<AntennaName> names) =>
            names.Where(name => name.Reader == reader).Select(name => name.Port).OfType<int>();

        // A reader that lists no antennas has not said how many it has.
        var antennas = info.Antennas.Select(antenna => antenna.Antenna).DefaultIfEmpty(int.MaxValue).Max();
        var (inputs, outputs) = (info.Capabilities.GpiCount, info.Capabilities.GpoCount);
        return
        [
            .. Beyond("A filter", "antenna", antennas, PortsOf(tracking.Filters.SelectMany(filter => filter.Antennas))),
            .. tracking.Zones.SelectMany(zone => Beyond($"Zone {zone.Name}", "antenna", antennas, PortsOf(zone.Antennas))),
            .. tracking.Portals.SelectMany(portal =>
                Beyond($"Portal {portal.Name}", "antenna", antennas, PortsOf([.. portal.Outside, .. portal.Inside]))),
            .. tracking.Portals.SelectMany(portal => Beyond(
                $"Portal {portal.Name}", "input", inputs, portal.Barriers.Where(beam => beam.Reader == reader).Select(beam => beam.Port))),
            .. Beyond(
                "A rule in Outputs", "output", outputs, tracking.Outputs.Where(rule => rule.Reader == reader).Select(rule => rule.Port)),
        ];
    }

    private static IEnumerable<string> Beyond(string user, string kind, int count, IEnumerable<int> ports) =>
        ports.Where(port => port > count).Distinct().Select(port =>
            $"{user} names {kind} {port}, but this reader " + (count == 0 ? $"states no {kind}s." : $"has {kind}s 1 to {count}."));
}
