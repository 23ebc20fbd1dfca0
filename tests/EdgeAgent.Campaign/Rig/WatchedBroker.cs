using System.Text.Json;
using EdgeAgent.Campaign.Checks;
using EdgeAgent.TestSupport.Mqtt;

namespace EdgeAgent.Campaign.Rig;

/// <summary>
/// A Mosquitto with mosquitto_sub on it. The broker queues without limit and saves its sessions when it stops, and the subscriber's
/// session outlasts its connections, so whatever the broker acknowledges arrives.
/// </summary>
internal sealed class WatchedBroker : IAsyncDisposable
{
    private const string MarkerTopic = "rfid/marker";

    private readonly Mosquitto _mosquitto = new("persistence true", "max_inflight_messages 100");
    private readonly List<Item> _received = [];
    private readonly Dictionary<string, Item> _newestReads = [];
    private readonly Lock _lock = new();
    private ChildProcess? _subscriber;
    private bool _sawMarker;

    public WatchedBroker() => Link = new LinkProxy(_mosquitto.Port);

    public LinkProxy Link { get; }

    private string[] Address => ["-h", "127.0.0.1", "-p", $"{_mosquitto.Port}", "-q", "1"];

    public async Task StartAsync()
    {
        await _mosquitto.StartAsync();
        if (_subscriber is null)
        {
            _subscriber = new ChildProcess(Require.Tool("mosquitto_sub"), [.. Address, "-c", "-i", "subscriber", "-t", "rfid/#", "-v"]);
            await Wait.UntilAsync(() => _mosquitto.Process.Error.Contains("subscriber 1 rfid/#", StringComparison.Ordinal));
        }
    }

    public Task StopAsync() => _mosquitto.StopAsync();

    /// <summary>The read that arrived last on a topic.</summary>
    public Item? NewestRead(string topic)
    {
        lock (_lock)
        {
            TakeMessages();
            return _newestReads.GetValueOrDefault(topic);
        }
    }

    /// <summary>Every item in the order of arrival, once the subscriber has all that the broker has.</summary>
    public async Task<IReadOnlyList<Item>> RecordAsync()
    {
        await ChildProcess.RunAsync(Require.Tool("mosquitto_pub"), [.. Address, "-t", MarkerTopic, "-m", "{}"]);
        await Wait.UntilAsync(() => NewestRead(MarkerTopic) is null && _sawMarker, () => _subscriber!.Error);
        return _received;
    }

    public async ValueTask DisposeAsync()
    {
        _subscriber?.Dispose();
        await Link.DisposeAsync();
        _mosquitto.Dispose();
    }

    private void TakeMessages()
    {
        while (_subscriber!.TryTakeOutputLine(out var line))
        {
            var topic = string.Intern(line[..line.IndexOf(' ', StringComparison.Ordinal)]);
            using var message = JsonDocument.Parse(line.AsMemory(topic.Length));
            _sawMarker |= topic == MarkerTopic;
            if (message.RootElement.TryGetProperty("reads", out var items) || message.RootElement.TryGetProperty("events", out items))
            {
                var stream = string.Intern(message.RootElement.GetProperty("stream").GetString()!);
                foreach (var json in items.EnumerateArray())
                {
                    _received.Add(Item.From(topic, stream, json.GetProperty("seq").GetInt64(), json));
                    if (_received[^1].Read is not null)
                    {
                        _newestReads[topic] = _received[^1];
                    }
                }
            }
        }
    }
}
