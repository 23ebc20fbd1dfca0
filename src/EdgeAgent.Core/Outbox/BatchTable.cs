using EdgeAgent.Core.Storage;
using SQLitePCL;

namespace EdgeAgent.Core.Outbox;

/// <summary>
/// One lane's batches, oldest first. All topics share the table, so a commit touches few pages however many readers there are.
/// </summary>
internal sealed class BatchTable(Database database, TopicTable topics, Lane lane)
{
    private const string Columns = "id, topic, first_seq, count, unpacked_bytes, checksum, recorded_ms, items";

    private readonly Statements _sql = new(lane == Lane.Events ? "events" : "reads");
    private long? _newestId;

    /// <summary>No batch has a higher id.</summary>
    public long NewestId => _newestId ??= database.Number(_sql.NewestId);

    public long? OldestRecordedUnixMs => database.Number(_sql.Oldest) is not 0 and var recorded ? recorded : null;

    public void Insert(
        long id, OutboxTopic topic, long firstSeq, int count, long recordedUnixMs, int unpackedBytes, ArraySegment<byte> packed)
    {
        var checksum = (long)BatchPacking.Checksum(topic, firstSeq, count, unpackedBytes, packed);
        database.Change(_sql.Insert, [id, topic.Id, firstSeq, count, unpackedBytes, checksum, recordedUnixMs], packed);
        topics.CountWaiting(topic, count);
        _newestId = Math.Max(NewestId, id);
    }

    /// <summary>Does nothing if the batch has gone already.</summary>
    public void Delete(long id, OutboxTopic topic, int count)
    {
        if (database.Change(_sql.Delete, [id]) == 1)
        {
            topics.CountWaiting(topic, -count);
        }
    }

    /// <summary>The batches after an id, without those of the skipped topics.</summary>
    /// <exception cref="InvalidDataException">One is damaged.</exception>
    public IEnumerable<StoredBatch> After(long id, IReadOnlyCollection<OutboxTopic> skipped) =>
        id >= NewestId ? [] : Checked(_sql.After, id, $"[{string.Join(',', skipped.Select(topic => topic.Id))}]");

    /// <summary>The batches from an id on that unpack to less than a size.</summary>
    public IEnumerable<StoredBatch> Smaller(int unpackedBytes, long fromId) => Checked(_sql.Smaller, fromId, unpackedBytes);

    /// <summary>One topic's batches from an id on, without those that end before a seq.</summary>
    public IEnumerable<StoredBatch> OfTopic(OutboxTopic topic, long fromId, long fromSeq) =>
        Checked(_sql.OfTopic, fromId, topic.Id, fromSeq);

    /// <summary>Every batch after an id that is still sound, for as long as the table can be walked.</summary>
    public IEnumerable<StoredBatch> SoundAfter(long id) => Read(_sql.After, id, "[]").OfType<StoredBatch>();

    private IEnumerable<StoredBatch> Checked(string sql, params object[] values) =>
        Read(sql, values).Select(batch => batch ?? throw new InvalidDataException("a batch does not match its checksum"));

    private IEnumerable<StoredBatch?> Read(string sql, params object[] values)
    {
        using var rows = database.Query(sql, values);
        while (rows.Read())
        {
            yield return ToBatch(rows.Handle!);
        }
    }

    // Straight from SQLite, since the reader would box each value. One of the wrong type fails the checksum.
    private StoredBatch? ToBatch(sqlite3_stmt row)
    {
        long Number(int column) => raw.sqlite3_column_int64(row, column);
        var (firstSeq, count, unpackedBytes) = (Number(2), (int)Number(3), (int)Number(4));
        var packed = raw.sqlite3_column_blob(row, 7);
        return topics.Find(Number(1)) is { } topic && Number(5) == BatchPacking.Checksum(topic, firstSeq, count, unpackedBytes, packed)
            ? new StoredBatch(Number(0), topic, firstSeq, count, Number(6), unpackedBytes, packed.ToArray())
            : null;
    }

    private sealed class Statements(string table)
    {
        public string NewestId { get; } = $"SELECT max(id) FROM {table}";

        public string Insert { get; } = $"INSERT INTO {table} ({Columns}) VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8)";

        public string Oldest { get; } = $"SELECT recorded_ms FROM {table} ORDER BY id LIMIT 1";

        public string Delete { get; } = $"DELETE FROM {table} WHERE id = ?1";

        public string After { get; } =
            $"SELECT {Columns} FROM {table} WHERE id > $1 AND topic NOT IN (SELECT value FROM json_each($2)) ORDER BY id";

        public string Smaller { get; } = $"SELECT {Columns} FROM {table} WHERE id >= $1 AND unpacked_bytes < $2 ORDER BY id";

        public string OfTopic { get; } =
            $"SELECT {Columns} FROM {table} WHERE id >= $1 AND topic = $2 AND first_seq + count > $3 ORDER BY id";
    }
}
