using System.Buffers;
using System.Runtime.CompilerServices;
using System.Text.Json;
using EdgeAgent.Core.Outbox;
using EdgeAgent.Core.Payloads;

namespace EdgeAgent.Core.Mqtt;

/// <summary>Writes a stored item as it is published.</summary>
internal delegate void ItemWriter(IBufferWriter<byte> output, ReadOnlySpan<byte> item, long seq);

/// <summary>How a topic's format wraps its items. Only a list holds more than one.</summary>
internal sealed record MessageShape(byte[] Opening, ItemWriter WriteItem, byte[] Closing, bool IsList)
{
    public static MessageShape Of(OutboxTopic topic, DateTimeOffset now) => topic.Spec.Format switch
    {
        TopicFormat.Reads => List(topic, "reads"),
        TopicFormat.Events => List(topic, "events"),
        TopicFormat.Results => List(topic, "results"),
        TopicFormat.Epcis => EpcisDocument(now),
        TopicFormat.SingleRead => new([.. Envelope(topic).AsSpan(..^1), (byte)','], WriteProperties, [], IsList: false),
        TopicFormat.ImpinjRead =>
            new([], (output, item, _) => VendorReads.WriteImpinj(output, item, topic.Spec.Reader!), [], IsList: false),
        _ => new([], VendorReads.WriteZebra, [], IsList: false),
    };

    private static MessageShape List(OutboxTopic topic, string name) =>
        new([.. Envelope(topic).AsSpan(..^1), .. ",\""u8, .. JsonEncodedText.Encode(name).EncodedUtf8Bytes, .. "\":["u8], WriteObject,
            [.. "]}"u8], IsList: true);

    private static byte[] Envelope(OutboxTopic topic) => PayloadJson.Object(json =>
    {
        json.WriteNumber("version"u8, PayloadJson.Version);
        json.WriteString("agent"u8, topic.Spec.Agent);
        json.WriteIfPresent("reader"u8, topic.Spec.Reader);
        json.WriteString("stream"u8, topic.Stream);
    });

    // EPCIS has no place for a seq; an event's id tells a duplicate.
    private static MessageShape EpcisDocument(DateTimeOffset now)
    {
        var header = PayloadJson.Object(json =>
        {
            json.WriteStartArray("@context"u8);
            json.WriteStringValue("https://ref.gs1.org/standards/epcis/2.0.0/epcis-context.jsonld"u8);
            json.WriteEndArray();
            json.WriteString("type"u8, "EPCISDocument"u8);
            json.WriteString("schemaVersion"u8, "2.0"u8);
            json.WriteTime("creationDate"u8, now.UtcDateTime);
        });
        return new([.. header.AsSpan(..^1), .. ",\"epcisBody\":{\"eventList\":["u8], (output, item, _) =>
            output.Write(item), [.. "]}}"u8], IsList: true);
    }

    private static void WriteObject(IBufferWriter<byte> output, ReadOnlySpan<byte> item, long seq) =>
        WriteAfter("{\"seq\":"u8, output, item, seq);

    private static void WriteProperties(IBufferWriter<byte> output, ReadOnlySpan<byte> item, long seq) =>
        WriteAfter("\"seq\":"u8, output, item, seq);

    // Stored items have no seq: it takes the place of their opening brace.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void WriteAfter(ReadOnlySpan<byte> lead, IBufferWriter<byte> output, ReadOnlySpan<byte> item, long seq)
    {
        const int maxSeqBytes = 20;
        var json = new JsonSpanWriter(output.GetSpan(lead.Length + maxSeqBytes + item.Length));
        json.IntegerIfPresent(lead, seq);
        json.Raw(","u8);
        json.Raw(item[1..]);
        output.Advance(json.Length);
    }
}
