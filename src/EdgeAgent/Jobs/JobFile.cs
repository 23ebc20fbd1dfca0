using EdgeAgent.Translation;

namespace EdgeAgent.Jobs;

/// <param name="Row">As a spreadsheet numbers it.</param>
/// <param name="Input">A GTIN of 14 digits, or a full identifier.</param>
/// <param name="Quantity">How many tags; 1 for a full identifier.</param>
internal sealed record JobRow(int Row, string Input, int Quantity);

/// <param name="Row">Null for a problem with the file as a whole.</param>
/// <param name="Message">The cause and the remedy. It may quote the file.</param>
internal sealed record JobProblem(int? Row, string Message);

/// <summary>A job of tags to write, from a CSV file or a workbook, with every problem in it. Rows that have one are left out.</summary>
internal sealed record JobFile(IReadOnlyList<JobRow> Rows, IReadOnlyList<JobProblem> Problems)
{
    private const int MaxMegabytes = 64;
    private const int MaxRows = 250_000;
    private const int MaxProblems = 1000;

    /// <param name="path">The file, or "-" for standard input.</param>
    /// <exception cref="UsageException">The file cannot be opened.</exception>
    public static JobFile Read(string path)
    {
        try
        {
            // Excel holds an open workbook for writing.
            using var stream =
                path == "-" ? Console.OpenStandardInput() : File.Open(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            return Read(stream);
        }
        catch (Exception error) when (UsageException.IsAboutFile(error))
        {
            throw UsageException.AboutFile("--file", path, error);
        }
    }

    public static JobFile Read(Stream stream)
    {
        List<JobRow> rows = [];
        List<JobProblem> problems = [];
        try
        {
            var bytes = ReadAll(stream);
            var table = WorkbookTable.IsWorkbook(bytes) ? WorkbookTable.Read(bytes) : TextTable.Read(bytes);
            foreach (var (index, row) in table.Rows.Index())
            {
                if (index == MaxRows)
                {
                    return new([], [new(null, $"the job has more than {MaxRows} rows; split it")]);
                }

                if (problems.Count >= MaxProblems)
                {
                    throw new InvalidDataException($"after {problems.Count} problems, the rows from {row.Number} on were not checked");
                }

                var reader = new JobRowReader(table.Columns, row);
                rows.AddRange(reader.Read() is { } good ? [good] : []);
                problems.AddRange(reader.Problems.Select(problem => new JobProblem(row.Number, problem)));
            }
        }
        catch (InvalidDataException error)
        {
            problems.Add(new(null, error.Message));
        }

        return new(rows, rows.Count + problems.Count > 0 ? problems : [new(null, "the job asks for no tags")]);
    }

    private static byte[] ReadAll(Stream stream)
    {
        using var all = new MemoryStream();
        var chunk = new byte[64 * 1024];
        while (stream.Read(chunk) is > 0 and var count)
        {
            all.Write(chunk, 0, count);
            if (all.Length > MaxMegabytes << 20)
            {
                throw new InvalidDataException($"the file is larger than {MaxMegabytes} MiB; split the job");
            }
        }

        return all.ToArray();
    }
}
