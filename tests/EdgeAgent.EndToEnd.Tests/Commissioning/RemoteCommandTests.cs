using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using EdgeAgent.Core.Commissioning.Records;
using EdgeAgent.Core.Storage;
using EdgeAgent.Simulator;
using Json.Schema;
using Microsoft.Data.Sqlite;
using static EdgeAgent.EndToEnd.Tests.Commissioning.WritingStation;

namespace EdgeAgent.EndToEnd.Tests.Commissioning;

/// <summary>The running service, commanded through Mosquitto.</summary>
public sealed class RemoteCommandTests : IAsyncLifetime
{
    private const string Results = "rfid/dock/results";
    private const string Status = "rfid/dock/status/door-1";
    private static readonly JsonSchema CommandSchema =
        IsolatedSchema.Parse(File.ReadAllText(Repository.PathOf("config/schemas/commands.schema.json")));

    private readonly WritingStation _station = new(Blank, Blank with { Count = 2, Place = TagPlace.Away });
    private readonly Mosquitto _broker = new();
    private Site _site = null!;
    private MosquittoSubscriber _subscriber = null!;

    private string[] Run =>
        ["run", "--config", _site.ConfigPath, "--EdgeAgent:Commands:Enabled=true", "--EdgeAgent:CompanyPrefixes=0037000"];

    public async ValueTask InitializeAsync()
    {
        _site = new(_broker.Address, _station.Reader.Port);
        await _broker.StartAsync();
        _subscriber = await _broker.SubscribeAsync();
    }

    public async ValueTask DisposeAsync()
    {
        _subscriber?.Dispose();
        _broker.Dispose();
        _site.Dispose();
        await _station.DisposeAsync();
    }

    [Fact]
    public async Task Write_SentTwice_WritesOneTagWhileTheInventoryGoesOn()
    {
        await PublishAsync(Write("retained"), "-r");
        using var agent = _station.Start([.. Run, "--EdgeAgent:Readers:0:TidWords=6", "--EdgeAgent:Commissioning:Epcis:Enabled=true"]);
        await ReadyAsync();

        var first = await SendAsync(Write("a"));
        await Wait.UntilAsync(
            () => _subscriber.Received.ItemsOn(Site.Door1).Exists(read => read.Text("hex") == Epc(1) && read.Text("tid") is not null));
        _station.Present(1);
        var again = await SendAsync(Write("a"));
        var reused = await SendAsync(Write("a", ", \"overwrite\": true"));

        Assert.Equal(("written", Epc(1), "id-reused"), (first.Text("outcome"), _station.Tag.Epc, reused.Text("outcome")));
        Assert.Equal((first.Text("time"), Epc(1), 0), (again.Text("time"), again.Text("hex"), _station.Reader.Tags[1].ChangeCount));
        Assert.Equal(("a", _station.Tag.Tid), Commissioned().Select(item => (item.Text("commandId"), item.Text("tid"))).Single());
        var added = Assert.Single(_subscriber.Received.ItemsOn("rfid/dock/epcis"));
        Assert.Equal(("ADD", first.Text("uri")), (added.Text("action"), (string?)added["epcList"]![0]));
        Assert.Equal(1, _station.Reader.ConnectionCount);
        Assert.True(CommandSchema.Evaluate(JsonDocument.Parse(Write("a")).RootElement).IsValid);
        PayloadSchemas.AssertValid(_subscriber.Received.Where(message => message.Topic is Results or Site.Events or Status));

        // A terminal shares the ledger with the running agent.
        await using var desk = new WritingStation(Blank with { Chip = TagChip.M730 });
        await desk.RunAsync("write", Gtin, "--gcp-length", "7", "--reader", desk.Address, "--config", _site.ConfigPath);
        Assert.Equal((Epc(2), Epc(3)), (desk.Tag.Epc, (await SendAsync(Write("b"))).Text("hex")));
    }

    [Fact]
    public async Task Commands_ThatAreWrongOrLate_GetAResultAndChangeNothing()
    {
        using var agent = _station.Start(Run);
        await ReadyAsync();
        (string Command, string Outcome, string Error)[] cases =
        [
            (Write("1").Replace("2999", "2001", StringComparison.Ordinal), "expired", "clock"),
            (Write("2").Replace("00Z", "00", StringComparison.Ordinal), "invalid", "zone"),
            (Write("3", ", \"dryrun\": true"), "invalid", "dryrun"),
            (Write("4", ", \"permalock\": [\"epc\"]"), "invalid", "confirmPermanent"),
            (Write("5", ", \"reader\": \"door-9\""), "invalid", "door-1"),
            (Write("6", ", \"setAccessPassword\": true"), "invalid", "no access password"),
            (Write("7", ", \"scheme\": \"sgtin-97\""), "invalid", "sgtin-97"),
            (Write("8", ", \"serial\": \"\\ud800\""), "invalid", "JSON"),
            (Command("9", "set-output", ", \"port\": 99, \"high\": true"), "reader-error", "no output 99"),
            (Command("10", "write", ", \"input\": \"04012345678901\", \"gcp-length\": 7"), "invalid", "Write \"gcpLength\""),
            ("{\"type\": \"write\"}", "invalid", "\"id\""),
            ("[1", "invalid", "JSON"),
        ];

        foreach (var (command, outcome, error) in cases)
        {
            var result = await SendAsync(command);
            Assert.Equal((command, outcome), (command, result.Text("outcome")));
            Assert.Contains(error, result.Text("error"), StringComparison.Ordinal);
        }

        Assert.Equal(0, _station.Tag.ChangeCount);
        PayloadSchemas.AssertValid(_subscriber.Received.Where(message => message.Topic == Results));
    }

