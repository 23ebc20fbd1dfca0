namespace EdgeAgent.TagData.Tests;

public class TagTranslatorTests
{
    private const string Uri = "urn:epc:id:sgtin:0614141.812345.6789";
    private const string Hex = "3074257BF7194E4000001A85";
    private const string Elements = "(01)80614141123458(21)6789";

    private static readonly TranslationOptions Seven = new() { CompanyPrefixLength = 7 };

    [Theory]
    [InlineData(Hex, TagForm.Hex)]
    [InlineData("\uFEFF 0x3074257bf7194e4000001a85\r\n", TagForm.Hex)]
    [InlineData("3074 257B F719\u00A04E40 0000 1A85", TagForm.Hex)]
    [InlineData("3074-257B-F719-4E40-0000-1A85", TagForm.Hex)]
    [InlineData("0x30:0x74:25:7B:F7:19:4E:40:00:00:1A:85", TagForm.Hex)]
    [InlineData("\"" + Hex + "\"", TagForm.Hex)]
    [InlineData(Hex + "0000", TagForm.Hex)]
    [InlineData("0b00110000 0111010000100101011110111111011100011001010011100100000000000000000000000001101010000101", TagForm.Binary)]
    [InlineData("MHQle/cZTkAAABqF", TagForm.Base64)]
    [InlineData("MHQle_cZTkAAABqF", TagForm.Base64)]
    [InlineData("urn:epc:tag:[att=x01][umi=1]:sgtin-96:3.0614141.812345.6789", TagForm.TagUri)]
    [InlineData("urn:epc:raw:96.x" + Hex, TagForm.RawUri)]
    [InlineData("URN:EPC:ID:SGTIN:0614141.812345.6789", TagForm.PureIdentity)]
    [InlineData("(01) 80614141123458 (21) 6789", TagForm.ElementString)]
    [InlineData("0180614141123458216789", TagForm.ElementString)]
    [InlineData("]C10180614141123458216789", TagForm.ElementString)]
    [InlineData("]d2216789\u001D0180614141123458", TagForm.ElementString)]
    [InlineData("]Q3018061414112345810L1\u001D216789\u001D", TagForm.ElementString)]
    [InlineData("018061414112345810L1<GS>216789", TagForm.ElementString)]
    [InlineData("^018061414112345810L1^216789", TagForm.ElementString)]
    [InlineData("http://a.example/shop/01/80614141123458/10/L1/21/6789/?linkType=all&17=280229#top", TagForm.DigitalLink)]
    [InlineData("]Q1HTTPS://A.EXAMPLE/01/80614141123458/21/%36789", TagForm.DigitalLink)]
    public void Decode_AnyForm_IsRecognised(string input, TagForm form)
    {
        var translation = TagTranslator.Decode(input, Seven);

        Assert.Equal((form, Uri), (translation.Form, translation.Uri));
    }

    [Theory]
    [InlineData("95010939", "00000095010939")]
    [InlineData("614141123452", "00614141123452")]
    [InlineData("0 614141 123452", "00614141123452")]
    [InlineData("8004123456784", "08004123456784")]
    [InlineData("4012345678901", "04012345678901")]
    [InlineData("]E00614141123452", "00614141123452")]
    [InlineData("]E495010939", "00000095010939")]
    [InlineData("]I180614141123458", "80614141123458")]
    [InlineData("https://a.example/01/614141123452", "00614141123452")]
    [InlineData("urn:epc:idpat:sgtin:0614141.812345.*", "80614141123458")]
    public void Decode_GtinAlone_GivesFourteenDigitsAndNoEpc(string input, string gtin)
    {
        var translation = TagTranslator.Decode(input, Seven);

        Assert.Equal((gtin, null), (translation.Gs1Key, translation.Epc));
    }

