using System.Diagnostics;
using EdgeAgent.Llrp;
using EdgeAgent.TestSupport;

namespace EdgeAgent.Benchmarks;

/// <summary>Decoding and parsing, each beside a library from npm that is given the same input.</summary>
internal static class PeerBenchmark
{
    private const int Passes = 15;

    public static async Task RunAsync()
    {
        using var directory = new TempDirectory();
        var decoding = new TagDecodingBenchmarks();
        decoding.MakeSgtin96();
        var sgtin96 = directory.Write("sgtin-96.txt", string.Join('\n', decoding.Sgtin96Hex) + '\n');
        await CompareAsync(
            "SGTIN-96 to URI and GTIN", TagDecodingBenchmarks.Sgtin96Count, decoding.Sgtin96ToUriAndGtin, "epc-tds", "sgtin", sgtin96);

        decoding.MakeClassic();
        var classic = directory.Write("classic.txt", string.Join('\n', decoding.MixedHex) + '\n');
        await CompareAsync("Classic schemes", TagDecodingBenchmarks.SmallCount, decoding.ClassicMixedToUri, "epc-tds", "mixed", classic);

        var report = Require.Shared("llrp/captures/synthetic/report-100-tags.bin");
        var frame = await File.ReadAllBytesAsync(report);
        await CompareAsync(Path.GetFileName(report), 1_000_000, () => ReadReports(frame, 10_000), "llrpjs", "report", report);

        var ours = await TimeProcessAsync([.. AgentProgram.CommandLine, "decode", "--json", "--file", sgtin96], runs: 5);
        var peer = await TimeProcessAsync([Require.Tool("node"), Require.PeerScript("epc-decode-file.js"), sgtin96], runs: 1);
        Console.WriteLine(
            $"decode --file --json, a million lines: {ours:F2} s; a script on epc-tds {peer:F2} s, {peer / ours:F1} times that");
    }

    private static int ReadReports(byte[] frame, int times)
    {
        var sum = 0;
        for (var i = 0; i < times; i++)
        {
            sum ^= (int)TagReportBenchmarks.Sum(new TagReportReader(frame));
        }

        return sum;
    }

    private static async Task CompareAsync(string work, int items, Func<int> pass, string peerName, string peerWork, string file)
    {
        var warmPasses = Enumerable.Range(0, 4 * Passes).Select(_ => Time(pass, items)).ToList()[^Passes..];
        var (nanoseconds, bytes) = warmPasses.Order().ElementAt(Passes / 2);
        using var peer = new ChildProcess(Require.Tool("node"), [Require.PeerScript("time-peer.js"), peerWork, file]);
        await WaitForAsync(peer);
        var peerNanoseconds = double.Parse(peer.Output, null);
        Console.WriteLine(
            $"{work}: {nanoseconds:F1} ns and {bytes:F0} B a tag; "
            + $"{peerName} {peerNanoseconds:N0} ns, {peerNanoseconds / nanoseconds:F0} times that");
    }

    private static (double Nanoseconds, double Bytes) Time(Func<int> pass, int items)
    {
        var (startedAt, allocated) = (Stopwatch.GetTimestamp(), GC.GetAllocatedBytesForCurrentThread());
        pass();
        var nanoseconds = Stopwatch.GetElapsedTime(startedAt).TotalNanoseconds;
        return (nanoseconds / items, (double)(GC.GetAllocatedBytesForCurrentThread() - allocated) / items);
    }

    private static async Task<double> TimeProcessAsync(string[] commandLine, int runs)
    {
        var seconds = new List<double>();
        while (seconds.Count < runs)
        {
            var clock = Stopwatch.StartNew();
            using var process = new ChildProcess("sh", ["-c", "exec \"$@\" >/dev/null", "sh", .. commandLine]);
            await WaitForAsync(process);
            seconds.Add(clock.Elapsed.TotalSeconds);
        }

        return seconds.Order().ElementAt(runs / 2);
    }

    private static async Task WaitForAsync(ChildProcess process)
    {
        if (await process.WaitForExitAsync() is { ExitCode: not 0 } result)
        {
            throw new InvalidOperationException(result.Error);
        }
    }
}
