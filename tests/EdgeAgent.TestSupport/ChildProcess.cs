using System.Collections.Concurrent;
using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Text;

namespace EdgeAgent.TestSupport;

public sealed record ProcessResult(int ExitCode, string Output, string Error)
{
    public string[] OutputLines => Output.Split('\n', StringSplitOptions.RemoveEmptyEntries);
}

/// <summary>A program that a test started, with what it has printed so far. Disposing kills it.</summary>
public sealed class ChildProcess : IDisposable
{
    private readonly Process _process;
    private readonly ConcurrentQueue<string> _output = new();
    private readonly ConcurrentQueue<string> _error = new();
    private readonly Task[] _readers;

    public ChildProcess(
        string program, IEnumerable<string> arguments, string? directory = null, IReadOnlyDictionary<string, string>? environment = null)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
            StandardErrorEncoding = Encoding.UTF8,
            WorkingDirectory = directory ?? "",
        };
        foreach (var (name, value) in environment ?? new Dictionary<string, string>())
        {
            start.Environment[name] = value;
        }

        _process = Process.Start(start)!;
        _readers = [ReadLines(_process.StandardOutput, _output), ReadLines(_process.StandardError, _error)];
    }

    public int Id => _process.Id;

    public bool HasExited => _process.HasExited;

    public Stream Input => _process.StandardInput.BaseStream;

    public IReadOnlyCollection<string> OutputLines => _output;

    public string Output => string.Join('\n', _output);

    public string Error => string.Join('\n', _error);

    /// <summary>Runs a program to its end.</summary>
    public static async Task<ProcessResult> RunAsync(string program, IEnumerable<string> arguments, byte[]? input = null)
    {
        using var process = new ChildProcess(program, arguments);
        await process.Input.WriteAsync(input ?? []);
        process.Input.Close();
        return await process.WaitForExitAsync();
    }

    /// <summary>Removes the oldest line from the output, for a program that prints more than is worth keeping.</summary>
    public bool TryTakeOutputLine([NotNullWhen(true)] out string? line) => _output.TryDequeue(out line);

    public async Task<ProcessResult> WaitForExitAsync()
    {
        await Wait.UntilAsync(() => HasExited, () => Error);
        await Task.WhenAll(_readers).WaitAsync(Wait.Limit);
        return new ProcessResult(_process.ExitCode, Output, Error);
    }

    /// <summary>Sends a POSIX signal, named as for kill(1): TERM, INT, STOP, CONT.</summary>
    public async Task SignalAsync(string signal)
    {
        var result = await RunAsync("sh", ["-c", "kill -s \"$0\" \"$1\"", signal, Id.ToString(CultureInfo.InvariantCulture)]);
        if (result.ExitCode != 0)
        {
            throw new InvalidOperationException($"{result.Error}\n{Error}");
        }
    }

    /// <summary>Ends the process as SIGKILL does.</summary>
    public void Kill()
    {
        _process.Kill();
        _process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        Task.WaitAll(_readers, Wait.Limit);
        _process.Dispose();
    }

    // On threads of their own: a pipe read blocks, and a few of those starve a small thread pool.
    private static Task ReadLines(StreamReader reader, ConcurrentQueue<string> lines) => Task.Factory.StartNew(
        () =>
        {
            while (reader.ReadLine() is { } line)
            {
                lines.Enqueue(line);
            }
        },
        CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
}
