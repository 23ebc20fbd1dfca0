using System.Net;
using System.Text.Json.Nodes;
using EdgeAgent.Core;
using EdgeAgent.Core.Readers;
using EdgeAgent.Hosting;
using EdgeAgent.Llrp.Recording;
using EdgeAgent.Simulator;
using Microsoft.Extensions.Logging.Abstractions;
using static EdgeAgent.EndToEnd.Tests.Site;

namespace EdgeAgent.EndToEnd.Tests;

/// <summary>From a line of configuration to what a consumer receives, with the agent in this process.</summary>
public sealed class ReaderSettingsTests
{
    private const string ReaderStatus = Status + "/door-1";

    private const string MixedTags = """
        "readsPerSecond": 1000,
        "tags": [{ "uri": "urn:epc:tag:sgtin-96:1.0037000.030241.1", "userMemory": "12345678", "xpc": "0004" },
                 { "uri": "urn:epc:tag:sscc-96:0.0614141.1234567890" }, { "uri": "urn:epc:tag:giai-96:0.4012345.7" }]
        """;

    public static TheoryData<string> Profiles => [.. ReaderProfile.All.Select(profile => profile.ToString())];

    [Theory]
    [MemberData(nameof(Profiles))]
    public async Task EveryMake_WithOnlyHost_DeliversReadsAndItsStatus(string profile)
    {
        await using var rig = await Rig.StartAsync($$"""{ "profile": "{{profile}}", {{MixedTags}} }""");

        await Wait.UntilAsync(() => rig.Reads.DistinctBy(read => read.Text("uri")).Count() == 3 && rig.IsOnline);

        Assert.NotEmpty(rig.LatestStatus.Text("firmware")!);
        Assert.NotEmpty(rig.LatestStatus["antennas"]!.AsArray());
        Assert.Null(rig.LatestStatus["lastError"]);
    }

    [Theory]
    [InlineData("impinj-r420", "Impinj:FastId=true ReportPhase=true ReportDoppler=true Impinj:LinkMonitor=true",
        "tid phaseDegrees dopplerHz frequencyKhz")]
    [InlineData("impinj-r420-etsi", "ChannelsMhz=866.3 ReportPhase=true RfMode=2 Session=0 TagPopulation=8", "frequencyKhz")]
    [InlineData("zebra-fx9600", "ReportPhase=true Zebra:AntennaDwell=00:00:00.050", "phaseDegrees")]
    [InlineData("standard", "LlrpVersion=1.1 TidWords=6 UserMemory:WordCount=2", "tid userMemory xpc")]
    public async Task Settings_ThatAskForMore_AddItToTheReads(string profile, string settings, string properties)
    {
        await using var rig = await Rig.StartAsync($$"""{ "profile": "{{profile}}", {{MixedTags}} }""", settings);

        await Wait.UntilAsync(() => rig.Reads.Exists(read => read.Text("scheme") == "sgtin-96") && rig.IsOnline);

        var read = rig.Reads.First(read => read.Text("scheme") == "sgtin-96");
        Assert.All(properties.Split(' '), property => Assert.True(read[property] is not null, $"{property} in {read}"));
        Assert.Empty(rig.Reader.Refusals);
    }

    [Theory]
    [InlineData("Select:CompanyPrefixes=0614141", "sscc-96", false)]
    [InlineData("Select:Gtins=037000302414 Select:Patterns=urn:epc:idpat:giai:*.*", "giai-96 sgtin-96", true)]
    public async Task Select_WithinOrPastTheReadersLimit_PublishesOnlyThoseTags(string settings, string schemes, bool readerSendsOthers)
    {
        await using var rig = await Rig.StartAsync($$"""{ "profile": "impinj-r420", "totalReads": 60, {{MixedTags}} }""", settings);

        await Wait.UntilAsync(() => rig.Reader.ReadsSent == 60 && rig.Reads.Count >= (readerSendsOthers ? 38 : 60));

        Assert.Equal(schemes, string.Join(' ', rig.Reads.Select(read => read.Text("scheme")).Distinct().Order()));
    }

