using System.IO.Compression;
using System.Text.Json.Nodes;
using EdgeAgent.Core.Outbox;
using EdgeAgent.Core.Storage;
using EdgeAgent.Simulator;
using Microsoft.Data.Sqlite;

namespace EdgeAgent.EndToEnd.Tests;

/// <summary>Every version must open what the first one wrote. See tests/fixtures/README.md.</summary>
public sealed class OldDataDirectoryTests
{
    private const string Stream = "6d5d709f8b383fb648d438f6675022a7";
    private const string NewTag = "30340242201D8840000003FD";
    private static readonly string Fixture = Repository.PathOf("tests/fixtures/format-1");

    [Fact]
    public async Task Run_OnFormat1_DeliversTheBacklogWhole_KeepsItsTags_AndNumbersOn()
    {
        await using var broker = new ScriptedBroker();
        await using var reader = Start("""
            "tags": [{ "uri": "urn:epc:tag:sgtin-96:1.0037000.030241.1021", "place": "away" },
                     { "uri": "urn:epc:tag:sgtin-96:1.0037000.030241.1001", "count": 10 }]
            """);
        using var site = CopyFixture(broker.Address.OriginalString, reader.Port);
        var api = $"http://127.0.0.1:{Loopback.FreePort()}";
        using var agent = site.StartAgent(
            $"--EdgeAgent:Http:Url={api}", "--EdgeAgent:Http:Enabled=true", "--EdgeAgent:Presence:DepartAfter=01:00:00",
            "--EdgeAgent:Presence:ArriveAfter=00:00:00", "--EdgeAgent:Zones:0:Name=hall", "--EdgeAgent:Zones:0:Antennas=door-1/1");
        var recorded = RecordedMessages();
        var backlog = recorded.Select(message => message.Topic).Distinct().ToDictionary(topic => topic, topic => recorded.ItemsOn(topic));
        var (lastRead, lastEvent) = (backlog[Site.Door1][^1].Number("seq"), backlog[Site.Events][^1].Number("seq"));

        // The old tags are read before the new one comes, so an arrival of theirs would be ahead of its own.
        await Wait.UntilAsync(() => After(lastRead, Site.Door1).DistinctBy(read => read.Text("hex")).Count() == 10, () => agent.Error);
        reader.Tags.Enter(0);
        await Wait.UntilAsync(
            () => After(lastEvent, Site.Events).Count > 0 && backlog.All(topic => Items(topic.Key).Count >= topic.Value.Count),
            () => agent.Error);

        Assert.All(backlog, topic => Assert.Equal(topic.Value.Select(Content), Items(topic.Key).Take(topic.Value.Count).Select(Content)));
        Assert.Equal([Stream], broker.Accepted.Select(message => message.Json.Text("stream")).OfType<string>().Distinct());
        Assert.Equal(lastRead + 1, After(lastRead, Site.Door1)[0].Number("seq"));
        Assert.Equal(
            [$"{lastEvent + 1} arrived {NewTag}"],
            After(lastEvent, Site.Events).Select(item => $"{item["seq"]} {item["type"]} {item["hex"]}"));
        await AssertPresentAsync(api, agent, readAgain: [.. After(lastRead, Site.Door1).Select(read => read.Text("hex"))]);

        List<JsonNode> Items(string topic) => [.. broker.Accepted.ItemsOn(topic).DistinctBy(item => $"{item["seq"] ?? item["eventID"]}")];
        List<JsonNode> After(long seq, string topic) => Items(topic).FindAll(item => item.Number("seq") > seq);
    }

    [Fact]
    public async Task Write_OnFormat1_KeepsTheRecords_AndGivesNoSerialTwice()
    {
        await using var reader = Start(""" "seed": 9, "tags": [{ "chip": "Monza R6-P", "blank": true }] """);
        using var site = CopyFixture(broker: null);

        var written = await AgentProgram.RunAsync(
            "write", "00037000302414", "--gcp-length", "7", "--reader", $"127.0.0.1:{reader.Port}", "--config", site.ConfigPath, "--json");
        var export = await AgentProgram.RunAsync("ledger", "export", "--config", site.ConfigPath);

        // Serial 2 was reserved by a write that failed, and 3 was given out by a remote command.
        var result = JsonNode.Parse(written.Output)!;
        Assert.Equal(("written", "4", 4), (result.Text("outcome"), result.Text("serial"), result.Number("attempt")));
        Assert.All(
            File.ReadLines(Path.Combine(Fixture, "ledger.csv")), row => Assert.Contains(row, export.Output, StringComparison.Ordinal));
    }

    [Fact]
    public void Format1_HoldsEveryPackingAndAGapNotYetAnnounced()
    {
        using var site = CopyFixture(broker: null);
        using var outbox = new Database(new OutboxFile(site.Directory.PathOf("data")).Path, SqliteOpenMode.ReadOnly);

        Assert.All(
            [
                "reads WHERE length(items) = unpacked_bytes",
                "reads WHERE length(items) < unpacked_bytes AND hex(items) LIKE '11%'",
                "reads WHERE length(items) < unpacked_bytes AND hex(items) NOT LIKE '11%'",
                "events",
                "gaps",
            ],
            rows => Assert.NotEqual(0, outbox.Number($"SELECT count(*) FROM {rows}")));
    }

    private static SimulatedReader Start(string scenario) =>
        SimulatedReader.Start(new SimulatorOptions { Scenario = Scenario.Parse($$"""{ "readsPerSecond": 200, {{scenario}} }""") });

    private static Site CopyFixture(string? broker, params int[] readerPorts)
    {
        var site = new Site(broker, readerPorts);
        var data = Directory.CreateDirectory(site.Directory.PathOf("data")).FullName;
        foreach (var file in Directory.EnumerateFiles(Path.Combine(Fixture, "written")))
        {
            File.WriteAllBytes(Path.Combine(data, Path.GetFileName(file)), File.ReadAllBytes(file));
        }

        return site;
    }

    private static List<Publication> RecordedMessages()
    {
        using var file = File.OpenRead(Path.Combine(Fixture, "delivered.txt.gz"));
        using var text = new StreamReader(new GZipStream(file, CompressionMode.Decompress));
        var lines = text.ReadToEnd().TrimEnd().Split('\n');
        return [.. lines.Select(line => line.Split(' ', 2)).Select(parts => new Publication(parts[0], parts[1]))];
    }

    // A gap that was pending gets its time when it is announced.
    private static string Content(JsonNode item) => item.Text("reason") == "refused"
        ? item.ToJsonString().Replace(item.Text("time")!, "", StringComparison.Ordinal)
        : item.ToJsonString();

    private static async Task AssertPresentAsync(string api, ChildProcess agent, HashSet<string?> readAgain)
    {
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { Timeout = Wait.Limit };
        await Wait.UntilAsync(() => agent.Error.Contains(api, StringComparison.Ordinal), () => agent.Error);
        var present = JsonNode.Parse(await client.GetStringAsync($"{api}/api/v1/tags"))!["tags"]!;
        var before = JsonNode.Parse(await File.ReadAllTextAsync(Path.Combine(Fixture, "present.json")))!;

        Assert.Equal(Stays(before), Stays(present));

        IEnumerable<string> Stays(JsonNode tags) => tags.AsArray().OfType<JsonNode>().Where(tag => tag.Text("hex") != NewTag)
            .Select(tag => $"{tag["hex"]} {tag["zone"]} {tag["firstSeen"]} "
                + (readAgain.Contains(tag.Text("hex")) ? "" : $"{tag["lastSeen"]} {tag["count"]}"))
            .Order();
    }
}
