using System.Runtime.InteropServices;
using EdgeAgent.Core.Storage;

namespace EdgeAgent.Core.Outbox;

/// <summary>The topics that were ever recorded for, and the last seq of each.</summary>
internal sealed class TopicTable
{
    private readonly Database _database;
    private readonly Dictionary<long, OutboxTopic> _byId = [];

    // The counters are written once a transaction, and not for each batch (the `many-readers` benchmark).
    private readonly Dictionary<(string Name, string Stream), long> _lastSeqs = [];
    private readonly Dictionary<OutboxTopic, (long LastSeq, long Waiting)> _unwritten = [];

    public TopicTable(Database database)
    {
        _database = database;
        using var rows = database.Query("SELECT id, name, agent, reader, stream, format FROM topics");
        while (rows.Read())
        {
            if (rows[1] is not string name || rows[2] is not string agent || rows[4] is not string stream
                || !Enum.TryParse<TopicFormat>(rows[5] as string, out var format))
            {
                throw new InvalidDataException("its list of topics is unreadable");
            }

            _byId[rows.GetInt64(0)] = new OutboxTopic(rows.GetInt64(0), new TopicSpec(name, format, agent, rows[3] as string), stream);
        }
    }

    public IEnumerable<OutboxTopic> All => _byId.Values;

    public int Count => _byId.Count;

    public OutboxTopic? Find(long id) => _byId.GetValueOrDefault(id);

    /// <summary>Finds or adds a topic. Not for use in a transaction that the store outlives if it is rolled back.</summary>
    public OutboxTopic Ensure(TopicSpec spec, string stream)
    {
        if (All.FirstOrDefault(topic => topic.Spec == spec && topic.Stream == stream) is { } known)
        {
            return known;
        }

        _database.Execute(
            "INSERT INTO topics (name, format, agent, reader, stream) VALUES ($1, $2, $3, $4, $5)",
            spec.Name, spec.Format.ToString(), spec.Agent, spec.Reader, stream);
        var id = _database.Number("SELECT last_insert_rowid()");
        return _byId[id] = new OutboxTopic(id, spec, stream);
    }

    /// <summary>
    /// Takes the next seqs of a topic and returns the first. It is in the batch's transaction, so no seq is skipped or used twice.
    /// </summary>
    public long TakeSeqs(OutboxTopic topic, int count)
    {
        // Over all rows of that name, so that the count goes on when a topic's format is changed.
        if (!_lastSeqs.TryGetValue((topic.Name, topic.Stream), out var lastSeq))
        {
            lastSeq = _database.Number("SELECT max(last_seq) FROM topics WHERE name = $1 AND stream = $2", topic.Name, topic.Stream);
        }

        Unwritten(topic).LastSeq = _lastSeqs[(topic.Name, topic.Stream)] = lastSeq + count;
        return lastSeq + 1;
    }

    public void CountWaiting(OutboxTopic topic, long change) => Unwritten(topic).Waiting += change;

    /// <summary>The last step of a transaction.</summary>
    public void WriteCounters()
    {
        const string update = "UPDATE topics SET last_seq = max(last_seq, ?1), waiting = waiting + ?2 WHERE id = ?3";
        foreach (var (topic, (lastSeq, waiting)) in _unwritten)
        {
            if (_database.Change(update, [lastSeq, waiting, topic.Id]) != 1)
            {
                throw new InvalidDataException($"the counter of {topic.Name} has gone");
            }
        }

        _unwritten.Clear();
    }

    /// <summary>After a transaction was rolled back.</summary>
    public void ForgetCounters()
    {
        _lastSeqs.Clear();
        _unwritten.Clear();
    }

    private ref (long LastSeq, long Waiting) Unwritten(OutboxTopic topic) =>
        ref CollectionsMarshal.GetValueRefOrAddDefault(_unwritten, topic, out _);
}
