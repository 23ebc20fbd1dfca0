using EdgeAgent.Core.Filters;
using EdgeAgent.Core.Portals;
using EdgeAgent.Core.Presence;

namespace EdgeAgent.Core.Pipeline;

/// <summary>Sightings at one antenna since the start. Port 0 stands for reads that name no antenna.</summary>
/// <param name="Reader">The reader's name.</param>
/// <param name="Antenna">The port.</param>
/// <param name="Reads">All of them, before filters and folding.</param>
/// <param name="Filtered">Those that a filter or the reader's Select turned away.</param>
/// <param name="Undecodable">Those that were admitted and have the scheme raw.</param>
internal sealed record AntennaCounts(string Reader, int Antenna, long Reads, long Filtered, long Undecodable);

/// <summary>One port of one reader: where its reads go, and whether it can hear.</summary>
internal sealed class Antenna(ushort id, Source source, int port, Zone zone)
{
    public const int MaxPort = 255;

    private long _reads;
    private long _filtered;
    private long _undecodable;

    public ushort Id => id;

    public Source Source => source;

    /// <summary>Its reader's.</summary>
    public ReaderWatch Watch { get; } = source.Watch;

    public int Port => port;

    public ReadGate Gate { get; set; } = ReadGate.Open;

    public Zone Zone { get; set; } = zone;

    public (Portal Portal, Side Side)[] Portals { get; set; } = [];

    /// <summary>False while it is unplugged or its reader is down or stopped.</summary>
    public bool IsListening { get; private set; }

    /// <summary>When <see cref="IsListening"/> last changed, by <see cref="ReaderWatch.ListenedMs"/>.</summary>
    public long SinceMs { get; private set; }

    /// <summary>The settings no longer use it, so it will never hear its tags again.</summary>
    public bool IsRetired { get; set; }

    /// <summary>The slot of the tag that has been unheard longest, of those that it hears best.</summary>
    public int OldestTag { get; set; } = TagTable.None;

    public int NewestTag { get; set; } = TagTable.None;

    /// <summary>For any thread.</summary>
    public AntennaCounts Counts =>
        new(source.Name, port, Volatile.Read(ref _reads), Volatile.Read(ref _filtered), Volatile.Read(ref _undecodable));

    public void CountReads(long count) => Volatile.Write(ref _reads, _reads + count);

    public void CountFiltered(long count) => Volatile.Write(ref _filtered, _filtered + count);

    public void CountUndecodable(long count) => Volatile.Write(ref _undecodable, _undecodable + count);

    public void SetListening(bool listening, bool afresh = false)
    {
        if (listening != IsListening || afresh)
        {
            (IsListening, SinceMs) = (listening, Watch.ListenedMs);
        }
    }
}
