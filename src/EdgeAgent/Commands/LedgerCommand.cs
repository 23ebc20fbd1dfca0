using System.CommandLine;
using System.Globalization;
using EdgeAgent.Commissioning;
using EdgeAgent.Core;
using EdgeAgent.Core.Commissioning;
using EdgeAgent.Core.Commissioning.Records;
using EdgeAgent.Hosting;
using EdgeAgent.Translation;

namespace EdgeAgent.Commands;

internal static class LedgerCommand
{
    private static readonly (string Heading, Func<Attempt, string?> Value)[] Columns =
    [
        ("attempt", attempt => attempt.Number?.ToString(CultureInfo.InvariantCulture)),
        ("time", attempt => attempt.Time.ToString("yyyy-MM-dd'T'HH:mm:ss.fff'Z'", CultureInfo.InvariantCulture)),
        ("outcome", attempt => attempt.Outcome),
        ("uri", attempt => attempt.Bank is { } bank ? TagIdentity.UriOf(bank) : null),
        ("gs1Key", attempt => attempt.Bank is { } bank ? TagIdentity.Gs1PartsOf(bank).Key : null),
        ("serial", attempt => attempt.Bank is { } bank ? TagIdentity.Gs1PartsOf(bank).Serial : null),
        ("hex", attempt => attempt.Bank?.EpcHex),
        ("tid", attempt => attempt.Tid),
        ("previousHex", attempt => attempt.PreviousHex),
        ("input", attempt => attempt.Input),
        ("station", attempt => attempt.Station),
        ("reader", attempt => attempt.Reader),
        ("job", attempt => attempt.Job),
        ("commandId", attempt => attempt.CommandId),
        ("detail", attempt => attempt.Detail),
    ];

    public static Command Create()
    {
        var directory = WriteArguments.DataDirectory();
        var config = BatchOptions.Text("--config", "FILE", "The configuration that names the data directory.");
        var export = new Command("export", "Print every attempt to write a tag as CSV, oldest first.") { directory, config };
        return new Command("ledger", "The record of serials and the tags that carry them.")
        {
            TagArguments.Runs(export, (parsed, stop) => Task.FromResult(Export(
                WriteArguments.DirectoryOf(parsed, directory)
                    ?? ConfigurationLoader.Load(parsed.GetValue(config), []).Settings.DataDirectory, stop))),
        };
    }

    private static int Export(string directory, CancellationToken stop)
    {
        using var file = File.Exists(LedgerFile.PathIn(directory))
            ? LedgerFile.Open(directory)
            : throw new AgentException($"There is no ledger in {Path.GetFullPath(directory)}. Check --data-dir.");
        var output = new OutputBuffer(Console.OpenStandardOutput());
        CsvResultWriter.WriteRow(output, [.. Columns.Select(column => column.Heading)]);
        foreach (var attempt in Ledger.Attempts(file))
        {
            stop.ThrowIfCancellationRequested();
            CsvResultWriter.WriteRow(output, [.. Columns.Select(column => column.Value(attempt))]);
        }

        output.Flush();
        return ExitCode.Success;
    }
}
