using System.Text.Json;

namespace EdgeAgent.Core.Payloads;

/// <summary>The announcement of a loss.</summary>
internal static class GapEvent
{
    public const string OutboxFull = "outbox-full";
    public const string DiskFull = "disk-full";
    public const string OutboxDamaged = "outbox-damaged";
    public const string Refused = "refused";
    public const string ReaderOverflow = "reader-overflow";
    public const string StopTimeout = "stop-timeout";
    public const string LinkLost = "link-lost";
    public const string UncleanStop = "unclean-stop";

    public static byte[] Create(DateTimeOffset time, string reason, Action<Utf8JsonWriter> writeDetails) =>
        PayloadJson.Event(time, "gap", json =>
        {
            json.WriteString("reason"u8, reason);
            writeDetails(json);
        });

    // Inside a JSON string the quotes would be escaped, so no text from outside can match.
    public static bool Is(ReadOnlySpan<byte> item) => item.IndexOf("\"type\":\"gap\""u8) >= 0;
}
