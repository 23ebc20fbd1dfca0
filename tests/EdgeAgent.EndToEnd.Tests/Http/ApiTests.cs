using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using EdgeAgent.Http;
using EdgeAgent.Simulator;
using Microsoft.Extensions.Logging.Abstractions;
using static EdgeAgent.EndToEnd.Tests.Http.ServedAgent;

namespace EdgeAgent.EndToEnd.Tests.Http;

public sealed class ApiTests
{
    private const string Hex = "3074257BF7194E4000001A85";
    private const string Mixed = """
        { "readsPerSecond": 2000, "totalReads": 300, "tags": [
          { "uri": "urn:epc:tag:sgtin-96:1.0037000.030241.11", "count": 9, "antennas": [1], "rssiDbm": -65 },
          { "hex": "00112233445566778899AABB", "antennas": [2], "rssiDbm": -35 } ] }
        """;

    [Fact]
    public async Task StatusAndMetrics_AfterAKnownNumberOfReads_CountThemByAntenna()
    {
        await using var served = await StartAsync(Mixed);
        await Wait.UntilAsync(() => served.Agent.Snapshot().Delivery.DeliveredItems >= 310);

        var status = await served.GetAsync("/api/v1/status");
        var metrics = (await served.GetAsync("/metrics")).Text;

        var reader = status.Json["readers"]![0]!;
        var raw = (int)reader["antennas"]![1]!["reads"]!;
        Assert.Equal(("dock", "true", "10"), (status["agent"], status["ready"], status["presentTags"]));
        Assert.Equal(("online", 300, raw), ((string?)reader["state"], (int)reader["reads"]!, (int)reader["undecodableReads"]!));
        Assert.InRange(raw, 1, 299);
        Assert.Contains($"edge_agent_reads_total{{reader=\"door-1\",antenna=\"1\"}} {300 - raw}\n", metrics);
        Assert.Contains($"edge_agent_undecodable_reads_total{{reader=\"door-1\",antenna=\"2\"}} {raw}\n", metrics);
        Assert.Matches(@"latency_seconds_bucket\{le=""\+Inf""\} ([1-9]\d*)\n.*\n.*_count \1\n", metrics);
        Assert.Equal(200, (await served.GetAsync("/readyz")).Status);
    }

    [Fact]
    public async Task Probes_WithBrokerAndAReaderDown_AreHealthyButNotReady()
    {
        await using var served = await StartAsync(
            Mixed, $"--EdgeAgent:Mqtt:Brokers=mqtt://127.0.0.1:{Loopback.FreePort()}",
            "--EdgeAgent:Readers:1:Name=door-2", "--EdgeAgent:Readers:1:Host=127.0.0.1",
                $"--EdgeAgent:Readers:1:Port={Loopback.FreePort()}");
        await Wait.UntilAsync(() => served.Agent.Snapshot() is { Outbox.Items: >= 310, Readers: [_, { Status.LastError: not null }] });

        var ready = await served.GetAsync("/readyz");
        var status = (await served.GetAsync("/api/v1/status")).Json;

        Assert.Equal(200, (await served.GetAsync("/healthz")).Status);
        Assert.Equal((503, "not-ready"), ready.Problem);
        Assert.Matches("No broker is connected.*\nReader door-2 is offline. .", ready["detail"]);
        Assert.Equal(("offline", "offline"), ((string?)status["broker"]!["state"], (string?)status["readers"]![1]!["state"]));
        Assert.NotNull(status["outbox"]!["oldestAgeSeconds"]);
        Assert.Matches(@"\nedge_agent_outbox_items 31\d\n", (await served.GetAsync("/metrics")).Text);
    }

    [Fact]
    public async Task Metrics_AfterAHangUp_CountAReconnect()
    {
        await using var served = await StartAsync(NoTags);

        served.Reader.Trigger(Scenario.Parse("""{ "events": [{ "do": "hangUp" }] }""").Events[0]);
        await Wait.UntilAsync(() => served.Agent.Snapshot().Readers[0].Connections == 2);

        Assert.Contains("edge_agent_reader_reconnects_total{reader=\"door-1\"} 1\n", (await served.GetAsync("/metrics")).Text);
    }

    [Fact]
    public async Task Metrics_WithQuotesInAName_PassPromtoolAndAreAllInTheManual()
    {
        var promtool = Require.Tool("promtool");
        await using var served = await StartAsync(Mixed, "--EdgeAgent:Readers:0:Name=tor \"ü\" \\1");
        await served.TagsPresentAsync(10);
        var metrics = (await served.GetAsync("/metrics")).Text;

        var check = await ChildProcess.RunAsync(promtool, ["check", "metrics"], System.Text.Encoding.UTF8.GetBytes(metrics));

        Assert.Equal((0, ""), (check.ExitCode, check.Error));
        Assert.Contains("""edge_agent_reader_up{reader="tor \"ü\" \\1"} 1""", metrics);
        var manual = await File.ReadAllTextAsync(Repository.PathOf("docs/api.md"));
        Assert.All(Regex.Matches(metrics, @"# TYPE (?:edge_agent_)?(\w+)"), name => Assert.Contains($"`{name.Groups[1]}`", manual));
    }

