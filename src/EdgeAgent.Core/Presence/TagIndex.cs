using System.Runtime.CompilerServices;

namespace EdgeAgent.Core.Presence;

/// <summary>
/// From a hash to the slots that have it, by linear probing. The hashes lie here and not with the tags,
/// so a search touches no tag but the one that it finds.
/// </summary>
internal sealed class TagIndex
{
    private Entry[] _entries = new Entry[2048];
    private int _count;

    private int Mask => _entries.Length - 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(int hash) => Cache.Prefetch(ref _entries[hash & Mask]);

    /// <summary>The next slot with this hash, or <see cref="TagTable.None"/>. <paramref name="position"/> starts as the hash.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Next(int hash, ref int position)
    {
        while (true)
        {
            var entry = _entries[position++ & Mask];
            if (entry.Hash == hash || entry.IsEmpty)
            {
                return entry.Slot;
            }
        }
    }

    public void Add(int hash, int slot)
    {
        if (++_count > _entries.Length / 2)
        {
            var old = _entries;
            _entries = new Entry[2 * old.Length];
            foreach (var entry in old)
            {
                if (!entry.IsEmpty)
                {
                    Put(entry);
                }
            }
        }

        Put(new Entry(hash, slot + 1));
    }

    public void Remove(int hash, int slot)
    {
        var hole = hash & Mask;
        while (_entries[hole].Slot != slot)
        {
            hole = (hole + 1) & Mask;
        }

        // A search stops at a hole, so each later entry that had to pass this place moves up into it.
        for (var next = (hole + 1) & Mask; !_entries[next].IsEmpty; next = (next + 1) & Mask)
        {
            if (((next - _entries[next].Hash) & Mask) >= ((next - hole) & Mask))
            {
                (_entries[hole], hole) = (_entries[next], next);
            }
        }

        _entries[hole] = default;
        _count--;
    }

    private void Put(Entry entry)
    {
        var position = entry.Hash & Mask;
        while (!_entries[position].IsEmpty)
        {
            position = (position + 1) & Mask;
        }

        _entries[position] = entry;
    }

    // Plus one, so that a new array is empty.
    private readonly record struct Entry(int Hash, int SlotPlusOne)
    {
        public int Slot => SlotPlusOne - 1;

        public bool IsEmpty => SlotPlusOne == 0;
    }
}
