using System.Net;
using EdgeAgent.Llrp;
using EdgeAgent.Llrp.Wire;

namespace EdgeAgent.Core.Configuration;

/// <summary>The settings that say how a reader and the agent reach each other.</summary>
internal static class ReaderLinkReader
{
    public static ReaderOptions Read(Setting reader)
    {
        var readerId = reader["ReaderId"].Text();
        var host = readerId is null ? reader["Host"].Required("the reader's host name or IP address") : reader["Host"];

        // For a reader that dials in, Host is only a label in messages.
        var options = new ReaderOptions { Host = ReadHost(host) ?? readerId ?? "", ReaderId = readerId, Tls = ReadTls(reader["Tls"]) };
        return options with
        {
            Port = reader["Port"].Integer(1, ushort.MaxValue) ?? options.Port,
            KeepaliveInterval = reader["KeepaliveInterval"].Duration(TimeSpan.FromMilliseconds(100), TimeSpan.FromHours(1))
                ?? options.KeepaliveInterval,
            Version = reader["LlrpVersion"].OneOf("1.0.1", "1.1") == "1.1" ? LlrpVersion.V11 : LlrpVersion.V101,
            HoldReports = reader["HoldReports"].Flag() ?? options.HoldReports,
            ResetToFactoryDefaults = reader["ResetToFactoryDefaults"].Flag() ?? false,
        };
    }

    public static ListenerSettings ReadListener(Setting listener)
    {
        var tls = listener["Tls"];
        if (tls.IsSet)
        {
            tls["ServerCertificateFile"].Required("the certificate that the agent shows to readers");
        }

        var (roots, certificate) = (TlsSettingsReader.ReadRoots(tls), TlsSettingsReader.ReadCertificate(tls, "Server"));
        var address = listener["Address"].Text() switch
        {
            null => null,
            var text when IpAddressText.IsMistyped(text) => listener["Address"].Refuse<IPAddress>(text, IpAddressText.Expected),
            var text when IPAddress.TryParse(text, out var parsed) => parsed,
            var text => listener["Address"].Refuse<IPAddress>(text, "one of this machine's IP addresses, or 0.0.0.0 for all"),
        };
        var port = listener["Port"].Integer(1, ushort.MaxValue) ?? (certificate is null ? 5084 : 5085);
        return new ListenerSettings(
            new IPEndPoint(address ?? IPAddress.Loopback, port),
            certificate is null ? null : new TlsOptions { Certificate = certificate, CertificateAuthorities = roots });
    }

    private static string? ReadHost(Setting setting) => setting.Text() switch
    {
        null => null,
        var host when IpAddressText.IsMistyped(host) => setting.Refuse<string>(host, IpAddressText.Expected),
        var host when Uri.CheckHostName(host) != UriHostNameType.Unknown => host.Trim('[', ']'),
        var host => setting.Refuse<string>(host, "a host name or IP address alone; the port goes in Port"),
    };

    private static TlsOptions? ReadTls(Setting tls)
    {
        var options = new TlsOptions
        {
            CertificateAuthorities = TlsSettingsReader.ReadRoots(tls),
            Fingerprint = tls["Fingerprint"].Text(),
            ServerName = tls["ServerName"].Text(),
            Certificate = TlsSettingsReader.ReadCertificate(tls, "Client"),
        };
        return tls["Enabled"].Flag() ?? tls.IsSet ? options : null;
    }
}
