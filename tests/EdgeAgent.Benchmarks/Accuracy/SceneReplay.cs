using System.Text;
using System.Text.Json.Nodes;
using EdgeAgent.Core.Configuration;
using EdgeAgent.Core.Pipeline;
using EdgeAgent.Core.Presence;
using EdgeAgent.Llrp;
using EdgeAgent.Simulator;
using Microsoft.Extensions.Logging.Abstractions;

namespace EdgeAgent.Benchmarks.Accuracy;

/// <summary>Plays what a simulated reader sees through the agent's own pipeline, as fast as it can be computed.</summary>
internal static class SceneReplay
{
    public const string Reader = "reader";

    private static readonly TimeSpan Round = TimeSpan.FromMilliseconds(20);

    public static List<JsonNode> Events(IEnumerable<Observation> observations, TimeSpan duration, TrackingSettings tracking)
    {
        var (time, events) = (new SteppedTime(), new List<JsonNode>());
        void Take(int topic, int itemCount, ReadOnlySpan<byte> items) =>
            events.AddRange(
                Encoding.UTF8.GetString(items).Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonNode.Parse(line)!));

        var settings = Settings(tracking) with { Reads = new() { Enabled = false } };
        using var pipeline = new PipelineLoop(new(settings, Take, (_, _, _) => Task.CompletedTask, time, NullLogger.Instance));
        var input = pipeline.Inputs[0];
        input.Reading = new ReaderInfo { Manufacturer = "", Model = "", Firmware = "" };
        void RunUntil(TimeSpan until)
        {
            while (time.Elapsed + Round <= until)
            {
                time.Elapsed += Round;
                pipeline.RunRound();
            }
        }

        foreach (var seen in observations)
        {
            RunUntil(seen.Time);
            var at = SteppedTime.Start + seen.Time;

            // LLRP carries whole decibels.
            var report = new TagReport
            {
                Epc = seen.Epc.Span,
                Pc = seen.Pc,
                Antenna = (ushort)seen.Port,
                RssiDbm = Math.Round(seen.RssiDbm),
                ReaderTime = at,
            };
            var isQueued = seen.Kind == ObservationKind.Read
                ? input.TryAdd(report, at)
                : input.TryAdd(new GpiChanged(seen.Port, seen.Kind == ObservationKind.InputHigh) { ReaderTime = at }, Reader, at);
            if (!isQueued)
            {
                throw new InvalidOperationException("The scene has more reads in one round than a reader's queue holds.");
            }
        }

        RunUntil(duration);
        return events;
    }

    public static AgentSettings Settings(TrackingSettings tracking) => new()
    {
        Name = "replay",
        DataDirectory = "",
        Readers = [new ReaderSettings(Reader, new ReaderOptions { Host = "127.0.0.1" })],
        Tracking = tracking,
    };

    public static AntennaName[] Antennas(params int[] ports) => [.. ports.Select(port => new AntennaName(Reader, port))];
}
