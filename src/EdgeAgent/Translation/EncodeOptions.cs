using System.CommandLine;
using EdgeAgent.TagData;
using static EdgeAgent.Translation.BatchOptions;

namespace EdgeAgent.Translation;

/// <summary>
/// The options that turn an input into a tag. A command adds <see cref="All"/>, and calls <see cref="Bind"/> when it runs.
/// </summary>
internal sealed class EncodeOptions
{
    private readonly ReadingOptions _reading = new();

    private readonly Option<string?> _scheme = Text(
        "--scheme", "SCHEME",
        "Such as sgtin-96, sscc+ or sgtin++. The default is the input's own, or the shortest classic one that holds it.");

    private readonly Option<string?> _filter = Text(
        "--filter", "N", "The filter value, or a word of its name such as pos or case. The default is the input's own, or 0.");

    public IEnumerable<Option> All => [_scheme, _filter, .. _reading.All];

    /// <exception cref="UsageException">A value is wrong, or a file cannot be loaded.</exception>
    public InputEncoder Bind(ParseResult parsed)
    {
        var afi = _reading.BindAfi(parsed);
        if (afi is { } family)
        {
            ReadingOptions.Refuse(parsed, [_scheme, _filter, .. _reading.ForEpcs], "to an ISO identifier (--afi)");
            if (ApplicationFamily.EncodingOf(family) is null)
            {
                throw new UsageException(
                    $"--afi {family:X2}: this family's layout is not known. Give the bits as urn:epc:raw:BITS.x{family:X2}.xHEX instead.");
            }
        }

        var options = _reading.Bind(parsed) with { Scheme = BindScheme(parsed) };
        return new InputEncoder(options, parsed.GetValue(_filter), afi);
    }

    private CodingScheme? BindScheme(ParseResult parsed)
    {
        if (parsed.GetValue(_scheme) is not { } name)
        {
            return null;
        }

        // SGTIN96 and sgtin_96 are common spellings, and the plus signs must still count.
        var family = string.Concat(name.TakeWhile(char.IsAsciiLetter));
        var alike =
            CodingScheme.All.Where(scheme => family.Length > 0 && scheme.Name.StartsWith(family, StringComparison.OrdinalIgnoreCase));
        return CodingScheme.All.FirstOrDefault(scheme => Bare(scheme.Name).Equals(Bare(name), StringComparison.OrdinalIgnoreCase))
            ?? throw new UsageException($"--scheme {name}: choose one of {string.Join(", ", alike.Any() ? alike : CodingScheme.All)}.");

        static string Bare(string text) => string.Concat(text.Where(character => character is not ('-' or '_' or ' ')));
    }
}
