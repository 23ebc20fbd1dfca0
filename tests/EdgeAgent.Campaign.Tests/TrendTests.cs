using EdgeAgent.Campaign.Soaking;

namespace EdgeAgent.Campaign.Tests;

public sealed class TrendTests
{
    private const int Seconds = 1200;

    [Fact]
    public void Of_WarmUpAndSpikes_AreFlat()
    {
        var samples = Enumerable.Range(0, Seconds).Select(second => second % 7 == 0
            ? new Footprint(200, 400, 90)
            : new Footprint(Math.Min(60, 30 + (second / 8.0)), 150 + (second % 2), 20));

        Assert.All(Trend.Of([.. samples]), trend => Assert.True(trend.IsFlat, $"{trend}"));
    }

    [Theory]
    [InlineData(0.7, 0, 0, "Memory, MiB")]
    [InlineData(0, 0.5, 0, "Handles")]
    [InlineData(0, 0, 0.5, "Threads")]
    public void Of_ASlowLeak_Grows(double mibPerMinute, double handlesPerMinute, double threadsPerMinute, string leaking)
    {
        var samples = Enumerable.Range(0, Seconds).Select(second => second / 60.0).Select(minute =>
            new Footprint(60 + (mibPerMinute * minute), 150 + (int)(handlesPerMinute * minute), 20 + (int)(threadsPerMinute * minute)));

        Assert.Equal(leaking, Assert.Single(Trend.Of([.. samples]), trend => !trend.IsFlat).Name);
    }
}
