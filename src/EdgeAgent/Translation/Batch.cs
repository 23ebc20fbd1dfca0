using EdgeAgent.Files;

namespace EdgeAgent.Translation;

/// <summary>Translates inputs in order. One that fails is reported and counted, and the rest carry on.</summary>
internal sealed class Batch(Translator translator, ResultWriter writer, OutputBuffer output, Action<string> report)
{
    private long _inputs;
    private long _failures;
    private string? _firstFailure;
    private bool _fileIsBroken;

    public void AddArgument(string input)
    {
        if (!Add(input, null, "input", _inputs + 1) && File.Exists(input))
        {
            Report($"{input} is a file. To read the inputs in it, put --file before it.");
        }
    }

    /// <exception cref="UsageException">The file has no such column.</exception>
    public void AddFile(Stream stream, string name, string? column)
    {
        // Flushing before each wait lets results follow a live pipe line by line.
        var file = new InputFile(new LineReader(stream, FlushIfAny), column, translator.Headings);
        var (inputsBefore, failuresBefore) = (_inputs, _failures);
        var firstFailureHasCells = false;
        try
        {
            while (file.TryRead(out var input, out var problem))
            {
                if (!Add(input, problem, "line", file.LineNumber) && _failures == failuresBefore + 1)
                {
                    firstFailureHasCells = input.ContainsAny(",;\t|");
                }
            }
        }
        catch (InvalidDataException error)
        {
            _fileIsBroken = true;
            Report($"{name}: {error.Message}.");
        }

        if (_inputs == inputsBefore && !_fileIsBroken)
        {
            Report($"{name} holds no inputs.");
        }
        else if (file.ChosenColumn is var (heading, headerLine))
        {
            Report($"{name}: read the column {heading}, from line {headerLine}. Give --column for another, or to skip a title above it.");
        }
        else if (column is null && firstFailureHasCells && _failures - failuresBefore == _inputs - inputsBefore)
        {
            Report($"{name} looks like a table. Name the column of inputs with --column.");
        }
    }

    /// <returns>Whether everything was translated.</returns>
    public bool Finish()
    {
        output.Flush();
        if (_failures > 0 && _inputs > 1)
        {
            Report($"{_failures} of {_inputs} inputs failed. The first is {_firstFailure}");
        }

        return _failures == 0 && !_fileIsBroken;
    }

    private bool Add(ReadOnlySpan<char> input, string? problem, string unit, long number)
    {
        _inputs++;
        writer.Begin(input);
        var error = problem ?? translator.Translate(input, writer);
        if (writer.End(error) is { } unwritten)
        {
            error = unwritten;
            Report(writer is BreakdownWriter ? error : $"{unit} {number}: {error}");
        }

        if (error is not null)
        {
            _failures++;
            _firstFailure ??= $"{unit} {number}: {error}";
        }

        return error is null;
    }

    // Until there is a result, a CSV's header is held back, so that a wrong --column leaves no output.
    private void FlushIfAny()
    {
        if (_inputs > 0)
        {
            output.Flush();
        }
    }

    private void Report(string message)
    {
        FlushIfAny();
        report(OutputBuffer.Printable(message).ToString());
    }
}
