using EdgeAgent.TagData;
using EdgeAgent.TagData.Tests;

namespace EdgeAgent.Fuzz.Tests;

internal static class TagCases
{
    private static readonly string[] OddForms =
    [
        "3074257BF7194E4000001A85", "0x30 74", "MHQle/cZTkAAABqF", "3.03E+23", "0614141123452", "106141411234567897",
        "urn:epc:tag:[att=x01][umi=1][xpc=x0004]:adi-var:3.2S194.A%2F.%231", "urn:epc:id:itip:0614141.812345.01.02.a.b",
        "urn:epc:id:bic:CSQU3054383", "urn:epc:raw:[umi=1]:32.xA1.x1234", "urn:epc:raw:16.4660", "urn:epc:idpat:grai:0614141.12345.*",
        "urn:epc:pat:sgtin-96:[1-2].0614141.[1-5].[7-9]", "(01)80614141123458(21)a(17)280229(8008)25010123(8013)1987654Ad4X4bL5ttr2310c2K",
        "(8003)00614141123452A(8007)GB82WEST12345698765432(7250)19700101", "]d2018061414112345810L\u001D217", "]E00614141123452",
        "https://a.example/x/8006/806141411234580102/10/%2F/21/7?17=280229&x#y", "gtin=80614141123458;serial=1;expDate=280229",
        "grai=00614141123452A", "cage/dodaac=2S194;opartno=;serial=1", "ADI CAG 2S194/PNO A/SEQ 1", """{"01":"80614141123458","21":"1"}""",
        "001100000111010000100101011110111111011100011001010011100100000000000000000000000001101010000101",
    ];

    /// <summary>Two of every coding scheme.</summary>
    public static (Epc Epc, EpcTag Tag)[] Tags { get; } =
        [.. CodingScheme.All.Concat(CodingScheme.All).Select((scheme, index) => RandomValues.Tag(scheme, new Random(index)))];

    /// <summary>Every scheme in every form, and the rarer forms often enough to be drawn.</summary>
    public static byte[][] Texts { get; } = Mutate.Utf8(Tags
        .SelectMany(each => new[] { each.Tag.Hex, each.Tag.TagUri, each.Tag.DigitalLink, each.Tag.ElementString?.ToString(), each.Epc.Uri })
        .OfType<string>().Concat(Enumerable.Repeat(OddForms, 10).SelectMany(forms => forms)));

    /// <summary>A GTIN with each application identifier.</summary>
    public static string[] ElementStrings { get; } =
    [
        .. ApplicationIdentifier.All
            .Select((ai, index) => $"(01)80614141123458(21)7({ai.Code}){RandomValues.Value(ai, new Random(index))}"),
    ];

    /// <summary>They follow from the input, so that a finding can be replayed from its bytes alone.</summary>
    public static TranslationOptions OptionsFor(byte[] input)
    {
        var random = new Random(input.Sum(each => each));
        return new()
        {
            From = random.Next(10) == 0 ? random.Pick(Enum.GetValues<TagForm>()) : null,
            Scheme = random.Next(6) == 0 ? random.Pick(CodingScheme.All) : null,
            CompanyPrefixLength = random.Next(4) == 0 ? null : random.Next(6, 13),
            Serial = random.Next(12) == 0 ? Mutate.Text("12", "a/b", random) : null,
            Hostname = random.Next(12) == 0 ? Mutate.Text("a.example", "www.b.co.uk:8443", random) : "a.example",
        };
    }
}
