using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Parsing;
using Euring.Cli.Commands;

namespace Euring.Cli;

/// <summary>Parses the arguments, runs the command and turns its failures into messages.</summary>
internal static class CommandLine
{
    public const int Success = 0;
    public const int Failure = 1;
    public const int Usage = 2;

    public static int Run(string[] arguments, Terminal terminal)
    {
        try
        {
            var exitCode = Invoke(arguments, terminal);
            terminal.Out.Flush();
            return exitCode;
        }
        catch (Exception exception) when (exception is CommandFailure or IOException or UnauthorizedAccessException or InvalidDataException)
        {
            var message = exception is CommandFailure ? exception.Message : $"Unexpected error: {exception.Message}";
            Array.ForEach(message.Split('\n'), line => terminal.Error.WriteLine(Terminal.Printable(line)));
            return Failure;
        }
        finally
        {
            terminal.Error.Flush();
        }
    }

    /// <summary>An option that takes no value, so that it never swallows the argument after it.</summary>
    public static Option<bool> Flag(string name, string description) => new(name) { Description = description, Arity = ArgumentArity.Zero };

    /// <summary>An option with one value. Given twice, the last counts.</summary>
    public static Option<string> Valued(string name, string valueName, string description, params string[] aliases) =>
        new(name, aliases) { Description = description, HelpName = valueName, AllowMultipleArgumentsPerToken = true };

    private static int Invoke(string[] arguments, Terminal terminal)
    {
        var root = new Command("euring", "Decodes, validates and converts EURING bird-ringing records.")
        {
            DecodeCommand.Create(terminal),
            ValidateCommand.Create(terminal),
            ConvertCommand.Create(terminal),
            LookupCommand.Create(terminal),
            DumpCommand.Create(terminal),
            FieldsCommand.Create(terminal),
            TablesCommand.Create(terminal),
            new HelpOption("--help", "-h"),
            new VersionOption(),
        };
        Completion.AddTo(root, terminal);

        // An argument that starts with @ is data, not the name of a file of arguments.
        var parsed = root.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        var mistake = UnknownOption(parsed) is { } option
            ? $"No such option: {option}"
            : UnknownCommand(parsed) ?? string.Join(' ', parsed.Errors.Select(error => error.Message));
        if (mistake.Length > 0)
        {
            var command = parsed.CommandResult.Command == root ? "" : $"{arguments[0]} ";
            terminal.Error.WriteLine($"{Terminal.Printable(mistake)}\nSee euring {command}--help.");
            return Usage;
        }

        return parsed.Invoke(
            new InvocationConfiguration { EnableDefaultExceptionHandler = false, Output = terminal.Out, Error = terminal.Error });
    }

    private static string? UnknownCommand(ParseResult parsed)
    {
        var known = string.Join(", ", parsed.CommandResult.Command.Subcommands.Select(command => command.Name));
        return parsed is { Errors.Count: > 0, UnmatchedTokens: [[not '-', ..] word, ..] } && known.Length > 0
            ? $"No such command: {word}. Use one of {known}."
            : null;
    }

    // The parser takes an unknown option for an argument wherever there is room for one.
    private static string? UnknownOption(ParseResult parsed)
    {
        var arguments = parsed.CommandResult.Children.OfType<ArgumentResult>().SelectMany(result => result.Tokens).ToList();
        return parsed.Tokens.TakeWhile(token => token.Type != TokenType.DoubleDash)
            .FirstOrDefault(token => token.Value is ['-', _, ..] && arguments.Exists(argument => ReferenceEquals(argument, token)))?.Value;
    }
}
