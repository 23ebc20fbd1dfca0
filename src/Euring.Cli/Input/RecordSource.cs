using System.CommandLine;
using System.Text;
using Euring.Cli.Commands;
using Euring.Cli.Output;

namespace Euring.Cli.Input;

/// <summary>The record or file that decode, validate and convert work on, and what they report about it on standard error.</summary>
internal sealed class RecordSource
{
    private const string StandardInput = "-";

    private static readonly Argument<string> RecordArgument =
        new("record") { Description = "One record.", Arity = ArgumentArity.ZeroOrOne };

    private static readonly Option<string> FileOption =
        CommandLine.Valued("--file", "PATH", "Read records from this file, one a line; - is standard input.", "-f");

    private static readonly Option<string> EncodingOption =
        CommandLine.Valued("--encoding", "NAME", "The file's code page, such as windows-1250. UTF-8, UTF-16 and Latin-1 are detected.");

    private static readonly Option<bool> StrictOption = CommandLine.Flag("--strict", "Treat warnings as errors.");

    private readonly Terminal _terminal;
    private readonly Encoding? _encoding;
    private readonly InstalledTables _installed;
    private Progress? _progress;
    private bool _usedLatin1;

    public RecordSource(ParseResult parsed, Terminal terminal, EuringFormat? format)
    {
        (Record, Path) = (parsed.GetValue(RecordArgument), parsed.GetValue(FileOption)) switch
        {
            (null or "", null or "") => throw new CommandFailure("Provide a record or use --file."),
            (StandardInput, null) => (null, StandardInput),
            (null or "", var path) => (null, path),
            (var record, null or "") when File.Exists(record) =>
                throw new CommandFailure($"{record} is a file. To read the records in it, put --file before it."),
            (var record, null or "") => (record, (string?)null),
            _ => throw new CommandFailure("Use either a record or --file, not both."),
        };
        _terminal = terminal;
        _encoding = parsed.GetValue(EncodingOption) is { } name ? FindEncoding(name) : null;
        _installed = new InstalledTables(terminal);
        Validator =
            new EuringValidator(new EuringOptions { Format = format, Tables = _installed.Tables, Strict = parsed.GetValue(StrictOption) });
    }

    public delegate void RecordHandler(ReadOnlySpan<char> record, long line);

    /// <summary>Null when a file is read.</summary>
    public string? Record { get; }

    public string? Path { get; }

    public EuringValidator Validator { get; }

    public ErrorSummary Summary { get; } = new();

    public static Command CreateCommand(string name, string description) =>
        new(name, description) { RecordArgument, FileOption, CommonOptions.Output, EncodingOption, StrictOption };

    /// <summary>Hands over each record, which the handler must check with <see cref="Validator"/>, and counts the result.</summary>
    /// <param name="handle">Takes each record.</param>
    /// <param name="printsMeanwhile">Whether the handler writes to standard output, where a progress bar would be in its way.</param>
    public void ForEach(RecordHandler handle, bool printsMeanwhile = false)
    {
        if (Record is not null)
        {
            handle(Record, 1);
            Summary.Add(Validator, 1);
            return;
        }

        using var stream = Open(Path!);
        var reader = new EuringReader(stream, _encoding);
        var showsProgress = _terminal.ErrorIsScreen && !(printsMeanwhile && _terminal.OutIsScreen);
        _progress = showsProgress ? new Progress(_terminal, stream.CanSeek ? stream.Length : 0) : null;
        try
        {
            while (reader.TryRead(out var record))
            {
                handle(record, reader.LineNumber);
                Summary.Add(Validator, reader.LineNumber);
                _progress?.Report(Summary.Total, reader.BytesRead);
            }
        }
        catch (InvalidDataException exception)
        {
            throw new CommandFailure(
                $"Unexpected error: cannot read {(Path == StandardInput ? "standard input" : Path)}: {exception.Message}.");
        }
        finally
        {
            _progress?.Clear();
        }

        _usedLatin1 = reader.UsedLatin1;
    }

    /// <summary>Standard error, with the progress bar out of the way.</summary>
    public TextWriter ClearedError()
    {
        _progress?.Clear();
        return _terminal.Error;
    }

    /// <summary>A report cannot be read as records again, so it never takes the place of the file that it is about.</summary>
    public Destination OpenReport(string? path)
    {
        var destination = new Destination(_terminal, path);
        if (Path is not null && destination.Replaces(Path))
        {
            destination.Dispose();
            throw new CommandFailure($"{Path} is the input, and the report would replace its records. Give another --output.");
        }

        return destination;
    }

    /// <summary>What the Python package does not print, and so must stay off standard output.</summary>
    public void WriteNotes(bool withSummary = true)
    {
        if (withSummary && Record is not null)
        {
            ErrorText.WriteWarnings(_terminal.Error, Validator.Describe(Validator.Warnings, Record));
        }
        else if (withSummary)
        {
            Summary.WriteText(_terminal.Error);
        }

        if (_usedLatin1)
        {
            _terminal.Error.WriteLine("Notice: the file is not UTF-8, and was read as Latin-1. If names look wrong, use --encoding.");
        }

        _installed.WriteNotice(_terminal.Error, "those codes are checked for shape only");
    }

    private static Encoding FindEncoding(string name)
    {
        try
        {
            return CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        }
        catch (Exception exception) when (exception is ArgumentException or NotSupportedException)
        {
            throw new CommandFailure($"Unknown encoding \"{name}\". Use a name such as utf-8, latin1 or windows-1250.");
        }
    }

    private Stream Open(string path)
    {
        try
        {
            return path == StandardInput ? _terminal.OpenInput()
                : Directory.Exists(path) ? throw new CommandFailure($"Unexpected error: {path} is a folder, not a file.")
                : new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0, FileOptions.SequentialScan);
        }
        catch (IOException exception) when (exception is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new CommandFailure($"File not found: {path}");
        }
    }
}
