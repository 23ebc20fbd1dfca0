using EdgeAgent.Simulator;
using static EdgeAgent.EndToEnd.Tests.Commissioning.WritingStation;

namespace EdgeAgent.EndToEnd.Tests.Commissioning;

public sealed class CommissionCommandTests
{
    [Fact]
    public async Task Commission_KilledPartWay_ResumesFromTheSameRowsSavedDifferently_AndSignalsEachTag()
    {
        await using var station = new WritingStation(
            Blank, Blank with { Place = TagPlace.Away }, Blank with { Blank = false, Hex = Epc(99), Place = TagPlace.Away },
            Blank with { Place = TagPlace.Away });
        string[] Commission(string name, string text) =>
        [
            "commission", "--file", station.Directory.Write(name, text), "--gcp-length", "7", "--reader", station.Address, "--data-dir",
            station.Data,
            "--good-output", "1", "--bad-output", "2",
        ];
        await station.KillAtAsync(
            Commission("job.csv", $"gtin,quantity\n{Gtin},3\n"),
            step => step is { Tag: 1, Operation: TagOperation.Write, WordPointer: 1, Stage: AccessStage.Finished },
            async () =>
            {
                await Wait.UntilAsync(() => station.Reader.IsOutputHigh(1));
                station.Present(1);
            });

        var resume = Commission("saved.csv", "Order 17\r\nUPC;Qty\r\n37000302414;3\r\n");
        using var process = station.Start(resume);
        await Wait.UntilAsync(() => process.OutputLines.Count == 1, () => process.Error);
        station.Present(2);
        await Wait.UntilAsync(() => station.Reader.IsOutputHigh(2) && !station.Reader.IsOutputHigh(1), () => process.Error);
        station.Present(3);
        var result = await process.WaitForExitAsync();

        Assert.Equal(0, result.ExitCode);
        Assert.Equal(["GOOD", "BAD ", "GOOD"], result.OutputLines.Select(line => line[..4]));
        Assert.Contains("] 2/3", result.Error, StringComparison.Ordinal);
        Assert.Contains("] 3/3  Take the tag away", result.Error, StringComparison.Ordinal);
        Assert.Equal([Epc(1), Epc(2), Epc(99), Epc(3)], station.Reader.Tags.Snapshot().Select(tag => tag.Epc));
        Assert.Contains("Nothing is left to do", (await station.RunAsync(resume)).Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Commission_WithMistakesInLaterRows_ListsThemAllAndDoesNotConnect()
    {
        await using var station = new WritingStation(Blank);
        var file = station.Directory.Write(
            "job.csv",
            "epc\nurn:epc:id:sgtin:0037000.030241.1\nurn:epc:id:sgtin:0037000.0302.2\nurn:epc:tag:sgtin-198:3.0037000.030241.1\n\"open");

        var result = await station.RunAsync("commission", "--file", file, "--reader", station.Address, "--data-dir", station.Data);

        Assert.Equal((1, 0), (result.ExitCode, station.Reader.ConnectionCount));
        Assert.Matches("row 3: .*\n.*row 4: .* is also in row 2.*\n.*job.csv: .*quote", result.Error);
    }
}
