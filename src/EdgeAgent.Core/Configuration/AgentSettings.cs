using System.Net;
using System.Security.Cryptography.X509Certificates;
using EdgeAgent.Core.Commissioning;
using EdgeAgent.Core.Outbox;
using EdgeAgent.Core.Payloads;
using EdgeAgent.Core.Pipeline;
using EdgeAgent.Core.Presence;
using EdgeAgent.Llrp;
using EdgeAgent.TagData;

namespace EdgeAgent.Core.Configuration;

/// <summary>The checked configuration. Paths are absolute.</summary>
internal sealed record AgentSettings
{
    public required string Name { get; init; }

    public required string DataDirectory { get; init; }

    public IReadOnlyList<ReaderSettings> Readers { get; init; } = [];

    public ListenerSettings Listener { get; init; } = new(new IPEndPoint(IPAddress.Loopback, 5084), Tls: null);

    /// <summary>Where to save the conversations with the readers. It comes from the command line.</summary>
    public string? RecordPath { get; init; }

    public ReadSettings Reads { get; init; } = new();

    /// <summary>Those listed in the configuration.</summary>
    public IReadOnlyList<string> CompanyPrefixes { get; init; } = [];

    /// <summary>GS1's table, if one is named, with the listed prefixes laid over it.</summary>
    public CompanyPrefixTable CompanyPrefixTable { get; init; } = CompanyPrefixTable.Empty;

    public TrackingSettings Tracking { get; init; } = new();

    public CommissioningSettings Commissioning { get; init; } = new();

    public OutboxSettings Outbox { get; init; } = new();

    public MqttSettings Mqtt { get; init; } = new();

    public HttpSettings Http { get; init; } = new();

    /// <summary>Things that are allowed but probably not meant, to log at start.</summary>
    public IReadOnlyList<string> Notices { get; init; } = [];
}

internal sealed record ReaderSettings(string Name, ReaderOptions Options)
{
    /// <summary>Whether the reader calls the agent, and is known by its ReaderId.</summary>
    public bool DialsIn { get; init; }

    public TagSelection Selection { get; init; } = TagSelection.Everything;
}

internal sealed record ListenerSettings(IPEndPoint EndPoint, TlsOptions? Tls);

internal sealed record ReadSettings
{
    /// <summary>Whether the reads topics are published at all.</summary>
    public bool Enabled { get; init; } = true;

    public TopicFormat Format { get; init; } = TopicFormat.Reads;

    public TimeSpan RepeatWindow { get; init; } = TimeSpan.FromSeconds(1);
}

internal sealed record OutboxSettings
{
    public const long BytesPerMiB = 1024 * 1024;

    public long MaxSizeBytes { get; init; } = 1024 * BytesPerMiB;

    /// <summary>The least time between two commits while reads keep coming.</summary>
    public TimeSpan CommitInterval { get; init; } = TimeSpan.FromMilliseconds(5);
}

// Not a record: its generated ToString would print the password.
internal sealed class MqttSettings
{
    /// <summary>Tried in order. Empty means the embedded broker.</summary>
    public IReadOnlyList<Uri> Brokers { get; init; } = [];

    public int EmbeddedPort { get; init; } = 1883;

    public bool UseVersion311 { get; init; }

    public string? ClientId { get; init; }

    public string? UserName { get; init; }

    public string? Password { get; init; }

    public bool RetainStatus { get; init; } = true;

    public TimeSpan KeepaliveInterval { get; init; } = TimeSpan.FromSeconds(30);

    public TimeSpan AckTimeout { get; init; } = TimeSpan.FromSeconds(20);

    public int MaxMessageBytes { get; init; } = 64 * 1024;

    public int MaxInFlightMessages { get; init; } = 100;

    public int MaxInFlightBytes { get; init; } = 1024 * 1024;

    public int? MaxMessagesPerSecond { get; init; }

    public int? MaxBytesPerSecond { get; init; }

    public Topics Topics { get; init; } = new();

    public TlsSettings Tls { get; init; } = new();
}

internal sealed record TlsSettings
{
    /// <summary>When set, these are trusted in place of the system's roots.</summary>
    public X509Certificate2Collection? TrustedRoots { get; init; }

    public X509Certificate2? ClientCertificate { get; init; }

    public bool CheckRevocation { get; init; }
}
