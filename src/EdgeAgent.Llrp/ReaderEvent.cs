namespace EdgeAgent.Llrp;

/// <summary>Something that a reader announces besides tags.</summary>
public abstract record ReaderEvent
{
    private protected ReaderEvent()
    {
    }

    /// <summary>By the same clock as <see cref="TagReport.ReaderTime"/>.</summary>
    public DateTimeOffset? ReaderTime { get; init; }
}

public sealed record AntennaChanged(int Antenna, bool Connected) : ReaderEvent;

public sealed record GpiChanged(int Port, bool High) : ReaderEvent;

/// <summary>What LLRP calls a reader exception: trouble that the reader describes in its own words.</summary>
public sealed record ReaderFault(string Message, int? Antenna) : ReaderEvent;

/// <summary>The reader's report buffer is filling up. Nothing is lost yet.</summary>
public sealed record BufferWarning(int PercentFull) : ReaderEvent;

/// <summary>The reader's report buffer overflowed, and an unknown number of reads is lost.</summary>
public sealed record BufferOverflow : ReaderEvent;

/// <summary>
/// A stop ran out of time while reports were still arriving, and an unknown number of reads is lost.
/// Its <see cref="ReaderEvent.ReaderTime"/> is that of the last read that was delivered.
/// </summary>
public sealed record ReportsAbandoned : ReaderEvent;

/// <summary>
/// The connection broke, and whatever was on its way is lost. Its <see cref="ReaderEvent.ReaderTime"/> is that of the last read
/// that arrived on it. It stands for the whole outage: attempts that fail before the reader reads again give no further one.
/// </summary>
public sealed record LinkLost(DateTimeOffset LastHeardAt) : ReaderEvent;

/// <summary>Someone else tried to connect to the reader. Our connection goes on.</summary>
public sealed record AnotherClientKnocked : ReaderEvent;
