using System.Text;
using EdgeAgent.Core.Commands;

namespace EdgeAgent.Core.Tests;

public class CommandFieldsTests
{
    [Theory]
    [InlineData(9)]
    [InlineData(8000)]
    public void Read_NestingPastTheLimit_NamesTheLimit(int levels)
    {
        static CommandFields Nested(int depth) =>
            new(Encoding.UTF8.GetBytes($$"""{"id":"a","x":{{new string('[', depth - 1)}}{{new string(']', depth - 1)}}}"""));

        Assert.Equal("a", Nested(8).Text("id"));
        Assert.Contains("at most 8 levels", Assert.Throws<FormatException>(() => Nested(levels)).Message, StringComparison.Ordinal);
    }
}
