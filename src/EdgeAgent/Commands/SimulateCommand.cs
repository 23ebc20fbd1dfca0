using System.CommandLine;
using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using EdgeAgent.Core.Configuration;
using EdgeAgent.Core.Storage;
using EdgeAgent.Simulator;
using EdgeAgent.Translation;

namespace EdgeAgent.Commands;

internal static class SimulateCommand
{
    private const int LlrpPort = 5084;
    private const int LlrpTlsPort = 5085;

    private static readonly string ProfileNames = string.Join(", ", ReaderProfile.All);
    private static readonly string ScenarioNames = string.Join(", ", Scenario.BuiltInNames);

    private static readonly Option<int?> Port = CommonOptions.WholeNumber(
        "--port", "N", $"The port to listen on; 0 takes a free one. Default: {LlrpPort}, or {LlrpTlsPort} with --certificate.");

    private static readonly Option<string> Profile =
        new("--profile") { Description = $"The make to behave like: {ProfileNames}.", HelpName = "NAME" };
    private static readonly Option<string> ScenarioFile = new("--scenario")
    {
        Description = $"Tags, read rate and faults, as JSON; or one of {ScenarioNames}.",
        HelpName = "FILE",
    };

    private static readonly Option<string> Truth =
        new("--truth") { Description = "Write what a scene's loads really do, as JSON Lines; - for standard output.", HelpName = "FILE" };
    private static readonly Option<string> Replay =
        new("--replay") { Description = "A recording to play: a pcap, or LLRP frames.", HelpName = "FILE" };
    private static readonly Option<string> Certificate =
        new("--certificate") { Description = "Serve TLS, from a PEM certificate and key.", HelpName = "FILE" };
    private static readonly Option<string> ConnectTo =
        new("--connect-to") { Description = "Also connect out to a client.", HelpName = "HOST:PORT" };
    private static readonly Option<bool> Check = new("--check") { Description = "Check the scenario, say what it holds, and exit." };

    public static Command Create()
    {
        var command = new Command("simulate", "Run a simulated LLRP reader on loopback until Ctrl+C.")
        {
            Port, Profile, ScenarioFile, Truth, Replay, Certificate, ConnectTo, Check,
        };
        command.SetAction((parsed, _) => RunAsync(parsed));
        return command;
    }

    private static async Task<int> RunAsync(ParseResult parsed)
    {
        var port = parsed.GetValue(Port) ?? (parsed.GetValue(Certificate) is null ? LlrpPort : LlrpTlsPort);
        try
        {
            var options = new SimulatorOptions
            {
                Port = port is >= 0 and <= ushort.MaxValue
                    ? port
                    : throw new UsageException($"--port must be between 0 and 65535, not {port}."),
                Scenario = ReadScenario(parsed),
                Tls = parsed.GetValue(Certificate) is { } path ? ReadCertificate(path) : null,
                ConnectTo = parsed.GetValue(ConnectTo) is { } address ? ReadAddress(address) : null,
                Log = line => Console.Error.WriteLine(Printable(line)),
            };
            return parsed.GetValue(Check) ? Describe(options.Scenario) : await ServeAsync(options, parsed.GetValue(Truth));
        }
        catch (UsageException e)
        {
            return ExitCode.Report(ExitCode.Usage, Printable(e.Message));
        }
        catch (ScenarioException e)
        {
            var mistakes = string.Concat(e.Mistakes.Select(mistake => $"{Environment.NewLine}  {Printable(mistake)}"));
            return ExitCode.Report(
                ExitCode.Usage, $"The {(parsed.GetValue(Replay) is null ? "scenario" : "recording")} cannot be used:{mistakes}");
        }
        catch (SocketException e)
        {
            return ExitCode.Report(ExitCode.Failure, $"Cannot listen on 127.0.0.1:{port}: {e.Message}. Choose another port with --port.");
        }
    }

