using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using EdgeAgent.Core;

namespace EdgeAgent.Commands;

/// <summary>Options that mean the same in every command that has them.</summary>
internal static class CommonOptions
{
    private const double MaxSeconds = 1_000_000;

    public static Option<bool> Json() => new("--json") { Description = "Print JSON Lines." };

    public static Option<double?> Seconds() => new("--seconds")
    {
        Description = "Stop after this many seconds. Without it, stop with Ctrl+C.",
        HelpName = "N",
        CustomParser = result =>
            double.TryParse(result.Tokens[0].Value, NumberStyles.Float, CultureInfo.InvariantCulture, out var seconds)
            && seconds is > 0 and <= MaxSeconds
                ? seconds
                : Refuse<double?>(result, $"--seconds takes a number above 0 and up to {MaxSeconds}, such as 10."),
    };

    public static Option<string> Record() => new("--record")
    {
        Description = "Save the LLRP conversation as a pcap, with tag passwords blanked.",
        HelpName = "FILE",
    };

    /// <summary>The parser's own message for a bad number names a .NET type.</summary>
    public static Option<int?> WholeNumber(string name, string helpName, string description) =>
        new(name) { HelpName = helpName, Description = description, CustomParser = result => ParseWholeNumber(name, result) };

    public static int? ParseWholeNumber(string name, ArgumentResult result) =>
        int.TryParse(result.Tokens[0].Value, NumberStyles.Integer, CultureInfo.InvariantCulture, out var number)
            ? number
            : Refuse<int?>(result, $"{name} takes a whole number, not \"{PlainText.Of(result.Tokens[0].Value)}\".");

    private static T? Refuse<T>(ArgumentResult result, string message)
    {
        result.AddError(message);
        return default;
    }
}
