using System.IO.Compression;
using System.Text.Json;
using EdgeAgent.Campaign.Checks;
using K4os.Compression.LZ4;
using Microsoft.Data.Sqlite;

namespace EdgeAgent.Campaign.Rig;

/// <summary>Reads an outbox without the agent's code, and from a copy, so that the next agent finds it as the last one left it.</summary>
internal static class OutboxCopy
{
    private const byte Lz4Marker = 0x11;

    public static Committed Read(string dataDirectory)
    {
        using var copy = new TempDirectory();
        var committed = new Committed([], []);
        foreach (var name in ((string[])["outbox.db", "outbox.db-wal"]).Where(name => File.Exists(Path.Combine(dataDirectory, name))))
        {
            File.Copy(Path.Combine(dataDirectory, name), copy.PathOf(name));
        }

        if (!File.Exists(copy.PathOf("outbox.db")))
        {
            return committed;
        }

        using var database = new SqliteConnection($"Data Source={copy.PathOf("outbox.db")};Pooling=false");
        database.Open();
        using var query = database.CreateCommand();
        query.CommandText = """
            PRAGMA synchronous = OFF;
            SELECT name, max(last_seq) FROM topics GROUP BY name;
            SELECT name, stream, first_seq, unpacked_bytes, items FROM (SELECT * FROM events UNION ALL SELECT * FROM reads) AS batch
            JOIN topics ON topics.id = batch.topic ORDER BY batch.id
            """;
        using var rows = query.ExecuteReader();
        while (rows.Read())
        {
            committed.LastSeqs[rows.GetString(0)] = rows.GetInt64(1);
        }

        for (rows.NextResult(); rows.Read();)
        {
            var (topic, stream, seq) = (string.Intern(rows.GetString(0)), string.Intern(rows.GetString(1)), rows.GetInt64(2));
            using var lines = new StreamReader(Unpack((byte[])rows[4], rows.GetInt32(3)));
            while (lines.ReadLine() is { } line)
            {
                using var item = JsonDocument.Parse(line);
                committed.Stored.Add(Item.From(topic, stream, seq++, item.RootElement));
            }
        }

        return committed;
    }

    private static Stream Unpack(byte[] packed, int unpackedBytes)
    {
        if (packed.Length == unpackedBytes)
        {
            return new MemoryStream(packed);
        }

        if (packed is not [Lz4Marker, ..])
        {
            return new BrotliStream(new MemoryStream(packed), CompressionMode.Decompress);
        }

        var items = new byte[unpackedBytes];
        return new MemoryStream(items, 0, LZ4Codec.Decode(packed.AsSpan(1), items));
    }
}
