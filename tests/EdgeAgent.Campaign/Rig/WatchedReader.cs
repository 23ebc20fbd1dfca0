using EdgeAgent.Campaign.Checks;
using EdgeAgent.Simulator;

namespace EdgeAgent.Campaign.Rig;

/// <summary>A simulated reader behind a link that notes what it sends. Its oldest tags keep leaving, and new ones keep coming.</summary>
internal sealed class WatchedReader : IAsyncDisposable
{
    public const int NewTagsPerSecond = 10;

    private const int TagsPerTurn = NewTagsPerSecond / 2;
    private static readonly TimeSpan TurnInterval = TimeSpan.FromSeconds(0.5);

    private readonly List<Connection> _connections = [];
    private readonly SimulatedReader _simulator;
    private readonly PeriodicTimer _turns = new(TurnInterval);
    private readonly Task _turning;
    private readonly int _number;
    private readonly int _tagsInField;
    private long _lostInReboots;

    public WatchedReader(int number, ReaderProfile profile, int seed, int readsPerSecond, Func<int> currentRun)
    {
        // A simulator that has fallen behind gives up to a second's reads the same time. With more tags than that, they still differ.
        (_number, Name, _tagsInField) = (number, $"door-{number}", readsPerSecond + 50);
        _simulator = SimulatedReader.Start(new SimulatorOptions
        {
            Scenario = new Scenario { Seed = seed, Profile = profile, ReadsPerSecond = readsPerSecond, Tags = [Tags(0, _tagsInField)] },
        });
        Link = new LinkProxy(_simulator.Port, () =>
        {
            _connections.Add(new Connection(currentRun()));
            return new ReportTap(_connections[^1]);
        });
        _turning = TurnOverTagsAsync();
    }

    public string Name { get; }

    public string Topic => $"rfid/{Site.AgentName}/reads/{Name}";

    public LinkProxy Link { get; }

    public bool HasClient => _simulator.HasClient;

    public void Reboot(TimeSpan duration)
    {
        var lostBefore = _simulator.ReadsLost;
        _simulator.Trigger(new ScenarioEvent(ScenarioAction.Reboot) { Duration = duration });
        _lostInReboots += _simulator.ReadsLost - lostBefore;
    }

    /// <summary>Once the agent has gone for good.</summary>
    public async Task<ReaderRecord> RecordAsync()
    {
        await Wait.UntilAsync(() => !Link.IsInUse);
        return new ReaderRecord(Name, Topic, _connections, _simulator.ReadsSent, _simulator.ReadsLost - _lostInReboots);
    }

    public async ValueTask DisposeAsync()
    {
        _turns.Dispose();
        await _turning;
        await Link.DisposeAsync();
        await _simulator.DisposeAsync();
    }

    private TagGroup Tags(int firstSerial, int count) =>
        new() { Uri = $"urn:epc:tag:sgtin-96:1.0614141.10734{_number}.{firstSerial}", Count = count, Antennas = [1, 2] };

    private async Task TurnOverTagsAsync()
    {
        for (var oldest = 0; await _turns.WaitForNextTickAsync();)
        {
            _simulator.Tags.Add(Tags(oldest + _tagsInField, TagsPerTurn));
            for (var end = oldest + TagsPerTurn; oldest < end; oldest++)
            {
                _simulator.Tags.Leave(oldest);
            }
        }
    }
}