    [Theory]
    [InlineData(TagForm.Gtin, "80614141123458", "9", "sgtin:0614141.812345.9")]
    [InlineData(TagForm.Sscc, "1 0614141 123456789 7", null, "sscc:0614141.1123456789")]
    [InlineData(TagForm.Gln, "0614141123452", null, "sgln:0614141.12345.0")]
    [InlineData(TagForm.Gln, "0614141123452", "9", "sgln:0614141.12345.9")]
    [InlineData(TagForm.Grai, "0614141123452", "9", "grai:0614141.12345.9")]
    [InlineData(TagForm.Giai, "0614141A", null, "giai:0614141.A")]
    [InlineData(TagForm.Gsrn, "061414112345678902", null, "gsrn:0614141.1234567890")]
    [InlineData(TagForm.Gsrnp, "061414112345678902", null, "gsrnp:0614141.1234567890")]
    [InlineData(TagForm.Gdti, "0614141123452A", null, "gdti:0614141.12345.A")]
    [InlineData(TagForm.Gcn, "061414112345209", null, "sgcn:0614141.12345.09")]
    [InlineData(TagForm.Cpid, "0614141A", "9", "cpi:0614141.A.9")]
    [InlineData(TagForm.Itip, "806141411234580102", "9", "itip:0614141.812345.01.02.9")]
    [InlineData(TagForm.Ginc, "0614141A", null, "ginc:0614141.A")]
    [InlineData(TagForm.Gsin, "06141411234567890", null, "gsin:0614141.123456789")]
    public void Decode_BareKeyOfANamedKind_GivesItsEpc(TagForm from, string key, string? serial, string identity) =>
        Assert.Equal("urn:epc:id:" + identity, TagTranslator.Decode(key, Seven with { From = from, Serial = serial }).Uri);

    [Theory]
    [InlineData("", TagDataErrorCode.MissingValue, "empty")]
    [InlineData("-", TagDataErrorCode.Truncated, "empty")]
    [InlineData("hello \u001B[2J", TagDataErrorCode.UnknownForm, "'hello <U+001B>[2J'")]
    [InlineData("3.03402E+23", TagDataErrorCode.Malformed, "spreadsheet")]
    [InlineData("3,03402e+23", TagDataErrorCode.Malformed, "spreadsheet")]
    [InlineData("37000302414", TagDataErrorCode.Malformed, "leading zeros")]
    [InlineData("3074257BF7194E4000001A8", TagDataErrorCode.Truncated, "92 bits")]
    [InlineData("3074257BF7194E4000001A8G", TagDataErrorCode.InvalidCharacter, "'G'")]
    [InlineData("MHQle/cZTkAAABo=", TagDataErrorCode.Truncated, "as base64")]
    [InlineData("3000" + Hex, TagDataErrorCode.Malformed, "PC word 3000")]
    [InlineData("300030340242201D8840009EFDF7", TagDataErrorCode.AmbiguousForm, "PC word 3000")]
    [InlineData("4012345678901,25", TagDataErrorCode.AmbiguousForm, "row of a table that starts with the key 4012345678901")]
    [InlineData("8004567890120;3", TagDataErrorCode.AmbiguousForm, "(--column)")]
    [InlineData("106141411234567897", TagDataErrorCode.AmbiguousForm, "sscc or gsrn or gsrnp; say which (--from)")]
    [InlineData("106141411234567898", TagDataErrorCode.WrongCheckDigit, "should be 7")]
    [InlineData("8004123456785", TagDataErrorCode.WrongCheckDigit, "should be 4")]
    [InlineData("0180614141123459216789", TagDataErrorCode.WrongCheckDigit, "should be 8")]
    [InlineData("01806141411234581012345678901234567890216789", TagDataErrorCode.Malformed, "dropped the GS")]
    [InlineData("]E0614141123452", TagDataErrorCode.Malformed, "13 digits")]
    [InlineData("]A0ABC", TagDataErrorCode.Malformed, "not that of a GS1 barcode")]
    [InlineData(Elements + "(14)1", TagDataErrorCode.Malformed, @"write \(")]
    [InlineData(Elements + "(21)1", TagDataErrorCode.Malformed, "twice")]
    [InlineData(Elements + "(235)1", TagDataErrorCode.Malformed, "(21) may not stand beside (235)")]
    [InlineData("https://a.example/about", TagDataErrorCode.Malformed, "GS1 key")]
    [InlineData("https://a.example/01/80614141123458/21/1/10/2", TagDataErrorCode.Malformed, "in that order")]
    [InlineData("https://a.example/01/80614141123458?14=1", TagDataErrorCode.Malformed, "'14'")]
    [InlineData("urn:epc:id:sgtin:0614141.812345", TagDataErrorCode.Malformed, "serial is missing")]
    [InlineData("urn:epc:id:sgtin:0614141.81234.1", TagDataErrorCode.Malformed, "6 digits after a company prefix of 7")]
    [InlineData("urn:epc:id:sgtin:0614141.812345.a/b", TagDataErrorCode.Malformed, "/ as %2F")]
    [InlineData("urn:epc:id:sgtin:0614141.812345.%2", TagDataErrorCode.Malformed, "%25")]
    [InlineData("urn:epc:id:sgtin:0614141.812345.%23", TagDataErrorCode.InvalidCharacter, "'#'")]
    [InlineData("urn:epc:id:lgtin:0614141.812345.1", TagDataErrorCode.UnknownScheme, "urn:epc:class")]
    [InlineData("urn:epc:id:adi:2S194..A%23", TagDataErrorCode.InvalidCharacter, "only start")]
    [InlineData("urn:epc:id:bic:CSQU3054384", TagDataErrorCode.WrongCheckDigit, "should be 3")]
    [InlineData("urn:epc:id:imovn:9176188", TagDataErrorCode.WrongCheckDigit, "should be 7")]
    [InlineData("urn:epc:tag:sgtin-96:1.0614141.812345.007", TagDataErrorCode.DoesNotFit, "sgtin-198 can hold it")]
    [InlineData("urn:epc:tag:sgtin-96:8.0614141.812345.7", TagDataErrorCode.AboveMaximum, "filter")]
    [InlineData("urn:epc:tag:sgtin-97:1.0614141.812345.7", TagDataErrorCode.UnknownScheme, "sgtin-96, sgtin-198")]
    [InlineData("urn:epc:tag:[umi=1][att=x01]:sgtin-96:1.0614141.812345.7", TagDataErrorCode.Malformed, "in that order")]
    [InlineData("urn:epc:raw:8.x1FF", TagDataErrorCode.AboveMaximum, "8 bits")]
    [InlineData("urn:epc:raw:16.x100.x1234", TagDataErrorCode.AboveMaximum, "AFI")]
    [InlineData("urn:epc:raw:512.x01", TagDataErrorCode.AboveMaximum, "496")]
    [InlineData("urn:epc:raw:[att=x01]:16.xA1.x1234", TagDataErrorCode.Malformed, "attribute")]
    [InlineData("urn:epc:idpat:sgtin:0614141.*.*", TagDataErrorCode.MissingValue, "no single GS1 key")]
    public void TryDecode_BadInput_NamesTheCause(string input, TagDataErrorCode code, string reason)
    {
        Assert.False(TagTranslator.TryDecode(input, null, out _, out var error));
        Assert.Contains(reason, error.Message);
        Assert.Equal(code, error.Code);
    }

