using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using EdgeAgent.Core;
using EdgeAgent.Core.Storage;
using EdgeAgent.Hosting;
using EdgeAgent.Simulator;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;

namespace EdgeAgent.EndToEnd.Tests;

public sealed class StopDeadlineTests
{
    [Fact]
    public async Task Stop_AReaderIsNotDoneInTime_NamesItAndTheNextStartSaysSoToALateListener()
    {
        var isAskedToClose = false;
        var reader = SimulatedReader.Start(new SimulatorOptions
        {
            Scenario = Scenario.Parse("""{ "totalReads": 1, "events": [{ "do": "ignore", "on": "CLOSE_CONNECTION" }] }"""),
            FrameReceived = frame => isAskedToClose |= Llrp.Wire.LlrpMessage.Parse(frame) is Llrp.Wire.CloseConnection,
        });
        using var site = new Site($"mqtt://127.0.0.1:{Loopback.FreePort()}", reader.Port);
        var (settings, time) = (ConfigurationLoader.Load(site.ConfigPath, []).Settings, new FakeTimeProvider(DateTimeOffset.UtcNow));
        var agent = await Agent.StartAsync(settings, time, NullLoggerFactory.Instance);
        var events = ListenTo(agent);

        await using (reader)
        {
            await Wait.UntilAsync(() => agent.Snapshot().Readers[0].Status.IsOnline);
            var stopping = agent.StopAsync();
            await Wait.UntilAsync(() => isAskedToClose);
            time.Advance(TimeSpan.FromSeconds(3.3));

            Assert.False(await stopping.WaitAsync(Wait.Limit));
        }

        Assert.Equal("door-1", Assert.Single(events, item => item.Text("reason") == "stop-timeout").Text("reader"));
        await Wait.UntilAsync(() => !DataDirectoryLock.IsHeld(settings.DataDirectory));

        var next = await Agent.StartAsync(settings, TimeProvider.System, NullLoggerFactory.Instance);
        await next.StopAsync();
        Assert.Contains("unclean-stop", ListenTo(next).Select(item => item.Text("reason")));
    }

    private static ConcurrentQueue<JsonNode> ListenTo(Agent agent)
    {
        var events = new ConcurrentQueue<JsonNode>();
        agent.Events.Listen((_, items) => events.Enqueue(JsonNode.Parse(items.AsSpan(0, Array.IndexOf(items, (byte)'\n')))!));
        return events;
    }
}
