using System.Buffers;
using BenchmarkDotNet.Attributes;
using EdgeAgent.Llrp;
using EdgeAgent.Llrp.Wire;

namespace EdgeAgent.Benchmarks;

/// <summary>
/// The time for one tag of a report of 100, each with an EPC-96, antenna, RSSI, time and PC: the shape of report-100-tags.bin.
/// </summary>
[MemoryDiagnoser]
public class TagReportBenchmarks
{
    private const int TagCount = 100;

    private readonly ArrayBufferWriter<byte> _output = new();
    private readonly RoAccessReport _report = new() { MessageId = 1, Tags = [.. Enumerable.Range(0, TagCount).Select(Tag)] };
    private readonly byte[] _frame;

    public TagReportBenchmarks() => _frame = _report.ToBytes();

    public static long Sum(TagReportReader reader)
    {
        long sum = 0;
        while (reader.TryRead(out var tag))
        {
            sum += tag.Epc[^1] + tag.Antenna!.Value + tag.Pc!.Value + (long)tag.RssiDbm!.Value + tag.ReaderTime!.Value.UtcTicks;
        }

        return sum;
    }

    [Benchmark(OperationsPerInvoke = TagCount, Baseline = true)]
    public long ReadEveryValue() => Sum(new TagReportReader(_frame));

    [Benchmark(OperationsPerInvoke = TagCount)]
    public LlrpMessage ParseToObjects() => LlrpMessage.Parse(_frame);

    [Benchmark(OperationsPerInvoke = TagCount)]
    public int Write()
    {
        _output.ResetWrittenCount();
        _report.WriteTo(_output);
        return _output.WrittenCount;
    }

    private static TagReportData Tag(int serial) => new()
    {
        Epc = BitString.FromHex($"3074257BF7194E40{serial:X8}"),
        AntennaId = (ushort)(1 + (serial % 4)),
        PeakRssiDbm = (sbyte)(-40 - (serial % 30)),
        FirstSeenUtcMicroseconds = 1_700_000_000_000_000 + (1_000 * (ulong)serial),
        Pc = 0x3000,
    };
}
