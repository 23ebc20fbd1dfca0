using EdgeAgent.Core.Configuration;
using EdgeAgent.Core.Mqtt;
using EdgeAgent.Core.Pipeline;
using EdgeAgent.Core.Queues;
using Microsoft.Extensions.Logging.Abstractions;

namespace EdgeAgent.Core.Tests;

public sealed class ReaderSetTests
{
    [Fact]
    public async Task Start_FromAnEditThatLosesTheRaceWithAStop_StartsNoReader()
    {
        using var wakeup = new Wakeup();
        var agent = new AgentSettings { Name = "dock", DataDirectory = "" };
        using var readers = new ReaderSet(agent, new StatusBoard(), _ => { }, TimeProvider.System, NullLogger.Instance);
        ReaderSettings[] settings = [Reader("door-1"), Reader("door-2")];
        ReaderInput[] inputs = [.. settings.Select(_ => new ReaderInput(new RecordRing(1024, wakeup)))];
        readers.Start(settings[..1], inputs, agent.Tracking);

        var stopping = readers.StopAllAsync();
        readers.Start(settings, inputs, agent.Tracking);
        await stopping.WaitAsync(Wait.Limit);

        Assert.Equal([("door-1", true)], readers.All.Select(reader => (reader.Name, reader.Part!.Running.IsCompleted)));
    }

    private static ReaderSettings Reader(string name) => new(name, new() { Host = "127.0.0.1", Port = Loopback.FreePort() });
}
