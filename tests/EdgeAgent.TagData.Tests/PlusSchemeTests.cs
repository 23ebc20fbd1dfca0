namespace EdgeAgent.TagData.Tests;

public class PlusSchemeTests
{
    private const string Item = "(01)00614141123452(21)7";

    // Header, toggle and filter, the GTIN, then serial 7: digits, length 1, four bits.
    private const string ItemBits = "F7 8 00614141123452 01 7";

    [Theory]
    [InlineData("EB7041955321074120EAB3D21083DD830E3E4283DD830E3E42")]
    [InlineData("FA09321E7236F6B1EDA0805F8E5A03426429A1")]
    public void FromBytes_StrayBitsInHalfAWord_GivesWordsThatDecodeAlike(string hex)
    {
        var tag = EpcTag.FromBytes(Convert.FromHexString(hex));

        Assert.Equal((tag.Binary, tag.DigitalLink), (EpcTag.Parse(tag.Hex).Binary, EpcTag.Parse(tag.Hex).DigitalLink));
    }

    [Fact]
    public void Decode_DsgtinWithData_GivesLinkAndDataInTheStream()
    {
        var tag = EpcTag.Parse(Item + "(10)L\"1(17)280229", new() { Scheme = CodingScheme.DsgtinPlusPlus, Hostname = "a.example" });
        const string link = "https://a.example/01/00614141123452/10/L%221/21/7?17=280229";

        Assert.Equal(
            new StreamRead("dsgtin++", link, "00614141123452", "7", "", null, 0, link, "(17)280229(10)L\"1"), StreamRead.Of(tag.Hex));
        Assert.Equal(["17", "10"], tag.Data.Select(element => element.Ai.Code));
    }

    [Theory]
    [InlineData("(01)00614141123452(21)a/b", "urn:epc:id:sgtin:0614141.012345.a%2Fb")]
    [InlineData("(01)09506000134352(21)7", "https://id.gs1.org/01/09506000134352/21/7")]
    [InlineData("(8004)0614141", "https://id.gs1.org/8004/0614141")]
    public void Decode_WithListedPrefix_GivesPureIdentityOnlyWhereItFits(string elements, string uri)
    {
        var scheme = elements.StartsWith("(01)", StringComparison.Ordinal) ? CodingScheme.SgtinPlus : CodingScheme.GiaiPlus;
        var tag = Gs1ElementString.Parse(elements).ToTag(scheme);

        Assert.Equal(uri, StreamRead.Of(tag.Hex, prefixes: CompanyPrefixTable.Empty.WithPrefixes("0614141")).Uri);
    }

    [Fact]
    public void Storage_RandomValuesOfEveryAi_ComeBack()
    {
        var random = new Random(1);
        foreach (var ai in ApplicationIdentifier.All.Where(ai => ai.Format.Storage.Length > 0))
        {
            for (var i = 0; i < 12; i++)
            {
                var value = RandomValues.Value(ai, random);
                var written = new BitWriter();
                PlusEncoder.WriteValue(ai, value, written);
                var bits = new BitReader(written.ToWords());
                var text = new Utf8Builder(new byte[200]);
                foreach (var field in ai.Format.Storage)
                {
                    Assert.Null(field.Read(ref bits, ref text));
                }

                Assert.Equal((ai, value, written.Length), (ai, text.Since(0).ToString(text.Buffer), bits.Position));
            }
        }
    }

