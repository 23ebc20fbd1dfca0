using EdgeAgent.Llrp;
using EdgeAgent.Llrp.Wire;

namespace EdgeAgent.Core.Configuration;

/// <summary>The settings that say what a reader does. How they fit together is judged by <see cref="ReaderOptions.Validate"/>.</summary>
internal static class ReaderRadioReader
{
    private const int MaxWords = 255;
    private static readonly TimeSpan Millisecond = TimeSpan.FromMilliseconds(1);

    public static ReaderOptions Read(Setting reader, ReaderOptions link) => link with
    {
        Antennas = [.. reader["Antennas"].Items().Select(item => Port(item.Required("a port, from 1"))).OfType<int>().Distinct()],
        PowerDbm = Power(reader),
        SensitivityDbm = Sensitivity(reader),
        PerAntenna = [.. reader["PerAntenna"].Items().Select(ReadAntenna).OfType<AntennaOptions>()],
        RfMode = reader["RfMode"].Integer(0, ushort.MaxValue),
        Session = reader["Session"].Integer(0, 3),
        TagPopulation = reader["TagPopulation"].Integer(1, ushort.MaxValue),
        ChannelsMhz = [.. reader["ChannelsMhz"].Items().Select(item => item.Required("a frequency").Number(800, 1000)).OfType<double>()],
        StartTrigger = ReadTrigger(reader["StartTrigger"], highByDefault: true),
        StopTrigger = ReadTrigger(reader["StopTrigger"], highByDefault: false),
        StopAfter = reader["StopAfter"].Duration(Millisecond, TimeSpan.FromDays(1)),
        TidWords = reader["TidWords"].Integer(0, MaxWords) ?? 0,
        UserMemory = ReadWords(reader["UserMemory"]),
        ReportPhase = reader["ReportPhase"].Flag() ?? false,
        ReportDoppler = reader["ReportDoppler"].Flag() ?? false,
        Impinj = ReadImpinj(reader["Impinj"], link.Impinj),
        Zebra = ReadZebra(reader["Zebra"], link.Zebra),
    };

    private static int? Port(Setting setting) => setting.Integer(1, ushort.MaxValue);

    private static double? Power(Setting parent) => parent["PowerDbm"].Number(-30, 40);

    private static double? Sensitivity(Setting parent) => parent["SensitivityDbm"].Number(-128, 128);

    private static AntennaOptions? ReadAntenna(Setting antenna)
    {
        var (port, power, sensitivity) =
            (Port(antenna["Antenna"].Required("the antenna's port, from 1")), Power(antenna), Sensitivity(antenna));
        return port is { } known ? new AntennaOptions(known) { PowerDbm = power, SensitivityDbm = sensitivity } : null;
    }

    private static GpiTrigger? ReadTrigger(Setting trigger, bool highByDefault)
    {
        var port = Port(trigger.IsSet ? trigger["Port"].Required("the input's number, from 1") : trigger["Port"]);
        var high = trigger["High"].Flag() ?? highByDefault;
        return port is { } known ? new GpiTrigger(known, high) : null;
    }

    private static WordRange? ReadWords(Setting words)
    {
        var first = words["FirstWord"].Integer(0, ushort.MaxValue) ?? 0;
        var count =
            (words.IsSet ? words["WordCount"].Required("the number of 16-bit words to read") : words["WordCount"]).Integer(1, MaxWords);
        return count is { } known ? new WordRange(first, known) : null;
    }

    private static ImpinjOptions ReadImpinj(Setting impinj, ImpinjOptions defaults) => new()
    {
        SearchMode = impinj["SearchMode"].OneOf<ImpinjSearchMode>(),
        FastId = impinj["FastId"].Flag() ?? defaults.FastId,
        FineRssi = impinj["FineRssi"].Flag() ?? defaults.FineRssi,
        LinkMonitor = impinj["LinkMonitor"].Flag() ?? defaults.LinkMonitor,
    };

    private static ZebraOptions ReadZebra(Setting zebra, ZebraOptions defaults) =>
        zebra["AntennaDwell"].Duration(TimeSpan.Zero, TimeSpan.FromMinutes(1)) is { } dwell
            ? new ZebraOptions { AntennaDwell = dwell == TimeSpan.Zero ? null : dwell }
            : defaults;
}
