using System.Buffers;
using System.Buffers.Binary;
using EdgeAgent.Core.Payloads;
using EdgeAgent.TagData;

namespace EdgeAgent.Core.Pipeline;

/// <summary>Writes a read as an item of the reads topic, without its seq. Allocates nothing.</summary>
internal sealed class ReadJsonWriter
{
    // All names, times and numbers.
    private const int FixedBytes = 512;

    private readonly TimeText _time = new();
    private readonly TimeText _readerTime = new();

    public void Write(IBufferWriter<byte> output, ReadRecord read, in DecodedTag tag, long count)
    {
        var json = new JsonSpanWriter(output.GetSpan(MaxBytes(read, tag)));
        WriteSighting(ref json, read.Sighting, count);
        json.Hex(",\"hex\":"u8, read.Epc);
        WriteTag(ref json, tag);
        if (read.Tid is { IsEmpty: false } tid)
        {
            json.Hex(",\"tid\":"u8, tid);
        }

        if (read.UserMemory is { IsEmpty: false } userMemory)
        {
            json.Hex(",\"userMemory\":"u8, userMemory);
        }

        json.Raw("}"u8);
        output.Advance(json.Length);
    }

    private static int MaxBytes(ReadRecord read, in DecodedTag tag)
    {
        var textBytes = tag.Uri.Length + tag.Gs1Key.Length + tag.Serial.Length + tag.DigitalLink.Length + tag.IsoIdentifier.Length
            + tag.Error.Length;
        foreach (var element in tag.Data)
        {
            // One more for the punctuation.
            textBytes += element.Ai.Length + element.Value.Length + 1;
        }

        return FixedBytes + (2 * read.Bytes.Length) + (JsonSpanWriter.MaxBytesPerTextByte * textBytes);
    }

    private static void WriteTag(ref JsonSpanWriter json, in DecodedTag tag)
    {
        json.Quoted(",\"scheme\":"u8, tag.Scheme);
        json.TextIfPresent(",\"uri\":"u8, tag.Uri);
        json.TextIfPresent(",\"gs1Key\":"u8, tag.Gs1Key);
        json.TextIfPresent(",\"serial\":"u8, tag.Serial);
        json.TextIfPresent(",\"digitalLink\":"u8, tag.DigitalLink);
        if (!tag.Data.IsEmpty)
        {
            WriteData(ref json, tag.Data);
        }

        if (tag.Afi is { } afi)
        {
            json.Hex(",\"afi\":"u8, [afi]);
        }

        json.TextIfPresent(",\"identifier\":"u8, tag.IsoIdentifier);
        json.TextIfPresent(",\"error\":"u8, tag.Error);
    }

    private static void WriteData(ref JsonSpanWriter json, DecodedElements data)
    {
        var lead = ",\"data\":{"u8;
        foreach (var element in data)
        {
            json.Quoted(lead, element.Ai);
            json.Raw(":"u8);
            json.Text(element.Value);
            lead = ","u8;
        }

        json.Raw("}"u8);
    }

    private void WriteSighting(ref JsonSpanWriter json, in Sighting sighting, long count)
    {
        json.Quoted("{\"time\":"u8, _time.Of(sighting.ReceivedUtc));
        if (sighting.ReaderUtc is { } readerUtc)
        {
            json.Quoted(",\"readerTime\":"u8, _readerTime.Of(readerUtc));
        }

        json.IntegerIfPresent(",\"antenna\":"u8, sighting.Antenna);
        json.NumberIfPresent(",\"rssi\":"u8, sighting.RssiDbm);
        json.NumberIfPresent(",\"phaseDegrees\":"u8, sighting.PhaseDegrees);
        json.NumberIfPresent(",\"dopplerHz\":"u8, sighting.DopplerHz);
        json.IntegerIfPresent(",\"frequencyKhz\":"u8, sighting.FrequencyKhz);
        json.IntegerIfPresent(",\"count\":"u8, count);
        if (sighting.Pc is { } pc)
        {
            json.Hex(",\"pc\":"u8, [(byte)(pc >> 8), (byte)pc]);
        }

        if (sighting.XpcW1 is { } first)
        {
            Span<byte> words = stackalloc byte[4];
            BinaryPrimitives.WriteInt32BigEndian(words, (first << 16) | (sighting.XpcW2 ?? 0));
            json.Hex(",\"xpc\":"u8, words[..(sighting.XpcW2 is null ? 2 : 4)]);
        }
    }
}
