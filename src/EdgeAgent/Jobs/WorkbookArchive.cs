using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;

namespace EdgeAgent.Jobs;

/// <summary>Unlike the exceptions that a damaged workbook causes in the library, its message is for the user.</summary>
internal sealed class WorkbookTooLargeException(string cause) : Exception($"{cause}; copy the job to a new workbook, or save it as CSV");

/// <summary>The zip archive that an xlsx file is.</summary>
internal static partial class WorkbookArchive
{
    private const int MaxUnpackedMiB = 128;
    private const int ChunkLength = 32 * 1024;

    /// <summary>ExcelDataReader gives a cell such as #N/A as empty, and an empty serial would be allocated in its place.</summary>
    public static MemoryStream WithErrorsAsText(byte[] bytes)
    {
        var copy = new MemoryStream();
        using (var source = new ZipArchive(new MemoryStream(bytes)))
        using (var target = new ZipArchive(copy, ZipArchiveMode.Create, leaveOpen: true))
        {
            // An entry is inflated no further than the length that it states, but a stored one is read whole.
            if (source.Entries.Sum(entry => Math.Max(entry.Length, entry.CompressedLength)) > MaxUnpackedMiB << 20)
            {
                throw new WorkbookTooLargeException($"the workbook unpacks to more than {MaxUnpackedMiB} MiB");
            }

            var chunk = new char[ChunkLength];
            foreach (var entry in source.Entries)
            {
                // Latin-1 carries any bytes through unchanged.
                using var reader = new StreamReader(entry.Open(), Encoding.Latin1, detectEncodingFromByteOrderMarks: false);
                using var writer = new StreamWriter(target.CreateEntry(entry.FullName, CompressionLevel.Fastest).Open(), Encoding.Latin1);
                Rewrite(reader, writer, chunk);
            }
        }

        copy.Position = 0;
        return copy;
    }

    private static void Rewrite(StreamReader reader, StreamWriter writer, char[] chunk)
    {
        for (var held = 0; reader.ReadBlock(chunk.AsSpan(held)) + held is > 0 and var length;)
        {
            // The last tag may be cut short, so it waits for the next chunk.
            var end = length == chunk.Length && chunk.AsSpan().LastIndexOf('<') is > 0 and var lastTag ? lastTag : length;
            writer.Write(ErrorType().Replace(new string(chunk, 0, end), "$1 t=\"str\""));
            chunk.AsSpan(end..length).CopyTo(chunk);
            held = length - end;
        }
    }

    [GeneratedRegex("""(<(?:\w+:)?c\b[^<>]*)\st=["']e["']""")]
    private static partial Regex ErrorType();
}
