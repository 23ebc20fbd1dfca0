using EdgeAgent.Core.Storage;
using EdgeAgent.Simulator;
using Microsoft.Data.Sqlite;

namespace EdgeAgent.EndToEnd.Tests;

public sealed class PresenceTests
{
    private const string DepartSoon = "--EdgeAgent:Presence:DepartAfter=00:00:02";

    [Theory]
    [InlineData("TERM")]
    [InlineData("KILL")]
    public async Task Restart_WithReadsOff_GivesEventsOnlyForWhatChanged(string signal)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Needs POSIX signals.");
        await using var broker = new ScriptedBroker();
        await using var before = Shelf(firstSerial: 1);
        await using var after = Shelf(firstSerial: 3);
        using var site = new Site(broker.Address.OriginalString, before.Port);
        using (var agent = site.StartAgent("--EdgeAgent:Reads:Enabled=false"))
        {
            await Wait.UntilAsync(() => Story(broker).Count == 20 && HasSaved(site, tags: 20), () => agent.Error);
            await agent.SignalAsync(signal);
            await agent.WaitForExitAsync();
        }

        using var restarted = site.StartAgent("--EdgeAgent:Reads:Enabled=false", DepartSoon, $"--EdgeAgent:Readers:0:Port={after.Port}");
        string[] gaps = signal == "KILL" ? ["gap "] : [];
        await Wait.UntilAsync(() => Story(broker).Count >= 24 + gaps.Length, () => restarted.Error);

        Assert.Equal(["arrived 21", "arrived 22", "departed 1", "departed 2", .. gaps], Story(broker).Skip(20).Order());
        Assert.DoesNotContain(broker.Accepted, message => message.Topic == Site.Door1);
        PayloadSchemas.AssertValid(broker.Accepted);
    }

    [Fact]
    public async Task Tags_OfAReaderThatFallsQuiet_DepartOnlyIfItStillAnswers()
    {
        await using var broker = new ScriptedBroker();
        await using var emptied = Shelf(firstSerial: 1, totalReads: 400);
        await using var cutOff = Shelf(firstSerial: 101);
        using var site = new Site(broker.Address.OriginalString, emptied.Port, cutOff.Port);
        using var agent = site.StartAgent(
            DepartSoon, "--EdgeAgent:Readers:0:KeepaliveInterval=00:01:00", "--EdgeAgent:Readers:1:KeepaliveInterval=00:00:02");
        await Wait.UntilAsync(() => Story(broker).Count(line => line.StartsWith('a')) == 40, () => agent.Error);

        cutOff.Trigger(new ScenarioEvent(ScenarioAction.Silence) { Duration = TimeSpan.FromHours(1) });
        await Wait.UntilAsync(
            () => broker.Accepted.StateOn($"{Site.Status}/door-2") == "offline" && Story(broker).Count >= 60, () => agent.Error);

        Assert.Equal(Enumerable.Range(1, 20).Select(serial => $"departed {serial}").Order(),
            Story(broker).Where(line => line.StartsWith('d')).Order());
    }

    [Fact]
    public async Task Buzzer_OnAMatchingTag_Sounds_AndIsOffAfterAStop()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Needs POSIX signals.");
        await using var broker = new ScriptedBroker();
        await using var reader = Shelf(firstSerial: 1);
        using var site = new Site(broker.Address.OriginalString, reader.Port);
        string[] rule = ["On=arrived", "Port=2", "For=01:00:00", "Include:0:Patterns=urn:epc:idpat:sgtin:0037000.030241.7"];
        using var agent = site.StartAgent([.. rule.Select(setting => $"--EdgeAgent:Outputs:0:{setting}")]);
        await Wait.UntilAsync(() => reader.IsOutputHigh(2), () => agent.Error);

        await agent.SignalAsync("TERM");

        Assert.Equal((0, false), ((await agent.WaitForExitAsync()).ExitCode, reader.IsOutputHigh(2)));
    }

    private static SimulatedReader Shelf(int firstSerial, long totalReads = long.MaxValue) => SimulatedReader.Start(new SimulatorOptions
    {
        Scenario = Scenario.Parse($$"""
            { "readsPerSecond": 400, "tags": [{ "uri": "urn:epc:tag:sgtin-96:1.0037000.030241.{{firstSerial}}", "count": 20 }] }
            """) with
        { TotalReads = totalReads },
    });

    private static List<string> Story(ScriptedBroker broker) =>
        [.. broker.Accepted.ItemsOn(Site.Events).DistinctBy(item => item.Number("seq")).Select(item => $"{item["type"]} {item["serial"]}")];

    private static bool HasSaved(Site site, int tags)
    {
        var path = site.Directory.PathOf("data/presence.db");
        using var database = File.Exists(path) ? new Database(path, SqliteOpenMode.ReadOnly) : null;
        return Enumerable.Range(1, tags).All(
            serial => database?.Number("SELECT count(*) FROM blocks WHERE instr(hex(tags), $1)", $"30340242201D8840{serial:X8}") == 1);
    }
}
