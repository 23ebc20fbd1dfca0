using EdgeAgent.Core.Storage;

namespace EdgeAgent.Core.Tests;

public sealed class DataDirectoryLockTests
{
    [Fact]
    public void Acquire_WhereAnEarlierLockCannotBeOpened_AdvisesKeepingTheDirectory()
    {
        using var directory = new TempDirectory();

        // Opening a directory as a file is denied to everyone, root included.
        Directory.CreateDirectory(directory.PathOf(DataDirectoryLock.FileName));

        var error = Assert.Throws<AgentException>(() => DataDirectoryLock.Acquire(directory.Path));

        Assert.Contains("give the directory and its files to", error.Message, StringComparison.Ordinal);
    }
}