    [Theory]
    [InlineData("17", "250200", "0011001 0010 00000")]
    [InlineData("7258", "2/3", "0010 0011")]
    [InlineData("4307", "BZ", "000001 011001")]
    [InlineData("4330", "000001-", "00000000000000000001 1")]
    [InlineData("7007", "250101250102", "1 0011001 0001 00001 0011001 0001 00010")]
    [InlineData("7011", "250101", "11 0011001 0001 00001")]
    [InlineData("8008", "25010123", "00 0011001 0001 00001 10111")]
    [InlineData("8008", "250101235958", "10 0011001 0001 00001 10111 111011 111010")]
    [InlineData("10", "007", "000 00011 0000000111")]
    [InlineData("10", "1F", "001 00010 0001 1111")]
    [InlineData("10", "1f", "010 00010 0001 1111")]
    [InlineData("10", "Z_", "011 00010 011001 111111")]
    [InlineData("10", "/", "100 00001 0101111")]
    [InlineData("10", "AAZ", "101 00011 0000011010000011")]
    public void Storage_Value_HasTheBitsOfTheStandard(string ai, string value, string expected)
    {
        var bits = new BitWriter();
        PlusEncoder.WriteValue(ApplicationIdentifier.Find(ai)!, value, bits);

        Assert.Equal(expected.Replace(" ", ""), BitText.ToBinary(bits.ToWords(), bits.Length));
    }

    [Theory]
    [InlineData("", "")]
    [InlineData("00000000000000000000000000", "")]
    [InlineData("00 106141411234567897 0", "(00)106141411234567897")]
    [InlineData("422 FA0 00", null)]
    [InlineData("422 F9C 00", "(422)999")]
    [InlineData("21 01 8", null)]
    [InlineData("03 00614141123452", null)]
    [InlineData("17 325E", null)]
    [InlineData("A0", null)]
    [InlineData("17 32", null)]
    public void Decode_BitsAfterTheSerial_AreDataOrPaddingOrRefused(string tail, string? data)
    {
        var hex = (ItemBits + tail).Replace(" ", "");
        var read = StreamRead.Of(hex.PadRight((hex.Length + 3) / 4 * 4, '0'));

        Assert.Equal((data is null ? "raw" : "sgtin+", data ?? ""), (read.Scheme, read.Data));
    }

    [Theory]
    [InlineData("F2 0 0614141123452 00 00")]
    [InlineData("F2 0 0614141123452 01 00")]
    public void Decode_SglnWithEmptyOrZeroExtension_HasNone(string hex) =>
        Assert.Equal("(414)0614141123452", EpcTag.Parse(hex).ElementString?.ToString());

    [Fact]
    public void Decode_WrongCheckDigit_IsRaw() =>
        Assert.Equal("sgtin+: the check digit should be 2", StreamRead.Of("F7000614141123453017").Error);

    [Theory]
    [InlineData("sgtin++", Item, null, "needs a hostname")]
    [InlineData("sgtin++", Item, "https://a.example", "must stand alone")]
    [InlineData("sgtin++", "https://a.example/shop/01/00614141123452/21/7", null, "must stand alone")]
    [InlineData("dsgtin+", Item + "(7007)250101250102", null, "needs one date")]
    [InlineData("sgtin+", Item + "(4321)1", null, "(4321) can only go beside (00)")]
    [InlineData("sgtin+", Item + "(8040)123456789012345", null, "may not carry (8040)")]
    [InlineData("sgtin+", Item + "(91)////////////////////////////////////////////////////////////", null, "at most 496")]
    [InlineData("sscc+", Item, null, "sscc needs (00)")]
    public void Encode_WhatATagCannotHold_SaysWhy(string scheme, string input, string? hostname, string reason)
    {
        Assert.False(EpcTag.TryParse(input, out _, out var error, new() { Scheme = CodingScheme.Parse(scheme), Hostname = hostname }));
        Assert.Contains(reason, error.Message);
    }

    [Fact]
    public void Encode_LinkAsPlusPlus_KeepsItsHost() => Assert.Equal(
        "a.example", EpcTag.Parse("https://a.example/01/00614141123452/21/7", new() { Scheme = CodingScheme.SgtinPlusPlus }).Hostname);

    [Fact]
    public void Hostname_EveryAbbreviationAndTheLongestName_ComesBack() => Assert.All(
        HostnameCodes.OneUnit.Values.Concat(HostnameCodes.TwoUnits.Values).Select(code => $"x{code}x").Append(new string('x', 63)),
        hostname => Assert.Equal(hostname, Gs1ElementString.Parse("(8004)0614").ToTag(CodingScheme.GiaiPlusPlus, 0, hostname).Hostname));
}
