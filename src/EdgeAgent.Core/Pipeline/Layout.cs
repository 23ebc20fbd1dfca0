using EdgeAgent.Core.Configuration;
using EdgeAgent.Core.Filters;
using EdgeAgent.Core.Portals;
using EdgeAgent.Core.Presence;
using EdgeAgent.Core.Queues;

namespace EdgeAgent.Core.Pipeline;

/// <summary>
/// The site's readers, antennas and zones. Each keeps its identity for as long as the agent runs, whatever the settings become.
/// </summary>
internal sealed class Layout(Wakeup consumer)
{
    // A queue's size bounds one reader's rate (the `throughput` benchmark), and their sum a large site's memory (`many-readers`).
    private const int InputBytes = 128 * 1024;
    private const int ReadersWithFullInput = 16;

    private readonly List<Source> _sources = [];
    private readonly List<Zone> _zones = [];
    private volatile Antenna[] _antennas = [];
    private TrackingSettings _tracking = new();
    private IReadOnlyList<Portal> _portals = [];

    /// <summary>Those of the settings, in their order.</summary>
    public Source[] Readers { get; private set; } = [];

    /// <summary>By their ids. For any thread.</summary>
    public Antenna[] Antennas => _antennas;

    /// <summary>By their ids.</summary>
    public List<Zone> Zones => _zones;

    public bool HasSeveralZones { get; private set; }

    public Source SourceNamed(string name)
    {
        if (_sources.Find(source => source.Name == name) is not { } found)
        {
            var queue = new RecordRing(_sources.Count < ReadersWithFullInput ? InputBytes : InputBytes / 2, consumer);
            _sources.Add(found = new Source(name, new ReaderInput(queue), CreateAntenna));
        }

        return found;
    }

    public Zone ZoneNamed(string name)
    {
        foreach (var zone in _zones)
        {
            if (zone.Name == name)
            {
                return zone;
            }
        }

        _zones.Add(new Zone(checked((ushort)_zones.Count), name));
        _zones[^1].Configure(_tracking);
        return _zones[^1];
    }

    public void Configure(AgentSettings settings, IReadOnlyList<Portal> portals)
    {
        (_tracking, _portals) = (settings.Tracking, portals);
        Readers = [.. settings.Readers.Select(reader => SourceNamed(reader.Name))];
        HasSeveralZones = _tracking.ZoneNames(settings.Readers).Count() > 1;
        foreach (var source in _sources)
        {
            var index = Array.IndexOf(Readers, source);
            source.Configure(index, index < 0 ? null : settings.Readers[index]);
        }

        _zones.ForEach(zone => zone.Configure(_tracking));
        Array.ForEach(_antennas, Route);
    }

    public void Advance(long nowMs)
    {
        foreach (var source in _sources)
        {
            source.Advance(nowMs);
        }
    }

    private Antenna CreateAntenna(Source source, int port)
    {
        var antenna = new Antenna(checked((ushort)_antennas.Length), source, port, ZoneNamed(_tracking.ZoneOf(source.Name, port)));
        Route(antenna);
        _antennas = [.. _antennas, antenna];
        return antenna;
    }

    private void Route(Antenna antenna)
    {
        var (reader, port) = (antenna.Source.Name, antenna.Port);
        antenna.Zone = ZoneNamed(_tracking.ZoneOf(reader, port));
        antenna.Gate = new ReadGate(
            antenna.Source.Settings?.Selection ?? TagSelection.Everything,
            [.. _tracking.Filters.Where(filter => filter.AppliesTo(reader, port))]);
        antenna.Portals =
            [.. from portal in _portals let side = portal.Settings.SideOf(reader, port) where side is not null select (portal, side.Value)];
    }
}
