using EdgeAgent.Core.Payloads;
using EdgeAgent.Core.Storage;

namespace EdgeAgent.Core.Outbox;

/// <summary>Items that were recorded and will not be delivered.</summary>
internal sealed record Gap(OutboxTopic Topic, string Reason, string? Detail, long FirstSeq, long LastSeq)
{
    public long Count => LastSeq - FirstSeq + 1;

    public byte[] ToEvent(DateTimeOffset time) => GapEvent.Create(time, Reason, json =>
    {
        json.WriteString("topic"u8, Topic.Name);
        json.WriteIfPresent("reader"u8, Topic.Spec.Reader);
        json.WriteString("stream"u8, Topic.Stream);
        json.WriteNumber("firstSeq"u8, FirstSeq);
        json.WriteNumber("lastSeq"u8, LastSeq);
        json.WriteNumber("count"u8, Count);
        json.WriteIfPresent("detail"u8, Detail);
    });
}

/// <summary>
/// Losses not yet announced. Neighbouring ones merge, so a week at the cap ends in one event a topic and not in millions.
/// </summary>
internal sealed class GapTable(Database database, TopicTable topics)
{
    private bool _mayHaveRows = true;

    /// <summary>Not after <see cref="Clear"/> in the same transaction, which may yet be rolled back.</summary>
    public bool IsEmpty => !(_mayHaveRows = _mayHaveRows && database.Number("SELECT count(*) FROM gaps") > 0);

    public void Add(Gap gap)
    {
        _mayHaveRows = true;
        var extended = database.Execute(
            "UPDATE gaps SET last_seq = $1 WHERE topic = $2 AND reason = $3 AND detail IS $4 AND last_seq = $5",
            gap.LastSeq, gap.Topic.Id, gap.Reason, gap.Detail, gap.FirstSeq - 1);
        if (extended == 0)
        {
            database.Execute(
                "INSERT INTO gaps (topic, reason, detail, first_seq, last_seq) VALUES ($1, $2, $3, $4, $5)",
                gap.Topic.Id, gap.Reason, gap.Detail, gap.FirstSeq, gap.LastSeq);
        }
    }

    public List<Gap> ReadAll()
    {
        var gaps = new List<Gap>();
        using var rows = database.Query("SELECT topic, reason, detail, first_seq, last_seq FROM gaps ORDER BY id");
        while (rows.Read())
        {
            if (rows[0] is not long topicId || topics.Find(topicId) is not { } topic
                || rows[1] is not string reason || rows[3] is not long firstSeq || rows[4] is not long lastSeq)
            {
                throw new InvalidDataException("its list of gaps is unreadable");
            }

            gaps.Add(new Gap(topic, reason, rows[2] as string, firstSeq, lastSeq));
        }

        return gaps;
    }

    public void Clear() => database.Execute("DELETE FROM gaps");
}
