using System.Buffers.Binary;
using EdgeAgent.Jobs;

namespace EdgeAgent.EndToEnd.Tests;

public class OldWorkbookTests
{
    private const string Gtin = "00037000302414";
    private const string Job = $"GTIN|Qty\n{Gtin}|=1";

    [Theory]
    [InlineData(1)]
    [InlineData(100)]
    public void Read_InMiniSectorsOrWholeOnes_FindsTheVisibleJob(int rows)
    {
        var job = Read(OldWorkbook.Of(
            $"~{Job}", $"GTIN|Qty|Serial\n{Gtin}||0=42" + string.Concat(Enumerable.Repeat("\n=37000302414|=3", rows))));

        Assert.Empty(job.Problems);
        Assert.Equal(
            [new JobRow(2, $"(01){Gtin}(21)000042", 1), .. Enumerable.Range(3, rows).Select(row => new JobRow(row, Gtin, 3))], job.Rows);
    }

    [Theory]
    [InlineData($"{Gtin}|=1|#N/A", "the serial '#N/A' is a spreadsheet's error")]
    [InlineData($"{Gtin}|=1|f#N/A", "the serial '#N/A' is a spreadsheet's error")]
    [InlineData("f#N/A", "the GTIN '#N/A' is a spreadsheet's error")]
    [InlineData($"{Gtin}||d=46000", "is a date")]
    [InlineData($"~{Gtin}|=1", "hidden")]
    public void Read_ADoubtfulRow_NamesIt(string row, string expected)
    {
        var job = Read(OldWorkbook.Of("Notes|#N/A", $"GTIN|Qty|Serial\n{row}\n{Gtin}|=5"));

        Assert.Equal([new JobRow(3, Gtin, 5)], job.Rows);
        Assert.Contains(job.Problems, problem => problem.Row == 2 && problem.Message.Contains(expected, StringComparison.Ordinal));
    }

    [Fact]
    public void Read_Encrypted_SaysSo()
    {
        byte[][] files =
        [
            OldWorkbook.Holding([.. OldWorkbook.Records(Job), .. OldWorkbook.Record(0x002F, 0)]),
            OldWorkbook.Holding(new byte[8], "EncryptionInfo"),
        ];

        Assert.All(files, file => Assert.Contains("has a password", Assert.Single(Read(file).Problems).Message, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("sectors of 256 MiB", 30, 0x0006_001C)]
    [InlineData("lists of table sectors that go round", 68, 0, 72, 2000, 44, 200_000, 1020, 0)]
    [InlineData("a directory that goes round", 512 + 4, 1)]
    [InlineData("a stream of 2 GB", 1024 + 128 + 120, 2_000_000_000)]
    public void Read_ADamagedContainer_IsRefusedInLittleMemory(string damage, params int[] offsetsAndValues)
    {
        var file = OldWorkbook.Of(Job);
        foreach (var change in offsetsAndValues.Chunk(2))
        {
            BinaryPrimitives.WriteInt32LittleEndian(file.AsSpan(change[0]), change[1]);
        }

        var before = GC.GetAllocatedBytesForCurrentThread();
        var job = Read(file);
        var allocatedBytes = GC.GetAllocatedBytesForCurrentThread() - before;

        Assert.True(allocatedBytes < 8 << 20, $"With {damage}, it allocated {allocatedBytes} bytes.");
        Assert.Contains("damaged workbook", Assert.Single(job.Problems).Message, StringComparison.Ordinal);
    }

    private static JobFile Read(byte[] bytes) => JobFile.Read(new MemoryStream(bytes));
}