    [Fact]
    public async Task Commands_InAFlood_Run64AtOnceAndTheLogNamesThoseIgnored()
    {
        using var agent = _station.Start([.. Run, "--EdgeAgent:Commissioning:LookTime=00:00:10"]);
        await ReadyAsync();
        var flood = string.Concat(Enumerable.Range(0, 400).Select(id => Write($"{id}") + "\n"));
        long CountRunning()
        {
            using var ledger = new Database(LedgerFile.PathIn(_site.Directory.PathOf("data")), SqliteOpenMode.ReadOnly);
            return ledger.Number("SELECT count(*) FROM commands WHERE result IS NULL");
        }

        await SendAsync(Command("opens the ledger", "start-reader"));
        await ChildProcess.RunAsync(
            Require.Tool("mosquitto_pub"), ["-L", $"{_broker.Address}/rfid/dock/commands", "-q", "1", "-l"], Encoding.UTF8.GetBytes(flood));
        await Wait.UntilAsync(() => agent.Error.Contains("A command is ignored", StringComparison.Ordinal), () => agent.Error);
        await Wait.UntilAsync(() => CountRunning() >= 64);

        Assert.InRange(CountRunning(), 63, 64);
    }

    [Fact]
    public async Task StopReader_LastsThroughAReconnection_UntilStartReader()
    {
        using var agent = _station.Start(Run);
        await ReadyAsync();

        await SendAsync(Command("1", "set-output", ", \"port\": 2, \"high\": true"));
        await SendAsync(Command("2", "stop-reader"));
        _station.Reader.Trigger(new(ScenarioAction.HangUp));
        await Wait.UntilAsync(() => _subscriber.Received.LastOrDefault(message => message.Topic == Status)?.Json is { } status
            && status.Text("state") == "online" && status["paused"] is not null && status["lastError"] is not null);

        Assert.Equal((true, false), (_station.Reader.IsOutputHigh(2), _station.Reader.IsInventoryRunning));
        Assert.Equal("reader-unfit", (await SendAsync(Write("3"))).Text("outcome"));
        await SendAsync(Command("4", "start-reader"));
        Assert.Equal("written", (await SendAsync(Write("5"))).Text("outcome"));
    }

    [Fact]
    public async Task Write_CutShortByACrash_IsAnsweredAfterTheRestartAndNotRunOnTheNextTag()
    {
        await _station.KillAtAsync(
            Run, step => step is { Operation: TagOperation.Write, WordPointer: 1, Stage: AccessStage.Finished }, async () =>
        {
            await ReadyAsync();
            await PublishAsync(Write("a"));
        });
        _station.Present(1);

        using var agent = _station.Start(Run);
        await ReadyAsync(subscriptions: 2);
        await Wait.UntilAsync(() => _subscriber.Received.ItemsOn(Results).Count > 0, () => agent.Error);
        var again = await SendAsync(Write("a"));
        _station.Present(0);
        var renewed = await SendAsync(Write("b"));

        Assert.Equal(("interrupted", Epc(1), 0), (again.Text("outcome"), again.Text("hex"), _station.Reader.Tags[1].ChangeCount));
        Assert.Equal(("written", Epc(1)), (renewed.Text("outcome"), renewed.Text("hex")));
    }

    private static string Command(string id, string type, string more = "") =>
        $$"""{"id": "{{id}}", "expires": "2999-01-01T00:00:00Z", "type": "{{type}}"{{more}}}""";

    private static string Write(string id, string more = "") => Command(id, "write", $", \"input\": \"{Gtin}\"{more}");

    private IEnumerable<JsonNode> Commissioned() =>
        _subscriber.Received.ItemsOn(Site.Events).Where(item => item.Text("type") == "commissioned");

    private Task ReadyAsync(int subscriptions = 1) => Wait.UntilAsync(
        () =>
            _broker.Process.Error.Split(" 1 rfid/dock/commands").Length > subscriptions && _subscriber.Received.StateOn(Status) == "online",
        () => _broker.Process.Error);

    private Task<ProcessResult> PublishAsync(string command, params string[] options) =>
        ChildProcess.RunAsync(
            Require.Tool("mosquitto_pub"), ["-L", $"{_broker.Address}/rfid/dock/commands", "-q", "1", "-m", command, .. options]);

    private async Task<JsonNode> SendAsync(string command)
    {
        var before = _subscriber.Received.ItemsOn(Results).Count;
        await PublishAsync(command);
        await Wait.UntilAsync(() => _subscriber.Received.ItemsOn(Results).Count > before);
        return _subscriber.Received.ItemsOn(Results)[^1];
    }
}
