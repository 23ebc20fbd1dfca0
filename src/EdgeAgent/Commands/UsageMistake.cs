using System.CommandLine;
using System.CommandLine.Parsing;
using EdgeAgent.Core;
using EdgeAgent.Core.Configuration;

namespace EdgeAgent.Commands;

internal static class UsageMistake
{
    /// <summary>For a command line that does not parse. A misspelt word is named alone, since the other errors follow from it.</summary>
    public static string Explain(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        var commands = command.Subcommands.Select(subcommand => subcommand.Name).ToList();
        var cause = parsed.UnmatchedTokens switch
        {
            [['-', '-', ..] option, ..] when commands.Count == 0 => NoSuch("option", option, command.Options.Select(known => known.Name)),
            [[not '-', ..] word, ..] when commands.Count > 0 => NoSuch("command", word, commands),
            _ when commands.Count > 0 => $"Give a command first: {string.Join(", ", commands)}.",
            _ => string.Join(' ', parsed.Errors.Select(error => error.Message)),
        };
        var path = string.Concat(parsed.Tokens.Where(token => token.Type == TokenType.Command).Select(token => $"{token.Value} "));
        return $"{cause}\nSee edge-agent {path}--help.";
    }

    private static string NoSuch(string kind, string word, IEnumerable<string> known) =>
        $"{PlainText.Of(word)}: no such {kind}.{(Spelling.Nearest(word, known) is { } nearest ? $" Did you mean {nearest}?" : "")}";
}
