using Microsoft.Data.Sqlite;
using static SQLitePCL.raw;

namespace EdgeAgent.Core.Storage;

/// <summary>Sorts what goes wrong with a store by what can be done about it.</summary>
internal static class StorageFault
{
    private const int IoErrorSharedMemorySize = SQLITE_IOERR | (19 << 8);

    public static bool IsAny(Exception error) =>
        error is SqliteException or IOException or UnauthorizedAccessException or InvalidDataException;

    // Our statements are fixed, so a plain SQL error or a broken constraint means that the file is not as we left it.
    public static bool IsDamage(Exception error) =>
        error is InvalidDataException
            or SqliteException { SqliteErrorCode: SQLITE_CORRUPT or SQLITE_NOTADB or SQLITE_ERROR or SQLITE_CONSTRAINT };

    // A quota shows as a failed write.
    public static bool IsFullDisk(Exception error) =>
        error is SqliteException { SqliteErrorCode: SQLITE_FULL }
            or SqliteException { SqliteExtendedErrorCode: SQLITE_IOERR_WRITE or IoErrorSharedMemorySize };
}
