using System.Text;
using EdgeAgent.Core.Outbox;
using Microsoft.Extensions.Logging.Testing;

namespace EdgeAgent.Core.Tests;

/// <summary>An outbox for two readers, with made-up reads to put in it.</summary>
internal sealed class OutboxRig : IDisposable
{
    public const string Door1 = "rfid/dock/reads/door-1";
    public const string Door2 = "rfid/dock/reads/door-2";
    public const string Events = "rfid/dock/events";
    public const int EventsIndex = 2;

    private readonly Random _random = new(1);

    public OutboxRig(
        string directory, TimeProvider time, long maxBytes = 1L << 30, string agent = "dock", TopicFormat format = TopicFormat.Reads)
    {
        Plan = new TopicPlan(agent, new Core.Payloads.Topics(), format);
        Keeper = new OutboxKeeper(directory, maxBytes, Plan, time, Log);
        Loop = new OutboxLoop(Keeper, time, Log);
    }

    public FakeLogger Log { get; } = new();

    public TopicPlan Plan { get; }

    public OutboxKeeper Keeper { get; }

    public OutboxLoop Loop { get; }

    public List<string> WrittenHex { get; } = [];

    public string LogText => string.Join('\n', Log.Collector.GetSnapshot().Select(record => record.Message));

    /// <summary>Hands over a batch. Its EPCs are random, so each read takes about that many bytes even when compressed.</summary>
    public void Write(int topic, int count, int epcBytes = 12, string uri = "urn:test")
    {
        var items = Enumerable.Range(0, count).Select(_ => topic == EventsIndex
            ? """{"time":"2026-03-01T08:15:02.113Z","type":"test"}"""
            : $$"""{"time":"2026-03-01T08:15:02.113Z","count":1,"hex":"{{NextHex(epcBytes)}}","scheme":"test","uri":"{{uri}}"}""");
        var index = topic == EventsIndex ? TopicPlan.Events : Plan.ReadsOf($"door-{topic + 1}");
        Loop.Write(index, count, Encoding.UTF8.GetBytes(string.Concat(items.Select(item => item + "\n"))));
    }

    public void Dispose()
    {
        Loop.Dispose();
        Keeper.Dispose();
    }

    private string NextHex(int bytes)
    {
        WrittenHex.Add(_random.GetHexString(2 * bytes));
        return WrittenHex[^1];
    }
}
