namespace EdgeAgent.TagData.Tests;

public class TagDecoderTests
{
    private const string Sgtin96 = "30340242201D8840009EFDF7";

    [Fact]
    public void Decode_Sgtin96_GivesUriKeyAndSerial() => Assert.Equal(
        new StreamRead("sgtin-96", "urn:epc:id:sgtin:0037000.030241.10419703", "00037000302414", "10419703", "", null, 1),
        StreamRead.Of(Sgtin96, 0x3000));

    [Fact]
    public void Decode_AnyBitsBehindTheSgtin96Header_GiveTheSameAsTheGeneralWay()
    {
        var (random, decoder, buffer, valid) = (new Random(96), new TagDecoder(), new byte[TagDecoder.BufferLength], 0);
        for (var i = 0; i < 50_000; i++)
        {
            // Short numbers bring leading zeros and serials of every length.
            var (key, serial) = (random.NextInt64(1L << 44) >> (i % 2 * random.Next(45)), random.NextInt64(1L << 38) >> random.Next(39));
            var bits = ((UInt128)(uint)random.Next(64) << 82) | ((UInt128)key << 38) | (UInt128)serial;
            var epc = Convert.FromHexString($"30{bits:X22}");

            var read = StreamRead.Of(epc);

            Assert.Equal(StreamRead.Of(decoder.DecodeAnyScheme(epc, buffer)), read);
            Assert.Equal(read.Error == "", TagData.Sgtin96.TryDecode(epc, buffer, out _));
            valid += read.Error == "" ? 1 : 0;
        }

        Assert.InRange(valid, 20_000, 45_000);
    }

    [Fact]
    public void Decode_ToggleSet_IsIsoEvenWithAnSgtinHeader() => Assert.Equal(
        new StreamRead("iso", $"urn:epc:raw:96.xA1.x{Sgtin96}", "", "", "", 0xA1, null), StreamRead.Of(Sgtin96, 0x31A1));

    [Theory]
    [InlineData(Sgtin96)]
    [InlineData("E28011606000020000000001")]
    public void Decode_PcBitsThatChangeBetweenReads_LeaveTheResultAlone(string hex) =>
        Assert.Equal(StreamRead.Of(hex), StreamRead.Of(hex, 0x36FF));

    [Theory]
    [InlineData("", "urn:epc:raw:0.x", "the EPC is empty")]
    [InlineData("3034", "urn:epc:raw:16.x3034", "sgtin-96: the EPC ends before")]
    [InlineData("E28011", "urn:epc:raw:24.xE28011", "header E2")]
    [InlineData("303C0242201D8840009EFDF7", "urn:epc:raw:96.x303C0242201D8840009EFDF7", "sgtin-96: the partition is 7")]
    public void Decode_NotAnEpc_GivesRawUriAndReason(string hex, string uri, string reason)
    {
        var read = StreamRead.Of(hex);

        Assert.Equal(new StreamRead("raw", uri, "", "", read.Error, null, null), read);
        Assert.StartsWith(reason, read.Error);
    }

    [Theory]
    [InlineData(63)]
    [InlineData(8192)]
    public void Decode_LongerThanATagHolds_IsRaw(int length)
    {
        var hex = Sgtin96.PadRight(length * 2, '0');

        Assert.Equal($"urn:epc:raw:{length * 8}.x{hex}", StreamRead.Of(hex).Uri);
    }

    [Fact]
    public void Decode_ShortBuffer_Throws() =>
        Assert.Throws<ArgumentException>(() => { new TagDecoder().Decode([0x30], null, new byte[TagDecoder.BufferLength - 1]); });

    [Fact]
    public void Decode_ArbitraryBytes_NeitherThrowsNorAllocates()
    {
        var random = new Random(1);
        var epcs = new byte[50_000][];
        for (var i = 0; i < epcs.Length; i++)
        {
            epcs[i] = random.GetItems<byte>([0, 0, 0, 0x11, 0x41, (byte)random.Next(), (byte)random.Next()], random.Next(1, 63));
            epcs[i][0] = CodingScheme.All[i % CodingScheme.All.Count].Header;
        }

        var decoder = new TagDecoder();
        var buffer = new byte[TagDecoder.BufferLength];
        DecodeAll();
        var before = GC.GetAllocatedBytesForCurrentThread();
        var withUri = DecodeAll();

        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
        Assert.Equal(epcs.Length, withUri);

        int DecodeAll()
        {
            var count = 0;
            foreach (var epc in epcs)
            {
                count += decoder.Decode(epc, count % 50 == 0 ? (ushort)0x31A1 : null, buffer).Uri.IsEmpty ? 0 : 1;
            }

            return count;
        }
    }
}
