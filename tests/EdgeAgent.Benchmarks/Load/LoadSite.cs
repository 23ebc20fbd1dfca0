using System.Diagnostics;
using System.Globalization;
using EdgeAgent.TestSupport;
using EdgeAgent.TestSupport.Mqtt;

namespace EdgeAgent.Benchmarks.Load;

/// <summary>What the agent's process has used so far.</summary>
internal readonly record struct Usage(TimeSpan Cpu, double ResidentMb, double PeakMb, long DiskBytesWritten);

/// <summary>Readers, the agent as a process of its own, Mosquitto and a subscriber. Every read is published.</summary>
internal sealed class LoadSite : IAsyncDisposable
{
    public const int WideBrokerWindow = 1000;

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    private readonly TempDirectory _directory = new();
    private readonly Mosquitto _broker;
    private readonly int _httpPort = Loopback.FreePort();
    private readonly HttpClient _http = new();
    private BareSubscriber? _subscriber;
    private ChildProcess? _agent;

    public LoadSite(int readers, int tagsPerReader, int brokerWindow = WideBrokerWindow)
    {
        _broker = new Mosquitto($"max_inflight_messages {brokerWindow}");
        Readers = [.. Enumerable.Range(0, readers).Select(number => new LoadReader(number, tagsPerReader))];
        Receipts = new Receipts(readers);
    }

    public LoadReader[] Readers { get; }

    public Receipts Receipts { get; private set; }

    public int BrokerPort => _broker.Port;

    public long ReadsSent => Readers.Sum(reader => reader.ReadsSent);

    public ChildProcess Agent => _agent ?? throw new InvalidOperationException("The agent is not running.");

    public TimeSpan BrokerCpu => UsageOf(_broker.Process.Id).Cpu;

    public Usage Usage => UsageOf(Agent.Id);

    /// <param name="settings">Overrides without the section's name, such as Presence:Enabled=false.</param>
    public async Task StartAgentAsync(params string[] settings)
    {
        var readers = Readers.Select((reader, number) => $$"""{ "Name": "r{{number}}", "Host": "127.0.0.1", "Port": {{reader.Port}} }""");
        var configuration = _directory.Write("config.json", $$"""
            { "EdgeAgent": { "Name": "bench", "Readers": [{{string.Join(',', readers)}}], "Reads": { "RepeatWindow": "00:00:00" },
                             "Mqtt": { "Brokers": ["{{_broker.Address}}"] }, "Http": { "Url": "http://127.0.0.1:{{_httpPort}}" } } }
            """);
        _agent = AgentProgram.Start(["run", "--config", configuration, .. settings.Select(setting => "--EdgeAgent:" + setting)]);
        await Wait.UntilAsync(() => Array.TrueForAll(Readers, reader => reader.IsReading), () => Agent.Error);
    }

    /// <summary>A running agent is held still meanwhile, so that it cannot deliver before the subscriber is there.</summary>
    public async Task StartBrokerAsync()
    {
        await (_agent?.SignalAsync("STOP") ?? Task.CompletedTask);
        await _broker.StartAsync();
        await SubscribeAsync(Receipts);
        await (_agent?.SignalAsync("CONT") ?? Task.CompletedTask);
    }

    public Task SubscribeAsync(Receipts receipts)
    {
        _subscriber?.Dispose();
        Receipts = receipts;
        return (_subscriber = new BareSubscriber(_broker.Port, receipts.Take)).Subscribed.WaitAsync(Patience);
    }

    /// <summary>As fast as the agent takes them.</summary>
    public Task FloodAsync(long readsPerReader) => OnThread(() =>
    {
        for (var left = readsPerReader; left > 0; left -= LoadReader.MaxReadsPerSend)
        {
            Array.ForEach(Readers, reader => reader.Send((int)Math.Min(left, LoadReader.MaxReadsPerSend)));
        }
    });

    /// <summary>
    /// Each reader writes what has fallen due every 5 ms, and they take turns over the milliseconds.
    /// <paramref name="sending"/> is told the reader, its count of reads with those about to be written, and the time.
    /// </summary>
    public Task SendSteadilyAsync(
        int readsPerSecond, Func<TimeSpan, bool> goesOn, Action<int, long, long>? sending = null) => OnThread(() =>
    {
        const int turns = 5;
        var (clock, sentBefore) = (Stopwatch.StartNew(), Array.ConvertAll(Readers, reader => reader.ReadsSent));
        for (var turn = 0L; goesOn(clock.Elapsed); turn++)
        {
            Thread.Sleep(clock.ElapsedMilliseconds < turn ? 1 : 0);
            for (var number = (int)(turn % turns); number < Readers.Length; number += turns)
            {
                var reader = Readers[number];
                var due = sentBefore[number] + (long)(clock.Elapsed.TotalSeconds * readsPerSecond) - reader.ReadsSent;
                if ((int)Math.Min(due, LoadReader.MaxReadsPerSend) is > 0 and var count)
                {
                    sending?.Invoke(number, reader.ReadsSent + count, Stopwatch.GetTimestamp());
                    reader.Send(count);
                }
            }
        }
    });

    public Task ReceiveAsync(long reads) => UntilAsync(() => Task.FromResult(Receipts.Reads >= reads));

    /// <summary>The sum of a metric's series. It throws if there is none.</summary>
    public async Task<double> MetricAsync(string name) =>
        (await _http.GetStringAsync(new Uri($"http://127.0.0.1:{_httpPort}/metrics"))).Split('\n')
        .Where(line => line.Split(' ', '{')[0] == name)
        .Select(line => double.Parse(line.Split(' ')[^1], CultureInfo.InvariantCulture))
        .Aggregate((sum, value) => sum + value);

    public async Task UntilAsync(Func<Task<bool>> condition)
    {
        for (var clock = Stopwatch.StartNew(); !await condition(); await Task.Delay(50))
        {
            if (_subscriber?.Ended.Exception is not null || clock.Elapsed > Patience)
            {
                throw new InvalidOperationException($"{Receipts.Reads:N0} reads arrived.\n{Agent.Error}", _subscriber?.Ended.Exception);
            }
        }
    }

    public async ValueTask DisposeAsync()
    {
        _agent?.Dispose();
        _subscriber?.Dispose();
        _http.Dispose();
        _broker.Dispose();
        await Task.WhenAll(Readers.Select(reader => reader.DisposeAsync().AsTask()));
        _directory.Dispose();
    }

    private static Task OnThread(Action work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private static Usage UsageOf(int processId)
    {
        using var process = Process.GetProcessById(processId);
        var written = File.ReadLines($"/proc/{processId}/io").Single(line => line.StartsWith("write_bytes", StringComparison.Ordinal));
        var bytesWritten = long.Parse(written.Split(' ')[1], null);
        return new(process.TotalProcessorTime, process.WorkingSet64 / 1e6, process.PeakWorkingSet64 / 1e6, bytesWritten);
    }
}
