using System.Runtime.CompilerServices;
using EdgeAgent.Core.Pipeline;

namespace EdgeAgent.Core.Presence;

/// <summary>
/// Each antenna's tags in the order of their last reads, as linked lists of slots. The links lie apart from the tags,
/// where they stay in the processor's cache (the `presence` benchmark).
/// </summary>
internal sealed class ReadOrder
{
    private const int None = TagTable.None;

    private (int Older, int Newer)[] _links = [];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(int slot) => Cache.Prefetch(ref _links[slot]);

    /// <summary>Takes <see cref="TagTable.None"/> too.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void PrefetchNeighbours(int slot)
    {
        var (older, newer) = _links[Math.Max(0, slot)];
        Prefetch(Math.Max(0, older));
        Prefetch(Math.Max(0, newer));
    }

    public void MakeRoom(int slots)
    {
        if (slots > _links.Length)
        {
            Array.Resize(ref _links, Math.Max(slots, 2 * _links.Length));
        }
    }

    /// <summary>Makes a tag the newest of an antenna's list.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Link(int slot, Antenna antenna)
    {
        _links[slot] = (antenna.NewestTag, None);
        if (antenna.NewestTag == None)
        {
            antenna.OldestTag = slot;
        }
        else
        {
            _links[antenna.NewestTag].Newer = slot;
        }

        antenna.NewestTag = slot;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Unlink(int slot, Antenna antenna)
    {
        var (older, newer) = _links[slot];
        if (older == None)
        {
            antenna.OldestTag = newer;
        }
        else
        {
            _links[older].Newer = newer;
        }

        if (newer == None)
        {
            antenna.NewestTag = older;
        }
        else
        {
            _links[newer].Older = older;
        }
    }
}
