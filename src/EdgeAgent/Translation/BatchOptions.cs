using System.CommandLine;
using System.CommandLine.Parsing;
using EdgeAgent.Commands;

namespace EdgeAgent.Translation;

/// <summary>The options that say where inputs come from and how results are written, which decode and encode share.</summary>
internal sealed class BatchOptions
{
    private readonly Argument<string[]> _inputs = new("INPUT")
    {
        Description = "Hex, binary, base64, an EPC URI, a Digital Link, an element string or a GS1 key.",
        Arity = ArgumentArity.ZeroOrMore,
    };

    private readonly Option<string?> _file = Text("--file", "FILE", "Read inputs from a list or a CSV file; - is standard input.");
    private readonly Option<string?> _column = Text("--column", "NAME", "The file's column of inputs: its heading, or its number from 1.");
    private readonly Option<bool> _json = new("--json") { Description = "Print JSON Lines, the default for many inputs." };
    private readonly Option<bool> _csv = new("--csv") { Description = "Print CSV." };
    private readonly Option<string?> _to = Text("--to", "FIELD", "Print only this field, such as hex, uri, gs1Key, digitalLink or binary.");

    public static Option<string?> Text(string name, string valueName, string description) =>
        new(name) { HelpName = valueName, Description = description };

    /// <summary>Makes a command that runs every input through the translator that its other options choose.</summary>
    public Command CreateCommand(
        string name, string description, IEnumerable<Option> others, Func<ParseResult, Translator> choose, StandardStreams streams)
    {
        var command = new Command(name, description) { _inputs, _file, _column, _json, _csv, _to };
        foreach (var option in others)
        {
            command.Add(option);
        }

        command.SetAction(parsed =>
        {
            try
            {
                return Run(parsed, choose(parsed), streams);
            }
            catch (Exception error) when (error is UsageException or IOException)
            {
                streams.Report(OutputBuffer.Printable(error.Message).ToString());
                return error is UsageException ? ExitCode.Usage : ExitCode.Failure;
            }
        });
        return command;
    }

    private static Stream Open(string path, StandardStreams streams)
    {
        try
        {
            // A spreadsheet or a logger may still have the file open.
            return path == "-"
                ? streams.OpenInput()
                : new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        }
        catch (Exception error) when (UsageException.IsAboutFile(error))
        {
            throw UsageException.AboutFile("--file", path, error);
        }
    }

    private int Run(ParseResult parsed, Translator translator, StandardStreams streams)
    {
        var inputs = Inputs(parsed);
        var path = parsed.GetValue(_file);
        if (path is null && (inputs.Length == 0 || parsed.GetValue(_column) is not null))
        {
            throw new UsageException(
                inputs.Length == 0 ? "Give an input, or --file FILE (- for standard input)." : "--column needs --file.");
        }

        using var file = path is null ? null : Open(path, streams);
        using var stdout = streams.OpenOutput();
        var output = new OutputBuffer(stdout);
        var writer = Writer(parsed, translator, output, isSingle: path is null && inputs.Length == 1);
        using var disposal = writer as IDisposable;
        var batch = new Batch(translator, writer, output, streams.Report);
        Array.ForEach(inputs, batch.AddArgument);
        if (file is not null)
        {
            batch.AddFile(file, path == "-" ? "standard input" : path!, parsed.GetValue(_column));
        }

        return batch.Finish() ? ExitCode.Success : ExitCode.Failure;
    }

    private string[] Inputs(ParseResult parsed)
    {
        var inputs = parsed.GetValue(_inputs) ?? [];
        if (Array.Find(inputs, input => input is ['-', '-', _, ..] or ['-', >= 'a' and <= 'z']) is { } unknown
            && !parsed.Tokens.Any(token => token.Type == TokenType.DoubleDash))
        {
            throw new UsageException($"{unknown}: no such option. See edge-agent {parsed.CommandResult.Command.Name} --help.");
        }

        // Hex pasted in groups without quotes arrives as many arguments, each too short to be anything by itself.
        var areGroups = inputs is [{ Length: 2 or 4 } first, _, ..]
            && inputs.All(input => input.Length == first.Length && input.All(char.IsAsciiHexDigit));
        return areGroups && !parsed.Tokens.Any(token => token.Value == "--afi") ? [string.Join(' ', inputs)] : inputs;
    }

    private ResultWriter Writer(ParseResult parsed, Translator translator, OutputBuffer output, bool isSingle) =>
        (parsed.GetValue(_json), parsed.GetValue(_csv), parsed.GetValue(_to)) switch
        {
            (false, false, null) when isSingle => new BreakdownWriter(output),
            (_, false, null) => new JsonResultWriter(output),
            (false, true, null) => new CsvResultWriter(output, translator.Fields),
            (false, false, { } name) => new OneFieldWriter(
                output, Choice.Of(_to, name, translator.Fields.Union(translator.Details).Select(field => (field.Key, field)))),
            _ => throw new UsageException("Choose one of --json, --csv and --to."),
        };
}
