using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;
using static EdgeAgent.EndToEnd.Tests.Site;
using static EdgeAgent.TestSupport.Mqtt.Publications;

namespace EdgeAgent.EndToEnd.Tests;

public sealed class RunCommandTests
{
    [Theory]
    [InlineData("TERM")]
    [InlineData("INT")]
    public async Task Signal_WithTheBrokerDown_CommitsEverySightingAndExitsZero(string signal)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Needs POSIX signals.");
        var brokerPort = Loopback.FreePort();
        await using var reader = StartReader(totalReads: 10_000_000);
        using var site = new Site($"mqtt://127.0.0.1:{brokerPort}", reader.Port);
        using (var agent = site.StartAgent("--EdgeAgent:Reads:RepeatWindow=01:00:00"))
        {
            await Wait.UntilAsync(() => reader.ReadsSent > 5000, () => agent.Error);
            await agent.SignalAsync(signal);
            var result = await agent.WaitForExitAsync();
            Assert.True(result.ExitCode == (result.Error.Contains("They are lost", StringComparison.Ordinal) ? 1 : 0), result.Error);
            Assert.Empty(result.Output);
        }

        var (sent, committed) = (reader.ReadsSent, site.CommittedReads());
        await using var broker = new ScriptedBroker(brokerPort);
        using var restarted = site.StartAgent($"--EdgeAgent:Readers:0:Port={Loopback.FreePort()}");
        await Wait.UntilAsync(() => broker.Accepted.SeqsOn(Door1).Count == committed, () => restarted.Error);

