namespace EdgeAgent.TagData;

/// <summary>Finds the EPC among GS1 elements.</summary>
internal static class KeyCombinations
{
    // These count only where nothing else does, because their AIs are everyday data beside another key.
    private static readonly SchemeRules[] LastResorts =
        [.. new[] { EpcScheme.Upui, EpcScheme.Lgtin, EpcScheme.Pgln }.Select(SchemeRules.Of)];

    /// <summary>The schemes whose AIs are all present.</summary>
    public static List<SchemeRules> Find(Gs1ElementString elements, bool withLastResorts = true)
    {
        List<SchemeRules> found = [];
        foreach (var rules in SchemeRules.All)
        {
            if (IsPresent(elements, rules) && !LastResorts.Contains(rules))
            {
                found.Add(rules);
            }
        }

        return found.Count == 0 && withLastResorts && Array.Find(LastResorts, rules => IsPresent(elements, rules)) is { } resort
            ? [resort]
            : found;
    }

    /// <summary>The wanted scheme if its AIs are present, or else the only one that is.</summary>
    public static TagDataError? Choose(Gs1ElementString elements, SchemeRules? wanted, out SchemeRules? rules)
    {
        rules = null;
        if (wanted is not null)
        {
            rules = IsPresent(elements, wanted) ? wanted : null;
            return rules is null ? Lacks(wanted) : null;
        }

        var found = Find(elements);
        if (found.Count > 1)
        {
            var names = string.Join(", ", found.Select(each => each.Name));
            return new(TagDataErrorCode.AmbiguousForm, $"the elements name more than one EPC ({names}); choose the scheme (--scheme)");
        }

        if (found.Count == 1)
        {
            rules = found[0];
            return null;
        }

        foreach (var begun in SchemeRules.All)
        {
            if (begun.KeyAi is not null && elements[begun.KeyAi] is not null)
            {
                return Lacks(begun);
            }
        }

        return TagDataError.Missing("none of the elements is a GS1 key that makes an EPC");
    }

    /// <summary>Takes a scheme that <see cref="Choose"/> gave.</summary>
    public static TagDataError? ToEpc(Gs1ElementString elements, SchemeRules rules, TranslationOptions options, out Epc? epc)
    {
        epc = null;
        var key = elements[rules.KeyAi!]!;
        return (options.CompanyPrefixLength ?? options.CompanyPrefixes?.FindLength(key.AsSpan(rules.PrefixOffset))) is { } length
            ? Gs1Keys.Split(rules, key, rules.SerialAi is null ? null : elements[rules.SerialAi], length, out epc)
            : new(TagDataErrorCode.UnknownPrefixLength,
                $"the length of the company prefix in ({rules.KeyAi}) {key} is unknown; give it (--gcp-length), " +
                "list the prefix in the configuration (--config), or load GS1's current prefix table (--gcp-table)");
    }

    private static bool IsPresent(Gs1ElementString elements, SchemeRules rules) =>
        rules.KeyAi is not null && elements[rules.KeyAi] is { } key && (rules.SerialInKey
            ? key.Length > rules.PrefixOffset + rules.KeyDigits + 1
            : rules.SerialAi is null || rules.Scheme == EpcScheme.Sgln || elements[rules.SerialAi] is not null);

    private static TagDataError Lacks(SchemeRules rules) => TagDataError.Missing(rules switch
    {
        { KeyAi: null } => $"{rules.Name} is not a GS1 scheme, so GS1 elements cannot make one",
        { SerialInKey: true } => $"{rules.Name} needs ({rules.KeyAi}) with a serial after the check digit",
        { SerialAi: null } or { Scheme: EpcScheme.Sgln } => $"{rules.Name} needs ({rules.KeyAi})",
        { SerialAi: "21" } => $"{rules.Name} needs ({rules.KeyAi}) and the serial (21), in the input or beside it (--serial)",
        _ => $"{rules.Name} needs ({rules.KeyAi}) and the {rules.Fields[^1].Name} ({rules.SerialAi})",
    });
}
