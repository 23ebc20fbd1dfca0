using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace EdgeAgent.Core.Storage;

/// <summary>One SQLite connection for one thread, which keeps its statements prepared. Parameters are named $1, $2, … in order.</summary>
internal sealed class Database : IDisposable
{
    private readonly SqliteConnection _connection;
    private readonly Dictionary<string, SqliteCommand> _commands = [];
    private readonly Dictionary<string, sqlite3_stmt> _changes = new(ReferenceEqualityComparer.Instance);

    public Database(string path, SqliteOpenMode mode)
    {
        _connection = new SqliteConnection(
            new SqliteConnectionStringBuilder { DataSource = path, Mode = mode, Pooling = false, DefaultTimeout = 1 }.ToString());
        _connection.Open();
    }

    public int Execute(string sql, params ReadOnlySpan<object?> values) => Bind(sql, values).ExecuteNonQuery();

    /// <summary>
    /// One statement inside a transaction, without the garbage that <see cref="Execute"/> makes (the `many-readers` benchmark).
    /// <paramref name="sql"/> must be the same object each time. Its parameters are ?1, ?2, …, with a blob last.
    /// </summary>
    /// <returns>How many rows it changed.</returns>
    public int Change(string sql, ReadOnlySpan<long> numbers, ReadOnlySpan<byte> blob = default)
    {
        var handle = _connection.Handle;
        if (!_changes.TryGetValue(sql, out var statement))
        {
            SqliteException.ThrowExceptionForRC(raw.sqlite3_prepare_v2(handle, sql, out statement), handle);
            _changes[sql] = statement;
        }

        try
        {
            for (var i = 0; i < numbers.Length; i++)
            {
                SqliteException.ThrowExceptionForRC(raw.sqlite3_bind_int64(statement, i + 1, numbers[i]), handle);
            }

            if (!blob.IsEmpty)
            {
                SqliteException.ThrowExceptionForRC(raw.sqlite3_bind_blob(statement, numbers.Length + 1, blob), handle);
            }

            SqliteException.ThrowExceptionForRC(raw.sqlite3_step(statement), handle);
            return raw.sqlite3_changes(handle);
        }
        finally
        {
            _ = raw.sqlite3_reset(statement);
        }
    }

    /// <summary>The first value of the first row; 0 if there is none.</summary>
    public long Number(string sql, params ReadOnlySpan<object?> values) => Bind(sql, values).ExecuteScalar() as long? ?? 0;

    public SqliteDataReader Query(string sql, params ReadOnlySpan<object?> values) => Bind(sql, values).ExecuteReader();

    /// <summary>Runs the work in one transaction, and leaves nothing of it behind if it throws.</summary>
    public void Transact(Action work)
    {
        Execute("BEGIN IMMEDIATE");
        try
        {
            work();
            Execute("COMMIT");
        }
        finally
        {
            // After some errors, a full disk among them, SQLite has rolled back already.
            if (raw.sqlite3_get_autocommit(_connection.Handle) == 0)
            {
                Execute("ROLLBACK");
            }
        }
    }

    public void Dispose()
    {
        foreach (var prepared in _commands.Values.Concat<IDisposable>(_changes.Values))
        {
            prepared.Dispose();
        }

        _connection.Dispose();
    }

    private SqliteCommand Bind(string sql, ReadOnlySpan<object?> values)
    {
        if (!_commands.TryGetValue(sql, out var command))
        {
            _commands[sql] = command = new SqliteCommand(sql, _connection);
            for (var i = 1; i <= values.Length; i++)
            {
                command.Parameters.Add(new SqliteParameter($"${i}", null));
            }
        }

        for (var i = 0; i < values.Length; i++)
        {
            // The start of a reused buffer is bound without a copy of its own.
            (command.Parameters[i].Value, command.Parameters[i].Size) = values[i] is ArraySegment<byte> { Offset: 0 } start
                ? (start.Array, start.Count)
                : (values[i] ?? DBNull.Value, -1);
        }

        return command;
    }
}
