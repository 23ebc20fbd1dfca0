using EdgeAgent.Core.Commissioning;
using EdgeAgent.Core.Commissioning.Access;
using EdgeAgent.Core.Commissioning.Jobs;
using EdgeAgent.Core.Commissioning.Records;
using EdgeAgent.Llrp;
using EdgeAgent.Translation;

namespace EdgeAgent.Commissioning;

/// <summary>Shows a job to its operator: a line for each tag, a progress bar, and the lamps or buzzers on the reader's outputs.</summary>
internal sealed class JobScreen(Job job, ReaderClient reader, int? goodOutput, int? badOutput, bool asJson) : IJobOperator
{
    private const int BarWidth = 30;

    private readonly bool _isLive = !Console.IsErrorRedirected;
    private int _statusLength;
    private int? _raisedOutput;

    public int Failures { get; private set; }

    public bool IsSignalling => _raisedOutput is not null;

    /// <summary>Also proves that the outputs exist.</summary>
    public async Task LowerOutputsAsync(CancellationToken stop)
    {
        foreach (var port in new[] { goodOutput, badOutput }.OfType<int>())
        {
            await reader.SetOutputAsync(port, high: false, stop);
        }
    }

    public Task OnReadyAsync(JobItem? next)
    {
        ShowStatus(next is null ? "Present a tag that failed" : $"Present a tag for row {next.Row}");
        return SignalAsync(null);
    }

    public Task OnWritingAsync()
    {
        ShowStatus(_isLive ? "Hold it still" : null);
        return SignalAsync(null);
    }

    public Task OnAttemptAsync(Attempt attempt)
    {
        Failures += attempt.IsGood ? 0 : 1;
        var row = job.ItemOf(attempt).Row;
        ShowStatus(null);
        if (asJson)
        {
            JsonLine.Print(json =>
            {
                json.WriteNumber("row"u8, row);
                json.WriteString("input"u8, attempt.Input);
                attempt.WriteOutcome(json);
                attempt.WriteTag(json);
            });
        }
        else
        {
            PrintVerdict(
                attempt.IsGood,
                $"row {row}  {(attempt.IsGood ? $"{TagIdentity.NameOf(attempt.Bank!)}  " : "")}TID {attempt.Tid}  {attempt.Detail}");
        }

        ShowStatus(attempt.IsGood && job.Written < job.Total ? "Next tag" : "Take the tag away");
        return SignalAsync(attempt.IsGood ? goodOutput : badOutput);
    }

    public Task OnFinishedTagAsync(SeenTag tag)
    {
        Say($"This job has already written the tag {tag.Tid}.");
        return SignalAsync(goodOutput);
    }

    public Task OnHeldUpAsync(string reason)
    {
        Say(reason);
        return SignalAsync(badOutput);
    }

    public Task EndAsync()
    {
        ShowStatus(null);
        return SignalAsync(null);
    }

    private static void PrintVerdict(bool isGood, string text)
    {
        var verdict = isGood ? " GOOD " : " BAD  ";
        if (Console.IsOutputRedirected || Environment.GetEnvironmentVariable("NO_COLOR") is { Length: > 0 })
        {
            Console.Write(verdict.TrimStart());
        }
        else
        {
            (Console.BackgroundColor, Console.ForegroundColor) = (isGood ? ConsoleColor.Green : ConsoleColor.Red, ConsoleColor.Black);
            Console.Write(verdict);
            Console.ResetColor();
            Console.Write(isGood ? "" : "\a");
        }

        Console.WriteLine($" {OutputBuffer.Printable(text.TrimEnd())}");
    }

    private void Say(string message)
    {
        ShowStatus(null);
        TagArguments.Say(message);
        ShowStatus(_isLive ? "Waiting" : null);
    }

    // A terminal gets one line that is redrawn; null clears it.
    private void ShowStatus(string? prompt)
    {
        var filled = (int)(BarWidth * job.Written / job.Total);
        var status = prompt is null ? "" : $"[{new string('#', filled).PadRight(BarWidth, '-')}] {job.Written}/{job.Total}  {prompt}";
        Console.Error.Write(_isLive ? $"\r{new string(' ', _statusLength)}\r{status}" : prompt is null ? "" : status + Environment.NewLine);
        _statusLength = status.Length;
    }

    private async Task SignalAsync(int? port)
    {
        try
        {
            if (_raisedOutput is { } raised && raised != port)
            {
                await reader.SetOutputAsync(raised, high: false);
            }

            _raisedOutput = port;
            await (port is { } wanted ? reader.SetOutputAsync(wanted, high: true) : Task.CompletedTask);
        }
        catch (ReaderException error)
        {
            Say($"The signal could not be set, so go by the screen. {error.Message}");
        }
    }
}
