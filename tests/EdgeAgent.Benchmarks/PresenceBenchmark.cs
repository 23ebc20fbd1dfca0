using System.Buffers.Binary;
using System.Diagnostics;
using EdgeAgent.Benchmarks.Accuracy;
using EdgeAgent.Core.Pipeline;
using EdgeAgent.Llrp;
using EdgeAgent.TestSupport;
using Microsoft.Extensions.Logging.Abstractions;

namespace EdgeAgent.Benchmarks;

/// <summary>What presence adds to the pipeline thread's work for a read, and to a restart.</summary>
internal static class PresenceBenchmark
{
    private const int ReadsPerRound = 250;
    private static readonly TimeSpan Round = TimeSpan.FromMilliseconds(5);

    public static void Run()
    {
        foreach (var (tags, windowSeconds) in ((int, int)[])[(100, 1), (1_000, 1), (10_000, 1), (100_000, 1), (1_000, 0), (100_000, 0)])
        {
            MeasureCost(tags, TimeSpan.FromSeconds(windowSeconds));
        }
    }

    // The two take turns and the median ratio counts, so that whatever else the machine does hits both alike.
    private static void MeasureCost(int tags, TimeSpan repeatWindow)
    {
        using var without = new Bench(new() { Enabled = false }, repeatWindow, directory: null);
        using var with = new Bench(new() { DepartAfter = TimeSpan.FromHours(1) }, repeatWindow, directory: null);
        var turns = Enumerable.Range(0, 60).Select(_ => (Without: without.NanosecondsPerRead(tags), With: with.NanosecondsPerRead(tags)))
            .ToList()[20..];
        double Median(Func<(double Without, double With), double> value) => turns.Select(value).Order().ElementAt(turns.Count / 2);
        Console.WriteLine($"{tags,7:N0} tags on 4 antennas, 50,000 reads/s, repeat window {repeatWindow.TotalSeconds} s: "
            + $"{Median(turn => turn.Without):F0} ns a read without presence, {Median(turn => turn.With):F0} ns with, "
            + $"{Median(turn => turn.With / turn.Without) - 1:+0%;-0%}");
    }

    public static async Task MeasureRestartAsync(int tags)
    {
        using var directory = new TempDirectory();
        var settings = new Core.Presence.PresenceSettings { DepartAfter = TimeSpan.FromHours(1) };
        var watch = new Stopwatch();
        using (var bench = new Bench(settings, TimeSpan.Zero, directory.Path))
        {
            for (var first = 0; first < 2 * tags; first += ReadsPerRound)
            {
                bench.RunRound(index => (first + index) % tags);
            }

            watch.Start();
            bench.Pipeline.Finish();
            await bench.Pipeline.Start(TimeSpan.Zero);
        }

        var (stopped, fileMb) = (watch.Elapsed, new FileInfo(directory.PathOf("presence.db")).Length / 1e6);
        watch.Restart();
        using var restarted = new Bench(settings, TimeSpan.Zero, directory.Path);
        Console.WriteLine(
            $"The pipeline stopped in {stopped.TotalSeconds:F2} s, left {fileMb:F0} MB on disk, "
            + $"and restored {restarted.Pipeline.Counts.TagsPresent:N0} tags in {watch.Elapsed.TotalSeconds:F2} s");
    }

    private sealed class Bench : IDisposable
    {
        private readonly SteppedTime _time = new();
        private readonly Random _random = new(1);
        private readonly byte[] _epc = Convert.FromHexString("30340242201D884000000000");

        public Bench(Core.Presence.PresenceSettings presence, TimeSpan repeatWindow, string? directory)
        {
            var settings = SceneReplay.Settings(new() { Presence = presence }) with
            {
                DataDirectory = directory ?? "",
                Reads = new() { RepeatWindow = repeatWindow },
            };
            var context = new PipelineContext(settings, (_, _, _) => { }, (_, _, _) => Task.CompletedTask, _time, NullLogger.Instance);
            Pipeline = directory is null ? new PipelineLoop(context) : PipelineFactory.Create(context);
            Pipeline.Inputs[0].Reading = new ReaderInfo { Manufacturer = "", Model = "", Firmware = "" };
        }

        public PipelineLoop Pipeline { get; }

        /// <summary>Over a simulated second, without the rounds that the system interrupted for a millisecond or more.</summary>
        public double NanosecondsPerRead(int tags)
        {
            var rounds = Enumerable.Range(0, 200).Select(_ => RunRound(_ => _random.Next(tags)).TotalNanoseconds).Order().ToList();
            return rounds.Where(round => round < rounds[rounds.Count / 2] + 1e6).Average() / ReadsPerRound;
        }

        public TimeSpan RunRound(Func<int, int> serialOf)
        {
            _time.Elapsed += Round;
            for (var index = 0; index < ReadsPerRound; index++)
            {
                BinaryPrimitives.WriteInt32BigEndian(_epc.AsSpan(8), serialOf(index));
                var report = new TagReport
                {
                    Epc = _epc,
                    Pc = 0x3000,
                    Antenna = (ushort)_random.Next(1, 5),
                    RssiDbm = _random.Next(-60, -50),
                    ReaderTime = _time.GetUtcNow(),
                };
                Pipeline.Inputs[0].TryAdd(report, _time.GetUtcNow());
            }

            var startedAt = Stopwatch.GetTimestamp();
            Pipeline.RunRound();
            return Stopwatch.GetElapsedTime(startedAt);
        }

        public void Dispose() => Pipeline.Dispose();
    }
}
