using EdgeAgent.TagData;

namespace EdgeAgent.Fuzz.Tests;

public class MemoryBankTests
{
    private static readonly (byte Afi, string Text)[] Identifiers =
        [(0xA1, "25SUN123456789ABC-1"), (0xAC, "25SUN12é"), (0xC1, "0220123456"), (0xC1, "0220123456/123"),
            (0xC2, "CH-000134-1.12345678.31")];

    [Fact]
    public void UserMemory_Mutated_IsRefusedOrEncodesToTheSameElements()
    {
        RfidUserBank?[] seeds =
        [
            .. TagCases.ElementStrings.Where((_, index) => index % 8 == 0).Select(text =>
                Expect.Passes<TagDataException, RfidUserBank>(() => Gs1ElementString.Parse(text).ToRfidUserBank(true), out var bank)
                    ? bank : null),
            .. Enumerable.Repeat(
                RfidUserBank.Encode(UserMemoryLayout.NoDirectory, [new("4", "1203"), new("90", "ABC"), new("6", "中")], 6), 15),
            .. Enumerable.Repeat(RfidUserBank.Encode(UserMemoryLayout.Iso15434, [new("25S", "UN123"), new("Q", "4")]), 15),
        ];
        new Fuzzer([.. seeds.OfType<RfidUserBank>().Select(bank => bank.Bytes.ToArray())], Mutate.Bytes, bytes =>
        {
            if (!RfidUserBank.TryFromBytes(bytes, out var bank, out var error))
            {
                Expect.Printable(error.Message);
                return false;
            }

            // Decoding gives what the tag has, which may be more than encoding allows.
            Expect.Passes<TagDataException>(() => bank.ToGs1ElementString());
            if (RfidUserBank.TryEncode(bank.Layout, bank.Elements, out var again, out _, bank.DataFormat))
            {
                Assert.Equal(Sorted(bank), Sorted(RfidUserBank.FromBytes(again.Bytes.Span)));
            }

            return true;
        }).Check(3000);

        static string Sorted(RfidUserBank bank) =>
            string.Join(' ', bank.Elements.Select(each => $"{each.Id}={each.Value}").Order(StringComparer.Ordinal));
    }

    [Fact]
    public void Tid_Mutated_IsRefusedOrHasEveryProperty()
    {
        string[] seeds =
        [
            "E2801105200074C3A1B20916", "E2801191200056789ABCDEF0", "E2003412012345670ABCDEF0", "E280689420005001A2B3C4D5",
            "E004010012345678",
            "E28011053C0001020304050600010002000300040005000600070008",
        ];
        new Fuzzer([.. seeds.Select(Convert.FromHexString)], Mutate.Bytes, bytes =>
        {
            if (!Tid.TryFromBytes(bytes, out var tid, out _))
            {
                return false;
            }

            Expect.Printable(string.Concat(typeof(Tid).GetProperties().Select(property => property.GetValue(tid))));
            Assert.True(bytes.AsSpan().StartsWith(tid.UniquePrefix.Span));
            return true;
        }).Check(1000);
    }

    [Fact]
    public void EpcBank_Mutated_IsRefusedOrComesBackFromItsMemoryAndUris() => new Fuzzer(
        [.. TagCases.Tags.Select(each => RfidBank01.FromTag(each.Tag).BackscatterBytes),
            .. IsoBanks().Select(bank => bank.BackscatterBytes)],
        Mutate.Bytes,
        bytes =>
        {
            Assert.Equal(RfidBank01.TryFromMemoryBytes(bytes, out _, out var error), error is null);
            Assert.Equal(RfidBank01.TryParse(Convert.ToHexString(bytes), out _, out error), error is null);
            if (!RfidBank01.TryFromBackscatterBytes(bytes, adjustEpcUiiLength: bytes.Length % 4 == 0, out var bank, out _))
            {
                return false;
            }

            Assert.Equal(bank.EpcHex, RfidBank01.FromMemoryBytes(bank.MemoryBytes).EpcHex);
            Assert.Equal(bank.EpcHex, RfidBank01.FromTagOrRawUri(bank.RawUri).EpcHex);
            Assert.Equal(bank.Tag?.Binary, RfidBank01.FromTagOrRawUri(bank.TagUri).Tag?.Binary);
            return true;
        }).Check(1500);

    [Fact]
    public void IsoBits_Mutated_AreRefusedOrEncodeToTheSameText() =>
        new Fuzzer([.. IsoBanks().Select(bank => bank.AfiUiiBytes)], Mutate.Bytes, bytes =>
        {
            if (bytes is not [var afi, .. var uii])
            {
                return false;
            }

            var quick = new TagDecoder().Decode(uii, (ushort)(0x100 | afi), new byte[TagDecoder.BufferLength + (2 * uii.Length)]);
            if (!IsoIdentifier.TryFromBytes(afi, uii, out var identifier, out _))
            {
                return false;
            }

            Assert.Equal(identifier.Text, System.Text.Encoding.UTF8.GetString(quick.IsoIdentifier));
            if (IsoIdentifier.TryEncode(afi, identifier.Text, out var again, out _))
            {
                Assert.Equal(again.Text, IsoIdentifier.FromBytes(afi, again.Uii.Span).Text);
            }

            return true;
        }).Check(1500);

    [Fact]
    public void IsoText_Mutated_IsRefusedOrDecodesToWhatWasEncoded()
    {
        var seeds = Mutate.Utf8(Identifiers.Select(each => each.Text));
        new Fuzzer(seeds, Mutate.Text(seeds), input => Array.FindAll(Identifiers, each =>
        {
            if (!IsoIdentifier.TryEncode(each.Afi, input.AsText(), out var identifier, out _))
            {
                return false;
            }

            Assert.Equal(identifier.Text, RfidBank01.FromIsoIdentifier(identifier).IsoIdentifier!.Text);
            return true;
        }).Length > 0).Check(1000);
    }

    private static IEnumerable<RfidBank01> IsoBanks() => Identifiers
        .Select(each => IsoIdentifier.TryEncode(each.Afi, each.Text, out var identifier, out _) ? identifier : null)
        .OfType<IsoIdentifier>().Select(RfidBank01.FromIsoIdentifier);
}
