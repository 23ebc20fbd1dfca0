using System.Globalization;
using EdgeAgent.Llrp.Wire;

namespace EdgeAgent.Llrp;

/// <summary>What one make adds to start-up, on one connection. As it stands, this is a reader that knows only the standard.</summary>
internal class Vendor(string name)
{
    public string Name => name;

    /// <summary>The level from which the sensitivity table counts; 0 where it is not known.</summary>
    public virtual int BestSensitivityDbm => 0;

    public virtual bool HasExtensionsToEnable => false;

    public static Vendor Of(GetReaderCapabilitiesResponse capabilities) => capabilities.General?.ManufacturerId switch
    {
        _ when BluebirdVendor.Made(capabilities) => new BluebirdVendor(),
        VendorIds.Impinj => new ImpinjVendor(),
        VendorIds.Zebra or VendorIds.Sirit => new ZebraVendor(),
        VendorIds.ThingMagic => new Vendor("ThingMagic"),

        // IANA reserves the number 0, so it names no maker.
        0 => new Vendor("Generic"),
        { } other => new Vendor($"Manufacturer {other}"),
        null => new Vendor("Unknown"),
    };

    public virtual string ModelName(GetReaderCapabilitiesResponse capabilities) =>
        capabilities.General?.ModelId.ToString(CultureInfo.InvariantCulture) ?? "unknown";

    /// <summary>Returns the refusal, if any.</summary>
    public virtual Task<string?> EnableAsync(ReaderLink link, CancellationToken stop) => Task.FromResult<string?>(null);

    /// <summary>Options that pass a limit which the capabilities do not state.</summary>
    public virtual IEnumerable<string> Problems(ReaderOptions options) => [];

    public virtual int? SessionNeeded(ReaderOptions options) => null;

    public virtual IEnumerable<OptionalPart<SetReaderConfig>> ConfigParts(ReaderOptions options, ReaderFacts reader) => [];

    public virtual IEnumerable<OptionalPart<RoSpecDraft>> InventoryParts(ReaderOptions options, ReaderFacts reader, RadioPlan radio) => [];

    /// <summary>Null where the session alone decides.</summary>
    public virtual bool? SilencesTags(ReaderOptions options, HashSet<string> acceptedParts) => null;
}
