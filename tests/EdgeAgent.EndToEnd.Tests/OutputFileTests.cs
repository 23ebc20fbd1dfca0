namespace EdgeAgent.EndToEnd.Tests;

public sealed class OutputFileTests
{
    [Theory]
    [InlineData("read", "--reader", "127.0.0.1:1", "--record")]
    [InlineData("simulate", "--scenario", "dock-door", "--truth")]
    public async Task Option_ThatNamesAFileOfAnotherKind_LeavesItAlone(params string[] command)
    {
        using var directory = new TempDirectory();
        var ledger = directory.Write("ledger.db", "SQLite format 3");

        var result = await AgentProgram.RunAsync([.. command, ledger]);

        Assert.NotEqual(0, result.ExitCode);
        Assert.Contains("holds something else", result.Error, StringComparison.Ordinal);
        Assert.Equal("SQLite format 3", File.ReadAllText(ledger));
    }

    [Fact]
    public async Task Record_OverAnEarlierRecording_ReplacesIt()
    {
        using var directory = new TempDirectory();
        var pcap = directory.PathOf("door.pcap");
        string[] read = ["read", "--reader", $"127.0.0.1:{Loopback.FreePort()}", "--seconds", "1", "--record", pcap];
        await AgentProgram.RunAsync(read);
        var header = File.ReadAllBytes(pcap);
        File.AppendAllText(pcap, "earlier packets");

        await AgentProgram.RunAsync(read);

        Assert.NotEmpty(header);
        Assert.Equal(header, File.ReadAllBytes(pcap));
    }
}
