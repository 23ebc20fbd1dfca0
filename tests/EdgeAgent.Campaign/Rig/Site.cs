using EdgeAgent.Campaign.Checks;
using EdgeAgent.Simulator;

namespace EdgeAgent.Campaign.Rig;

/// <summary>What the campaign changes in the agent's configuration.</summary>
internal sealed record SiteSettings(int PowerDbm = 30, int DepartAfterSeconds = 2, bool HasSecondReader = true);

/// <summary>Two readers, one agent and two brokers, with a link that can stall between each and the agent.</summary>
internal sealed class Site : IAsyncDisposable
{
    public const string AgentName = "dock";
    public const string EventsTopic = $"rfid/{AgentName}/events";

    // Reconnecting backs off to 15 s, and the machine may be busy.
    private static readonly TimeSpan RecoveryLimit = TimeSpan.FromMinutes(2);

    private readonly TempDirectory _directory;
    private readonly int _httpPort = Loopback.FreePort();

    private Site(TempDirectory directory, Shim shim, int seed, int readsPerSecond)
    {
        (_directory, Shim) = (directory, shim);
        Agent = new AgentRunner(directory.PathOf("config.json"), DataDirectory, shim);
        Readers =
        [
            new(1, ReaderProfile.Standard, seed, readsPerSecond, () => Agent.CurrentRun),
            new(2, ReaderProfile.ImpinjR420, seed + 1, readsPerSecond, () => Agent.CurrentRun),
        ];
        Directory.CreateDirectory(DataDirectory);
        Configure(new SiteSettings());
    }

    public AgentRunner Agent { get; }

    public Shim Shim { get; }

    public IReadOnlyList<WatchedReader> Readers { get; }

    public IReadOnlyList<WatchedBroker> Brokers { get; } = [new(), new()];

    public SiteSettings Settings { get; private set; } = new();

    public string DataDirectory => _directory.PathOf("data");

    /// <summary>Returns once reads are arriving. A busy site fills the agent's queues within seconds when the disk hangs.</summary>
    public static async Task<Site> StartAsync(int seed, bool isBusy = false)
    {
        Shim.RequireTools();
        Array.ForEach(["mosquitto", "mosquitto_sub", "mosquitto_pub"], tool => Require.Tool(tool));
        var directory = new TempDirectory();
        var shim = await Shim.CreateAsync(directory.PathOf("shim"), directory.PathOf("data"));
        var site = new Site(directory, shim, seed, readsPerSecond: isBusy ? 2500 : 300);
        try
        {
            await Task.WhenAll(site.Brokers.Select(broker => broker.StartAsync()));
            site.Agent.Start();
            await site.RecoverAsync();
            return site;
        }
        catch
        {
            await site.DisposeAsync();
            throw;
        }
    }

    // Short timeouts, so that a stall of a second or two is noticed. Every read is published, so that each can be accounted for.
    public void Configure(SiteSettings settings)
    {
        Settings = settings;
        var brokers = Brokers.Select(broker => $"\"mqtt://127.0.0.1:{broker.Link.Port}\"");
        var readers = Readers.Take(settings.HasSecondReader ? 2 : 1).Select(reader => $$"""
            { "Name": "{{reader.Name}}", "Host": "127.0.0.1", "Port": {{reader.Link.Port}},
              "KeepaliveInterval": "00:00:00.300", "PowerDbm": {{settings.PowerDbm}} }
            """);
        var draft = _directory.Write("config.new", $$"""
            { "EdgeAgent": {
                "Name": "{{AgentName}}",
                "Readers": [{{string.Join(',', readers)}}],
                "Reads": { "RepeatWindow": "00:00:00" },
                "Presence": { "DepartAfter": "{{TimeSpan.FromSeconds(settings.DepartAfterSeconds)}}" },
                "Mqtt": { "Brokers": [{{string.Join(',', brokers)}}], "AckTimeout": "00:00:01" },
                "Http": { "Url": "http://127.0.0.1:{{_httpPort}}" } } }
            """);

        // In one step, so that an agent which is starting never finds half a file.
        File.Move(draft, _directory.PathOf("config.json"), overwrite: true);
    }

    /// <summary>Waits until a read that each reader makes from now on has reached a subscriber.</summary>
    /// <exception cref="TimeoutException">The agent did not recover.</exception>
    public async Task RecoverAsync()
    {
        var nowMs = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();
        bool Flows(WatchedReader reader) => NewestReads(reader).Any(item => item.Read!.Value.Id.ReaderUnixMs > nowMs);
        if (!await Moment.UntilAsync(() => Readers.All(Flows), RecoveryLimit))
        {
            var silent = string.Join(" and ", Readers.Where(reader => !Flows(reader)).Select(reader => reader.Name));
            throw new TimeoutException($"Nothing new from {silent} for {RecoveryLimit.TotalSeconds} s.\n{Agent.CurrentLog}");
        }
    }

    public List<Item> NewestReads(WatchedReader reader) => [.. Brokers.Select(broker => broker.NewestRead(reader.Topic)).OfType<Item>()];

    /// <summary>Lets the agent catch up, stops it, and gathers what everyone saw.</summary>
    public async Task<Evidence> FinishAsync()
    {
        await RecoverAsync();
        await Agent.EndAsync(kills: false);
        return new Evidence(
            EventsTopic,
            await Task.WhenAll(Readers.Select(reader => reader.RecordAsync())),
            await Task.WhenAll(Brokers.Select(async broker =>
            {
                await Wait.UntilAsync(() => !broker.Link.IsInUse);
                return await broker.RecordAsync();
            })),
            Agent.Runs);
    }

    public async ValueTask DisposeAsync()
    {
        await Agent.DisposeAsync();
        foreach (var part in Readers.Concat<IAsyncDisposable>(Brokers))
        {
            await part.DisposeAsync();
        }

        Shim.Dispose();
        _directory.Dispose();
    }
}
