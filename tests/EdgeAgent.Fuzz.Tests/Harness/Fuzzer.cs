using System.Diagnostics;
using System.Globalization;
using System.Text;

// One target at a time keeps each within the memory cap, and their times comparable.
[assembly: Xunit.v3.Parallelization(Mode = Xunit.Sdk.ParallelMode.None)]

namespace EdgeAgent.Fuzz.Tests;

internal delegate byte[] Mutator(byte[] input, Random random);

internal enum FindingKind { Crash, Hang, Allocation }

internal sealed record Finding(FindingKind Kind, byte[] Input, string Detail);

internal sealed record FuzzResult(int Accepted, long MostBytes, TimeSpan Slowest, IReadOnlyList<Finding> Findings);

/// <summary>Feeds a parser mutations of valid cases. Those that it accepts are mutated further.</summary>
/// <param name="Seeds">The cases to start from.</param>
/// <param name="Mutate">Makes one change, in a copy.</param>
/// <param name="Accepts">Parses, and checks the result. False for the documented refusal; any exception is a finding.</param>
internal sealed record Fuzzer(IReadOnlyList<byte[]> Seeds, Mutator Mutate, Func<byte[], bool> Accepts)
{
    private const int MaxKeptInputs = 512;
    private const int MaxKeptBytes = 4096;
    private const int MaxFindings = 8;
    private const int MaxShrinkingTries = 300;

    /// <summary>What one input may allocate, garbage included, whatever its length.</summary>
    public long FixedBytes { get; init; } = 1 << 20;

    /// <summary>What it may allocate besides, for each of its bytes. Quadratic work soon passes this.</summary>
    public int BytesPerByte { get; init; } = 500;

    public TimeSpan Patience { get; init; } = Wait.Limit;

    /// <summary>Runs so many inputs, or FUZZ_TIMES as many, from FUZZ_SEED, and fails the test at any finding.</summary>
    public void Check(int inputs)
    {
        var (seed, count) = (Variable("FUZZ_SEED"), checked(inputs * Variable("FUZZ_TIMES")));
        var result = Run(seed, count);

        TestContext.Current.TestOutputHelper!.WriteLine(
            $"{count} inputs from seed {seed}, {result.Accepted} accepted; at most {result.MostBytes >> 10} KiB and "
            + $"{result.Slowest.TotalMilliseconds:F0} ms for one");
        Assert.True(result.Findings.Count == 0, string.Join("\n\n", result.Findings.Select(Describe)));

        // Outside this range the mutations either die at the first check or change nothing that matters.
        Assert.InRange(result.Accepted, count / 100, count - 1);
    }

    public FuzzResult Run(int seed, int count)
    {
        var watch = new Watch();
        var running = Task.Factory.StartNew(() => Loop(new Random(seed), count, watch), TaskCreationOptions.LongRunning);

        // A thread that hangs cannot be stopped, so it is left behind, and ends with the process.
        for (var before = watch.Input; !running.Wait(Patience); before = watch.Input)
        {
            if (before is not null && ReferenceEquals(before, watch.Input))
            {
                return new(0, 0, Patience, [new(FindingKind.Hang, before, $"No end after {Patience.TotalSeconds} s.")]);
            }
        }

        return running.Result;
    }

    private static int Variable(string name) => int.Parse(Environment.GetEnvironmentVariable(name) ?? "1", CultureInfo.InvariantCulture);

    private static bool IsOurs(string stackFrame) => stackFrame.Contains(Repository.Root, StringComparison.Ordinal);

    private static string Describe(Finding finding)
    {
        var start = finding.Input.AsSpan(0, Math.Min(finding.Input.Length, 600));
        var path = Path.Combine(AppContext.BaseDirectory, $"finding-{Guid.NewGuid():N}.bin");
        File.WriteAllBytes(path, finding.Input);
        var shown = start.Contains((byte)0) || !System.Text.Unicode.Utf8.IsValid(start)
            ? Convert.ToHexString(start)
            : Encoding.UTF8.GetString(start).ReplaceLineEndings("\\n");
        return $"{finding.Kind} on {finding.Input.Length} bytes, saved as {path}\nInput: {shown}\n{finding.Detail}";
    }

    private FuzzResult Loop(Random random, int count, Watch watch)
    {
        List<byte[]> kept = [];
        Dictionary<string, Finding> findings = [];
        var (accepted, mostBytes, slowest) = (0, 0L, TimeSpan.Zero);
        for (var done = 0; done < count && findings.Count < MaxFindings; done++)
        {
            var from = kept.Count > 0 && random.Next(2) == 0 ? kept : Seeds;
            var input = from[random.Next(from.Count)];
            do
            {
                input = Mutate(input, random);
            }
            while (random.Next(3) == 0 && input.Length < MaxKeptBytes);

            var trial = Try(input, watch);
            (mostBytes, slowest) = (Math.Max(mostBytes, trial.Bytes), trial.Time > slowest ? trial.Time : slowest);
            accepted += trial.IsAccepted ? 1 : 0;
            if (trial.Fault is { } fault && !findings.ContainsKey(fault))
            {
                findings[fault] = trial.Error is null
                    ? new(FindingKind.Allocation, input, $"It allocated {trial.Bytes} bytes.")
                    : Shrink(input, trial, random, watch);
            }
            else if (trial is { IsAccepted: true, Fault: null } && input.Length <= MaxKeptBytes)
            {
                kept.Add(input);
                kept.RemoveRange(0, Math.Max(0, kept.Count - MaxKeptInputs));
            }
        }

        return new(accepted, mostBytes, slowest, [.. findings.Values]);
    }

    private Finding Shrink(byte[] input, Trial trial, Random random, Watch watch)
    {
        for (var tries = 0; tries < MaxShrinkingTries && input.Length > 0; tries++)
        {
            var start = random.Next(input.Length);
            var end = start + 1 + (random.Next(input.Length - start) >> random.Next(6));
            byte[] shorter = [.. input[..start], .. input[end..]];
            if (Try(shorter, watch) is var next && next.Fault == trial.Fault)
            {
                (input, trial) = (shorter, next);
            }
        }

        return new(FindingKind.Crash, input, trial.Error!.ToString());
    }

    // The first input to reach a table pays for building it, so only a second measurement counts against an input.
    private Trial Try(byte[] input, Watch watch) => Measure(input, watch) is var first && first is { Error: null, Fault: not null }
        ? Measure(input, watch)
        : first;

    private Trial Measure(byte[] input, Watch watch)
    {
        var (copy, isAccepted) = (input.ToArray(), false);
        watch.Input = input;
        var (bytesBefore, startedAt) = (GC.GetAllocatedBytesForCurrentThread(), Stopwatch.GetTimestamp());
        var error = Record.Exception(() => { isAccepted = Accepts(copy); });
        var (bytes, time) = (GC.GetAllocatedBytesForCurrentThread() - bytesBefore, Stopwatch.GetElapsedTime(startedAt));
        watch.Input = null;

        var fault = error is not null ? $"{error.GetType()} {error.StackTrace?.Split('\n').FirstOrDefault(IsOurs)}"
            : bytes > FixedBytes + ((long)BytesPerByte * input.Length) ? nameof(FindingKind.Allocation)
            : null;
        return new(isAccepted, bytes, time, error, fault);
    }

    /// <summary>Two inputs with the same <c>Fault</c> count as one finding.</summary>
    private sealed record Trial(bool IsAccepted, long Bytes, TimeSpan Time, Exception? Error, string? Fault);

    private sealed class Watch
    {
        public volatile byte[]? Input;
    }
}
