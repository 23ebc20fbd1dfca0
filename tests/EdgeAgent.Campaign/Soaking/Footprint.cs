using System.Globalization;

namespace EdgeAgent.Campaign.Soaking;

/// <summary>What a process holds at one moment. Memory is what is resident or swapped, without mapped files.</summary>
internal sealed record Footprint(double MemoryMiB, int Handles, int Threads)
{
    public static Footprint Of(int processId)
    {
        var status = File.ReadAllLines($"/proc/{processId}/status")
            .Select(line => line.Split([':', ' ', '\t'], StringSplitOptions.RemoveEmptyEntries));
        int Value(string name) => int.Parse(status.First(words => words[0] == name)[1], CultureInfo.InvariantCulture);
        var handles = Directory.GetFileSystemEntries($"/proc/{processId}/fd").Length;
        return new Footprint((Value("RssAnon") + Value("VmSwap")) / 1024.0, handles, Value("Threads"));
    }
}

/// <summary>One measure over a soak: its median in each quarter, and by how much it may grow after the second.</summary>
internal sealed record Trend(string Name, IReadOnlyList<double> Quarters, double Allowance)
{
    public bool IsFlat => Math.Max(Quarters[2], Quarters[3]) - Quarters[1] <= Allowance;

    // .NET's heap takes and returns regions of 4 MiB, and SQLite's cache fills slowly to 2 MiB.
    // The thread pool comes and goes by a thread or two, and a connection more or less is a handle.
    public static Trend[] Of(IReadOnlyList<Footprint> samples) =>
    [
        Of("Memory, MiB", samples, sample => sample.MemoryMiB, allowance: 6),
        Of("Handles", samples, sample => sample.Handles, allowance: 2),
        Of("Threads", samples, sample => sample.Threads, allowance: 2),
    ];

    public override string ToString() =>
        $"{Name,-12}{string.Concat(Quarters.Select(median => $"{median,8:0.#}"))}   "
        + $"{(IsFlat ? "flat" : "GROWS")} (may grow by {Allowance})";

    private static Trend Of(string name, IReadOnlyList<Footprint> samples, Func<Footprint, double> measure, double allowance) => new(
        name,
        [.. samples.Index().GroupBy(sample => sample.Index * 4 / samples.Count, sample => measure(sample.Item))
            .Select(quarter => quarter.Order().ElementAt(quarter.Count() / 2))],
        allowance);
}
