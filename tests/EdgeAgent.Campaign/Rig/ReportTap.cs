using EdgeAgent.Campaign.Checks;
using static System.Buffers.Binary.BinaryPrimitives;

namespace EdgeAgent.Campaign.Rig;

/// <summary>Notes each read that a reader sends on one connection. It reads LLRP by itself, and shares no code with the agent.</summary>
internal sealed class ReportTap(Connection connection)
{
    private const int FrameHeaderBytes = 10;
    private const int RoAccessReport = 61;
    private const int TagReportData = 240;
    private const int Antenna = 1;
    private const int FirstSeenUtc = 2;
    private const int LastSeenUtc = 4;
    private const int PeakRssi = 6;
    private const int Epc96 = 13;

    // The sizes of the values of LLRP's type-value parameters, by type.
    private static readonly int[] ValueBytes = [0, 2, 8, 8, 8, 8, 1, 2, 2, 4, 2, 2, 2, 12, 2, 2, 4, 2, 4, 2, 2];

    private byte[] _pending = [];

    public void AgentClosed() => connection.ClosedAt = Moment.Now;

    /// <summary>The bytes have been written to the agent's socket, or found it closed.</summary>
    public void Passed(byte[] bytes)
    {
        ReadOnlySpan<byte> rest = [.. _pending, .. bytes];
        while (rest.Length >= FrameHeaderBytes && ReadInt32BigEndian(rest[2..]) is var length && length <= rest.Length)
        {
            if ((ReadUInt16BigEndian(rest) & 0x3FF) == RoAccessReport)
            {
                NoteReads(rest[FrameHeaderBytes..length]);
            }

            rest = rest[length..];
        }

        _pending = rest.ToArray();
    }

    private static int LengthOf(ReadOnlySpan<byte> parameter) =>
        parameter[0] >= 0x80 ? 1 + ValueBytes[parameter[0] & 0x7F] : ReadUInt16BigEndian(parameter[2..]);

    private static Read ToRead(ReadOnlySpan<byte> fields)
    {
        var read = default(Read);
        for (; !fields.IsEmpty; fields = fields[LengthOf(fields)..])
        {
            var value = fields[1..LengthOf(fields)];
            read = (fields[0] - 0x80) switch
            {
                Epc96 => read with { Id = read.Id with { Hex = string.Intern(Convert.ToHexString(value)) } },
                FirstSeenUtc or LastSeenUtc => read with { Id = read.Id with { ReaderUnixMs = ReadInt64BigEndian(value) / 1000 } },
                Antenna => read with { Antenna = ReadUInt16BigEndian(value) },
                PeakRssi => read with { RssiDbm = (sbyte)value[0] },
                _ => read,
            };
        }

        return read;
    }

    private void NoteReads(ReadOnlySpan<byte> report)
    {
        for (; !report.IsEmpty; report = report[LengthOf(report)..])
        {
            if (ReadUInt16BigEndian(report) == TagReportData)
            {
                connection.Reads.Add(new SentRead(ToRead(report[4..LengthOf(report)]), Moment.Now));
            }
        }
    }
}