    [Fact]
    public async Task Tags_WithSearchSortAndPaging_GiveThoseTags()
    {
        await using var served = await StartAsync(
            Mixed, "--EdgeAgent:Zones:0:Name=bay", "--EdgeAgent:Zones:0:Antennas=door-1/2", "--EdgeAgent:Presence:ArriveAfter=00:00:00");
        await served.TagsPresentAsync(10);

        async Task<string> FindAsync(string query)
        {
            var page = await served.GetAsync($"/api/v1/tags?{query}");
            var tags = page.Json["tags"]!.AsArray().Select(tag => tag!["serial"] ?? tag["scheme"]);
            return $"{page["matching"]}/{page["total"]}: {string.Join(' ', tags)}";
        }

        Assert.Equal("10/10: 11 12 13 14 15 16 17 18 19 raw", await FindAsync(""));
        Assert.Equal("9/10: 13 14", await FindAsync("q=00037000302414&offset=2&limit=2"));
        Assert.Equal("1/10: raw", await FindAsync("q=99aabb"));
        Assert.Equal("1/10: raw", await FindAsync("zone=bay"));
        Assert.Equal("0/10: ", await FindAsync("zone=ba"));
        Assert.Equal("10/10: raw", await FindAsync("sort=signal&limit=1"));
        Assert.Equal("10/10: ", await FindAsync("offset=2147483647"));
    }

    [Fact]
    public async Task Tags_WhileSomeAreStillArriving_AreAllListedThatAreCounted()
    {
        await using var served = await StartAsync(
            Mixed, "--EdgeAgent:Zones:0:Name=bay", "--EdgeAgent:Zones:0:Antennas=door-1/2", "--EdgeAgent:Presence:ArriveAfter=00:01:00");
        await served.TagsPresentAsync(10);

        var page = await served.GetAsync("/api/v1/tags");

        Assert.Equal(page["matching"], page["total"]);
    }

    [Fact]
    public async Task Translation_BothWays_GivesTheFormsAndBitFields()
    {
        await using var served = await StartAsync(NoTags, "--EdgeAgent:CompanyPrefixes=0614141");

        var decoded = await served.PostAsync("/api/v1/decode", new { input = Hex });
        var encoded = await served.PostAsync("/api/v1/encode", new { input = "(01)80614141123458(21)6789", filter = 3 });
        var plus = await served.PostAsync("/api/v1/encode", new { input = "80614141123458", serial = "<b>\"x\"", scheme = "sgtin+" });
        var gln = await served.PostAsync("/api/v1/decode", new { input = "0614141123452", from = "gln" });
        var tid = await served.PostAsync("/api/v1/decode", new { input = "E2801170", bank = "tid" });

        Assert.Equal("urn:epc:id:sgtin:0614141.812345.6789", decoded["uri"]);
        Assert.Equal(
            ["0 00110000 sgtin-96", "8 011 3", "11 101 5", "14 000010010101111011111101 0614141"],
            decoded.Json["bitFields"]!.AsArray().Take(4).Select(field => $"{field!["offset"]} {field["bits"]} {field["value"]}"));
        Assert.Equal((Hex, "3000"), (encoded["hex"], encoded["pc"]));
        Assert.Equal("<b>\"x\"", (string?)plus.Json["bitFields"]!.AsArray()[^1]!["value"]);
        Assert.Equal("urn:epc:id:sgln:0614141.12345.0", gln["uri"]);
        Assert.Equal(("Impinj", null), (tid["designer"], tid["bitFields"]));
    }

