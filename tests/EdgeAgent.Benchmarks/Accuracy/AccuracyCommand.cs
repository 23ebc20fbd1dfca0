using System.Globalization;
using EdgeAgent.Simulator;

namespace EdgeAgent.Benchmarks.Accuracy;

/// <summary>`accuracy [SEED…]`: portals and zones against the simulator's ground truth. Seeds below 4000 were used in tuning.</summary>
internal static class AccuracyCommand
{
    private const int TagPassesPerSeed = 10_000;

    public static void Run(string[] arguments)
    {
        int[] seeds = [.. arguments.Select(text => int.Parse(text, CultureInfo.InvariantCulture)).DefaultIfEmpty(4001)];
        foreach (var noise in (int[])[1, 2])
        {
            var (without, with, shelves) = (new DoorScore(), new DoorScore(), new List<ShelfScore>());
            foreach (var seed in seeds)
            {
                var traffic = DockTraffic.Generate(seed, TagPassesPerSeed) with { Noise = noise };
                var duration = DoorScore.DurationOf(traffic);
                var (truth, observations) = (Playback.Truth(traffic, duration), Playback.Observe(traffic, duration).ToList());
                without.Add(truth, SceneReplay.Events(observations, duration, DoorScore.Door(hasBarriers: false)));
                with.Add(truth, SceneReplay.Events(observations, duration, DoorScore.Door(hasBarriers: true)));
                shelves.Add(ShelfScore.Of(Scenario.Shelf with { Seed = seed, Noise = noise }, TimeSpan.FromHours(1)));
            }

            Console.WriteLine($"Noise {noise}, door without barriers: {without}");
            Console.WriteLine($"Noise {noise}, door with barriers: {with}");
            Console.WriteLine($"Noise {noise}, {seeds.Length} hours of {shelves.Aggregate((sum, shelf) => sum.Plus(shelf))}");
        }
    }
}
