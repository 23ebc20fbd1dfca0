using System.Text.RegularExpressions;

namespace EdgeAgent.TagData;

/// <summary>Works out which form a text is in, and reads it.</summary>
internal static partial class FormRecognizer
{
    private static readonly (string Start, TagForm Form)[] UriStarts =
    [
        (TagUriSyntax.Prefix, TagForm.TagUri), (RawEpc.UriPrefix, TagForm.RawUri), (EpcPattern.IdentityPrefix, TagForm.Pattern),
        (EpcPattern.TagPrefix, TagForm.Pattern), ("urn:", TagForm.PureIdentity),
    ];

    public static TagDataError? Read(string text, SchemeRules? wanted, out TagTranslation translation)
    {
        if (MarkedForm(text) is { } form)
        {
            return FormReader.Read(form, text, out translation);
        }

        // No GS1 key or binary string is also a valid EPC in hex, and a scanner's bare text hardly ever is, so hex goes first.
        var digits = BitText.Ungroup(text);
        var hexError = FormReader.Read(TagForm.Hex, digits, out translation);
        if (hexError is null)
        {
            return translation.Tag!.HasUnreadBits ? CheckOtherReadings(text, digits, wanted) : null;
        }

        // The shortest tag has 32 bits, and no key is that long.
        return digits.Length >= 32 && BitText.IsBinary(digits is ['0', 'b', ..] ? digits[2..] : digits)
            ? FormReader.Read(TagForm.Binary, text, out translation)
            : ReadKeyScanOrBase64(text, digits, wanted, hexError, out translation);
    }

    public static TagDataError? CheckNotRounded(string text) => ScientificNotation().IsMatch(text)
        ? TagDataError.Malformed($"a spreadsheet has turned this value into the rounded number {TagDataError.Quote(text)}, and its " +
            "digits are lost; import the column as text and export it again")
        : null;

    private static TagForm? MarkedForm(string text)
    {
        if (CharacterSet.Hex.ContainsAll(text))
        {
            return null;
        }

        foreach (var (start, form) in UriStarts)
        {
            if (text.StartsWith(start, StringComparison.OrdinalIgnoreCase))
            {
                return form;
            }
        }

        return DigitalLinkSyntax.IsLink(text) ? TagForm.DigitalLink
            : text[0] is '(' or ']' || ElementSyntax.HasSeparator(text) ? TagForm.ElementString
            : null;
    }

    // Hex with bits left over is a poor match, so a reading that uses all of the text makes it ambiguous.
    private static TagDataError? CheckOtherReadings(string text, string digits, SchemeRules? wanted) => DescribePcWord(digits) is { } pc
        ? new(TagDataErrorCode.AmbiguousForm, $"{pc}, or say that all of it is the EPC (--from hex)")
        : TryScan(text, wanted) is { Error: null } ? Ambiguous([TagForm.Hex, TagForm.ElementString]) : null;

    // Many reader tools print the PC word in front of the EPC.
    private static string? DescribePcWord(string digits) =>
        BitText.ParseHex(digits, out var bytes, out var bitLength) is null && bytes is [var lengthAndFlags, 0, ..]
        && (lengthAndFlags & 1) == 0 && bitLength == 16 * ((lengthAndFlags >> 3) + 1)
        && EpcTag.TryFromBytes(bytes.AsSpan(2), out var tag, out _)
            ? $"this looks like the PC word {lengthAndFlags:X2}00 and then the {tag.Scheme} {tag.Hex}; leave the PC out"
            : null;

