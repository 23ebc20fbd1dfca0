using System.Buffers;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace EdgeAgent.Core.Payloads;

/// <summary>What all payloads share. The schemas are in config/schemas.</summary>
internal static class PayloadJson
{
    public const int Version = 1;

    // The default encoder would write the '+' of "sgtin+" as \u002B. Quotes and control characters are still escaped,
    // so an item never holds a line feed and batches can be split on those.
    public static readonly JsonWriterOptions Options =
        new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping, SkipValidation = true };

    public static byte[] Object(Action<Utf8JsonWriter> writeProperties)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer, Options))
        {
            json.WriteStartObject();
            writeProperties(json);
            json.WriteEndObject();
        }

        return buffer.WrittenSpan.ToArray();
    }

    /// <summary>An item of the events topic, without its seq.</summary>
    public static byte[] Event(DateTimeOffset time, string type, Action<Utf8JsonWriter> writeDetails) => Object(json =>
    {
        json.WriteTime("time"u8, time.UtcDateTime);
        json.WriteString("type"u8, type);
        writeDetails(json);
    });

    public static void WriteTime(this Utf8JsonWriter json, ReadOnlySpan<byte> name, DateTime utc) =>
        json.WriteString(name, TimeText.Format(utc, stackalloc byte[TimeText.ScratchBytes]));

    public static void WriteIfPresent(this Utf8JsonWriter json, ReadOnlySpan<byte> name, string? value)
    {
        if (!string.IsNullOrEmpty(value))
        {
            json.WriteString(name, value);
        }
    }

    public static void WriteIfPresent(this Utf8JsonWriter json, ReadOnlySpan<byte> name, ReadOnlySpan<byte> utf8Value)
    {
        if (!utf8Value.IsEmpty)
        {
            json.WriteString(name, utf8Value);
        }
    }

    public static void WriteIfPresent(this Utf8JsonWriter json, ReadOnlySpan<byte> name, long? value)
    {
        if (value is { } present)
        {
            json.WriteNumber(name, present);
        }
    }
}
