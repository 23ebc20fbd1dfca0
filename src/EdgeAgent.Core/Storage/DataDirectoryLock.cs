namespace EdgeAgent.Core.Storage;

/// <summary>
/// Keeps a second agent off a data directory. The system drops the lock when the process ends, however it ends.
/// The file's length tells the next agent whether this one stopped cleanly; a length needs no room on a full disk.
/// </summary>
internal sealed class DataDirectoryLock : IDisposable
{
    public const string FileName = "agent.lock";

    private const int WouldBlockLinux = 11;
    private const int WouldBlockMac = 35;
    private const int SharingViolationWindows = unchecked((int)0x80070020);

    private readonly FileStream _file;

    private DataDirectoryLock(FileStream file) => (_file, FollowsUncleanStop) = (file, file.Length > 0);

    /// <summary>Whether the last agent here ended without committing all that it had received.</summary>
    public bool FollowsUncleanStop { get; }

    public static DataDirectoryLock Acquire(string directory)
    {
        try
        {
            Directory.CreateDirectory(directory);
            return new(new FileStream(Path.Combine(directory, FileName), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None));
        }
        catch (IOException error) when (IsTaken(error))
        {
            throw new AgentException(
                $"Another agent is using the data directory {directory}. Stop it, or give this one its own EdgeAgent:DataDirectory.",
                    error);
        }
        catch (UnauthorizedAccessException error) when (Path.Exists(Path.Combine(directory, FileName)))
        {
            // Another directory would leave the backlog behind.
            throw new AgentException(
                $"Cannot use the data directory {directory}: {error.Message} An agent has run there, probably as another user. "
                + $"Run as that user, or give the directory and its files to {Environment.UserName} (chown -R).",
                error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new AgentException(
                $"Cannot use the data directory {directory}: {error.Message} "
                + "Set EdgeAgent:DataDirectory to a directory that this user may write to.",
                error);
        }
    }

    /// <summary>Whether an agent runs on the directory now. It creates nothing.</summary>
    public static bool IsHeld(string directory)
    {
        try
        {
            File.OpenHandle(Path.Combine(directory, FileName), share: FileShare.ReadWrite).Dispose();
            return false;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return IsTaken(error);
        }
    }

    /// <summary>Call before the first read can arrive. It is synced, so that it outlasts a power cut.</summary>
    public void MarkRunning() => Mark(length: 1, syncs: true);

    /// <summary>Not synced: a stop must not wait for the disk again, and at worst a power cut gives a needless gap event.</summary>
    public void MarkStoppedCleanly() => Mark(length: 0, syncs: false);

    public void Dispose() => _file.Dispose();

    private static bool IsTaken(Exception error) => error.HResult is WouldBlockLinux or WouldBlockMac or SharingViolationWindows;

    private void Mark(long length, bool syncs)
    {
        try
        {
            _file.SetLength(length);
            _file.Flush(syncs);
        }
        catch (IOException)
        {
            // The outbox reports a disk that takes no writes, and the agent runs on in the hope that it recovers.
        }
    }
}
