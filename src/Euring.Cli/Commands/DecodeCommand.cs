using System.CommandLine;
using System.Globalization;
using Euring.Cli.Input;
using Euring.Cli.Output;
using Euring.Json;

namespace Euring.Cli.Commands;

internal static class DecodeCommand
{
    private static readonly Option<string> Format = CommonOptions.Format("--format", "The records' format; detected by default.");
    private static readonly Option<bool> Csv = CommandLine.Flag("--csv", "Print CSV, a row for each record.");
    private static readonly Option<bool> GeoJson = CommandLine.Flag("--geojson", "Print GeoJSON, a point for each record.");

    public static Command Create(Terminal terminal)
    {
        var command = RecordSource.CreateCommand("decode", "Show the fields of records, and what they mean.");
        Array.ForEach<Option>([Format, CommonOptions.Json, Csv, GeoJson, CommonOptions.Pretty], command.Add);
        command.SetAction(parsed => Run(parsed, terminal));
        return command;
    }

    private static int Run(ParseResult parsed, Terminal terminal)
    {
        var source = new RecordSource(parsed, terminal, CommonOptions.ParseFormat(parsed.GetValue(Format)));
        var forms = Array.FindAll([CommonOptions.Json, Csv, GeoJson], parsed.GetValue);
        var form = forms.Length <= 1 ? forms.FirstOrDefault() : throw new CommandFailure("Use only one of --json, --csv and --geojson.");
        var pretty = CommonOptions.IsPretty(parsed, form is not null && form != Csv);
        if (form is null && source.Record is null)
        {
            throw new CommandFailure("Use --json when decoding files.\nOr use --csv or --geojson.");
        }

        using var destination = source.OpenReport(parsed.GetValue(CommonOptions.Output));
        var (output, json) = (destination.Writer, new JsonWriter(destination.Writer, pretty));
        EuringRecord? shownAsText = null;
        if (form is null)
        {
            ForEach((record, _) => WriteText(output, shownAsText = record));
        }
        else if (form == Csv)
        {
            CsvOutput.WriteHeader(output);
            ForEach((record, line) => CsvOutput.WriteRow(output, record, line));
            destination.EndsLine = false;
        }
        else if (form == GeoJson)
        {
            json.StartObject().Member("type", "FeatureCollection").Name("features").StartArray();
            ForEach((record, line) => GeoJsonOutput.WriteFeature(json, record, line));
            json.EndArray().EndDocument();
        }
        else if (source.Record is not null)
        {
            ForEach((record, _) => output.Write(record.ToJson(pretty)));
        }
        else
        {
            json.StartObject().Name("records").StartArray();
            ForEach((record, _) =>
            {
                RecordJson.WriteMembers(json.StartObject(), record);
                json.EndObject();
            });
            json.EndArray().EndDocument();
        }

        destination.Commit();
        if (shownAsText is { IsValid: false })
        {
            terminal.Error.Write("Record has errors:");
            ErrorText.WriteBlock(terminal.Error, shownAsText.Errors, shownAsText.Format, "  ");
            terminal.Error.WriteLine();
        }

        source.WriteNotes();
        return source.Summary.Invalid == 0 ? CommandLine.Success : CommandLine.Failure;

        void ForEach(Action<EuringRecord, long> write) =>
            source.ForEach((text, line) => write(source.Validator.Decode(text), line), destination.IsImmediate);
    }

    private static void WriteText(TextWriter output, EuringRecord record)
    {
        string[] lines =
        [
            "Decoded EURING record:",
            $"Format: {record.Format.DisplayName()}",
            $"Ringing Scheme: {record.Fields.ElementAtOrDefault(At.RingingScheme)}",
            "Data fields:",
            .. record.Fields.Select(field => $"  {field.Field.Name}: {(field.IsValid ? AsPythonPrints(field.Value) : field.RawValue)}"),
        ];
        output.Write(string.Join(output.NewLine, lines.Select(Terminal.Printable)));
    }

    private static string? AsPythonPrints(object? value) => value switch
    {
        null => "None",
        double number => FieldText.Float(number),
        DateOnly date => date.ToString("O", CultureInfo.InvariantCulture),
        Coordinates place => $"{{'lat': {FieldText.Float(place.Latitude)}, 'lng': {FieldText.Float(place.Longitude)}}}",
        _ => value.ToString(),
    };
}