    private static TagDataError? ReadKeyScanOrBase64(
        string text, string digits, SchemeRules? wanted, TagDataError hexError, out TagTranslation translation)
    {
        var isNumber = CharacterSet.Digits.ContainsAll(digits);
        var keyForm = FormReader.KeyFormOf(wanted) ?? (isNumber && Gs1Keys.IsGtinLength(digits.Length) ? TagForm.Gtin : null);
        if (keyForm == TagForm.Gtin && isNumber && Gs1Keys.IsGtinLength(digits.Length))
        {
            // Many GTINs begin with the digits of an AI, such as 401 or 8004, so they are not tried as anything else.
            var error = FormReader.Read(TagForm.Gtin, digits, out translation);
            if (wanted is null && digits.Length == 13)
            {
                translation.Note("read as a GTIN-13; if it is a GLN, say so (--from gln)");
            }

            return error;
        }

        // Commas and semicolons are valid in a GINC (401) and a GIAI (8004), so such a row could pass for a scanner's text.
        if (keyForm is null or TagForm.Gtin
            && FirstCell().Match(text) is { Success: true, Value: var cell } && cell[^1] == CheckDigits.Gs1(cell.AsSpan(..^1)))
        {
            translation = null!;
            return new(TagDataErrorCode.AmbiguousForm,
                $"this looks like a row of a table that starts with the key {cell}; name the column (--column), or the form (--from)");
        }

        var key = keyForm is { } form ? Try(form, text) : null;
        var scan = TryScan(text, wanted);
        var base64 = Try(TagForm.Base64, text);
        var readings = new[] { key, scan, base64 }.Where(each => each is { Error: null }).Select(each => each!.Translation).ToList();
        var forms = readings.ConvertAll(reading => reading.Form);
        if (wanted is null && isNumber && digits.Length is 17 or 18 && digits[^1] == CheckDigits.Gs1(digits.AsSpan(..^1)))
        {
            forms.AddRange(digits.Length == 18 ? [TagForm.Sscc, TagForm.Gsrn, TagForm.Gsrnp] : [TagForm.Gsin, TagForm.Grai, TagForm.Gdti]);
        }

        if (forms is [TagForm.Base64] && CharacterSet.Hex.ContainsAll(digits))
        {
            forms.Insert(0, TagForm.Hex);
        }

        translation = readings.FirstOrDefault()!;
        return forms.Count switch
        {
            0 => Diagnose(text, digits, hexError, scan?.Error ?? key?.Error, base64.Error!),
            1 => null,
            _ => Ambiguous(forms),
        };
    }

    // Without a prefix or a separator, a scanner's text is known only by starting with a key.
    // Almost any hex passes for a GINC (401), a damaged ITIP tag included, so that is not believed.
    private static Attempt? TryScan(string text, SchemeRules? wanted) =>
        ApplicationIdentifier.FindAtStart(text) is { LinkPaths: not null } ai && (wanted is null || wanted.Key == ai)
        && !(ai.Code == "401" && CharacterSet.Hex.ContainsAll(text))
            ? Try(TagForm.ElementString, text)
            : null;

    private static Attempt Try(TagForm form, string text) => new(FormReader.Read(form, text, out var translation), translation);

    /// <summary>Nothing fits, so this gives the fault of the form that the text most resembles.</summary>
    private static TagDataError Diagnose(
        string text, string digits, TagDataError hexError, TagDataError? gs1Error, TagDataError base64Error)
    {
        const int digitsOf96Bits = 24;
        var isNumber = CharacterSet.Digits.ContainsAll(digits);
        var isHex = CharacterSet.Hex.ContainsAll(digits);
        var couldBeTag = isHex && digits.Length % 4 == 0 && (!isNumber || digits.Length == digitsOf96Bits || digits is ['3' or '4', ..]);
        if (gs1Error is not null && !couldBeTag)
        {
            return gs1Error;
        }

        if (isNumber && digits.Length is > 5 and <= 18)
        {
            return digits.Length == 18
                ? CheckDigits.Compare(digits, CheckDigits.Gs1(digits.AsSpan(..^1))) ?? hexError
                : TagDataError.Malformed($"{digits} has {digits.Length} digits, too few for a tag and not the 8, 12, 13 or 14 of a GTIN; " +
                    "a spreadsheet may have dropped leading zeros");
        }

        if (isHex || (digits.Length >= 16 && digits.Count(char.IsAsciiHexDigit) * 10 >= digits.Length * 9))
        {
            return DescribePcWord(digits) is { } pc ? TagDataError.Malformed(pc) : hexError;
        }

        return text.Length >= 16 && base64Error.Code is not (TagDataErrorCode.InvalidCharacter or TagDataErrorCode.UnknownScheme)
            ? base64Error.Within("as base64")
            : new(TagDataErrorCode.UnknownForm, $"{TagDataError.Quote(text)} is not an EPC in hex, binary or base64, nor an EPC URI, " +
                "a Digital Link, an element string or a GTIN; for another GS1 key, name it (--from)");
    }

    private static TagDataError Ambiguous(IEnumerable<TagForm> forms) => new(TagDataErrorCode.AmbiguousForm,
        $"this could be read as {string.Join(" or ", forms.Select(NameOf))}; say which (--from)");

    private static string NameOf(TagForm form) => form == TagForm.ElementString ? "element-string" : form.ToString().ToLowerInvariant();

    [GeneratedRegex(@"^[0-9](?:[.,][0-9]+)?[Ee]\+[0-9]+\z|^[0-9][.,][0-9]+[Ee][0-9]{1,3}\z")]
    private static partial Regex ScientificNotation();

    // As long as a GTIN or an SSCC.
    [GeneratedRegex("^(?:[0-9]{8}|[0-9]{12,14}|[0-9]{18})(?=[,;])")]
    private static partial Regex FirstCell();

    private sealed record Attempt(TagDataError? Error, TagTranslation Translation);
}
