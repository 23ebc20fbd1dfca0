namespace EdgeAgent.Core.Storage;

/// <summary>A file that the user names for output. It replaces only one of its own kind, so a slip cannot destroy a ledger.</summary>
internal static class OutputFile
{
    /// <summary>Unbuffered, so that what was written survives a crash.</summary>
    /// <exception cref="IOException">Also if the file holds something that does not begin with <paramref name="signature"/>.</exception>
    public static FileStream Create(string path, ReadOnlySpan<byte> signature)
    {
        // A pipe or a terminal has no length, and must not be read.
        var file = new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.Read, bufferSize: 0);
        try
        {
            if (file.CanSeek && file.Length > 0)
            {
                file.SetLength(BeginsWith(path, signature)
                    ? 0
                    : throw new IOException("the file exists and holds something else. Choose another name, or delete it."));
            }

            return file;
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    private static bool BeginsWith(string path, ReadOnlySpan<byte> signature)
    {
        using var file = File.OpenHandle(path, share: FileShare.ReadWrite);
        Span<byte> start = stackalloc byte[signature.Length];
        return signature.SequenceEqual(start[..RandomAccess.Read(file, start, 0)]);
    }
}
