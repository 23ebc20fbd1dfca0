using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace EdgeAgent.Core.Configuration;

/// <summary>
/// Loads certificates while the configuration is checked, so that a bad file is reported at start and not at the first connection.
/// </summary>
internal static class TlsSettingsReader
{
    public static TlsSettings Read(Setting tls) => new()
    {
        TrustedRoots = ReadRoots(tls),
        ClientCertificate = ReadCertificate(tls, "Client"),
        CheckRevocation = tls["CheckRevocation"].Flag() ?? false,
    };

    public static X509Certificate2Collection? ReadRoots(Setting tls) =>
        Load(tls["CaFile"], LoadRoots, "Give a PEM or DER file with the CA's certificate.");

    /// <summary>Our own certificate, from the keys CertificateFile, KeyFile and KeyPassword with a role before them.</summary>
    public static X509Certificate2? ReadCertificate(Setting tls, string role)
    {
        var keyPath = tls[role + "KeyFile"].FullPath();
        var password = tls[role + "KeyPassword"].Secret();
        var file = tls[role + "CertificateFile"];
        return Load(
            keyPath is null ? file : file.Required("the certificate that goes with the key"),
            path => LoadCertificate(path, keyPath, password),
            $"Give a PEM certificate with its key (inside it or in {role}KeyFile) or a .pfx, and {role}KeyPassword if it is encrypted.");
    }

    private static T? Load<T>(Setting setting, Func<string, T> load, string remedy)
        where T : class
    {
        if (setting.FullPath() is not { } path)
        {
            return null;
        }

        try
        {
            return load(path);
        }
        catch (Exception error) when (
            error is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException or FormatException)
        {
            setting.Report($"cannot load {path}: {error.Message.TrimEnd('.')}. {remedy}");
            return null;
        }
    }

    private static X509Certificate2Collection LoadRoots(string path)
    {
        var roots = new X509Certificate2Collection();
        var bytes = ConfigurationText.ReadBytes(path);
        roots.ImportFromPem(TextOf(bytes));
        return roots.Count > 0 ? roots : [X509CertificateLoader.LoadCertificate(bytes)];
    }

    private static X509Certificate2 LoadCertificate(string path, string? keyPath, string? password)
    {
        var bytes = ConfigurationText.ReadBytes(path);
        var text = TextOf(bytes);
        if (!text.Contains("-----BEGIN", StringComparison.Ordinal))
        {
            var bundled = X509CertificateLoader.LoadPkcs12(bytes, password);
            return bundled.HasPrivateKey ? bundled : throw new CryptographicException("it holds no private key");
        }

        var key = keyPath is null ? text : TextOf(ConfigurationText.ReadBytes(keyPath));
        using var pem =
            password is null ? X509Certificate2.CreateFromPem(text, key) : X509Certificate2.CreateFromEncryptedPem(text, key, password);

        // Windows cannot do TLS with a key that came straight from PEM.
        return X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), password: null);
    }

    private static string TextOf(byte[] bytes)
    {
        using var reader = new StreamReader(new MemoryStream(bytes));
        return reader.ReadToEnd();
    }
}
