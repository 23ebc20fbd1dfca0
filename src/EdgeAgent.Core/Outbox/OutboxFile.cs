using System.Globalization;
using EdgeAgent.Core.Storage;
using Microsoft.Data.Sqlite;

namespace EdgeAgent.Core.Outbox;

/// <summary>The outbox's file: its format, and creating, opening and setting aside.</summary>
internal sealed class OutboxFile(string directory)
{
    public const int FormatVersion = 1;
    public const int PageBytes = 4096;

    // "EAOB"
    private const int ApplicationId = 0x45414F42;

    private const string BatchColumns =
        "id INTEGER PRIMARY KEY, topic INTEGER NOT NULL, first_seq INTEGER NOT NULL, count INTEGER NOT NULL, "
        + "recorded_ms INTEGER NOT NULL, unpacked_bytes INTEGER NOT NULL, checksum INTEGER NOT NULL, items BLOB NOT NULL";

    private static readonly string Schema = $"""
        PRAGMA page_size = {PageBytes};
        PRAGMA auto_vacuum = INCREMENTAL;
        BEGIN;
        PRAGMA application_id = {ApplicationId};
        PRAGMA user_version = {FormatVersion};
        CREATE TABLE outbox (stream TEXT NOT NULL) STRICT;
        CREATE TABLE topics (
            id INTEGER PRIMARY KEY, name TEXT NOT NULL, format TEXT NOT NULL, agent TEXT NOT NULL, reader TEXT, stream TEXT NOT NULL,
            last_seq INTEGER NOT NULL DEFAULT 0, waiting INTEGER NOT NULL DEFAULT 0) STRICT;
        CREATE INDEX topics_by_name ON topics (name);
        CREATE TABLE events ({BatchColumns}) STRICT;
        CREATE TABLE reads ({BatchColumns}) STRICT;
        CREATE TABLE gaps (
            id INTEGER PRIMARY KEY, topic INTEGER NOT NULL, reason TEXT NOT NULL, detail TEXT,
            first_seq INTEGER NOT NULL, last_seq INTEGER NOT NULL) STRICT;
        CREATE TABLE refused (id INTEGER PRIMARY KEY, topic TEXT NOT NULL, reason TEXT NOT NULL, payload TEXT NOT NULL) STRICT;
        INSERT INTO outbox VALUES (lower(hex(randomblob(16))));
        COMMIT;
        PRAGMA journal_mode = WAL;
        """;

    public string Path { get; } = System.IO.Path.Combine(directory, "outbox.db");

    /// <exception cref="InvalidDataException">The file is not an outbox.</exception>
    /// <exception cref="AgentException">A newer version wrote it.</exception>
    public Database Open()
    {
        if (!File.Exists(Path))
        {
            Create();
        }

        CheckFormat();
        var database = new Database(Path, SqliteOpenMode.ReadWrite);
        try
        {
            // FULL, because a seq that reached the broker must not be given out again after a power cut.
            database.Execute("""
                PRAGMA synchronous = FULL; PRAGMA secure_delete = OFF; PRAGMA cell_size_check = ON; PRAGMA temp_store = MEMORY;
                PRAGMA wal_autocheckpoint = 256; PRAGMA journal_size_limit = 2097152;
                """);
            return database;
        }
        catch
        {
            database.Dispose();
            throw;
        }
    }

    /// <summary>
    /// Checks the format of an existing file and returns its stream, changing nothing. It throws as <see cref="Open"/> does.
    /// </summary>
    public string PeekStream()
    {
        CheckFormat();
        using var database = new Database(Path, SqliteOpenMode.ReadOnly);
        using var rows = database.Query("SELECT stream FROM outbox");
        return rows.Read() && rows[0] is string stream ? stream : throw new InvalidDataException("it names no stream");
    }

    /// <summary>Renames the file and its log out of the way, and returns the new path. Close the database first.</summary>
    public string SetAside(DateTimeOffset now)
    {
        var stem =
            System.IO.Path.Combine(directory, "outbox-damaged-" + now.ToString("yyyyMMdd'T'HHmmss'Z'", CultureInfo.InvariantCulture));
        var target = stem + ".db";
        for (var number = 2; File.Exists(target) || File.Exists(target + "-wal"); number++)
        {
            target = $"{stem}-{number}.db";
        }

        foreach (var suffix in ((string[])["-wal", "-shm", ""]).Where(suffix => File.Exists(Path + suffix)))
        {
            File.Move(Path + suffix, target + suffix);
        }

        return target;
    }

    // Built under another name, so that a file under the real one is never half made: if it is empty, it was damaged.
    private void Create()
    {
        if (new FileInfo(Path + "-wal") is { Exists: true, Length: > 0 })
        {
            throw new InvalidDataException("its write-ahead log is there, but the database is not");
        }

        var draft = Path + ".new";
        File.Delete(draft);
        File.Delete(draft + "-journal");
        using (var database = new Database(draft, SqliteOpenMode.ReadWriteCreate))
        {
            database.Execute(Schema);
        }

        File.Move(draft, Path);
    }

    // Read-only, since closing a writable connection would fold the log into a file that we must leave untouched.
    private void CheckFormat()
    {
        using var database = new Database(Path, SqliteOpenMode.ReadOnly);
        if (database.Number("PRAGMA application_id") != ApplicationId)
        {
            throw new InvalidDataException("it is empty, or not an outbox");
        }

        if (database.Number("PRAGMA user_version") is > FormatVersion and var version)
        {
            throw new AgentException(
                $"{Path} has format version {version}, from a newer EdgeAgent; this one knows up to {FormatVersion}. "
                + "The file is untouched. Run the newer version, or set another EdgeAgent:DataDirectory.");
        }
    }
}
