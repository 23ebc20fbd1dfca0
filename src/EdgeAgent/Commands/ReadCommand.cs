using System.CommandLine;
using System.Text;
using System.Text.Json;
using EdgeAgent.Core;
using EdgeAgent.Core.Configuration;
using EdgeAgent.Core.Pipeline;
using EdgeAgent.Core.Presence;
using EdgeAgent.Core.Readers;
using EdgeAgent.Hosting;
using EdgeAgent.Output;
using Microsoft.Extensions.Logging;

namespace EdgeAgent.Commands;

/// <summary>The agent's own reader connection and pipeline, ending in standard output in place of the outbox.</summary>
internal static class ReadCommand
{
    public static Command Create()
    {
        var command = new Command("read", "Show the tags that a reader sees, with no broker or configuration.");
        var (reader, seconds, json, record) =
            (new ReaderArguments(command), CommonOptions.Seconds(), CommonOptions.Json(), CommonOptions.Record());
        Array.ForEach<Option>([seconds, json, record], command.Add);
        return command.Runs(async parsed =>
        {
            using var stop = new StopSignal();
            stop.StopAfter(parsed.GetValue(seconds));
            return await RunAsync(reader.Read(parsed), new Printer(parsed.GetValue(json)), parsed.GetValue(record), stop.Token);
        });
    }

    private static async Task<int> RunAsync(ReaderSettings reader, Printer printer, string? recordPath, CancellationToken stop)
    {
        var time = TimeProvider.System;
        using (var logs = LoggerFactory.Create(logging => logging.AddStandardError()))
        {
            var log = logs.CreateLogger("EdgeAgent.Readers");
            using var recorder = recordPath is null ? null : ConversationRecorder.Create(recordPath, log);
            var readsOnly = new TrackingSettings { Presence = new() { Enabled = false } };
            var settings = new AgentSettings { Name = "read", DataDirectory = "", Readers = [reader], Tracking = readsOnly };
            using var pipeline = new PipelineLoop(new PipelineContext(settings, printer.Print, (_, _, _) => Task.CompletedTask, time, log));
            var feed = new ReaderFeed(reader, pipeline.Inputs[0], postStatus: _ => { }, time, log);
            var printing = pipeline.Start(settings.Outbox.CommitInterval);
            try
            {
                await feed.RunOnceAsync(recorder, stop);
            }
            finally
            {
                pipeline.Finish();
                await printing;
            }

            if (!feed.HasConnected && printer.Reads == 0)
            {
                throw new AgentException(
                    $"{reader.Options.Host} had not started reading in that time. Allow more --seconds, or ask edge-agent doctor why.");
            }
        }

        Console.Error.WriteLine(printer.Reads > 0
            ? $"{printer.Reads} reads."
            : "The reader is running but saw no tags. Put a tag near an antenna, or find the cause with edge-agent doctor.");
        return ExitCode.Success;
    }

    private sealed class Printer(bool asJson)
    {
        private readonly ReadTable _table = new(Console.Out);
        private readonly Stream _output = Console.OpenStandardOutput();

        public long Reads { get; private set; }

        public void Print(int topic, int itemCount, ReadOnlySpan<byte> items)
        {
            // The second topic is that of events, whose warnings are logged.
            if (topic != 0)
            {
                return;
            }

            Reads += itemCount;
            if (asJson)
            {
                _output.Write(items);
                return;
            }

            foreach (var line in Encoding.UTF8.GetString(items).Split('\n', StringSplitOptions.RemoveEmptyEntries))
            {
                using var read = JsonDocument.Parse(line);
                _table.Print(read.RootElement);
            }
        }
    }
}
