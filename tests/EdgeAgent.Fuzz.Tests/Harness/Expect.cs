using System.Diagnostics.CodeAnalysis;

namespace EdgeAgent.Fuzz.Tests;

internal static class Expect
{
    /// <summary>False if it ends in the documented exception, which must say something.</summary>
    public static bool Passes<TRefusal>(Action parse)
        where TRefusal : Exception => Passes<TRefusal, Action>(() => { parse(); return parse; }, out _);

    public static bool Passes<TRefusal, TValue>(Func<TValue> parse, [NotNullWhen(true)] out TValue? value)
        where TRefusal : Exception
        where TValue : class
    {
        try
        {
            value = parse();
            return true;
        }
        catch (TRefusal refusal)
        {
            Assert.NotEqual("", refusal.Message);
            value = null;
            return false;
        }
    }

    /// <summary>Nothing in it can drive a terminal.</summary>
    public static void Printable(string text) =>
        Assert.False(text.Any(character => char.IsControl(character) && character != '\n'), $"A control character is in: {text}");
}
