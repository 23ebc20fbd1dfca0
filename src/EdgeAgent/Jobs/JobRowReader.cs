using System.Text.RegularExpressions;
using EdgeAgent.Files;

namespace EdgeAgent.Jobs;

/// <summary>Works out what one row of a job asks for.</summary>
internal sealed partial class JobRowReader(JobColumns columns, TableRow row)
{
    private const int SsccDigits = 18;

    private static readonly string[] TotalLabels =
        ["total", "totals", "subtotal", "grandtotal", "sum", "summe", "gesamt", "totaal", "totale"];

    private readonly bool _hasIdentifier = row[columns.Identifier].Text != "";
    private readonly JobCell _quantity = row[columns.Quantity];
    private readonly JobCell _serial = row[columns.Serial];

    public List<string> Problems { get; } = [];

    private JobCell Key => _hasIdentifier ? row[columns.Identifier] : row[columns.Gtin];

    /// <summary>Null if the row asks for no tags, or has problems.</summary>
    public JobRow? Read()
    {
        if (IsNotAnItem())
        {
            return null;
        }

        if (row.Doubt is not null || Key.Text == "")
        {
            Problems.Add(row.Doubt ?? $"the {(columns.Gtin is null ? "identifier" : "GTIN")} is missing");
            return null;
        }

        var isGtin = _hasIdentifier
            ? !columns.HoldsSsccs && JobValues.IsLikeGtin(Key.Text)
            : !Key.Text.StartsWith('(') && !Key.Text.Contains(':');
        var input = isGtin ? ReadGtin() : ReadIdentifier();
        var quantity = ReadQuantity(isOneTag: !isGtin || _serial.Text != "");
        return Problems.Count == 0 && quantity > 0 ? new(row.Number, input!, quantity) : null;
    }

    // What GS1's brackets would take for the start of another element.
    [GeneratedRegex(@"\([0-9]{2,4}\)")]
    private static partial Regex BracketedAi();

    /// <summary>A repeated header, a total, a note, or the fence around pasted text.</summary>
    private bool IsNotAnItem()
    {
        var hasNumber = Key.Text.Any(char.IsAsciiDigit);
        var isSentence = Key.Text.Split(' ').Count(word => word.Count(char.IsLetter) > 1 && !word.Any(char.IsAsciiDigit)) > 1;
        var isNote = isSentence || Key.Text is ['`', ..] || (Key.Text == "" && columns.Quantity is not null);
        return (Key.Text != "" && columns.HasHeading(Key.Text))
            || (!hasNumber && row.Cells.Any(cell => TotalLabels.Contains(Cell.HeadingKey(cell.Text))))
            || (_quantity.Text + _serial.Text == "" && isNote);
    }

    private string? ReadGtin()
    {
        var gtin = JobValues.ReadGtin(Key.Text, out var problem);
        Check("GTIN", Key, problem);
        if (_serial.Text == "")
        {
            return gtin;
        }

        problem = JobValues.IsScientific(_serial.Text) ? JobValues.LostDigits
            : BracketedAi().IsMatch(_serial.Text) ? "holds what looks like another element; give the whole identifier as a URI"
            : null;
        Check("serial", _serial, problem);
        return $"(01){gtin}(21){_serial.Text}";
    }

    private string ReadIdentifier()
    {
        var text = Key.Text;
        Check("identifier", Key, JobValues.IsScientific(text) ? JobValues.LostDigits : null);
        return columns.HoldsSsccs && text.Length == SsccDigits && text.All(char.IsAsciiDigit) ? $"(00){text}" : text;
    }

    private int ReadQuantity(bool isOneTag)
    {
        if (_quantity.Text == "")
        {
            Problems.AddRange(isOneTag ? [] : ["a GTIN needs a quantity or a serial beside it"]);
            return 1;
        }

        var quantity = JobValues.ReadQuantity(_quantity.Text, out var problem);
        Check("quantity", _quantity, isOneTag && quantity > 1 ? "would put one serial on several tags; give 1, or a GTIN alone" : problem);
        return quantity ?? 0;
    }

    private void Check(string what, JobCell cell, string? problem)
    {
        if ((cell.Damage ?? (cell.Text is ['#', ..] ? "is a spreadsheet's error, not a value" : problem)) is { } cause)
        {
            Problems.Add($"the {what} {JobValues.Quote(cell.Text)} {cause}");
        }
    }
}
