using System.Net;
using System.Security.Cryptography.X509Certificates;
using System.Text;

namespace EdgeAgent.Core.Configuration;

/// <summary>The section Http. The defaults here serve nothing, so that only a configuration opens a port.</summary>
internal sealed record HttpSettings
{
    private const int MinTokenLength = 16;
    private const int DefaultPort = 8080;
    private const int DefaultRequestsPerSecond = 100;

    /// <summary>Null when the server is off. Port 0 takes a free one.</summary>
    public IPEndPoint? EndPoint { get; init; }

    /// <summary>Set for HTTPS.</summary>
    public X509Certificate2? Certificate { get; init; }

    /// <summary>The certificates between ours and a root, which clients need to be sent.</summary>
    public X509Certificate2Collection? Chain { get; init; }

    public AccessToken? Token { get; init; }

    /// <summary>Further names and addresses by which clients reach the agent, as a Host header spells them.</summary>
    public IReadOnlyList<string> AllowedHosts { get; init; } = [];

    /// <summary>Whether tags may be written, and outputs set, over HTTP.</summary>
    public bool AllowWrites { get; init; }

    /// <summary>For each client address.</summary>
    public int MaxRequestsPerSecond { get; init; } = DefaultRequestsPerSecond;

    public static HttpSettings OnFreePort { get; } = new() { EndPoint = new(IPAddress.Loopback, 0) };

    public static HttpSettings Read(Setting http)
    {
        var isEnabled = http["Enabled"].Flag() ?? true;
        var (endPoint, isHttps) = ReadUrl(http["Url"]);
        var certificateFile = http["CertificateFile"];
        var certificate = TlsSettingsReader.ReadCertificate(http, role: "");
        var problemsBefore = http.Problems.Count;
        var token = ReadToken(http["Token"], out var hasToken);
        var tokenFileFailed = http.Problems.Count > problemsBefore;
        var settings = new HttpSettings
        {
            EndPoint = endPoint,
            Certificate = certificate,
            Chain = certificate is null ? null : ReadChain(certificateFile),
            Token = token,
            AllowedHosts = [.. http["AllowedHosts"].Items().Select(ReadHost).OfType<string>()],
            AllowWrites = http["AllowWrites"].Flag() ?? false,
            MaxRequestsPerSecond = http["MaxRequestsPerSecond"].Integer(1, 100_000) ?? DefaultRequestsPerSecond,
        };
        if (!isEnabled || endPoint is null)
        {
            return new HttpSettings();
        }

        // A token file that cannot be read has been reported already.
        if (!hasToken && !tokenFileFailed && (!IPAddress.IsLoopback(endPoint.Address) || settings.AllowedHosts.Count > 0))
        {
            http["Token"].Report(
                $"is missing, and {http[settings.AllowedHosts.Count > 0 ? "AllowedHosts" : "Url"].Path} lets other machines in. "
                + $"Give a token of at least {MinTokenLength} characters, such as the output of: openssl rand -hex 24");
        }

        if (isHttps != certificateFile.IsSet)
        {
            certificateFile.Report(isHttps
                ? "is missing. Give the server's certificate, which https:// needs."
                : $"would not be used. Start {http["Url"].Path} with https://, or remove the certificate.");
        }

        return settings;
    }

    private static (IPEndPoint? EndPoint, bool IsHttps) ReadUrl(Setting setting)
    {
        if (setting.Text() is not { } text)
        {
            return (new(IPAddress.Loopback, DefaultPort), false);
        }

        // ASP.NET's spellings of "every address".
        var plain = text.Replace("://*", "://0.0.0.0", StringComparison.Ordinal).Replace("://+", "://0.0.0.0", StringComparison.Ordinal);
        if (text.Contains('@', StringComparison.Ordinal))
        {
            setting.Report("takes no user name or password. Give a Token instead.");
            return default;
        }

        // A query may hold a token, and must not be repeated in a message.
        if (text.Contains('?', StringComparison.Ordinal))
        {
            setting.Report("takes no query. A token belongs in Token.");
            return default;
        }

        if (IpAddressText.IsMistypedInUrl(text))
        {
            return setting.Refuse<(IPEndPoint?, bool)>(text, IpAddressText.Expected);
        }

        if (!Uri.TryCreate(plain, UriKind.Absolute, out var url)
            || url is not { Scheme: "http" or "https", PathAndQuery: "/", Fragment: "" })
        {
            return setting.Refuse<(IPEndPoint?, bool)>(text, "http:// or https://, an address and a port, such as http://127.0.0.1:8080");
        }

        return IPAddress.TryParse(url.Host == "localhost" ? "127.0.0.1" : url.IdnHost, out var address)
            ? (new(address, url.Port), url.Scheme == "https")
            : setting.Refuse<(IPEndPoint?, bool)>(
                text, "one of this machine's IP addresses, or 0.0.0.0 for all. A name belongs in AllowedHosts");
    }

    private static AccessToken? ReadToken(Setting setting, out bool isGiven)
    {
        var text = setting.Secret()?.Trim();
        isGiven = !string.IsNullOrEmpty(text);
        if (isGiven && (text!.Length < MinTokenLength || text.AsSpan().ContainsAnyExceptInRange('!', '~')))
        {
            setting.Report($"needs at least {MinTokenLength} characters, all ASCII and none a space.");
        }

        return isGiven ? new AccessToken(text!) : null;
    }

    private static string? ReadHost(Setting setting) => setting.Required("a host name").Text() switch
    {
        null => null,
        var text when IpAddressText.IsMistyped(text) => setting.Refuse<string>(text, IpAddressText.Expected),
        var text when Uri.CheckHostName(text) != UriHostNameType.Unknown => new UriBuilder("http", text).Uri.IdnHost,
        var text => setting.Refuse<string>(text, "a host name or an IP address, with no scheme, port or wildcard"),
    };

    private static X509Certificate2Collection ReadChain(Setting certificateFile)
    {
        var chain = new X509Certificate2Collection();
        try
        {
            chain.ImportFromPem(Encoding.UTF8.GetString(ConfigurationText.ReadBytes(certificateFile.FullPath()!)));
        }
        catch (System.Security.Cryptography.CryptographicException error)
        {
            certificateFile.Report($"holds a damaged certificate after the first: {error.Message}");
        }

        return chain;
    }
}
