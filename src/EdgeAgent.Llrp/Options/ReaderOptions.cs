using EdgeAgent.Llrp.Wire;

namespace EdgeAgent.Llrp;

/// <summary>How to reach a reader and what it should do. Only <see cref="Host"/> is needed; null keeps the reader's own setting.</summary>
public sealed record ReaderOptions
{
    private readonly int? _port;

    /// <summary>A name or an address. For a reader that dials in, only a label for messages.</summary>
    public required string Host { get; init; }

    /// <summary>5084 by default, or 5085 with <see cref="Tls"/>.</summary>
    public int Port
    {
        get => _port ?? (Tls is null ? 5084 : 5085);
        init => _port = value;
    }

    public TlsOptions? Tls { get; init; }

    /// <summary>
    /// The reader's MAC address or EPC, in hex with any separators. A reader that dials in is known by it;
    /// one that we dial is refused if it states another.
    /// </summary>
    public string? ReaderId { get; init; }

    /// <summary>A reader that is silent for three of these counts as gone. 10 s by default.</summary>
    public TimeSpan KeepaliveInterval { get; init; } = TimeSpan.FromSeconds(10);

    /// <summary>1.0.1 by default. With 1.1, which adds XPC words and finer result codes, a reader that lacks it gets 1.0.1.</summary>
    public LlrpVersion Version { get; init; } = LlrpVersion.V101;

    /// <summary>Whether a reader that can do so keeps its reports while the link is down. True by default.</summary>
    public bool HoldReports { get; init; } = true;

    /// <summary>Clears whatever earlier clients configured, on every connection. It may also reload the reader's region.</summary>
    public bool ResetToFactoryDefaults { get; init; }

    /// <summary>Port numbers, from 1. Empty means all.</summary>
    public IReadOnlyList<int> Antennas { get; init; } = [];

    /// <summary>The reader uses its highest level that is not above this.</summary>
    public double? PowerDbm { get; init; }

    /// <summary>
    /// The weakest answer to accept. A reader that does not state its absolute sensitivity takes decibels above its best instead.
    /// <see cref="ReaderCapabilities.SensitivitiesDbm"/> lists the values.
    /// </summary>
    public double? SensitivityDbm { get; init; }

    /// <summary>Exceptions to <see cref="PowerDbm"/> and <see cref="SensitivityDbm"/>.</summary>
    public IReadOnlyList<AntennaOptions> PerAntenna { get; init; } = [];

    /// <summary>One of <see cref="ReaderCapabilities.RfModes"/>.</summary>
    public int? RfMode { get; init; }

    /// <summary>The Gen2 session, 0 to 3. Null keeps the reader's own, unless that is 2 or 3, which silence tags.</summary>
    public int? Session { get; init; }

    /// <summary>About how many tags are in view at once.</summary>
    public int? TagPopulation { get; init; }

    /// <summary>Where the reader does not hop. Only Impinj readers take more than one.</summary>
    public IReadOnlyList<double> ChannelsMhz { get; init; } = [];

    /// <summary>Only tags that match one of these answer, if <see cref="ReaderInfo.AppliesMasks"/> says so.</summary>
    public IReadOnlyList<SelectMask> Masks { get; init; } = [];

    /// <summary>Read only from when an input changes. Null reads all the time.</summary>
    public GpiTrigger? StartTrigger { get; init; }

    /// <summary>Ends what <see cref="StartTrigger"/> began.</summary>
    public GpiTrigger? StopTrigger { get; init; }

    /// <summary>Ends what <see cref="StartTrigger"/> began after so long, unless <see cref="StopTrigger"/> comes first.</summary>
    public TimeSpan? StopAfter { get; init; }

    /// <summary>
    /// How many 16-bit words of TID to read with each sighting; 6 covers most serialised TIDs. 0, the default, reads none.
    /// </summary>
    public int TidWords { get; init; }

    /// <summary>User memory to read with each sighting.</summary>
    public WordRange? UserMemory { get; init; }

    /// <summary>
    /// How long a stop may take to collect the last reports. Default: 1.2 s. With <see cref="Timeout.InfiniteTimeSpan"/> it waits for
    /// a full listener however long that takes, and still gives up on a reader that is dead or does not stop.
    /// </summary>
    public TimeSpan CloseTimeout { get; init; } = TimeSpan.FromSeconds(1.2);

    /// <summary>Impinj and Zebra only.</summary>
    public bool ReportPhase { get; init; }

    /// <summary>Impinj only.</summary>
    public bool ReportDoppler { get; init; }

    public ImpinjOptions Impinj { get; init; } = new();

    public ZebraOptions Zebra { get; init; } = new();

    /// <summary>Every mistake that shows without a reader. The rest are checked against its capabilities on connecting.</summary>
    public IReadOnlyList<OptionProblem> Validate() => OptionRules.Check(this);
}

/// <param name="Antenna">The port number, from 1.</param>
public sealed record AntennaOptions(int Antenna)
{
    public double? PowerDbm { get; init; }

    public double? SensitivityDbm { get; init; }
}

/// <summary>
/// Matches tags that hold <paramref name="Bits"/> from <paramref name="BitPointer"/> on. The EPC starts at bit 32 of its bank.
/// </summary>
public sealed record SelectMask(MemoryBank Bank, int BitPointer, BitString Bits);

/// <summary>An input, counted from 1, changing to a level.</summary>
public sealed record GpiTrigger(int Port, bool High);

/// <summary>A run of 16-bit words in a memory bank.</summary>
public sealed record WordRange(int FirstWord, int WordCount);

/// <param name="Option">The path of the property, such as <c>PerAntenna:0:PowerDbm</c>.</param>
/// <param name="Message">What it must be, as a sentence that follows the option's name.</param>
public sealed record OptionProblem(string Option, string Message)
{
    public override string ToString() => $"{Option} {Message}";
}
