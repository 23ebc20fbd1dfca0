using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Json;
using EdgeAgent.Core.Payloads;
using EdgeAgent.Core.Pipeline;
using EdgeAgent.Llrp;
using EdgeAgent.TagData;

namespace EdgeAgent.Core.Tests.Pipeline;

/// <summary>The writer is our own for speed, so .NET's judges it.</summary>
public sealed class ReadJsonWriterTests
{
    private static readonly string[] Tags =
    [
        "30340242201D8840009EFDF7",
        Hex("(01)09521234543213(21)a\"b/%", CodingScheme.Sgtin198),
        Hex("(8004)9521234\"&'<>", CodingScheme.Giai202),
        Hex("(01)09521234543213(21)\"\"\"\"(10)\"x(17)260301", CodingScheme.SgtinPlus),
    ];

    private static readonly JsonSerializerOptions Relaxed = new() { Encoder = PayloadJson.Options.Encoder };

    private readonly Random _random = new(7);

    [Fact]
    public void Write_AnyRead_IsWhatTheLibraryWritesAndFitsTheRoomAskedFor()
    {
        var (writer, decoder, names) = (new ReadJsonWriter(), new ReadDecoder(CompanyPrefixTable.Empty), new HashSet<string>());
        var time = new DateTimeOffset(2026, 3, 1, 23, 59, 59, TimeSpan.Zero);
        for (var i = 0; i < 20_000; i++)
        {
            time += TimeSpan.FromMicroseconds(_random.Next(-300, 900));
            var read = RandomRead(time);
            var (count, output) = (1 + (_random.NextInt64() >> _random.Next(64)), new ExactBuffer());
            var tag = decoder.Decode(read.Key);

            writer.Write(output, read, tag, count);

            Assert.Equal(Expected(read, tag, count), output.Text);
            using var parsed = JsonDocument.Parse(output.Text);
            names.UnionWith(parsed.RootElement.EnumerateObject().Select(property => property.Name));
        }

        Assert.Equal(22, names.Count);
    }

    [Fact]
    public void Text_AnyBytes_AreEscapedAsTheLibraryDoes()
    {
        var texts = Enumerable.Range(0, 256).Select(value => new[] { (byte)'a', (byte)value, (byte)'z' })
            .Concat(["é€😀\u2028\n"u8.ToArray(), [0xFF, 0xFF], [0xE2, 0x82]]);
        foreach (var text in texts)
        {
            var buffer = new byte[2 + (JsonSpanWriter.MaxBytesPerTextByte * text.Length)];
            var json = new JsonSpanWriter(buffer);

            json.Text(text);

            Assert.Equal(PayloadJson.Object(library => library.WriteString("a", text))[5..^1], buffer[..json.Length]);
        }
    }

    private static string Hex(string elements, CodingScheme scheme) =>
        TagTranslator.Encode(elements, new() { Scheme = scheme, CompanyPrefixLength = 7 }).Hex!;

    private static string Expected(ReadRecord read, DecodedTag tag, long count)
    {
        var sighting = read.Sighting;
        var data = new Dictionary<string, string>();
        foreach (var element in tag.Data)
        {
            data[Encoding.UTF8.GetString(element.Ai)] = Encoding.UTF8.GetString(element.Value);
        }

        (string Name, object? Value)[] properties =
        [
            ("time", Time(sighting.ReceivedUtc)), ("readerTime", Time(sighting.ReaderUtc)), ("antenna", sighting.Antenna),
            ("rssi", sighting.RssiDbm), ("phaseDegrees", sighting.PhaseDegrees), ("dopplerHz", sighting.DopplerHz),
            ("frequencyKhz", sighting.FrequencyKhz), ("count", count), ("pc", $"{sighting.Pc:X4}"),
            ("xpc", sighting.XpcW1 is null ? null : $"{sighting.XpcW1:X4}{sighting.XpcW2:X4}"), ("hex", Convert.ToHexString(read.Epc)),
            ("scheme", Text(tag.Scheme)), ("uri", Text(tag.Uri)), ("gs1Key", Text(tag.Gs1Key)), ("serial", Text(tag.Serial)),
            ("digitalLink", Text(tag.DigitalLink)), ("data", data.Count > 0 ? data : null), ("afi", $"{tag.Afi:X2}"),
            ("identifier", Text(tag.IsoIdentifier)), ("error", Text(tag.Error)), ("tid", Convert.ToHexString(read.Tid)),
            ("userMemory", Convert.ToHexString(read.UserMemory)),
        ];
        return JsonSerializer.Serialize(
            properties.Where(property => property is not (not "hex", null or "")).ToDictionary(), Relaxed);

        static string? Time(DateTime? time) => time?.ToString("yyyy-MM-dd'T'HH:mm:ss.fff'Z'", CultureInfo.InvariantCulture);
        static string Text(ReadOnlySpan<byte> utf8) => Encoding.UTF8.GetString(utf8);
    }

    private ReadRecord RandomRead(DateTimeOffset time)
    {
        var report = new TagReport
        {
            Epc = _random.Next(2) == 0 ? Convert.FromHexString(Tags[_random.Next(Tags.Length)]) : Bytes(70),
            Pc = Maybe((ushort)(_random.Next(2) == 0 ? _random.Next(0x10000) : 0x31A0 + _random.Next(12))),
            XpcW1 = Maybe((ushort)_random.Next(0x10000)),
            XpcW2 = Maybe((ushort)_random.Next(0x10000)),
            Antenna = Maybe((ushort)(_random.Next(0x10000) >> _random.Next(17))),
            RssiDbm = Maybe(_random.Next(-128, 128) / (_random.Next(2) == 0 ? 1.0 : -100.0)),
            PhaseDegrees = Maybe(_random.Next(4096) * 360.0 / 4096),
            DopplerHz = Maybe(_random.Next(short.MinValue, short.MaxValue) / 16.0),
            FrequencyKhz = Maybe((uint)_random.NextInt64(1L << 32)),
            ReaderTime = Maybe(time.AddMilliseconds(-_random.Next(2))),
            Tid = Bytes(20),
            UserMemory = Bytes(600),
        };
        var record = new byte[ReadRecord.LengthFor(report)];
        ReadRecord.Write(record, report, time);
        return new ReadRecord(record);
    }

    private T? Maybe<T>(T value)
        where T : struct => _random.Next(3) == 0 ? null : value;

    private byte[] Bytes(int most) => [.. Enumerable.Range(0, _random.Next(2) * _random.Next(most)).Select(_ => (byte)_random.Next(256))];

    private sealed class ExactBuffer : IBufferWriter<byte>
    {
        private byte[] _bytes = [];

        public string Text { get; private set; } = "";

        public void Advance(int count) => Text += Encoding.UTF8.GetString(_bytes, 0, count);

        public Memory<byte> GetMemory(int sizeHint = 0) => _bytes = new byte[sizeHint];

        public Span<byte> GetSpan(int sizeHint = 0) => GetMemory(sizeHint).Span;
    }
}
