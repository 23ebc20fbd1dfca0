using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;

namespace EdgeAgent.Campaign.Checks;

/// <summary>A gap event. It names a range of a topic's seqs, or a reader and its last read that arrived, or neither.</summary>
internal sealed record Gap(string Reason)
{
    public string? Topic { get; init; }

    public long FirstSeq { get; init; }

    public long LastSeq { get; init; }

    public string? Reader { get; init; }

    public long? ReaderUnixMs { get; init; }
}

/// <summary>A read or an event, as a subscriber received it or the outbox stored it. The content is a hash of all but its seq.</summary>
internal sealed record Item(string Topic, string Stream, long Seq, long Content)
{
    public Read? Read { get; init; }

    public Gap? Gap { get; init; }

    /// <summary>By the agent's wall clock.</summary>
    public long UnixMs { get; init; }

    public static Item From(string topic, string stream, long seq, JsonElement json)
    {
        string? Text(string name) => json.TryGetProperty(name, out var value) ? value.GetString() : null;
        double Number(string name) => json.TryGetProperty(name, out var value) ? value.GetDouble() : 0;
        long? Time(string name) => json.TryGetProperty(name, out var value) ? value.GetDateTimeOffset().ToUnixTimeMilliseconds() : null;

        var content = string.Join(',', json.EnumerateObject().Where(property => !property.NameEquals("seq")));
        return new Item(topic, stream, seq, MemoryMarshal.Read<long>(SHA256.HashData(Encoding.UTF8.GetBytes(content))))
        {
            UnixMs = Time("time") ?? 0,
            Read = Text("type") is not null ? null
                : new Read(new(string.Intern(Text("hex") ?? ""), Time("readerTime") ?? 0), (int)Number("antenna"), (float)Number("rssi")),
            Gap = Text("type") is not "gap" ? null : new Gap(Text("reason")!)
            {
                Topic = Text("topic"),
                FirstSeq = (long)Number("firstSeq"),
                LastSeq = (long)Number("lastSeq"),
                Reader = Text("reader"),
                ReaderUnixMs = Time("readerTime"),
            },
        };
    }
}
