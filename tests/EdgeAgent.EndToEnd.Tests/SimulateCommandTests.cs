using System.Globalization;
using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using EdgeAgent.Llrp.Wire;

namespace EdgeAgent.EndToEnd.Tests;

public partial class SimulateCommandTests
{
    [Fact]
    public async Task Simulate_WithAProfile_ServesItLogsTheClientAndStopsOnASignal()
    {
        using var simulator = AgentProgram.Start("simulate", "--port", "0", "--profile", "zebra-fx9600");
        using var client = await ConnectAsync(simulator);

        Assert.IsType<ReaderEventNotification>(await ReceiveAsync(client.GetStream()));
        await client.GetStream().WriteAsync(new GetReaderCapabilities().ToBytes());
        Assert.Equal(96008u, Assert.IsType<GetReaderCapabilitiesResponse>(await ReceiveAsync(client.GetStream())).General!.ModelId);
        await Wait.UntilAsync(
            () => simulator.Error.Contains("sent GET_READER_CAPABILITIES", StringComparison.Ordinal), () => simulator.Error);

        Assert.SkipWhen(OperatingSystem.IsWindows(), "Signals are POSIX.");
        await simulator.SignalAsync("TERM");
        var result = await simulator.WaitForExitAsync();
        Assert.Equal((0, ""), (result.ExitCode, result.Output));
    }

    [Fact]
    public async Task Simulate_WithACertificate_ServesTls()
    {
        using var directory = new TempDirectory();
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using var certificate = new CertificateRequest("CN=reader.example", key, HashAlgorithmName.SHA256)
            .CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        var pem = directory.Write("reader.pem", $"{certificate.ExportCertificatePem()}\n{key.ExportPkcs8PrivateKeyPem()}");
        using var simulator = AgentProgram.Start("simulate", "--port", "0", "--certificate", pem);
        using var client = await ConnectAsync(simulator);

        using var secure = new SslStream(client.GetStream(), false, (_, shown, _, _) => certificate.Equals(shown));
        await secure.AuthenticateAsClientAsync("reader.example");

        Assert.IsType<ReaderEventNotification>(await ReceiveAsync(secure));
    }

    [Fact]
    public async Task Simulate_WithConnectTo_CallsTheClient()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        using var simulator = AgentProgram.Start("simulate", "--port", "0", "--connect-to", $"{listener.LocalEndpoint}");

        using var client = await listener.AcceptTcpClientAsync().WaitAsync(Wait.Limit);

        Assert.IsType<ReaderEventNotification>(await ReceiveAsync(client.GetStream()));
    }

    [Fact]
    public async Task Simulate_ABuiltInSceneWithTruth_WritesEachMovementOnceAClientReads()
    {
        using var simulator = AgentProgram.Start("simulate", "--port", "0", "--scenario", "dock-door", "--truth", "-");
        await Wait.UntilAsync(() => Listening().IsMatch(simulator.Error), () => simulator.Error);
        using var client = AgentProgram.Start("read", "--reader", $"127.0.0.1:{Listening().Match(simulator.Error).Groups[1].Value}");

        await Wait.UntilAsync(() => simulator.Output.Contains("parked", StringComparison.Ordinal), () => simulator.Error);

        var lines = simulator.Output.Split('\n').Take(2).Select(line => JsonNode.Parse(line)!).ToList();
        Assert.Equal(
            ["cartons in 8", "parked still 4"], lines.Select(line => $"{line["load"]} {line["kind"]} {line["hex"]!.AsArray().Count}"));
        Assert.Equal(1.5, ((DateTime)lines[0]["crossed"]! - (DateTime)lines[0]["start"]!).TotalSeconds);
        Assert.Null(lines[1]["end"]);
    }

    [Fact]
    public async Task Simulate_OnATakenPort_Fails()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();

        var result = await AgentProgram.RunAsync("simulate", "--port", $"{((IPEndPoint)listener.LocalEndpoint).Port}");

        Assert.Equal(1, result.ExitCode);
        Assert.Contains($"Cannot listen on {listener.LocalEndpoint}", result.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Check_OfAScenario_DescribesItOrListsItsMistakesAsPlainText()
    {
        using var directory = new TempDirectory();

        var good = await AgentProgram.RunAsync(
            "simulate", "--check", "--scenario", directory.Write("good.json", """{ "tags": [ { "hex": "1111", "count": 3 } ] }"""));
        var bad = await AgentProgram.RunAsync(
            "simulate", "--scenario", directory.Write("bad.json", """{ "se\u001bed": 1, "tags": [ { "hex": "1" } ] }"""));

        Assert.Equal((0, 2), (good.ExitCode, bad.ExitCode));
        Assert.StartsWith("3 tags", good.Output, StringComparison.Ordinal);
        Assert.Matches(@"se ed: is not a known key.*\n.*tags\[0\]\.hex", bad.Error);
    }

    [Theory]
    [InlineData("--port", "70000", "between 0 and 65535")]
    [InlineData("--profile", "alien", "impinj-r420")]
    [InlineData("--replay", "absent.pcap", "no such file")]
    [InlineData("--certificate", "absent.pem", "PEM")]
    [InlineData("--certificate", ".", "is a directory")]
    [InlineData("--scenario", "dockdoor", "dock-door")]
    [InlineData("--truth", "-", "needs a scenario with a scene")]
    [InlineData("--connect-to", "127.0.0.1:port", "HOST:PORT")]
    public async Task Simulate_WithABadOption_IsAUsageErrorThatNamesTheCause(string option, string value, string expected)
    {
        var result = await AgentProgram.RunAsync("simulate", option, value);

        Assert.Equal(2, result.ExitCode);
        Assert.Contains(expected, result.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Simulate_WithAHugeCertificate_RefusesItUnread()
    {
        using var directory = new TempDirectory();
        using (var file = File.Create(directory.PathOf("huge.pem")))
        {
            file.SetLength(17 << 20);
        }

        var result = await AgentProgram.RunAsync("simulate", "--certificate", directory.PathOf("huge.pem"));

        Assert.Equal(2, result.ExitCode);
        Assert.Contains("larger than 16 MiB", result.Error, StringComparison.Ordinal);
    }

    private static async Task<TcpClient> ConnectAsync(ChildProcess simulator)
    {
        await Wait.UntilAsync(() => Listening().IsMatch(simulator.Error), () => simulator.Error);
        return new TcpClient("127.0.0.1", int.Parse(Listening().Match(simulator.Error).Groups[1].Value, CultureInfo.InvariantCulture));
    }

    private static async Task<LlrpMessage> ReceiveAsync(Stream stream) =>
        LlrpMessage.Parse(await new FrameBuffer().ReadFrameAsync(stream, CancellationToken.None).AsTask().WaitAsync(Wait.Limit));

    [GeneratedRegex(@"listening on 127\.0\.0\.1:(\d+)")]
    private static partial Regex Listening();
}
