using CsCheck;

namespace EdgeAgent.TagData.Tests.Memory;

public class ArbitraryInputTests
{
    [Fact]
    public void TryFromBytes_ArbitraryBytes_GiveAValueOrAReason() =>
        Gen.Select(
            Gen.OneOfConst<byte>(0x89, 0x89, 0x03, 0x09, 0xE2, 0x30), Gen.Byte.Array[0, 80], (first, rest) => (byte[])[first, .. rest])
            .Each(10_000, TryEveryBank);

    [Theory]
    [InlineData("89", 0xFF)]
    [InlineData("89", 0x04)]
    [InlineData("8905", 0xFF)]
    [InlineData("0346", 0xFF)]
    [InlineData("0961", 0x87)]
    [InlineData("89FFF7C000", 0xFF)]
    [InlineData("89FFF7C0264000", 0x00)]
    [InlineData("89FFF7C02650", 0x55)]
    public void TryFromBytes_TheLargestMemoryOfOneByte_AllocatesInProportion(string start, byte fill)
    {
        byte[] bytes = [.. Convert.FromHexString(start).Concat(Enumerable.Repeat(fill, RfidUserBank.MaxBytes)).Take(RfidUserBank.MaxBytes)];
        var before = GC.GetAllocatedBytesForCurrentThread();

        TryEveryBank(bytes);

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 300L * bytes.Length);
        Assert.False(RfidUserBank.TryFromBytes([.. bytes, 0], out _, out _));
    }

    [Fact]
    public void TryParseAndTryEncode_ArbitraryText_GiveAValueOrAReason()
    {
        var starts = Gen.OneOfConst("", "89", "E280", "3000", "urn:epc:raw:", "urn:epc:tag:", "12.x", "0220123456/");
        var text = Gen.Select(starts, Gen.OneOf(Gen.String, Seeded.Text("0189AFx .-:[]=/", 0, 40)), string.Concat);
        var afis = Gen.OneOfConst<byte>(0xA1, 0xAC, 0xAE, 0xC1, 0xC2, 0);
        Gen.Select(text, Gen.OneOfConst("10", "91", "25S", "7", "", "x"), afis).Each(5000, input =>
        {
            var (value, id, afi) = input;
            OneOf(Tid.TryParse(value, out var tid, out var error), tid, error);
            OneOf(RfidUserBank.TryParse(value, out var user, out error), user, error);
            OneOf(RfidBank01.TryParse(value, out var bank, out error), bank, error);
            OneOf(RfidBank01.TryFromTagOrRawUri(value, out bank, out error), bank, error);
            OneOf(IsoIdentifier.TryEncode(afi, value, out var identifier, out error), identifier, error);
            OneOf(IsoIdentifier.TryFromHex(afi, value, out identifier, out error), identifier, error);
            foreach (var format in Enum.GetValues<UserMemoryLayout>())
            {
                OneOf(RfidUserBank.TryEncode(format, [new(id, value)], out user, out error, dataFormat: 6), user, error);
            }
        });
    }

    private static void TryEveryBank(byte[] bytes)
    {
        OneOf(RfidUserBank.TryFromBytes(bytes, out var user, out var error), user, error);
        OneOf(Tid.TryFromBytes(bytes, out var tid, out error), (tid?.StidUri, tid?.ChipBasedSerial, tid?.FactoryEpcHex, tid).tid, error);
        OneOf(RfidBank01.TryFromMemoryBytes(bytes, out var bank, out error), bank?.TagUri, error);
        OneOf(RfidBank01.TryFromBackscatterBytes(bytes, false, out bank, out error), bank?.TagUri, error);
        OneOf(RfidBank01.TryParse(Convert.ToHexString(bytes), out bank, out error), bank?.TagUri, error);
    }

    private static void OneOf(bool succeeded, object? value, TagDataError? error) =>
        Assert.Equal((succeeded, succeeded), (value is not null, error is null));
}
