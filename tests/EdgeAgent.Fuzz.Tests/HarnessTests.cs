namespace EdgeAgent.Fuzz.Tests;

/// <summary>Each plants a fault in a parser of a length and that many bytes, which no seed shows.</summary>
public class HarnessTests
{
    private static readonly byte[][] Seeds = [[0, 3, 1, 2, 3]];

    [Fact]
    public void Run_ParserThatTrustsALength_FindsTheCrashAndShortensItsInput()
    {
        var finding = Assert.Single(Run(input => input.Length >= 2 && input.AsSpan(2, LengthIn(input)).Length > 0));

        Assert.Equal((FindingKind.Crash, 2), (finding.Kind, finding.Input.Length));
        Assert.Contains(nameof(ArgumentOutOfRangeException), finding.Detail, StringComparison.Ordinal);
    }

    [Fact]
    public void Run_ParserThatAllocatesByALength_FindsTheAllocation() =>
        Assert.Equal(FindingKind.Allocation, Assert.Single(Run(input => new long[LengthIn(input) * 4].Length > 0)).Kind);

    [Fact]
    public void Run_ParserThatWaitsForBytesThatNeverCome_FindsTheHang()
    {
        var released = new TaskCompletionSource<bool>();
        var fuzzer = new Fuzzer(Seeds, Mutate.Bytes, _ => released.Task.Result) { Patience = TimeSpan.FromMilliseconds(50) };

        var findings = fuzzer.Run(seed: 1, count: 1).Findings;
        released.SetResult(true);

        Assert.Equal(FindingKind.Hang, Assert.Single(findings).Kind);
    }

    [Fact]
    public void Run_SameSeed_GivesTheSameInputs()
    {
        static List<string> InputsOf(int seed)
        {
            List<string> inputs = [];
            new Fuzzer(Seeds, Mutate.Bytes, input => { inputs.Add(Convert.ToHexString(input)); return true; }).Run(seed, 50);
            return inputs;
        }

        Assert.Equal(InputsOf(1), InputsOf(1));
        Assert.NotEqual(InputsOf(1), InputsOf(2));
    }

    private static int LengthIn(byte[] input) => input is [var high, var low, ..] ? (high << 8) | low : 0;

    private static IReadOnlyList<Finding> Run(Func<byte[], bool> parser) => new Fuzzer(Seeds, Mutate.Bytes, parser).Run(1, 200).Findings;
}
