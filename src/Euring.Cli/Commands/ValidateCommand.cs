using System.CommandLine;
using Euring.Cli.Input;
using Euring.Cli.Output;
using Euring.Json;

namespace Euring.Cli.Commands;

internal static class ValidateCommand
{
    private static readonly Option<string> Format = CommonOptions.Format("--format", "The records' format; detected by default.");
    private static readonly Option<bool> Summary = CommandLine.Flag("--summary", "Print only the counts by field, not each error.");

    public static Command Create(Terminal terminal)
    {
        var command = RecordSource.CreateCommand("validate", "Check records, and list their errors.");
        Array.ForEach<Option>([Format, CommonOptions.Json, CommonOptions.Pretty, Summary], command.Add);
        command.SetAction(parsed => Run(parsed, terminal));
        return command;
    }

    private static int Run(ParseResult parsed, Terminal terminal)
    {
        var source = new RecordSource(parsed, terminal, CommonOptions.ParseFormat(parsed.GetValue(Format)));
        var (asJson, onlySummary) = (parsed.GetValue(CommonOptions.Json), parsed.GetValue(Summary));
        var pretty = CommonOptions.IsPretty(parsed, asJson);
        using var destination = source.OpenReport(parsed.GetValue(CommonOptions.Output));
        var json = asJson ? new JsonWriter(destination.Writer, pretty) : null;
        if (onlySummary)
        {
            WriteSummary(source, destination.Writer, json);
        }
        else if (source.Record is not null)
        {
            source.ForEach((record, _) => WriteRecord(source.Validator, record, destination.Writer, json));
        }
        else if (json is not null)
        {
            WriteFileAsJson(source, destination.Writer, json, pretty);
        }
        else
        {
            WriteFileAsText(source, destination.Writer);
        }

        destination.Commit();
        source.WriteNotes(withSummary: !onlySummary);
        return source.Summary.Invalid == 0 ? CommandLine.Success : CommandLine.Failure;
    }

    private static void WriteRecord(EuringValidator validator, ReadOnlySpan<char> record, TextWriter output, JsonWriter? json)
    {
        var (errors, format) = (validator.Validate(record), validator.Layout.Format);
        if (json is null)
        {
            output.Write(errors.Count == 0 ? "Record is valid." : "Record has errors:");
            ErrorText.WriteBlock(output, errors, format, "  ");
        }
        else
        {
            RecordJson.WriteErrors(json.StartObject().Member("format", format.DisplayName()), errors, format);
            json.EndDocument();
        }
    }

    // The counts come first in a file's report, so the errors wait in a spool.
    private static void WriteFileAsText(RecordSource source, TextWriter output)
    {
        using var details = new Spool();
        source.ForEach((record, line) =>
        {
            if (source.Validator.Validate(record) is { Count: > 0 } errors)
            {
                details.Write($"\n  Line {line}:");
                ErrorText.WriteBlock(details, errors, source.Validator.Layout.Format, "    ");
            }
        });
        output.Write(Verdict(source.Summary));
        details.CopyTo(output);
    }

    private static void WriteFileAsJson(RecordSource source, TextWriter output, JsonWriter json, bool pretty)
    {
        using var details = new Spool();
        var list = new JsonWriter(details, pretty, depth: 1).StartArray();
        source.ForEach((record, line) =>
        {
            if (source.Validator.Validate(record) is { Count: > 0 } errors)
            {
                list.StartObject().Member("line", line).Name("record").Text(record);
                RecordJson.WriteErrors(list, errors, source.Validator.Layout.Format);
                list.EndObject();
            }
        });
        list.EndArray();
        StartCounts(json, source.Summary).Name("errors").Literal(null);
        details.CopyTo(output);
        json.EndDocument();
    }

    private static void WriteSummary(RecordSource source, TextWriter output, JsonWriter? json)
    {
        source.ForEach((record, _) => source.Validator.IsValid(record));
        if (json is null)
        {
            output.Write(string.Join(output.NewLine, source.Summary.Lines().Prepend(Verdict(source.Summary))));
        }
        else
        {
            source.Summary.WriteMembers(StartCounts(json, source.Summary));
            json.EndDocument();
        }
    }

    private static JsonWriter StartCounts(JsonWriter json, ErrorSummary summary) =>
        json.StartObject().Member("total", summary.Total).Member("invalid", summary.Invalid);

    private static string Verdict(ErrorSummary summary) =>
        summary.Invalid == 0 ? $"All {summary.Total} records are valid." : $"{summary.Invalid} of {summary.Total} records have errors:";
}
