using EdgeAgent.Llrp;

namespace EdgeAgent.Doctor;

/// <summary>Judges what the antennas saw.</summary>
/// <param name="options">The reader's real settings.</param>
/// <param name="info">The reader, as those settings left it.</param>
/// <param name="together">What each antenna saw with those settings.</param>
/// <param name="alone">What each that saw nothing then saw by itself, without masks, triggers or a session that silences.</param>
internal sealed class InventoryFindings(
    ReaderOptions options, ReaderInfo info, Dictionary<int, AntennaTally> together, Dictionary<int, AntennaTally> alone)
{
    private IEnumerable<AntennaTally> All => together.Values.Concat(alone.Values);

    public IEnumerable<Finding> OfAntennas() => info.Antennas.Select(antenna => Of(antenna) with { Antenna = antenna.Antenna });

    public Finding Verdict()
    {
        var (level, message) = together.Values.SelectMany(tally => tally.Selected).Distinct().Count() is > 0 and var count
            ? (Level.Ok, $"{Words.Count(count, "tag")} arrived with these settings.")
            : All.Any(tally => tally.Selected.Count > 0) ? OnlyAlone()
            : (Level.Error, NoTags());
        return new Finding(level, "inventory", message);
    }

    private static string Describe(AntennaTally tally)
    {
        var tags = tally.Selected.Count > 0 ? tally.Selected : tally.Others;
        var strongest = tally.StrongestDbm is { } dbm ? $", strongest {dbm:0.#} dBm" : "";
        var leftOut = tags == tally.Selected ? "" : " that Select leaves out";
        return $"{Words.Count(tags.Count, "tag")}{leftOut}{strongest}, such as {tags.First()}";
    }

    private Finding Of(AntennaInfo antenna)
    {
        var power = antenna.PowerDbm is { } dbm ? $"At {dbm} dBm" : "At the reader's own power";
        var (level, message) = antenna switch
        {
            _ when together.TryGetValue(antenna.Antenna, out var tally) =>
                (tally.Selected.Count > 0 ? Level.Ok : Level.Note, $"{power}: {Describe(tally)}"),
            _ when alone.TryGetValue(antenna.Antenna, out var tally) => (Level.Note, $"{power}, tried alone: {Describe(tally)}"),
            { InUse: false, Connected: true } => (Level.Note, "Connected, but not among Antennas, so it was not tried."),
            { InUse: false } => (Level.Note, "Not in use."),
            { Connected: false } => (Level.Note, "Not connected."),
            { Connected: null } => (Level.Note, $"{power}: no tags. The reader does not say whether an antenna is connected."),
            _ => (Level.Note, $"{power}: connected, but no tags. If a tag is in front of it, check its cable and raise the power."),
        };
        return new Finding(level, "antenna", message);
    }

    private (Level, string) OnlyAlone() => options.StartTrigger is { } trigger
        ? (Level.Note,
            $"Tags answer, but with these settings the reader waits for input {trigger.Port} to go {(trigger.High ? "high" : "low")}, "
            + "and none arrived meanwhile. If that is unexpected, check the sensor, its wiring and StartTrigger.")
        : (Level.Warning, info.SilencesTags
            ? "Tags answer in session 0, but not with these settings, in which a tag that was read stays silent until it leaves the field."
            : "Tags arrived only from antennas tried alone. The reader may stay long on each antenna: list only those in use in Antennas, "
                + "or allow more --seconds.");

    private string NoTags()
    {
        if (All.Any())
        {
            return "Tags answer, but Select leaves out every one. Compare it with the tags named above.";
        }

        var used = info.Antennas.Where(antenna => antenna.InUse).ToList();
        if (used.Count > 0 && used.TrueForAll(antenna => antenna.Connected == false))
        {
            return "No tags, and no antenna is connected to the ports in use. Check the cables, and that Antennas names the right ports.";
        }

        var power = info.Capabilities.PowerLevelsDbm is [.., var highest] && used.Exists(antenna => antenna.PowerDbm < highest)
            ? $"raise PowerDbm (this reader goes up to {highest}; keep within local limits), "
            : "";
        return "The reader runs, but no antenna saw a tag. An empty field and a faulty antenna look alike, so hold a Gen2 UHF tag "
            + $"half a metre from an antenna and try again. If one was there, {power}check the cable, "
            + "and check that the antenna suits the region.";
    }
}