    [Fact]
    public async Task Setting_ThatTheReaderCannotDo_ShowsInItsStatusWithTheValidValues()
    {
        await using var rig = await Rig.StartAsync("""{ "profile": "impinj-r420" }""", "RfMode=77");

        await Wait.UntilAsync(() => rig.Broker.Accepted.Any(message => message.Json["lastError"] is not null));

        Assert.Matches("RfMode.*1000", rig.LatestStatus.Text("lastError"));
    }

    [Fact]
    public async Task ReaderEvents_ReachTheEventsTopic_AndAnUnpluggedAntennaTheStatus()
    {
        await using var rig = await Rig.StartAsync("""{ "clockSkewSeconds": 3600 }""", "PerAntenna:0:Antenna=2 PerAntenna:0:PowerDbm=20");
        await Wait.UntilAsync(() => rig.IsOnline);

        rig.Reader.Trigger(new ScenarioEvent(ScenarioAction.GpiHigh) { Port = 1 });
        rig.Reader.Trigger(new ScenarioEvent(ScenarioAction.ReaderException) { Message = "too \"hot\"" });
        rig.Reader.Trigger(new ScenarioEvent(ScenarioAction.UnplugAntenna) { Port = 2 });
        await Wait.UntilAsync(() => rig.Events.Count == 3 && $"{rig.LatestStatus["antennas"]![1]!["connected"]}" == "false");

        Assert.Equal(["gpi", "reader-exception", "antenna"], rig.Events.Select(item => item.Text("type")));
        Assert.Equal("too \"hot\"", rig.Events[1].Text("detail"));
        Assert.Equal(20, rig.LatestStatus["antennas"]![1]!.Number("powerDbm"));
        Assert.InRange((double)rig.LatestStatus["clockSkewSeconds"]!, 3540, 3660);
    }

    [Theory]
    [InlineData(100_000, false)]
    [InlineData(5, true)]
    public async Task Outage_OnAReaderThatHoldsReports_LosesNothingOrAnnouncesTheOverflow(int bufferSize, bool overflows)
    {
        await using var rig = await Rig.StartAsync(
            $$"""{ "profile": "impinj-r420", "totalReads": 1500, "reportBufferSize": {{bufferSize}}, {{MixedTags}} }""");
        await Wait.UntilAsync(() => rig.IsOnline);

        rig.Reader.Trigger(new ScenarioEvent(ScenarioAction.Busy) { Duration = TimeSpan.FromSeconds(0.3) });
        rig.Reader.Trigger(new ScenarioEvent(ScenarioAction.HangUp));
        await Wait.UntilAsync(() => rig.Reads.Count + rig.Reader.ReadsLost == 1500 && rig.Events.Count > (overflows ? 1 : 0));

        Assert.Equal(
            overflows ? ["link-lost", "reader-overflow"] : ["link-lost"],
            rig.Events.Select(item => item.Text("reason")).Distinct());
    }

    [Fact]
    public async Task Readers_ThatDialIn_AreKnownByTheirIdAndAStrangerIsRefused()
    {
        var port = Loopback.FreePort();
        SimulatedReader DialIn(string id, string tag) => SimulatedReader.Start(new SimulatorOptions
        {
            ConnectTo = new DnsEndPoint("127.0.0.1", port),
            Scenario = Scenario.Parse($$"""{ "readerId": "{{id}}", "tags": [{ "hex": "{{tag}}" }] }"""),
        });
        await using var known = DialIn("001625FFFF112233", "AAAA");
        await using var stranger = DialIn("001625FFFF999999", "BBBB");
        await using var broker = new ScriptedBroker();
        using var site = new Site(broker.Address.OriginalString);

        using var agent = site.StartAgent(
            $"--EdgeAgent:Listener:Port={port}", "--EdgeAgent:Readers:0:Name=door-1", "--EdgeAgent:Readers:0:ReaderId=00:16:25:11:22:33");
        await Wait.UntilAsync(
            () => broker.Accepted.ItemsOn(Door1).Count > 0
                && agent.Error.Contains("unknown reader 001625FFFF999999", StringComparison.Ordinal),
            () => agent.Error);

        Assert.All(broker.Accepted.ItemsOn(Door1), read => Assert.Equal("AAAA", read.Text("hex")));
    }

