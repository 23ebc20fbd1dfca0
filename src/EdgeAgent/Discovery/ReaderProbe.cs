using System.Collections.Concurrent;
using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography;
using EdgeAgent.Doctor;
using EdgeAgent.Llrp;

namespace EdgeAgent.Discovery;

/// <summary>Asks addresses whether they are readers. It changes nothing on a reader, and releases no held reports.</summary>
internal sealed class ReaderProbe(TimeProvider time)
{
    public const int PlainPort = 5084;
    public const int TlsPort = 5085;
    public const int MaxAtOnce = 256;

    private static readonly TimeSpan HandshakeTimeout = TimeSpan.FromSeconds(5);

    /// <summary>Without a port, tries both of LLRP's. A stop returns what was found until then.</summary>
    public Task<List<FoundReader>> ScanAsync(IEnumerable<IPAddress> addresses, int? port, CancellationToken stop) => EachAsync(
        addresses,
        address => port is { } given
            ? ProbePortAsync(new IPEndPoint(address, given), stop)
            : ProbeBothPortsAsync(address, stop));

    /// <summary>Anyone can announce any address, so only a reader that spoke for itself is called.</summary>
    public Task<List<FoundReader>> ConfirmAsync(IEnumerable<Announcement> announcements, CancellationToken stop) => EachAsync(
        announcements,
        async announced =>
        {
            var found = announced.IsFirstHand ? await ProbePortAsync(announced.EndPoint, stop) : null;
            var problem = announced.IsFirstHand
                ? "It announces LLRP, but does not answer on that port."
                : "Another address announced it, so it was not called.";
            found ??= new FoundReader(announced.EndPoint, ReaderState.Unconfirmed) { Problem = problem };
            return found with { AnnouncedName = announced.Name };
        });

    private static async Task<List<FoundReader>> EachAsync<T>(IEnumerable<T> targets, Func<T, Task<FoundReader?>> probe)
    {
        var found = new ConcurrentBag<FoundReader?>();
        await Parallel.ForEachAsync(
            targets, new ParallelOptions { MaxDegreeOfParallelism = MaxAtOnce }, async (target, _) => found.Add(await probe(target)));
        return
        [
            .. found.OfType<FoundReader>()
                .OrderBy(reader => Convert.ToHexString(reader.EndPoint.Address.GetAddressBytes()), StringComparer.Ordinal)
                .ThenBy(reader => reader.EndPoint.Port),
        ];
    }

    private static FoundReader? Better(FoundReader? first, FoundReader? second) =>
        second is { State: not ReaderState.Unconfirmed } or { Fingerprint: not null } ? second : first ?? second;

    // One after the other: a reader serves one client, and would tell one of two probes that it is busy.
    private async Task<FoundReader?> ProbeBothPortsAsync(IPAddress address, CancellationToken stop)
    {
        var plain = await InspectAsync(new IPEndPoint(address, PlainPort), fingerprint: null, stop);
        return plain is { State: not ReaderState.Unconfirmed } ? plain : Better(
            plain, await InspectTlsAsync(new IPEndPoint(address, TlsPort), stop));
    }

    private async Task<FoundReader?> ProbePortAsync(IPEndPoint endPoint, CancellationToken stop)
    {
        if (endPoint.Port == TlsPort && await InspectTlsAsync(endPoint, stop) is { } secure)
        {
            return secure;
        }

        var plain = await InspectAsync(endPoint, fingerprint: null, stop);
        return plain is { State: ReaderState.Unconfirmed } ? Better(plain, await InspectTlsAsync(endPoint, stop)) : plain;
    }

    private async Task<FoundReader?> InspectTlsAsync(IPEndPoint endPoint, CancellationToken stop) =>
        await FetchFingerprintAsync(endPoint, stop) is { } fingerprint ? await InspectAsync(endPoint, fingerprint, stop) : null;

    /// <summary>Null when nothing is there.</summary>
    private async Task<FoundReader?> InspectAsync(IPEndPoint endPoint, string? fingerprint, CancellationToken stop)
    {
        var options = new ReaderOptions
        {
            Host = endPoint.Address.ToString(),
            Port = endPoint.Port,
            Tls = fingerprint is null ? null : new TlsOptions { Fingerprint = fingerprint },
        };
        var found = new FoundReader(endPoint, ReaderState.Ready) { Fingerprint = fingerprint };
        try
        {
            return found with { Info = await new ReaderClient(options, new InventoryTally(), time).InspectAsync(stop) };
        }
        catch (ReaderException failure)
        {
            return failure.Stage <= ReaderStage.Connecting
                ? null
                : found with
                {
                    State = failure.Cause == ReaderFailure.Busy ? ReaderState.Busy : ReaderState.Unconfirmed,
                    Problem = failure.Message,
                };
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            return null;
        }
    }

    // Looks at the certificate and turns it down, which ends the handshake.
    private async Task<string?> FetchFingerprintAsync(IPEndPoint endPoint, CancellationToken stop)
    {
        string? fingerprint = null;
        var settings = new SslClientAuthenticationOptions
        {
            TargetHost = endPoint.Address.ToString(),
            CertificateChainPolicy = new()
            {
                DisableCertificateDownloads = true,
                RevocationMode = System.Security.Cryptography.X509Certificates.X509RevocationMode.NoCheck,
            },
            RemoteCertificateValidationCallback = (_, certificate, _, _) =>
            {
                fingerprint = certificate?.GetCertHashString(HashAlgorithmName.SHA256);
                return false;
            },
        };
        using var timeout = new CancellationTokenSource(HandshakeTimeout, time);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(stop, timeout.Token);
        try
        {
            using var socket = new TcpClient(endPoint.AddressFamily);
            await socket.ConnectAsync(endPoint, either.Token);
            await using var tls = new SslStream(socket.GetStream());
            await tls.AuthenticateAsClientAsync(settings, either.Token);
        }
        catch (Exception error) when (error is SocketException or IOException or AuthenticationException or OperationCanceledException
            or CryptographicException or InvalidOperationException)
        {
            // Either no TLS is there, or this is our own refusal.
        }

        return fingerprint;
    }
}
