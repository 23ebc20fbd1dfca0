using System.Buffers.Text;
using System.Diagnostics;

namespace EdgeAgent.Benchmarks.Load;

/// <summary>Counts the reads that reach the subscriber, and checks every seq. Readers are named by their numbers.</summary>
internal sealed class Receipts(int readers)
{
    private const int KeptPayloads = 200;

    private readonly long[] _lastSeqs = new long[readers];
    private long _reads;

    public long Reads => Volatile.Read(ref _reads);

    public long Messages { get; private set; }

    public long FirstAt { get; private set; }

    public long LastAt { get; private set; }

    public double ReadsPerSecond => Reads / Stopwatch.GetElapsedTime(FirstAt, LastAt).TotalSeconds;

    /// <summary>Off for the baseline, which repeats its payloads.</summary>
    public bool ChecksOrder { get; init; } = true;

    /// <summary>Is told the reader, the seq and the time of arrival of each read.</summary>
    public Action<int, long, long>? Arrived { get; set; }

    /// <summary>Every fiftieth message, up to a limit.</summary>
    public List<(byte[] Payload, int Reads)> Samples { get; } = [];

    public void Take(ReadOnlySpan<byte> topic, ReadOnlySpan<byte> payload)
    {
        LastAt = Stopwatch.GetTimestamp();
        FirstAt = Messages++ == 0 ? LastAt : FirstAt;
        var reader = int.Parse(topic[(topic.LastIndexOf((byte)'r') + 1)..], null);
        var marker = "{\"seq\":"u8;
        var count = 0;
        for (var rest = payload; rest.IndexOf(marker) is >= 0 and var at; count++)
        {
            rest = rest[(at + marker.Length)..];
            if (!Utf8Parser.TryParse(rest, out long seq, out _) || (ChecksOrder && seq != ++_lastSeqs[reader]))
            {
                throw new InvalidOperationException($"Expected seq {_lastSeqs[reader]} of reader {reader} and received {seq}.");
            }

            Arrived?.Invoke(reader, seq, LastAt);
        }

        if (Messages % 50 == 0 && Samples.Count < KeptPayloads)
        {
            Samples.Add((payload.ToArray(), count));
        }

        Volatile.Write(ref _reads, _reads + count);
    }
}
