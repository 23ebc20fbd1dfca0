using System.CommandLine;
using System.Globalization;
using EdgeAgent.Commands;
using EdgeAgent.TagData;
using static EdgeAgent.Translation.BatchOptions;

namespace EdgeAgent.Translation;

/// <summary>The options that help to read an input: its form, its serial, and the length of its company prefix.</summary>
internal sealed class ReadingOptions
{
    private readonly Option<string?> _from = Text(
        "--from", "FORM", $"The form of the inputs, where it cannot be recognised: {string.Join(", ", Forms.Select(form => form.Name))}.");

    private readonly Option<string?> _serial = Text("--serial", "SERIAL", "The serial for a GS1 key that lacks one, such as a GTIN.");
    private readonly Option<int?> _prefixLength =
        CommonOptions.WholeNumber("--gcp-length", "N", "The digits in the GS1 Company Prefix, 6 to 12.");
    private readonly Option<string?> _prefixTable = Text("--gcp-table", "FILE", "GS1's table of prefix lengths, in XML or JSON.");
    private readonly Option<string?> _config = Text("--config", "FILE", "A configuration, for its company prefixes and other settings.");
    private readonly Option<string?> _hostname = Text("--hostname", "HOST", "The host of Digital Links, and of a '++' tag to encode.");
    private readonly Option<string?> _afi = Text("--afi", "HEX", "The inputs are ISO identifiers of this application family, such as A1.");

    public IEnumerable<Option> All => [.. ForEpcs, _afi];

    /// <summary>Those that mean nothing for an ISO identifier.</summary>
    public IEnumerable<Option> ForEpcs => [_from, _serial, .. ForKeys];

    /// <summary>Those that add to the forms of a GS1 key, however it was read.</summary>
    public IEnumerable<Option> ForKeys => [_prefixLength, _prefixTable, _config, _hostname];

    // The second names are the keys of the output.
    private static IEnumerable<(string Name, TagForm Value)> Forms =>
        [.. Choice.NamesOf<TagForm>(), ("uri", TagForm.PureIdentity), ("idpat", TagForm.Pattern), ("barcode", TagForm.ElementString)];

    /// <summary>Refuses options that would have no effect, since the user expects one.</summary>
    public static void Refuse(ParseResult parsed, IEnumerable<Option> options, string because)
    {
        if (options.FirstOrDefault(option => parsed.GetResult(option) is { Implicit: false }) is { } given)
        {
            throw new UsageException($"{given.Name} does not apply {because}.");
        }
    }

    /// <exception cref="UsageException">A value is wrong, or a file cannot be loaded.</exception>
    public TranslationOptions Bind(ParseResult parsed) => new()
    {
        From = parsed.GetValue(_from) is { } form ? Choice.Of(_from, form, Forms) : null,
        Serial = parsed.GetValue(_serial),
        CompanyPrefixLength = parsed.GetValue(_prefixLength),
        CompanyPrefixes = PrefixSources.Load(parsed.GetValue(_prefixTable), parsed.GetValue(_config)),
        Hostname = parsed.GetValue(_hostname),
    };

    /// <exception cref="UsageException">It is not a byte in hex.</exception>
    public byte? BindAfi(ParseResult parsed) => parsed.GetValue(_afi) switch
    {
        null => null,
        var text when byte.TryParse(text is ['0', 'x' or 'X', ..] ? text[2..] : text, NumberStyles.HexNumber, null, out var afi) => afi,
        var text => throw new UsageException($"--afi {text}: give two hex digits, such as A1."),
    };
}
