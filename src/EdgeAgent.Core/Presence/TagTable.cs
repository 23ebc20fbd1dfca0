using System.Runtime.CompilerServices;
using EdgeAgent.Core.Pipeline;

namespace EdgeAgent.Core.Presence;

/// <summary>
/// The tags present, in numbered slots that never move. A Dictionary would need an object a tag, and twice the room while it grows.
/// </summary>
internal sealed class TagTable
{
    public const int None = -1;

    private const int ChunkShift = 10;
    private const int ChunkSlots = 1 << ChunkShift;

    private readonly TagIndex _index = new();
    private readonly Stack<int> _freeSlots = new();
    private TagState[][] _chunks = [];

    // For EPCs that do not fit their slot. A slot keeps its array for the next such tag.
    private byte[]?[]?[] _longEpcs = [];
    private int _count;

    /// <summary>For any thread.</summary>
    public int Count => Volatile.Read(ref _count);

    public ReadOrder Order { get; } = new();

    public int Slots => _chunks.Length << ChunkShift;

    public ref TagState this[int slot] => ref _chunks[slot >> ChunkShift][slot & (ChunkSlots - 1)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Holds(TagHandle handle) => handle.Generation != 0 && this[handle.Slot].Generation == handle.Generation;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TagHandle HandleOf(int slot) => new(slot, this[slot].Generation);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TagKey KeyAt(int slot)
    {
        ref var tag = ref this[slot];
        return new TagKey(tag.EpcLength <= TagState.InlineEpcBytes ? tag.Epc[..tag.EpcLength] : EpcSpace(slot, tag.EpcLength), tag.Iso);
    }

    public int Find(TagKey key, int hash)
    {
        for (var position = hash; ;)
        {
            var slot = _index.Next(hash, ref position);
            if (slot == None || KeyAt(slot).Matches(key))
            {
                return slot;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Holds(int slot, TagKey key) => slot != None && this[slot].Stage != TagStage.Free && KeyAt(slot).Matches(key);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void PrefetchIndex(int hash) => _index.Prefetch(hash);

    /// <summary>The first slot with this hash, or <see cref="None"/>. It starts loading that tag, and does not wait for it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Guess(int hash)
    {
        var position = hash;
        var slot = _index.Next(hash, ref position);
        if (slot != None)
        {
            Cache.Prefetch(ref this[slot]);
            Order.Prefetch(slot);
        }

        return slot;
    }

    public int Add(TagKey key, int hash)
    {
        if (_freeSlots.Count == 0)
        {
            Grow();
            FreeUnused(from: Slots - ChunkSlots);
        }

        var slot = _freeSlots.Pop();
        Put(slot, key, hash);
        return slot;
    }

    /// <summary>Puts a saved tag back into its slot. End with <see cref="EndRestoring"/> before any other change.</summary>
    public void Restore(int slot, TagKey key, int hash)
    {
        while (slot >= Slots)
        {
            Grow();
        }

        Put(slot, key, hash);
    }

    public void EndRestoring() => FreeUnused(from: 0);

    public void Remove(int slot)
    {
        ref var tag = ref this[slot];
        _index.Remove(KeyAt(slot).Hash(), slot);
        tag = new TagState { Generation = tag.Generation + 1 };
        _freeSlots.Push(slot);
        Volatile.Write(ref _count, _count - 1);
    }

    private Span<byte> EpcSpace(int slot, int length)
    {
        if (length <= TagState.InlineEpcBytes)
        {
            return this[slot].Epc[..length];
        }

        ref var bytes = ref (_longEpcs[slot >> ChunkShift] ??= new byte[ChunkSlots][])[slot & (ChunkSlots - 1)];
        bytes = bytes?.Length >= length ? bytes : new byte[length];
        return bytes.AsSpan(0, length);
    }

    private void Put(int slot, TagKey key, int hash)
    {
        ref var tag = ref this[slot];
        key.Epc.CopyTo(EpcSpace(slot, key.Epc.Length));
        (tag.EpcLength, tag.Iso, tag.Stage) = ((byte)key.Epc.Length, key.Iso, TagStage.Arriving);
        tag.Generation++;
        _index.Add(hash, slot);
        Volatile.Write(ref _count, _count + 1);
    }

    // Pinned, so that the collector does not hold them twice while it moves them.
    private void Grow()
    {
        _chunks = [.. _chunks, GC.AllocateArray<TagState>(ChunkSlots, pinned: true)];
        _longEpcs = [.. _longEpcs, null];
        Order.MakeRoom(Slots);
    }

    private void FreeUnused(int from)
    {
        for (var slot = Slots - 1; slot >= from; slot--)
        {
            if (this[slot].Stage == TagStage.Free)
            {
                _freeSlots.Push(slot);
            }
        }
    }
}