    [Fact]
    public async Task Requests_ThatAreWrong_GetProblemsThatNameTheCause()
    {
        await using var served = await StartAsync(NoTags, AllowWrites);
        (string Path, string? Body, int Status, string Cause)[] cases =
        [
            ("nothing", null, 404, "openapi.json"), ("decode", null, 405, "POST"), ("status", "{}", 405, "GET"),
            ("tags?limit=10001", null, 400, "limit"), ("tags?offset=-1", null, 400, "offset"), ("tags?sort=x", null, 400, "sort"),
            ("tags?search=1", null, 400, "search"), ("tags?q=1&q=2", null, 400, "repeated"), ("events?recent=x", null, 400, "recent"),
            ("decode", "{", 400, "JSON"), ("decode", "[]", 400, "JSON"), ("decode", "", 400, "JSON"), ("decode", "{}", 400, "input"),
            ("decode", """{"input":"\ud800"}""", 400, "JSON"), ("decode", """{"input":1}""", 400, "string"),
            ("decode", """{"input":"30","gcp":7}""", 400, "gcpLength"), ("decode", """{"input":"30","bank":"x"}""", 400, "bank"),
            ("decode", """{"input":"3074"}""", 422, "sgtin-96"), ("encode", """{"input":"1","scheme":"sgtin-9"}""", 400, "sgtin-96"),
            ("encode", """{"input":"(01)80614141123459(21)1","gcpLength":7}""", 422, "check digit"),
            ("encode", $$"""{"input":"{{Hex}}","filter":9}""", 422, "filter"), ("encode", """{"input":"x","afi":"B7"}""", 400, "B7"),
            ("decode", """{"input":"30","from":"x"}""", 400, "element-string"),
            ("write", "[]", 400, "JSON"), ("write", """{"input":"\ud800"}""", 400, "JSON"),
            ("write", """{"type":"stop-reader"}""", 400, "type"),
            ("write", $$"""{"input":"{{Hex}}","dryrun":true}""", 400, "dryRun"), ("outputs", """{"port":1}""", 400, "high"),
            ("outputs", """{"port":1,"high":true,"reader":"x"}""", 400, "door-1"),
        ];

        await Assert.AllAsync(cases, async each =>
        {
            var answer =
                await (each.Body is null ? served.GetAsync($"/api/v1/{each.Path}") : served.PostAsync($"/api/v1/{each.Path}", each.Body));
            Assert.Equal(each.Status, answer.Status);
            Assert.Contains(each.Cause, answer["detail"]);
        });
    }

    [Fact]
    public async Task Write_ABlankTagTwice_WritesOnceAndRepeatsOnlyById()
    {
        await using var served = await StartAsync(BlankTag, AllowWrites);

        var written = await served.PostAsync("/api/v1/write", new { input = Hex, id = "one" });
        var repeated = await served.PostAsync("/api/v1/write", new { input = Hex, id = "one" });
        var reused = await served.PostAsync("/api/v1/write", new { input = Hex[..^1] + "6", id = "one" });
        var other = await served.PostAsync("/api/v1/write", new { input = Hex[..^1] + "6" });

        Assert.Equal((200, "written", Hex), (written.Status, written["outcome"], written["hex"]));
        Assert.Equal(written.Text, repeated.Text);
        Assert.Equal([(409, "id-reused"), (422, "not-blank")], [reused.Problem, other.Problem]);
        Assert.Equal(Hex, (string?)other.Json["result"]!["previousHex"]);
    }

    [Fact]
    public async Task Outputs_SetTwice_FollowEachRequest()
    {
        await using var served = await StartAsync(NoTags, AllowWrites);

        foreach (var high in (bool[])[true, false])
        {
            Assert.Equal(200, (await served.PostAsync("/api/v1/outputs", new { reader = "door-1", port = 2, high })).Status);
            Assert.Equal(high, served.Reader.IsOutputHigh(2));
        }
    }

    [Fact]
    public async Task OpenApi_AsServed_ListsEveryRouteAndEveryOptionOfACommand()
    {
        await using var served = await StartAsync(NoTags);
        var routes = new Router(served.Agent, TimeProvider.System, NullLogger.Instance, CancellationToken.None).Routes;
        var commands = JsonNode.Parse(await File.ReadAllTextAsync(Repository.PathOf("config/schemas/commands.schema.json")))!["oneOf"]!;
        static IEnumerable<string> Names(JsonNode? schema) =>
            schema!["properties"]!.AsObject().Select(property => property.Key).Except(["type"]).Order();

        var document = (await served.GetAsync("/api/v1/openapi.json")).Json;

        Assert.Equal(
            routes.Where(route => !Regex.IsMatch(route.Key, "^/($|dashboard/)")).Select(route => $"{route.Key} {route.Value.Method}")
                .Order(),
            document["paths"]!.AsObject().Select(path => $"{path.Key} {path.Value!.AsObject().Single().Key.ToUpperInvariant()}").Order());
        Assert.Equal(Names(commands[0]), Names(document["components"]!["schemas"]!["WriteRequest"]));
        Assert.Equal(Names(commands[1]), Names(document["components"]!["schemas"]!["OutputRequest"]));
    }

    [Fact]
    public async Task OpenApi_ToAnIndependentValidator_IsValid()
    {
        var validator = Require.PeerScript("node_modules/@seriousme/openapi-schema-validator/bin/validate-api-cli.js");
        Require.That(File.Exists(validator), "the OpenAPI validator (run npm ci in tests/peers)");

        var result = await ChildProcess.RunAsync("node", [validator, OpenApi.Path]);

        Assert.True(result.ExitCode == 0, result.Output + result.Error);
    }
}
