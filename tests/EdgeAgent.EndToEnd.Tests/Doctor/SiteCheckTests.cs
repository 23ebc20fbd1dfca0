using System.Net;
using System.Text.Json.Nodes;
using EdgeAgent.Core.Outbox;
using EdgeAgent.Core.Storage;
using EdgeAgent.Doctor;
using EdgeAgent.Simulator;

namespace EdgeAgent.EndToEnd.Tests;

public class SiteCheckTests
{
    [Fact]
    public async Task Check_HealthySite_SendsOnlyEmptyBatchesAsAStrangerAndCreatesNothing()
    {
        await using var surgery = new Surgery();
        await using var broker = new ScriptedBroker();

        await CheckAsync(surgery, $""" "Brokers": ["{broker.Address}"], "ClientId": "the-agent", "UserName": "dock", "Password": "secret" """);

        surgery.AssertTagsFlow();
        surgery.AssertFound(Level.Ok, "publish", "2 topics");
        Assert.Equal(2, broker.Connects.Count);
        var connect = broker.Connects.Last();
        Assert.Matches("^edge-agent-doctor-[0-9a-f]{5}$", connect.ClientId);
        Assert.Equal((null, "secret"), (connect.Will, connect.Password));
        Assert.Equal(
            [("rfid/dock/events", 0, false), ("rfid/dock/reads/door", 0, false)],
            broker.Accepted.Select(message => (message.Topic, message.Items.Count, message.Retain)));
        PayloadSchemas.AssertValid(broker.Accepted);
        Assert.Equal(["config.json"], Directory.GetFileSystemEntries(surgery.Directory.Path).Select(Path.GetFileName));
    }