    [Fact]
    public async Task Read_OverTlsAndRecorded_GivesAFileThatTheSimulatorReplays()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Needs POSIX signals.");
        using var files = new TempDirectory();
        using var authority = new TestAuthority();
        await using var secure = SimulatedReader.Start(new SimulatorOptions
        {
            Tls = new() { ServerCertificate = authority.Issue("127.0.0.1") },
            Scenario = Scenario.Default with { TotalReads = 40 },
        });
        var (ca, pcap) = (files.Write("ca.pem", authority.Root.ExportCertificatePem()), files.PathOf("bug.pcap"));
        using (var read = AgentProgram.Start("read", "--reader", $"127.0.0.1:{secure.Port}", "--tls-ca", ca, "--record", pcap))
        {
            await Wait.UntilAsync(() => secure.ReadsSent == 40, () => read.Error);
            await read.SignalAsync("TERM");
            Assert.Equal(0, (await read.WaitForExitAsync()).ExitCode);
        }

        await using var rig =
            await Rig.StartAsync(new JsonObject { ["capabilities"] = pcap, ["replay"] = new JsonArray(pcap) }.ToJsonString());

        await Wait.UntilAsync(() => rig.Reads.Count == 40);
    }

    [Fact]
    public void Recording_PastItsLimit_StopsWithoutAnError()
    {
        using var output = new MemoryStream();
        using var recorder = new ConversationRecorder(output, NullLogger.Instance, maxBytes: 1000);

        for (var i = 0; i < 100; i++)
        {
            recorder.OnFrame(1, FrameSender.Reader, Convert.FromHexString("043E0000000A00000001"));
        }

        Assert.InRange(output.ToArray().Length, 900, 1100);
    }

    [Fact]
    public async Task Output_SetsAPort_AndNamesThePortsWhenThereIsNoSuchOne()
    {
        await using var reader = SimulatedReader.Start(new SimulatorOptions());

        var set = await AgentProgram.RunAsync("output", "2", "high", "--reader", $"127.0.0.1:{reader.Port}");
        var refused = await AgentProgram.RunAsync("output", "99", "high", "--reader", $"127.0.0.1:{reader.Port}");

        Assert.Equal((0, 1, false, true), (set.ExitCode, refused.ExitCode, reader.IsOutputHigh(1), reader.IsOutputHigh(2)));
        Assert.Contains("Its outputs are 1 to", refused.Error, StringComparison.Ordinal);
    }

    private sealed class Rig(SimulatedReader reader, ScriptedBroker broker, Site site, Agent agent) : IAsyncDisposable
    {
        public SimulatedReader Reader => reader;

        public ScriptedBroker Broker => broker;

        public List<JsonNode> Reads => broker.Accepted.ItemsOn(Door1);

        public List<JsonNode> Events => broker.Accepted.ItemsOn(Site.Events).FindAll(item => item["zone"] is null);

        public JsonNode LatestStatus => broker.Accepted.Last(message => message.Topic == ReaderStatus).Json;

        public bool IsOnline => broker.Accepted.StateOn(ReaderStatus) == "online";

        public static async Task<Rig> StartAsync(string scenario, string readerSettings = "")
        {
            var reader = SimulatedReader.Start(new SimulatorOptions { Scenario = Scenario.Parse(scenario) });
            var broker = new ScriptedBroker();
            var site = new Site(broker.Address.OriginalString, reader.Port);
            var settings = ConfigurationLoader.Load(
                site.ConfigPath, [.. readerSettings.Split(' ', StringSplitOptions.RemoveEmptyEntries)
                    .Select(setting => $"--EdgeAgent:Readers:0:{setting}")]).Settings;
            return new Rig(reader, broker, site, await Agent.StartAsync(settings, TimeProvider.System, NullLoggerFactory.Instance));
        }

        public async ValueTask DisposeAsync()
        {
            await agent.StopAsync();
            await reader.DisposeAsync();
            await broker.DisposeAsync();
            site.Dispose();
            PayloadSchemas.AssertValid(broker.Accepted.Where(message => message.Topic != Door1).Concat(broker.Accepted.Take(10)));
        }
    }
}