    private static async Task<int> ServeAsync(SimulatorOptions options, string? truthPath)
    {
        using var stop = new StopSignal();
        using var truth = truthPath is null ? null : OpenTruth(truthPath, options.Scenario);
        await using var reader = SimulatedReader.Start(options with { Moved = truth is null ? null : truth.Write });
        var kind = options.Tls is null ? reader.Profile.Name : $"{reader.Profile}, TLS";
        Console.Error.WriteLine($"Simulated reader ({kind}) listening on 127.0.0.1:{reader.Port}. Ctrl+C stops it.");
        await stop.WaitAsync();
        Console.Error.WriteLine($"Stopped after sending {reader.ReadsSent} reads.");
        return truth is { HasFailed: true } ? ExitCode.Failure : ExitCode.Success;
    }

    private static TruthWriter OpenTruth(string path, Scenario scenario)
    {
        try
        {
            return scenario.Scene is null
                ? throw new UsageException("--truth needs a scenario with a scene, such as --scenario dock-door.")
                : new(path == "-" ? Console.OpenStandardOutput() : OutputFile.Create(path, TruthWriter.Signature));
        }
        catch (Exception error) when (UsageException.IsAboutFile(error))
        {
            throw UsageException.AboutFile("--truth", path, error);
        }
    }

    private static int Describe(Scenario scenario)
    {
        scenario.Validate();
        var groups = scenario.Tags.Concat(scenario.Scene?.Loads.SelectMany(load => load.Tags) ?? []);
        Console.WriteLine($"{groups.Sum(group => group.Count)} tags at {scenario.ReadsPerSecond} reads a second, "
            + $"{scenario.Events.Count} events, {scenario.Replay.Count} recorded reports.");
        return ExitCode.Success;
    }

    private static Scenario ReadScenario(ParseResult parsed)
    {
        var scenario = (parsed.GetValue(ScenarioFile), parsed.GetValue(Replay)) switch
        {
            (null, null) => Scenario.Default,
            ({ } file, null) => File.Exists(file) ? Scenario.Load(file) : FindScenario(file),
            (null, { } file) => Scenario.FromRecording(file),
            _ => throw new UsageException("Give --scenario or --replay, not both. A scenario can name recordings under \"replay\"."),
        };
        return parsed.GetValue(Profile) is { } name
            ? scenario with { Profile = FindProfile(name) }
            : scenario;
    }

    private static Scenario FindScenario(string name) => Scenario.FindBuiltIn(name)
        ?? throw new UsageException($"--scenario {name}: no such file. Give a file, or one of {ScenarioNames}.");

    private static ReaderProfile FindProfile(string name) =>
        ReaderProfile.Find(name) ?? throw new UsageException($"There is no profile \"{name}\". Give one of {ProfileNames}.");

    private static SslServerAuthenticationOptions ReadCertificate(string path)
    {
        try
        {
            var text = ConfigurationText.ReadText(path);

            // Windows cannot serve TLS with a key that was loaded straight from PEM.
            using var pem = X509Certificate2.CreateFromPem(text, text);
            return new() { ServerCertificate = X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), password: null) };
        }
        catch (Exception e) when (UsageException.IsAboutFile(e) || e is CryptographicException or FormatException)
        {
            throw new UsageException($"--certificate needs one PEM file with a certificate and its private key. {path}: {e.Message}");
        }
    }

    private static DnsEndPoint ReadAddress(string address) =>
        Uri.TryCreate($"llrp://{address}", UriKind.Absolute, out var uri) && uri is { Port: not 0, PathAndQuery: "/", IdnHost: not "" }
            ? new DnsEndPoint(uri.IdnHost, uri.Port < 0 ? LlrpPort : uri.Port)
            : throw new UsageException($"--connect-to needs HOST:PORT, such as 127.0.0.1:5084, not \"{address}\".");

    private static string Printable(string text) => string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c));
}
