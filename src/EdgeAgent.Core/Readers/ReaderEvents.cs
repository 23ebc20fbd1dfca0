using System.Text.Json;
using EdgeAgent.Core.Payloads;
using EdgeAgent.Llrp;

namespace EdgeAgent.Core.Readers;

/// <summary>What becomes of a reader's announcements: an item of the events topic, a line in the log, or both.</summary>
internal static class ReaderEvents
{
    public static byte[]? ToItem(ReaderEvent readerEvent, string reader, DateTimeOffset time)
    {
        void WriteOrigin(Utf8JsonWriter json)
        {
            json.WriteString("reader"u8, reader);
            if (readerEvent.ReaderTime is { } readerTime)
            {
                json.WriteTime("readerTime"u8, readerTime.UtcDateTime);
            }
        }

        return readerEvent switch
        {
            BufferOverflow => GapEvent.Create(time, GapEvent.ReaderOverflow, WriteOrigin),
            ReportsAbandoned => GapEvent.Create(time, GapEvent.StopTimeout, WriteOrigin),
            LinkLost lost => GapEvent.Create(time, GapEvent.LinkLost, json =>
            {
                WriteOrigin(json);
                json.WriteTime("since"u8, lost.LastHeardAt.UtcDateTime);
            }),
            AntennaChanged change => PayloadJson.Event(time, "antenna", json =>
            {
                WriteOrigin(json);
                json.WriteNumber("antenna"u8, change.Antenna);
                json.WriteBoolean("connected"u8, change.Connected);
            }),
            GpiChanged change => PayloadJson.Event(time, "gpi", json =>
            {
                WriteOrigin(json);
                json.WriteNumber("port"u8, change.Port);
                json.WriteBoolean("high"u8, change.High);
            }),
            ReaderFault fault => PayloadJson.Event(time, "reader-exception", json =>
            {
                WriteOrigin(json);
                json.WriteIfPresent("antenna"u8, fault.Antenna);
                json.WriteString("detail"u8, PlainText.Of(fault.Message));
            }),
            _ => null,
        };
    }

    public static string? ToWarning(ReaderEvent readerEvent) => readerEvent switch
    {
        BufferOverflow => "Its buffer overflowed, and it has lost reads. It was cut off for too long, or the agent's disk is too slow.",
        BufferWarning => "Its buffer is filling up. Nothing is lost yet.",
        AntennaChanged { Connected: false } change => $"Antenna {change.Antenna} is disconnected. Check its cable.",
        ReaderFault fault => $"It reports: {PlainText.Of(fault.Message)}",
        AnotherClientKnocked => "Another client tried to connect to it.",
        _ => null,
    };
}