    [Theory]
    [InlineData("urn:epc:raw:20.xABC", "raw", "urn:epc:raw:32.x00ABC000")]
    [InlineData("urn:epc:raw:16.4660", "raw", "urn:epc:raw:16.x1234")]
    [InlineData("urn:epc:raw:0.x", "raw", "urn:epc:raw:0.x")]
    [InlineData("urn:epc:raw:[umi=1][xpc=x0004]:96.xA1.x" + Hex, "iso", "urn:epc:raw:[umi=1][xpc=x0004]:96.xA1.x" + Hex)]
    public void DecodeAndEncode_RawUriThatIsNoEpc_KeepItsBits(string input, string scheme, string uri) => Assert.All(
        [TagTranslator.Decode(input), TagTranslator.Encode(input)],
        each => Assert.Equal((scheme, uri, null), (each.Scheme, each.Uri, each.Tag)));

    [Fact]
    public void DecodeAndEncode_PrefixLengthUnknown_NameTheThreeRemediesAndGuessNothing()
    {
        var decoded = TagTranslator.Decode(Elements);

        Assert.False(TagTranslator.TryEncode(Elements, null, out _, out var error));
        Assert.Equal(TagDataErrorCode.UnknownPrefixLength, error.Code);
        Assert.Matches("--gcp-length.*configuration.*table", error.Message);
        Assert.Equal(("sgtin", null, "80614141123458"), (decoded.Scheme, decoded.Uri, decoded.Gs1Key));
        Assert.EndsWith(error.Message, Assert.Single(decoded.Notes));
    }

