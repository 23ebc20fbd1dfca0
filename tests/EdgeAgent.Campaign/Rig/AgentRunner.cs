using System.Text;
using EdgeAgent.Campaign.Checks;

namespace EdgeAgent.Campaign.Rig;

/// <summary>Keeps the agent's program running, as a service manager does, and notes how each run ended and what it had committed.</summary>
internal sealed class AgentRunner(string configPath, string dataDirectory, Shim shim) : IAsyncDisposable
{
    private const int KilledBySigterm = 143;
    private static readonly TimeSpan SampleInterval = TimeSpan.FromMilliseconds(50);

    private readonly List<AgentRun> _runs = [];
    private readonly StringBuilder _earlierLogs = new();
    private volatile TaskCompletionSource<Order> _order = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile ChildProcess? _process;
    private volatile int _endedRuns;
    private Task _supervising = Task.CompletedTask;

    /// <summary>Counts from 0.</summary>
    public int CurrentRun => _endedRuns;

    public int ProcessId => _process!.Id;

    public string CurrentLog => _process?.Error ?? "";

    public string Log => $"{_earlierLogs}{CurrentLog}";

    public IReadOnlyList<AgentRun> Runs => _runs;

    public void Start() => _supervising = SuperviseAsync();

    /// <summary>Sends SIGKILL or SIGTERM, and returns when the agent has gone. It stays down until <see cref="Start"/>.</summary>
    public async Task<AgentRun> EndAsync(bool kills)
    {
        _order.SetResult(new Order(kills));
        await _supervising;
        _order = new(TaskCreationOptions.RunContinuationsAsynchronously);
        return _runs[^1];
    }

    public async ValueTask DisposeAsync()
    {
        _order.TrySetResult(new Order(Kills: true));
        await _supervising.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private async Task SuperviseAsync()
    {
        while (await RunOnceAsync() is false)
        {
            await Task.Delay(TimeSpan.FromSeconds(0.5));
        }
    }

    // False if the agent ended before it was told to.
    private async Task<bool> RunOnceAsync()
    {
        shim.BeginRun();
        var refusedBefore = shim.RefusedWrites;
        string[] command = [.. AgentProgram.CommandLine, "run", "--config", configPath];
        using var process = _process = new ChildProcess(command[0], command[1..], environment: shim.Environment);
        var (meter, busy) = (new BusyMeter(process.Id), new List<BusySample> { new(Moment.Now, default, default) });
        async Task WatchUntilAsync(Task end)
        {
            do
            {
                await Task.WhenAny(end, Task.Delay(SampleInterval));
                busy.Add(new BusySample(Moment.Now, meter.Sample(), shim.DiskWait));
            }
            while (!end.IsCompleted && !process.HasExited);
        }

        await WatchUntilAsync(_order.Task);
        var order = process.HasExited ? null : await _order.Task;
        var (orderedAt, hadStarted) = (Moment.Now, process.Error.Contains("is reading", StringComparison.Ordinal));
        if (order is { Kills: true })
        {
            busy[^1] = busy[^1] with { Processor = busy[^1].Processor + meter.UncountedWait() };
            process.Kill();
        }
        else if (order is not null)
        {
            // The agent may be ending by itself just now, and then there is nobody to signal.
            await process.SignalAsync("TERM").ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await WatchUntilAsync(process.WaitForExitAsync());
        }

        var result = await process.WaitForExitAsync();
        var stopTime = order is { Kills: false } && hadStarted ? Moment.Now - orderedAt : TimeSpan.Zero;
        var ending = Judge(order, result, diskRefused: shim.RefusedWrites > refusedBefore);
        _runs.Add(new AgentRun(ending, busy, OutboxCopy.Read(dataDirectory)) { StopTime = stopTime });
        _earlierLogs.Append(null, $"{result.Error}\n-- run {_endedRuns}: {ending}, status {result.ExitCode}\n");
        (_process, _endedRuns) = (null, _runs.Count);
        return order is not null;
    }

    private static Ending Judge(Order? order, ProcessResult result, bool diskRefused)
    {
        bool Logged(string text) => result.Error.Contains(text, StringComparison.Ordinal);
        return (order, result.ExitCode) switch
        {
            _ when Logged("This is a bug") || Logged("Unhandled exception") => Ending.Failed,
            ({ Kills: true }, _) => Ending.Killed,
            (not null, 0) => Ending.Stopped,
            (not null, 1) when Logged("They are lost.") => Ending.StoppedWithLoss,
            (not null, KilledBySigterm) when !Logged("has started") => Ending.NeverStarted,
            (_, 1) when diskRefused && !Logged("has started") => Ending.NeverStarted,
            _ => Ending.Failed,
        };
    }

    private sealed record Order(bool Kills);
}