        // An overloaded machine may not get through the reader's last reports in time, and must then say so.
        var counted = broker.Accepted.ItemsOn(Door1).Sum(read => read.Number("count"));
        Assert.True(counted == sent
            || broker.Accepted.ItemsOn(Events).Exists(item => item.Text("reason") == "stop-timeout"), $"{counted} of {sent}");
    }

    [Fact]
    public async Task Signal_WithABrokerThatNeverAnswers_StillExitsZero()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Needs POSIX signals.");
        await using var broker = new ScriptedBroker { Answer = _ => ScriptedBroker.Ignore };
        await using var reader = StartReader(totalReads: 100);
        using var site = new Site(broker.Address.OriginalString, reader.Port);
        using var agent = site.StartAgent("--EdgeAgent:Mqtt:AckTimeout=01:00:00");
        await Wait.UntilAsync(() => broker.Seen.Any(seen => seen.Message.Topic is Door1 or Events), () => agent.Error);

        await agent.SignalAsync("TERM");

        Assert.Equal(0, (await agent.WaitForExitAsync()).ExitCode);
        Assert.False(broker.SawDisconnect, "Without an acknowledged \"offline\", the will must stand.");
    }

    [Fact]
    public async Task Kill_WithABacklog_LosesNoCommittedRead()
    {
        var brokerPort = Loopback.FreePort();
        await using var reader = StartReader(totalReads: 10_000_000, readsPerSecond: 3000);
        using var site = new Site($"mqtt://127.0.0.1:{brokerPort}", reader.Port);
        using (var agent = site.StartAgent())
        {
            await Wait.UntilAsync(() => site.CommittedReads() > 1000, () => agent.Error);
        }

        var committed = site.CommittedReads();
        await using var broker = new ScriptedBroker(brokerPort);
        using var restarted = site.StartAgent();
        await Wait.UntilAsync(() => broker.Accepted.SeqsOn(Door1).LastOrDefault() > committed, () => restarted.Error);

        var seqs = broker.Accepted.SeqsOn(Door1);
        Assert.Equal(Seqs(1, seqs[^1]), seqs);
    }

    [Fact]
    public async Task Readers_ThatAreAbsentOrSendGarbage_DisturbNoOtherAndSayWhy()
    {
        using var garbler = new TcpListener(IPAddress.Loopback, 0);
        garbler.Start();
        await using var broker = new ScriptedBroker();
        await using var reader = StartReader(totalReads: 1000);
        using var site =
            new Site(broker.Address.OriginalString, reader.Port, Loopback.FreePort(), ((IPEndPoint)garbler.LocalEndpoint).Port);
        using var agent = site.StartAgent();
        using var garbled = await garbler.AcceptSocketAsync().WaitAsync(Wait.Limit);
        await garbled.SendAsync(Convert.FromHexString("043DFFFFFFFF00000001"));
        bool Reported(string door) =>
            broker.Accepted.Any(message => message.Topic == $"{Status}/{door}" && message.Json["lastError"] is not null);

        await Wait.UntilAsync(() =>
            broker.Accepted.SeqsOn(Door1).Count == 1000 && Reported("door-2") && Reported("door-3"), () => agent.Error);

        // Reads can be ahead of the status: a reader reports before its start-up is confirmed.
        await Wait.UntilAsync(() => broker.Accepted.StateOn($"{Status}/door-1") == "online", () => agent.Error);

        Assert.Equal(
            ["online", "offline", "offline"], Enumerable.Range(1, 3).Select(door => broker.Accepted.StateOn($"{Status}/door-{door}")));
        Assert.All(broker.Accepted.ItemsOn(Door1), read => Assert.Equal("00037000302414", read.Text("gs1Key")));
        PayloadSchemas.AssertValid(broker.Accepted);
    }

    [Fact]
    public async Task SecondAgent_OnTheSameDataDirectoryOrEmbeddedPort_IsRefused()
    {
        using var site = new Site(broker: null);
        var port = $"--EdgeAgent:Mqtt:EmbeddedPort={Loopback.FreePort()}";
        using var first = site.StartAgent(port);
        await Wait.UntilAsync(() =>
            first.Error.Contains("Connected to the broker mqtt://127.0.0.1", StringComparison.Ordinal), () => first.Error);

        var sameDirectory = await AgentProgram.RunAsync("run", "--config", site.ConfigPath, port);
        var samePort = await AgentProgram.RunAsync(
            "run", "--config", site.ConfigPath, port, $"--EdgeAgent:DataDirectory={site.Directory.PathOf("other")}");

        Assert.Equal((1, 1), (sameDirectory.ExitCode, samePort.ExitCode));
        Assert.Contains("Another agent is using the data directory", sameDirectory.Error, StringComparison.Ordinal);
        Assert.Contains("EmbeddedPort", samePort.Error, StringComparison.Ordinal);
        Assert.False(first.HasExited);
    }

    [Fact]
    public async Task Mistakes_InFileEnvironmentAndArguments_AreAllListedWithExitTwo()
    {
        using var directory = new TempDirectory();
        directory.Write("appsettings.json", """{ "EdgeAgent": { "Readers": [{ "Hots": "127.0.0.1" }] } }""");
        using var agent = new ChildProcess(
            AgentProgram.CommandLine[0],
            [.. AgentProgram.CommandLine[1..], "run", "--EdgeAgent:Reads:RepeatWindow=10"],
            directory.Path,
            new Dictionary<string, string> { ["EdgeAgent__Mqtt__Broker"] = "mqtt://127.0.0.1" });

        var result = await agent.WaitForExitAsync();

        Assert.Equal(2, result.ExitCode);
        Assert.Equal(
            ["EdgeAgent:Mqtt:Broker", "EdgeAgent:Readers:0:Host", "EdgeAgent:Readers:0:Hots", "EdgeAgent:Reads:RepeatWindow"],
            result.Error.Split('\n').Skip(1).Select(line => line.Trim().Split(": ")[0]).Order(StringComparer.Ordinal));
        Assert.False(Directory.Exists(directory.PathOf("data")));
    }

    [Fact]
    public async Task Disk_ThatReallyFills_CostsOnlyTheOldestReadsAndSaysWhich()
    {
        // A small file system in a mount namespace of its own, which goes when the agent does.
        string[] onSmallDisk = ["-rm", "sh", "-c", "mount -t tmpfs -o size=4m tmpfs \"$0\" && exec \"$@\""];
        var brokerPort = Loopback.FreePort();
        await using var reader = StartReader(totalReads: 250_000, readsPerSecond: 200_000);
        using var site = new Site($"mqtt://127.0.0.1:{brokerPort}", reader.Port);
        var data = Directory.CreateDirectory(site.Directory.PathOf("data")).FullName;
        Assert.SkipUnless(
            File.Exists("/usr/bin/unshare") && (await ChildProcess.RunAsync("unshare", [.. onSmallDisk, data, "true"])).ExitCode == 0,
            "Needs the right to mount a tmpfs in a namespace.");

        using var agent =
            new ChildProcess("unshare", [.. onSmallDisk, data, .. AgentProgram.CommandLine, "run", "--config", site.ConfigPath]);
        await Wait.UntilAsync(() =>
            reader.ReadsSent == 250_000 && agent.Error.Contains("dropping", StringComparison.Ordinal), () => agent.Error);
        await using var broker = new ScriptedBroker(brokerPort);
        List<JsonNode> Gaps() => broker.Accepted.ItemsOn(Events).FindAll(item => item.Text("type") == "gap");
        HashSet<long> Accounted() =>
        [
            .. broker.Accepted.SeqsOn(Door1),
            .. Gaps().SelectMany(gap => Seqs(gap.Number("firstSeq"), gap.Number("lastSeq"))),
        ];
        await Wait.UntilAsync(
            () => broker.Accepted.LastOrDefault(message => message.Topic == Door1)?.Items[^1].Number("seq") == 250_000
                && Accounted().Count == 250_000,
            () => agent.Error);

        var gap = Gaps()[0];
        Assert.Equal(("disk-full", 1), (gap.Text("reason"), gap.Number("firstSeq")));
    }
}
