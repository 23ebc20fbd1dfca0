using System.Text;
using EdgeAgent.TagData;

namespace EdgeAgent.Fuzz.Tests;

public class EpcTests
{
    private static readonly string[] Levels =
        ["BINARY", "TAG_ENCODING", "PURE_IDENTITY", "LEGACY", "LEGACY_AI", "BARE_IDENTIFIER", "GS1_AI_JSON", "GS1_DIGITAL_LINK", "TEI"];

    [Fact]
    public void Bits_Mutated_AreRawOrTheSameTagInEveryForm() =>
        new Fuzzer([.. TagCases.Tags.Select(each => each.Tag.Bytes.ToArray())], Mutate.Bytes, bytes =>
        {
            var buffer = new byte[TagDecoder.BufferLength + (bytes.Length > 62 ? 2 * bytes.Length : 0)];
            var uri = Encoding.UTF8.GetString(new TagDecoder().Decode(bytes, null, buffer).Uri);
            if (!EpcTag.TryFromBytes(bytes, out var tag, out _))
            {
                Assert.StartsWith("urn:epc:raw:", uri, StringComparison.Ordinal);
                return false;
            }

            Assert.Equal(tag.Epc?.Uri ?? tag.DigitalLink, uri);
            Assert.Equal(tag.BitLength, tag.BitFields.Sum(field => field.Length));
            AssertComesBack(tag);
            return true;
        }).Check(4000);

    [Fact]
    public void Text_Mutated_IsRefusedPrintablyOrComesBack() => new Fuzzer(TagCases.Texts, Mutate.Text(TagCases.Texts), input =>
    {
        var (text, options) = (input.AsText(), TagCases.OptionsFor(input));
        var isDecoded = TagTranslator.TryDecode(text, options, out var decoded, out var decodeError);
        TagTranslator.TryEncode(text, options, out var encoded, out var encodeError);
        Assert.Equal(RawEpc.TryParse(text, out var raw, out var rawError), rawError is null);
        Assert.Equal(Sgtin.TryParse(text, out var sgtin, out var sgtinError, options), sgtin is not null);
        Assert.Equal(EpcTag.TryParse(text, out var tag, out var tagError, options), tag is not null);

        var shown = string.Concat(decodeError, encodeError, rawError, sgtinError, tagError) + Show(decoded) + Show(encoded);
        Assert.False(shown.AsSpan().ContainsAnyExceptInRange(' ', '~'), shown);
        Assert.Equal(raw?.Uri, raw is null ? null : RawEpc.Parse(raw.Uri).Uri);
        Assert.Equal(decoded?.Epc, decoded?.Epc is { } epc ? Epc.Parse(epc.Uri) : null);
        if (encoded?.Tag is { } written)
        {
            AssertComesBack(written);
        }

        return isDecoded;
    }).Check(3000);

    [Fact]
    public void ElementString_Mutated_IsRefusedOrSurvivesEveryForm()
    {
        var seeds = Mutate.Utf8(TagCases.ElementStrings);
        new Fuzzer(seeds, Mutate.Text(seeds), input =>
        {
            if (!Gs1ElementString.TryParse(input.AsText(), out var elements, out var error))
            {
                Expect.Printable(error.Message);
                return false;
            }

            Assert.Equal(elements.Ais, Gs1ElementString.Parse(elements.ToString()).Ais);
            Assert.Equal(Sorted(elements), Sorted(Gs1ElementString.FromBarCodeCharacters(elements.BarCodeCharacters)));
            if (elements.ToDigitalLink() is { } link)
            {
                Assert.Equal(Sorted(elements), Sorted(TagTranslator.Decode(link).ElementString!));
            }

            if (Expect.Passes<TagDataException, EpcTag>(() => elements.ToTag(CodingScheme.SgtinPlus), out var tag))
            {
                Assert.Equal(Sorted(elements), Sorted(EpcTag.FromBytes(tag.Bytes).ElementString!));
            }

            if (Expect.Passes<TagDataException, RfidUserBank>(() => elements.ToRfidUserBank(true), out var bank))
            {
                Assert.Equal(Sorted(elements), Sorted(RfidUserBank.FromBytes(bank.Bytes.Span).ToGs1ElementString()));
            }

            return true;
        }).Check(1500);

        static string Sorted(Gs1ElementString elements) =>
            string.Concat(elements.Ais.Select(each => $"{each}").Order(StringComparer.Ordinal));
    }

