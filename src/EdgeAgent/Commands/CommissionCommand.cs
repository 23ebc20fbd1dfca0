using System.CommandLine;
using EdgeAgent.Commissioning;
using EdgeAgent.Core.Commissioning;
using EdgeAgent.Core.Commissioning.Access;
using EdgeAgent.Core.Commissioning.Jobs;
using EdgeAgent.Core.Commissioning.Records;
using EdgeAgent.Jobs;
using EdgeAgent.Translation;
using static EdgeAgent.Commissioning.TagArguments;

namespace EdgeAgent.Commands;

internal static class CommissionCommand
{
    // Long enough for the operator to notice the last tag's signal.
    private static readonly TimeSpan LastSignalTime = TimeSpan.FromSeconds(1);

    public static Command Create()
    {
        var file = new Option<string>("--file")
        {
            HelpName = "JOB",
            Required = true,
            Description = "A CSV or Excel file of GTINs and quantities, or of identifiers.",
        };
        var name = BatchOptions.Text("--name", "NAME", "Names this run. The same rows under another name are another job.");
        var good = CommonOptions.WholeNumber("--good-output", "PORT", "The reader's output to raise for a good tag.");
        var bad = CommonOptions.WholeNumber("--bad-output", "PORT", "The reader's output to raise for a bad tag.");
        var command = new Command("commission", "Write tag after tag from a job file. Run it again to resume.") { file, name, good, bad };
        var arguments = new WriteArguments(command);
        return Runs(command, async (parsed, stop) =>
        {
            var (setup, reader) = (arguments.Read(parsed), arguments.Tag.ReaderName(parsed));
            var (goodPort, badPort) = (parsed.GetValue(good), parsed.GetValue(bad));
            if (goodPort is not null && goodPort == badPort)
            {
                throw new UsageException($"{good.Name} and {bad.Name} must differ.");
            }

            var path = parsed.GetRequiredValue(file);
            var (items, problems) = Load(path, setup);
            if (items.Count == 0)
            {
                return Refuse(path, problems);
            }

            var pattern = setup.Order(items[0].Content);
            using var ledgerFile = setup.OpenLedger(dryRun: pattern.DryRun || problems.Count > 0);
            var ledger = new Ledger(ledgerFile, setup.Station);
            var job = new Job(items, parsed.GetValue(name), pattern, ledger);
            problems.AddRange(job.Check().Select(problem => new JobProblem(problem.Row, problem.Message)));
            if (problems.Count > 0)
            {
                return Refuse(path, problems);
            }

            Say($"Job {job.Key}: {job.Written} of {job.Total} tags are written.");
            if (pattern.DryRun || job.Written == job.Total)
            {
                Say(
                    pattern.DryRun
                        ? "The file is in order. Nothing was written."
                        : $"Nothing is left to do. To write these rows again, give the run a new {name.Name}.");
                return ExitCode.Success;
            }

            return await arguments.Tag.ConnectAsync(
                parsed,
                connection => RunAsync(
                    job, connection, new(connection.Channel, ledger, reader), pattern.Survey,
                    new(job, connection.Client, goodPort, badPort, arguments.Tag.WantsJson(parsed)), stop),
                stop);
        });
    }

    private static (List<JobItem> Items, List<JobProblem> Problems) Load(string path, WriteSetup setup)
    {
        var file = JobFile.Read(path);
        (List<JobItem> items, List<JobProblem> problems) = ([], [.. file.Problems]);
        foreach (var row in file.Rows)
        {
            try
            {
                items.Add(new(row.Row, setup.Encode(row.Input), row.Quantity));
            }
            catch (FormatException error)
            {
                problems.Add(new(row.Row, error.Message));
            }
        }

        return (items, problems);
    }

    private static int Refuse(string path, List<JobProblem> problems)
    {
        // What is wrong with the whole file comes last, where a thousand rows cannot push it off the screen.
        foreach (var problem in problems.OrderBy(problem => problem.Row ?? int.MaxValue))
        {
            Say(problem.Row is { } row ? $"{path}, row {row}: {problem.Message}" : $"{path}: {problem.Message}");
        }

        return ExitCode.Report(ExitCode.Failure, "Nothing was written. Mend the job and run it again.");
    }

    private static async Task<int> RunAsync(
        Job job, DirectConnection connection, TagWriter writer, SurveyOptions survey, JobScreen screen, CancellationToken stop)
    {
        await screen.LowerOutputsAsync(stop);
        try
        {
            await new JobRunner(connection.Channel, writer, survey, screen).RunAsync(job, stop);
            await Task.Delay(screen.IsSignalling ? LastSignalTime : TimeSpan.Zero, connection.Channel.Time, stop);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            // The summary says where it stopped.
        }
        finally
        {
            await screen.EndAsync().WaitAsync(LastSignalTime, connection.Channel.Time, CancellationToken.None)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            Say($"{job.Written} of {job.Total} tags are written. Failed attempts in this run: {screen.Failures}.");
        }

        foreach (var item in job.SetAside)
        {
            Say($"Row {item.Row} is bound to a tag that failed. Present that tag in the next run, or destroy it and add --replace.");
        }

        return job.Written == job.Total
            ? ExitCode.Success
            : ExitCode.Report(ExitCode.Failure, "The job is not finished. Run the same command to resume it.");
    }
}
