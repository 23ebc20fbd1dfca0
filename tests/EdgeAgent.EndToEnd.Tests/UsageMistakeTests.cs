using System.CommandLine;
using EdgeAgent.Commands;

namespace EdgeAgent.EndToEnd.Tests;

public sealed class UsageMistakeTests
{
    [Theory]
    [InlineData("decod 3034", "decod: no such command. Did you mean decode?\nSee edge-agent --help.")]
    [InlineData("tag raed", "raed: no such command. Did you mean read?\nSee edge-agent tag --help.")]
    [InlineData("config", "Give a command first: check, schema.")]
    [InlineData("read --reader a.example --antenna 1", "--antenna: no such option. Did you mean --antennas?")]
    [InlineData("output 1 high --reader a.example --power-dbm 20", "--power-dbm: no such option.\n")]
    [InlineData("read", "'--reader' is required")]
    [InlineData("output one high --reader a.example", "PORT takes a whole number, not \"one\".")]
    [InlineData("simulate --port x", "--port takes a whole number")]
    [InlineData("decode 3034 --gcp-length 7.0", "--gcp-length takes a whole number")]
    [InlineData("encode 3034 --data-format gs1", "--data-format takes a whole number")]
    [InlineData("tag read --word 0x2", "--word takes a whole number")]
    [InlineData("tag read --count 99999999999", "--count takes a whole number")]
    [InlineData("commission --good-output green", "--good-output takes a whole number")]
    [InlineData("commission --bad-output red", "--bad-output takes a whole number")]
    public void Explain_ACommandLineThatDoesNotParse_NamesTheCause(string line, string expected)
    {
        var root = new RootCommand
        {
            ConfigCommand.Create(), SimulateCommand.Create(), ReadCommand.Create(), DecodeCommand.Create(), EncodeCommand.Create(),
            CommissionCommand.Create(), TagCommand.Create(), OutputCommand.Create(),
        };

        Assert.Contains(expected, UsageMistake.Explain(root.Parse(line)), StringComparison.Ordinal);
    }
}