    [Fact]
    public void Pattern_Mutated_IsRefusedOrMatchesBitsAndTagsAlike()
    {
        var seeds = Mutate.Utf8(TagCases.Tags.Where(each => each.Tag.TagUri is not null).SelectMany(each => new[]
        {
            each.Tag.TagUri!.Replace(":tag:", ":pat:", StringComparison.Ordinal),
            each.Epc.Uri[..(each.Epc.Uri.LastIndexOf('.') + 1)].Replace(":id:", ":idpat:", StringComparison.Ordinal) + "*",
            $"urn:epc:pat:{each.Tag.Scheme.Name}:[1-5].*.*.[7-99999999999]",
        }));
        new Fuzzer(seeds, Mutate.Text(seeds), input =>
        {
            if (!EpcPattern.TryParse(input.AsText(), out var pattern, out var error))
            {
                Expect.Printable(error.Message);
                return false;
            }

            Assert.Equal(pattern, EpcPattern.Parse(pattern.Uri));
            foreach (var (_, tag) in TagCases.Tags.Where(each => each.Epc.Scheme == pattern.Scheme))
            {
                Assert.Equal(pattern.Matches(tag), pattern.Matches(tag.Bytes, null));
            }

            return true;
        }).Check(1500);
    }

    [Fact]
    public void TdtEngine_MutatedText_ThrowsOnlyItsOwnException() => new Fuzzer(TagCases.Texts, Mutate.Text(TagCases.Texts), input =>
    {
        var random = new Random(input.Sum(each => each));
        var parameters = "filter=1;companyprefixlength=7" + random.Pick([";tagLength=96", ";dataToggle=0", ""]);
        parameters = random.Next(4) == 0 ? Mutate.Text(parameters, "uriStem=https://a.example", random) : parameters;
        return Expect.Passes<TDTTranslationException>(() => new TDTEngine().Translate(input.AsText(), parameters, random.Pick(Levels)));
    }).Check(1000);

    [Fact]
    public void PrefixTable_Mutated_IsRefusedOrGivesPossibleLengths()
    {
        var xml = Mutate.Utf8(
            """<GCPPrefixFormatList><entry prefix="0614141" gcpLength="7"/><entry prefix="40" gcpLength="9"/></GCPPrefixFormatList>""");
        var json = Mutate.Utf8("""{"GCPPrefixFormatList":{"entry":[{"prefix":"0614141","gcpLength":7},{"prefix":"2","gcpLength":0}]}}""");
        new Fuzzer(
            [.. xml, .. json],
            (input, random) => (input is [(byte)'{', ..] ? MutateJson.From(json) : Mutate.SavedText(xml))(input, random),
            input => Expect.Passes<TagDataException>(
                () => Assert.InRange(CompanyPrefixTable.Load(new MemoryStream(input)).FindLength("0614141123452") ?? 0, 0, 12))).Check(500);
    }

    private static void AssertComesBack(EpcTag tag)
    {
        var again = EpcTag.FromBytes(tag.Bytes);
        Assert.Equal((tag.Binary, tag.DigitalLink), (again.Binary, again.DigitalLink));
        if (tag.TagUri is { } uri)
        {
            Assert.Equal(tag.Binary, EpcTag.Parse(uri).Binary);
        }
        else
        {
            // A '+' scheme can store one value in several ways, so the bits may differ; and decoding checks less than encoding.
            var options = new TranslationOptions { Scheme = tag.Scheme };
            Assert.Equal(tag.DigitalLink,
                EpcTag.TryParse(tag.DigitalLink, out var encoded, out _, options) ? encoded.DigitalLink : tag.DigitalLink);
        }
    }

    private static string Show(TagTranslation? each) => each is null ? "" : string.Concat(
        [each.Scheme, each.Hex, each.TagUri, each.Uri, each.ElementString?.ToString(), each.Gs1Key, each.DigitalLink, .. each.Notes]);
}