    [Fact]
    public void Encode_Tag_KeepsItsSchemeFilterAndControlUnlessTold()
    {
        const string tagUri = "urn:epc:tag:[att=x01]:sgtin-198:3.0614141.812345.6789";

        Assert.Equal(tagUri, TagTranslator.Encode(tagUri).TagUri);
        Assert.Equal(tagUri.Replace(":3.", ":1."), TagTranslator.Encode(tagUri, new() { Filter = 1 }).TagUri);
        Assert.Equal(Hex, TagTranslator.Encode(tagUri, new() { Scheme = CodingScheme.Sgtin96 }).Hex);
        var plus = TagTranslator.Encode(tagUri, new() { Scheme = CodingScheme.SgtinPlus }).Hex!;
        Assert.Equal(Hex, TagTranslator.Encode(plus, Seven with { Scheme = CodingScheme.Sgtin96 }).Hex);
    }

    [Theory]
    [InlineData(Elements + "(17)280229", "sgtin-96 leaves out (17)280229")]
    [InlineData("(01)02000000000008(21)1", "restricted circulation")]
    [InlineData("(00)106141411234567897(401)0614141A", "sscc-96 leaves out (401)")]
    [InlineData(Hex + "FFFF", "the rest was ignored")]
    public void Encode_SomethingLostOrDoubtful_SaysSo(string input, string note) =>
        Assert.Contains(note, Assert.Single(TagTranslator.Encode(input, Seven).Notes));

    [Theory]
    [InlineData("(01)80614141123458", "serial (21), in the input or beside it (--serial)")]
    [InlineData("(01)80614141123458(10)L1", "serial (21)")]
    [InlineData("(8003)00614141123452", "serial after the check digit")]
    [InlineData("(8004)0614141", "nothing after a company prefix")]
    [InlineData("(8004)0614A41B", "company prefix holds 'A'")]
    [InlineData(Elements + "(414)0614141123452", "--scheme")]
    [InlineData("urn:epc:idpat:sgtin:0614141.812345.*", "many EPCs")]
    public void TryEncode_NoSingleEpc_SaysWhatIsMissing(string input, string reason)
    {
        Assert.False(TagTranslator.TryEncode(input, Seven, out _, out var error));
        Assert.Contains(reason, error.Message);
    }

    [Fact]
    public void TryEncode_OptionThatCannotApply_IsRefusedRatherThanIgnored() => Assert.All(
        new TranslationOptions[]
        {
            new() { Filter = 8 }, new() { Filter = -1 }, new() { CompanyPrefixLength = 5 }, new() { Serial = "1" },
            new() { Hostname = "a b" },
            new() { Scheme = CodingScheme.Sscc96 }, new() { Scheme = CodingScheme.SsccPlus }, new() { From = TagForm.Hex },
            new() { From = (TagForm)99 },
        },
        options => Assert.False(TagTranslator.TryEncode(Uri, options, out _, out _)));

    [Fact]
    public void Encode_SchemeGiven_PicksItsKey() => Assert.All(
        [Elements + "(414)0614141123452", "0614141123452"],
        input => Assert.Equal(
            "urn:epc:id:sgln:0614141.12345.0", TagTranslator.Encode(input, Seven with { Scheme = CodingScheme.Sgln96 }).Uri));

    [Fact]
    public void Decode_GlnWithExtensionZero_LeavesItOut() =>
        Assert.Equal("(414)0614141123452", TagTranslator.Decode("(414)0614141123452(254)0").ElementString?.ToString());

    [Fact]
    public void TryDecode_RoundedNumberInAnyNamedForm_BlamesTheSpreadsheet() => Assert.All(Enum.GetValues<TagForm>(), form =>
    {
        Assert.False(TagTranslator.TryDecode("3.03402E+23", new() { From = form }, out _, out var error));
        Assert.Contains("spreadsheet", error.Message);
    });

    [Fact]
    public void TryDecode_VeryLongInput_IsRefusedBriefly()
    {
        Assert.False(TagTranslator.TryDecode(new string('1', 1_000_000), null, out _, out var error));
        Assert.Equal("the input has 1000000 characters, and at most 4096 are read", error.Message);
    }
}
