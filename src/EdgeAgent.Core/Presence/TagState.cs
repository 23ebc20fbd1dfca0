using System.Runtime.CompilerServices;

namespace EdgeAgent.Core.Presence;

/// <summary>Names a slot of the <see cref="TagTable"/> for as long as the same tag holds it. The default names none.</summary>
internal readonly record struct TagHandle(int Slot, int Generation);

internal enum TagStage : byte
{
    Free,

    /// <summary>Heard, and its zone not yet chosen.</summary>
    Arriving,
    Present,
}

/// <summary>All that is known of one tag. It holds no reference, so the collector never has to look through a million of them.</summary>
internal struct TagState
{
    public const int InlineEpcBytes = 16;
    public const int TrackCount = 4;

    /// <summary>
    /// The first is that of its anchor: the antenna in its zone that hears it best, and whose silence would make it depart.
    /// </summary>
    public TagTracks Tracks;

    /// <summary>Its last read anywhere, by the listening time of its anchor's reader.</summary>
    public long HeardAtMs;
    public DateTime LastSeenUtc;

    /// <summary>Sightings since <see cref="EnteredUtc"/>.</summary>
    public long Reads;
    public int Generation;
    public ushort Zone;
    public TagStage Stage;
    public byte EpcLength;
    public DateTime EnteredUtc;
    public InlineEpc Epc;
    public ushort Iso;

    /// <summary>It entered its zone from another, and may still be on its way.</summary>
    public bool HasMoved;
}

[InlineArray(TagState.TrackCount)]
internal struct TagTracks
{
    private SignalTrack _first;
}

[InlineArray(TagState.InlineEpcBytes)]
internal struct InlineEpc
{
    private byte _first;
}
