using System.Text.RegularExpressions;
using EdgeAgent.Http;

namespace EdgeAgent.EndToEnd.Tests.Http;

public sealed partial class GapCounterTests
{
    [Fact]
    public void Gaps_BeforeAnyEvent_HasEveryReasonOfTheManualAtZero()
    {
        var table = File.ReadLines(Repository.PathOf("docs/topics.md"))
            .SkipWhile(line => !line.StartsWith("| `reason` of a `gap`", StringComparison.Ordinal)).Skip(2)
            .TakeWhile(line => line.StartsWith('|'));
        var reasons = table.SelectMany(row => Quoted().Matches(row.Split('|')[1])).Select(match => match.Groups[1].Value);

        Assert.Equal(reasons.ToDictionary(reason => reason, _ => 0L), new RecentEvents().Gaps.ToDictionary());
    }

    [GeneratedRegex("`(.+?)`")]
    private static partial Regex Quoted();
}
