namespace EdgeAgent.Campaign.Checks;

/// <summary>The promises that a campaign can find broken.</summary>
internal enum Breach
{
    CommittedItemLost,
    OutOfOrder,
    ContentDiffers,
    Invented,
    SilentLoss,
    CrashNotAnnounced,
    AgentFailed,

    /// <summary>The campaign's own record cannot be trusted.</summary>
    BadEvidence,
}

/// <summary>What became of the reads that were sent. Each is in exactly one class.</summary>
internal enum Fate
{
    Delivered,

    /// <summary>It came in the last moment before the final stop, and is in the outbox.</summary>
    StillStored,

    /// <summary>The agent had it, and crashed within the stated window.</summary>
    CrashWindow,

    /// <summary>It was on the link, or the reader had yet to notice, when the agent crashed.</summary>
    OnItsWayAtCrash,

    /// <summary>It was on a link that broke, and a gap event names the read before the break.</summary>
    LinkGap,

    /// <summary>It was committed, then dropped, and a gap event names its seq.</summary>
    SeqGap,
    Unexplained,
}

/// <summary>What reconciling found, for one site or summed over many.</summary>
internal sealed class Verdict
{
    private static readonly TimeSpan SlowDisk = TimeSpan.FromMilliseconds(40);

    public List<(Breach Breach, string Detail)> Breaches { get; } = [];

    public Dictionary<Fate, long> Reads { get; } = Enum.GetValues<Fate>().ToDictionary(fate => fate, _ => 0L);

    public long Duplicates { get; set; }

    /// <summary>Items that were found in the outbox file after a run, and looked for among those delivered.</summary>
    public long StoredItems { get; set; }

    /// <summary>By the moment of each crash, the age of the oldest read that it lost, and whether the disk held that up.</summary>
    public Dictionary<TimeSpan, (TimeSpan Age, bool DiskWasSlow)> CrashWindows { get; } = [];

    public List<AgentRun> Runs { get; } = [];

    public List<string> GapReasons { get; } = [];

    public void Report(Breach breach, string detail) => Breaches.Add((breach, detail));

    public void NoteCrashWindow(AgentRun run, TimeSpan lostSince)
    {
        if (run.EndedAt - lostSince > CrashWindows.GetValueOrDefault(run.EndedAt).Age)
        {
            CrashWindows[run.EndedAt] = (run.EndedAt - lostSince, run.DiskWaitSince(lostSince) >= SlowDisk);
        }
    }

    public void Add(Verdict other)
    {
        Breaches.AddRange(other.Breaches);
        Array.ForEach(Enum.GetValues<Fate>(), fate => Reads[fate] += other.Reads[fate]);
        (Duplicates, StoredItems) = (Duplicates + other.Duplicates, StoredItems + other.StoredItems);
        other.CrashWindows.ToList().ForEach(crash => CrashWindows[crash.Key] = crash.Value);
        Runs.AddRange(other.Runs.Select(run => run with { Samples = [], Committed = new([], []) }));
        GapReasons.AddRange(other.GapReasons);
    }

    public override string ToString() => string.Join('\n', [
        $"Runs of the agent: {Tally(Runs.Select(run => $"{run.Ending}"))}. "
            + $"Longest stop {Runs.Select(run => run.StopTime).DefaultIfEmpty().Max().TotalSeconds:F1} s.",
        $"Reads sent: {Reads.Values.Sum():N0}",
        .. Reads.Select(fate => $"  {fate.Key,-16}{fate.Value,12:N0}"),
        $"Found in the outbox after a run: {StoredItems:N0} items. Duplicates: {Duplicates:N0}.",
        $"Gap events: {Tally(GapReasons)}.",
        .. CrashWindows.Values.GroupBy(window => window.DiskWasSlow, window => window.Age.TotalMilliseconds).OrderBy(ages => ages.Key)
            .Select(ages => $"Crash window with the disk {(ages.Key ? "slow or full" : "working")}: "
                + $"median {ages.Order().ElementAt(ages.Count() / 2):N0} ms, widest {ages.Max():N0} ms, in {ages.Count()} crashes."),
        $"Breaches: {Tally(Breaches.Select(found => $"{found.Breach}"))}.",
        .. Breaches.Take(20).Select(found => $"  {found.Breach}: {found.Detail}"),
    ]);

    private static string Tally(IEnumerable<string> names) =>
        string.Join(", ", names.CountBy(name => name).OrderBy(name => name.Key).Select(name => $"{name.Key} {name.Value}")
            .DefaultIfEmpty("none"));
}
