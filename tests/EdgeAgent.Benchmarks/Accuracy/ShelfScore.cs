using EdgeAgent.Core.Presence;
using EdgeAgent.Simulator;

namespace EdgeAgent.Benchmarks.Accuracy;

/// <summary>The events of the simulator's shelf, with each of its four bays a zone and default settings.</summary>
/// <param name="StillTags">Tags that never move, some of them midway between two bays.</param>
/// <param name="StillMoves">Their moved events.</param>
/// <param name="FlappingTags">Those of them that moved more than once.</param>
/// <param name="StillDepartures">Their departed events.</param>
/// <param name="Carries">How often one more tag was carried to the other end of the shelf.</param>
/// <param name="CarriesSeen">How often it had moved to that end's bay 15 s after it was put down.</param>
internal sealed record ShelfScore(int StillTags, int StillMoves, int FlappingTags, int StillDepartures, int Carries, int CarriesSeen)
{
    public ShelfScore Plus(ShelfScore other) => new(
        StillTags + other.StillTags, StillMoves + other.StillMoves, FlappingTags + other.FlappingTags,
        StillDepartures + other.StillDepartures, Carries + other.Carries, CarriesSeen + other.CarriesSeen);

    public static ShelfScore Of(Scenario shelf, TimeSpan duration) =>
        Of(Playback.Truth(shelf, duration), Playback.Observe(shelf, duration), duration);

    public static ShelfScore Of(IReadOnlyList<Movement> truth, IEnumerable<Observation> observations, TimeSpan duration)
    {
        var bays = new TrackingSettings
        {
            Zones = [.. Enumerable.Range(1, 4).Select(port => new ZoneSettings($"{port}", SceneReplay.Antennas(port)))],
        };
        var events = SceneReplay.Events(observations, duration, bays).ToLookup(item => (string)item["hex"]!);
        var carried =
            truth.Where(movement => movement.Kind != MovementKind.Still).SelectMany(movement => movement.Epcs).Distinct().Single();
        var still = truth.SelectMany(movement => movement.Epcs).Distinct().Where(epc => epc != carried).ToList();
        int Count(string epc, string type) => events[epc].Count(item => (string?)item["type"] == type);
        string? BayAt(int seconds) =>
            (string?)events[carried].LastOrDefault(item => (DateTimeOffset)item["time"]! <= SteppedTime.Start.AddSeconds(seconds))?["zone"];

        // It is put down in the last bay after 30 s, and then every minute at the other end.
        var carries = (int)duration.TotalMinutes;
        return new ShelfScore(
            still.Count, still.Sum(epc => Count(epc, "moved")), still.Count(epc => Count(epc, "moved") > 1),
                still.Sum(epc => Count(epc, "departed")),
            carries, Enumerable.Range(0, carries).Count(carry => BayAt(45 + (60 * carry)) == (carry % 2 == 0 ? "4" : "1")));
    }
}
