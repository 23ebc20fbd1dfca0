namespace EdgeAgent.Campaign.Tests;

/// <summary>Makes up evidence for one reader. Reads are numbered from 1 in the order of sending, a millisecond apart.</summary>
internal sealed class Story
{
    public const string Reads = "reads";
    public const string Events = "events";

    private readonly List<Connection> _connections = [new(Run: 0)];
    private readonly List<AgentRun> _runs = [];
    private readonly List<BusySample> _samples = [];
    private readonly Dictionary<string, long> _lastSeqs = new() { [Reads] = 0, [Events] = 0 };
    private TimeSpan _now;
    private TimeSpan _busy;
    private int _sentCount;

    /// <summary>Every item that is committed goes here. A test may change it afterwards.</summary>
    public List<Item> FirstBroker { get; } = [];

    public List<Item> SecondBroker { get; } = [];

    public long DiscardedCount { get; init; }

    /// <summary>Reads from this number on cannot be told apart.</summary>
    public int AlikeFrom { get; init; } = int.MaxValue;

    /// <summary>The reader sends reads, and nothing more is heard of them.</summary>
    public Story Lose(int count)
    {
        for (var end = _sentCount + count; _sentCount < end; Wait(1))
        {
            _connections[^1].Reads.Add(new SentRead(ReadNumbered(++_sentCount), _now));
        }

        return this;
    }

    /// <summary>The reader sends reads, which are committed and delivered.</summary>
    public Story Deliver(int count)
    {
        for (var done = 0; done < count; done++)
        {
            Lose(1);
            FirstBroker.Add(new Item(Reads, "stream", ++_lastSeqs[Reads], _sentCount) { Read = ReadNumbered(_sentCount) });
        }

        return this;
    }

    public Story Announce(Gap gap)
    {
        FirstBroker.Add(new Item(Events, "stream", ++_lastSeqs[Events], 0) { Gap = gap });
        return this;
    }

    public Story Wait(int ms, bool busy = false)
    {
        _samples.Add(Sample());
        _now += TimeSpan.FromMilliseconds(ms);
        _busy += TimeSpan.FromMilliseconds(busy ? ms : 0);
        return this;
    }

    public Story Reconnect()
    {
        _connections[^1].ClosedAt = _now;
        _connections.Add(new Connection(_runs.Count));
        return this;
    }

    public Story End(Ending ending, params Item[] stored)
    {
        _runs.Add(new AgentRun(ending, [.. _samples, Sample()], new Committed(new(_lastSeqs), [.. stored])));
        return Reconnect();
    }

    public Story Crash() => End(Ending.Killed).Announce(new Gap("unclean-stop"));

    public Verdict Check()
    {
        End(Ending.Stopped);
        var reader = new ReaderRecord("door", Reads, _connections, _sentCount, DiscardedCount);
        return Reconciler.Check(new Evidence(Events, [reader], [FirstBroker, SecondBroker], _runs));
    }

    private BusySample Sample() => new(_now, Processor: _busy / 2, Disk: _busy / 2);

    private Read ReadNumbered(int number) => new(new ReadId("3034", Math.Min(number, AlikeFrom)), Antenna: 1, RssiDbm: -50);
}
