using System.Text.RegularExpressions;
using EdgeAgent.Files;
using static EdgeAgent.Jobs.JobValues;

namespace EdgeAgent.Jobs;

/// <summary>Which column of a job holds what, counted from 0.</summary>
internal sealed partial record JobColumns(IReadOnlyList<string> Header, int? Gtin, int? Identifier, int? Quantity, int? Serial)
{
    // The shortest company prefix.
    private const int FewestKeyDigits = 6;
    private const int MaxHeadings = 1024;
    private const int MaxHeadingLength = 200;

    private static readonly Role GtinRole = new("the GTIN", "gtin ean upc upca", "jan barcode");

    private static readonly Role IdentifierRole = new(
        "the identifier", "epc sscc uii identifier", "taguri uri elementstring digitallink input hex tagid rfid", IsSaidManyWays: true);

    private static readonly Role QuantityRole = new(
        "the quantity",
        "quantity qty qnty menge anzahl quantité quantite quantità cantidad quantidade aantal antal",
        "count copies labels tags numberoflabels numberoftags nooflabels nooftags labelcount tagcount pieces pcs units amount stück");

    private static readonly Role SerialRole = new("the serial", "serial serialnumber serialno seriennummer", "sn");

    private readonly HashSet<string> _headings = [.. Header];

    private enum Fit
    {
        Name,
        WordInName,
        VagueName,
        None,
    }

    /// <summary>The tests for a header, to try in turn: one that names two columns goes before a title that happens to be "GTIN".</summary>
    public static IReadOnlyList<Func<IReadOnlyList<string>, bool>> HeaderTests { get; } =
    [
        cells => IsNarrow(cells) && cells.Any(IsKeyHeading)
            && cells.Count(cell => IsKeyHeading(cell) || Fits(cell, QuantityRole, SerialRole)) > 1,
        cells => IsNarrow(cells) && cells.Any(cell =>
            GtinRole.FitOf(cell) is Fit.Name or Fit.VagueName || IdentifierRole.FitOf(cell) is Fit.Name or Fit.VagueName),
        cells => IsNarrow(cells) && cells.Any(IsKeyHeading),
    ];

    /// <summary>For a job with no header: identifiers alone, or GTINs and quantities.</summary>
    public static JobColumns Unnamed { get; } = new([], null, 0, 1, null);

    public bool HoldsSsccs =>
        Identifier < Header.Count && Cell.HeadingKey(Header[Identifier.Value]).Contains("sscc", StringComparison.Ordinal);

    public bool HasHeading(string text) => _headings.Contains(text);

    /// <summary>Whether a file that starts with this row has no header.</summary>
    public static bool IsData(IReadOnlyList<string> cells) => cells.Where(cell => cell != "").ToList() switch
    {
        _ when cells is [] or ["", ..] => false,
        [var only] => only.Count(char.IsAsciiDigit) >= FewestKeyDigits && (!only.Contains(' ') || only[0] == '('),
        [var gtin, _] => gtin.Length > FewestKeyDigits && gtin.All(char.IsAsciiDigit) && cells[1] != "",
        _ => false,
    };

    /// <exception cref="InvalidDataException">A column is missing, or two could be meant.</exception>
    public static JobColumns Of(IReadOnlyList<string> header)
    {
        var columns =
            new JobColumns(header, GtinRole.Find(header), IdentifierRole.Find(header), QuantityRole.Find(header), SerialRole.Find(header));
        return columns is { Identifier: null, Quantity: null, Serial: null } && GtinRole.FitOf(header[columns.Gtin!.Value]) != Fit.VagueName
            ? throw new InvalidDataException(
                $"there is no column headed Quantity or Serial beside the GTINs. The headings are {QuoteAll(header)}")
            : columns;
    }

    public static InvalidDataException NoHeader(IReadOnlyList<string> widestRow) => new(widestRow.All(cell => cell == "")
        ? "the file is empty"
        : !IsNarrow(widestRow) ? $"the file has more than {MaxHeadings} columns; put each item on a row of its own"
        : $"no heading such as GTIN, UPC, EAN or EPC is in the first {CsvReader.MaxHeaderLine} rows. The widest has {QuoteAll(widestRow)}");

    private static bool IsNarrow(IReadOnlyList<string> cells) => cells.Count(cell => cell != "") <= MaxHeadings;

    private static bool IsKeyHeading(string cell) => Fits(cell, GtinRole, IdentifierRole);

    private static bool Fits(string cell, params Role[] roles) => roles.Any(role => role.FitOf(cell) != Fit.None);

    // The words of "Item GTIN-14", "order_qty" and "OrderQty".
    [GeneratedRegex(@"\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+")]
    private static partial Regex Words();

    /// <param name="What">For messages.</param>
    /// <param name="Names">Headings that can mean nothing else, and count as one word of a longer heading too.</param>
    /// <param name="VagueNames">Headings that count only where there is no better one.</param>
    /// <param name="IsSaidManyWays">Whether several such columns, as in an export, hold the same thing.</param>
    private sealed record Role(string What, string Names, string VagueNames, bool IsSaidManyWays = false)
    {
        private readonly string[] _names = Names.Split(' ');
        private readonly string[] _vagueNames = VagueNames.Split(' ');

        public Fit FitOf(string heading)
        {
            if (heading.Length is 0 or > MaxHeadingLength)
            {
                return Fit.None;
            }

            // Digits, as in GTIN-14, do not change what a column holds, but many of them make a value.
            const int MaxDigits = 4;
            var key = string.Concat(Cell.HeadingKey(heading).Where(char.IsLetter));
            return heading.Count(char.IsAsciiDigit) > MaxDigits || heading.StartsWith("urn:", StringComparison.OrdinalIgnoreCase) ? Fit.None
                : _names.Contains(key) ? Fit.Name
                : _vagueNames.Contains(key) ? Fit.VagueName
                : Words().Matches(heading).Any(word => _names.Contains(word.Value.ToLowerInvariant())) ? Fit.WordInName
                : Fit.None;
        }

        public int? Find(IReadOnlyList<string> header)
        {
            var best = header.Min(FitOf);
            var found = header.Index().Where(cell => best != Fit.None && FitOf(cell.Item) == best).ToList();
            return found.Count == 0 ? null
                : found.Count == 1 || (IsSaidManyWays && best == Fit.VagueName) ? found[0].Index
                : throw new InvalidDataException(
                    $"each of {QuoteAll(found.Select(cell => cell.Item))} could be {What}; rename all but one");
        }
    }
}
