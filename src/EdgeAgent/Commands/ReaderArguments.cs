using System.CommandLine;
using System.Net;
using EdgeAgent.Core.Configuration;
using EdgeAgent.TagData;
using Microsoft.Extensions.Configuration;

namespace EdgeAgent.Commands;

/// <summary>--reader and the options that go with it. They stand for a reader's settings, and are checked by the same code.</summary>
internal sealed class ReaderArguments
{
    private const string KeyPasswordVariable = "EDGE_AGENT_TLS_KEY_PASSWORD";

    private readonly Option<bool> _tls = new("--tls") { Description = "Use TLS. The other --tls options imply it." };
    private readonly Option<string> _antennas = Text("--antennas", "N,N", "Use only these antenna ports.");

    private readonly (string Key, Option<string> Option)[] _settings =
    [
        ("PowerDbm", Text("--power-dbm", "DBM", "Transmit power. Default: the reader's own.")),
        ("Tls:CaFile", Text("--tls-ca", "FILE", "Trust this CA for the reader's certificate.")),
        ("Tls:Fingerprint", Text("--tls-fingerprint", "SHA256", "Trust only the certificate with this fingerprint.")),
        ("Tls:ClientCertificateFile",
            Text("--tls-certificate", "FILE", $"A client certificate, PEM or .pfx. Its password comes from {KeyPasswordVariable}.")),
        ("Tls:ClientKeyFile", Text("--tls-key", "FILE", "The client certificate's PEM key.")),
    ];

    /// <summary>Adds the options to a command.</summary>
    public ReaderArguments(Command command, bool required = true, bool usesRadio = true)
    {
        Reader.Required = required;
        Option[] radio = usesRadio ? [_antennas, _settings[0].Option] : [];
        foreach (var option in (Option[])[Reader, .. radio, _tls, .. _settings[1..].Select(setting => setting.Option)])
        {
            command.Add(option);
        }
    }

    public Option<string> Reader { get; } =
        Text("--reader", "HOST[:PORT]", "The reader's host name or IP address. The port is 5084, or 5085 with TLS.");

    /// <exception cref="ConfigurationException">An option is wrong.</exception>
    public ReaderSettings Read(ParseResult parsed)
    {
        var values = _settings.ToDictionary(setting => setting.Key, setting => parsed.GetValue(setting.Option));
        (values["Host"], values["Port"]) = SplitAddress(parsed.GetRequiredValue(Reader));
        values["Tls:Enabled"] = parsed.GetValue(_tls) ? "true" : null;
        values["Tls:ClientKeyPassword"] =
            values["Tls:ClientCertificateFile"] is null ? null : Environment.GetEnvironmentVariable(KeyPasswordVariable);
        foreach (var (index, antenna) in (parsed.GetValue(_antennas)?.Split(',') ?? []).Index())
        {
            values[$"Antennas:{index}"] = antenna;
        }

        var root = new Setting(
            new ConfigurationBuilder().AddInMemoryCollection(values.Where(pair => pair.Value is not null)).Build(), _ =>
                Environment.CurrentDirectory);
        var reader = ReaderSettingsReader.Read(root, CompanyPrefixTable.Empty);
        return root.Problems.Count == 0 ? reader! : throw new ConfigurationException([.. root.Problems.Select(NameTheOption)]);
    }

    private static Option<string> Text(string name, string helpName, string description) =>
        new(name) { HelpName = helpName, Description = description };

    private static (string Host, string? Port) SplitAddress(string text)
    {
        var colon = text.LastIndexOf(':');
        var hasPort = colon > 0 && (text[0] == '[' ? text[colon - 1] == ']' : !IPAddress.TryParse(text, out _));
        return hasPort ? (text[..colon], text[(colon + 1)..]) : (text, null);
    }

    private string NameTheOption(string problem) => problem.Split(": ", 2) switch
    {
        ["Host", var message] when message.Contains(IpAddressText.Expected, StringComparison.Ordinal) => $"--reader: {message}",
        ["Host" or "Port", _] => "--reader takes HOST or HOST:PORT, such as 127.0.0.1:5084 or [::1]:5084.",
        [var key, var message] => $"{_settings.FirstOrDefault(setting => setting.Key == key).Option?.Name ?? _antennas.Name}: {message}",
        _ => problem,
    };
}
