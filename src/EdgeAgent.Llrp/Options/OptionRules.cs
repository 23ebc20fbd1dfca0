using EdgeAgent.Llrp.Wire;

namespace EdgeAgent.Llrp;

/// <summary>The checks that need no reader.</summary>
internal sealed class OptionRules
{
    private const int MaxWordsInARead = 255;
    private const int Sha256Digits = 64;

    private readonly List<OptionProblem> _problems = [];

    public static List<OptionProblem> Check(ReaderOptions options)
    {
        var rules = new OptionRules();
        rules.CheckLink(options);
        rules.CheckRadio(options);
        rules.CheckInventory(options);
        options.Impinj.Check(rules, options.Session);
        options.Zebra.Check(rules);
        return rules._problems;
    }

    public void Require(bool holds, string option, string message)
    {
        if (!holds)
        {
            _problems.Add(new OptionProblem(option, message));
        }
    }

    public void Range(double? value, double min, double max, string option) => Require(
        value is null || (value >= min && value <= max), option, FormattableString.Invariant($"must be from {min} to {max}, not {value}."));

    public void Range(TimeSpan? value, TimeSpan min, TimeSpan max, string option) =>
        Require(value is null || (value >= min && value <= max), option, $"must be from {min} to {max}, not {value}.");

    private void CheckLink(ReaderOptions options)
    {
        Require(!string.IsNullOrWhiteSpace(options.Host), nameof(options.Host), "must be the reader's name or address.");
        Range(options.Port, 1, ushort.MaxValue, nameof(options.Port));
        Range(options.KeepaliveInterval, TimeSpan.FromMilliseconds(10), TimeSpan.FromDays(1), nameof(options.KeepaliveInterval));
        if (options.CloseTimeout != Timeout.InfiniteTimeSpan)
        {
            Range(options.CloseTimeout, TimeSpan.Zero, TimeSpan.FromDays(1), nameof(options.CloseTimeout));
        }

        Require(Enum.IsDefined(options.Version), nameof(options.Version), "must be 1.0.1 or 1.1.");
        Require(
            options.ReaderId is null || HexIds.Digits(options.ReaderId) is not null,
            nameof(options.ReaderId),
            "must be the reader's MAC address or EPC in hex, such as 00:16:25:11:25:D6.");
        if (options.Tls is { } tls)
        {
            Require(
                tls.Fingerprint is null || HexIds.Digits(tls.Fingerprint)?.Length == Sha256Digits,
                "Tls:Fingerprint",
                $"must be the certificate's SHA-256: {Sha256Digits} hex digits.");
            Require(tls.Certificate is not { HasPrivateKey: false }, "Tls:Certificate", "must come with its private key.");
        }
    }

    private void CheckRadio(ReaderOptions options)
    {
        foreach (var (index, antenna) in options.Antennas.Index())
        {
            Range(antenna, 1, ushort.MaxValue, $"Antennas:{index}");
        }

        CheckLevels(options.PowerDbm, options.SensitivityDbm, "");
        foreach (var (index, antenna) in options.PerAntenna.Index())
        {
            var path = $"PerAntenna:{index}:";
            Range(antenna.Antenna, 1, ushort.MaxValue, path + "Antenna");
            Require(
                options.Antennas.Count == 0 || options.Antennas.Contains(antenna.Antenna),
                path + "Antenna",
                $"is {antenna.Antenna}, which is not among Antennas.");
            Require(
                options.PerAntenna.Take(index).All(earlier => earlier.Antenna != antenna.Antenna),
                path + "Antenna",
                $"repeats antenna {antenna.Antenna}.");
            CheckLevels(antenna.PowerDbm, antenna.SensitivityDbm, path);
        }

        Range(options.RfMode, 0, ushort.MaxValue, nameof(options.RfMode));
        Range(options.Session, 0, 3, nameof(options.Session));
        Range(options.TagPopulation, 1, ushort.MaxValue, nameof(options.TagPopulation));
        foreach (var (index, channel) in options.ChannelsMhz.Index())
        {
            Range(channel, ReaderCapabilities.LowestUhfMhz, ReaderCapabilities.HighestUhfMhz, $"ChannelsMhz:{index}");
        }
    }

    private void CheckLevels(double? powerDbm, double? sensitivityDbm, string path)
    {
        Range(powerDbm, -30, 60, path + nameof(AntennaOptions.PowerDbm));
        Range(sensitivityDbm, -128, 128, path + nameof(AntennaOptions.SensitivityDbm));
    }

    private void CheckInventory(ReaderOptions options)
    {
        foreach (var (index, mask) in options.Masks.Index())
        {
            Require(mask.Bank is MemoryBank.Epc or MemoryBank.Tid or MemoryBank.User, $"Masks:{index}:Bank", "must be Epc, Tid or User.");
            Range(mask.BitPointer, 0, ushort.MaxValue, $"Masks:{index}:BitPointer");
        }

        Range(options.StartTrigger?.Port, 1, ushort.MaxValue, "StartTrigger:Port");
        Range(options.StopTrigger?.Port, 1, ushort.MaxValue, "StopTrigger:Port");
        Range(options.StopAfter, TimeSpan.FromMilliseconds(1), TimeSpan.FromDays(1), nameof(options.StopAfter));
        Require(
            options.StartTrigger is not null || (options.StopTrigger is null && options.StopAfter is null),
            nameof(options.StartTrigger),
            "is needed with StopTrigger or StopAfter, or reading would stop for good.");
        Require(
            options.StopTrigger is null || options.StopTrigger != options.StartTrigger,
            nameof(options.StopTrigger),
            "must differ from StartTrigger in its port or its level.");
        Range(options.TidWords, 0, MaxWordsInARead, nameof(options.TidWords));
        Range(options.UserMemory?.FirstWord, 0, ushort.MaxValue, "UserMemory:FirstWord");
        Range(options.UserMemory?.WordCount, 1, MaxWordsInARead, "UserMemory:WordCount");
    }
}