    [Theory]
    [InlineData("5", "Error", "rfid/dock/events: the broker refused (NotAuthorized)")]
    [InlineData("3.1.1", "Skipped", "cannot report a denial")]
    public async Task Check_MosquittoThatDeniesOneTopic_SaysWhatCanBeKnown(string version, string level, string text)
    {
        await using var surgery = new Surgery();
        using var broker = new Mosquitto($"acl_file {surgery.Directory.Write("acl", "topic write rfid/dock/reads/#\n")}");
        await broker.StartAsync();

        await CheckAsync(surgery, $""" "Brokers": ["{broker.Address}"], "ProtocolVersion": "{version}" """);

        surgery.AssertFound(Enum.Parse<Level>(level), "publish", text);
        Assert.Single(surgery.Findings, finding => finding.Check == "publish");
    }

    [Theory]
    [InlineData(ScriptedBroker.NotAuthorized, "NotAuthorized")]
    [InlineData(ScriptedBroker.HangUp, "Let this user publish")]
    public async Task Check_BrokerInUseRefuses_IsAnErrorThoughAnotherWorks(int answer, string text)
    {
        await using var surgery = new Surgery();
        await using var first = new ScriptedBroker { Answer = _ => answer };
        await using var second = new ScriptedBroker();

        await CheckAsync(surgery, $""" "Brokers": ["{first.Address}", "{second.Address}"] """);

        surgery.AssertFound(Level.Error, "publish", text);
    }

    [Fact]
    public async Task Check_SettingsThatNamePortsTheReaderLacks_WarnsOfEach()
    {
        await using var surgery = new Surgery();
        await using var broker = new ScriptedBroker();

        await surgery.CheckSiteAsync(surgery.Load(surgery.ReaderJson(), $$"""
            "Mqtt": { "Brokers": ["{{broker.Address}}"] },
            "Filters": [{ "Antennas": ["door/4", "door/5"], "MinRssiDbm": -60 }],
            "Portals": [{ "Name": "gate", "Outside": ["door/1"], "Inside": ["door/6"],
                          "OutsideBarrier": { "Port": 4 }, "InsideBarrier": { "Port": 7 } }],
            "Outputs": [{ "On": "Passed", "Port": 4 }, { "On": "Passed", "Port": 8 }]
            """));

        Assert.Equal(
            ["A filter names antenna 5", "Portal gate names antenna 6", "Portal gate names input 7", "A rule in Outputs names output 8"],
            surgery.Findings.Where(finding => finding is { Level: Level.Warning, Check: "settings" })
                .Select(finding => finding.Message.Split(',')[0]));
    }

    [Fact]
    public async Task Check_ReadsFormatWithNoEmptyMessage_SendsNoRead()
    {
        await using var surgery = new Surgery();
        await using var broker = new ScriptedBroker();

        await surgery.CheckSiteAsync(surgery.Load(
            surgery.ReaderJson(), $$""" "Reads": { "Format": "Zebra" }, "Mqtt": { "Brokers": ["{{broker.Address}}"] } """));

        surgery.AssertFound(Level.Skipped, "publish", "were not tried");
        Assert.Equal("rfid/dock/events", Assert.Single(broker.Accepted).Topic);
    }

    [Fact]
    public async Task Check_BrokerDown_IsAnErrorOnlyWithoutAnother()
    {
        await using var surgery = new Surgery();
        await using var spare = new ScriptedBroker();
        var down = $"mqtt://127.0.0.1:{Loopback.FreePort()}";

        await CheckAsync(surgery, $""" "Brokers": ["{down}", "{spare.Address}"] """);
        surgery.AssertFound(Level.Warning, "broker", "nothing listens");
        Assert.Empty(surgery.Errors);

        await CheckAsync(surgery, $""" "Brokers": ["{down}"] """);
        surgery.AssertFound(Level.Error, "broker", "nothing listens");
    }

    [Fact]
    public async Task Check_EmbeddedBrokersPortTaken_IsAnError()
    {
        await using var surgery = new Surgery();
        await using var other = new ScriptedBroker();

        await CheckAsync(surgery, $"\"EmbeddedPort\": {other.Port}");

        surgery.AssertFound(Level.Error, "broker", "cannot listen");
    }

    [Theory]
    [InlineData("", "Ok", "can read its format")]
    [InlineData("PRAGMA user_version = 99", "Error", "newer EdgeAgent")]
    [InlineData("PRAGMA application_id = 1", "Warning", "damaged")]
    public async Task Check_Outbox_IsJudgedAndLeftUnchanged(string change, string level, string text)
    {
        await using var surgery = new Surgery();
        await using var broker = new ScriptedBroker();
        var outbox = new OutboxFile(Directory.CreateDirectory(surgery.Directory.PathOf("data")).FullName);
        using (var database = outbox.Open())
        {
            database.Execute($"UPDATE outbox SET stream = 'ours'; {change}");
        }

        var before = File.ReadAllBytes(outbox.Path);
        await CheckAsync(surgery, $""" "Brokers": ["{broker.Address}"] """);

        surgery.AssertFound(Enum.Parse<Level>(level), "outbox", text);
        Assert.Equal(before, File.ReadAllBytes(outbox.Path));
        Assert.Equal(level == "Ok" ? "ours" : "doctor", broker.Accepted.First().Json.Text("stream"));
    }

    [Fact]
    public async Task Check_DataDirectoryIsAFile_IsAnError()
    {
        await using var surgery = new Surgery();
        await using var broker = new ScriptedBroker();
        surgery.Directory.Write("data", "");

        await CheckAsync(surgery, $""" "Brokers": ["{broker.Address}"] """);

        surgery.AssertFound(Level.Error, "writable", "is a file");
    }

    [Theory]
    [InlineData(0, "Error")]
    [InlineData(99, "Warning")]
    [InlineData(100, "Ok")]
    public void JudgeSpace_AgainstWhatTheOutboxMayTake_GradesIt(long freeMiB, string level) =>
        Assert.Equal(level, DataDirectoryCheck.JudgeSpace(freeMiB << 20, 100 << 20).Level.ToString());

    [Fact]
    public async Task Check_WhileAnAgentRuns_ExpectsABusyReaderAndLeavesItsPortsAlone()
    {
        await using var surgery = new Surgery();
        await using var agentsPort = new ScriptedBroker();
        surgery.Reader.Trigger(new(ScenarioAction.Busy));
        using var held = DataDirectoryLock.Acquire(surgery.Directory.PathOf("data"));

        await surgery.CheckSiteAsync(surgery.Load(
            surgery.ReaderJson() + """, { "ReaderId": "00:16:25:00:00:01" }""",
            $$""" "Mqtt": { "EmbeddedPort": {{agentsPort.Port}} }, "Listener": { "Port": {{agentsPort.Port}} } """));

        Assert.Empty(surgery.Errors);
        surgery.AssertFound(Level.Note, "lock", "An agent is running");
        surgery.AssertFound(Level.Skipped, "access", "as expected while the agent runs");
        surgery.AssertFound(Level.Skipped, "port", "the running agent has the listener");
    }

    [Fact]
    public async Task Check_ReaderThatDialsIn_SeesTags()
    {
        var port = Loopback.FreePort();
        await using var broker = new ScriptedBroker();
        await using var surgery = new Surgery(
            Surgery.Shelf with { ReaderId = Convert.FromHexString("001625FFFF000001") },
                new() { ConnectTo = new IPEndPoint(IPAddress.Loopback, port) });

        var checking = surgery.CheckSiteAsync(surgery.Load(
            """{ "ReaderId": "00:16:25:00:00:01", "Antennas": [1] }""",
            $$""" "Mqtt": { "Brokers": ["{{broker.Address}}"] }, "Listener": { "Port": {{port}} } """));
        await Wait.UntilAsync(() =>
        {
            // The reader dials by its own clock.
            surgery.ReaderTime.Advance(TimeSpan.FromSeconds(surgery.Reader.HasClient ? 0 : 0.1));
            return checking.IsCompleted;
        });

        await checking;
        surgery.AssertFound(Level.Ok, "port", "dialled in");
        surgery.AssertTagsFlow();
    }

    [Fact]
    public async Task Doctor_BusyReader_ExitsWith1AndNamesTheCauseInJson()
    {
        await using var surgery = new Surgery();
        surgery.Reader.Trigger(new(ScenarioAction.Busy));

        var result = await AgentProgram.RunAsync("doctor", "--reader", $"127.0.0.1:{surgery.Reader.Port}", "--json");

        Assert.Equal(1, result.ExitCode);
        Assert.Equal(
            [("port", "ok", null), ("access", "error", "busy"), ("verdict", "error", null)],
            result.OutputLines.Select(line => JsonNode.Parse(line)!)
                .Select(line => (line.Text("check"), line.Text("level"), line.Text("cause"))));
    }

    [Fact]
    public async Task Doctor_HealthySite_ExitsWith0()
    {
        await using var reader = Site.StartReader(totalReads: 1000);
        await using var broker = new ScriptedBroker();
        using var site = new Site(broker.Address.OriginalString, reader.Port);

        var result = await AgentProgram.RunAsync("doctor", "--config", site.ConfigPath, "--seconds", "0.5");

        Assert.True(result.ExitCode == 0, result.Output + result.Error);
        Assert.StartsWith("Tags can flow.", result.OutputLines[^1], StringComparison.Ordinal);
    }

    [Fact]
    public void Print_TextFromOutside_CannotSteerTheTerminal()
    {
        using var output = new StringWriter { NewLine = "\n" };
        var printer = new FindingPrinter(output, asJson: false);

        printer.Print("Reader \u001b[2J", new Finding(Level.Skipped, "antenna", "a\u202Eb\r") { Antenna = 2 });

        Assert.Equal(0, printer.Conclude());
        Assert.Equal(
            "Reader ?[2J\n  skipped  antenna 2     a?b?\n\nNothing that was checked stops tags, but some checks were skipped.\n",
                output.ToString());
    }

    private static Task CheckAsync(Surgery surgery, string mqtt) =>
        surgery.CheckSiteAsync(surgery.Load(surgery.ReaderJson("\"Antennas\": [1]"), $$""" "Mqtt": { {{mqtt}} } """));
}
