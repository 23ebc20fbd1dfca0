using System.Runtime.CompilerServices;
using EdgeAgent.Core.Pipeline;
using EdgeAgent.Core.Queues;

namespace EdgeAgent.Core.Presence;

/// <summary>
/// Looks up the tags of a group of queued reads before they are taken. Each step is done for the whole group,
/// so the waits for memory overlap (the `presence` benchmark).
/// </summary>
internal sealed class Lookahead(TagTable tags)
{
    private const int TagsInCache = 4096;

    // Hashes at first, and then slots.
    private readonly int[] _group = new int[128];
    private int _count;
    private int _taken;

    /// <summary>
    /// The slot that probably holds the tag of the record at <paramref name="position"/>, or <see cref="TagTable.None"/>.
    /// Call it once for each record up to <paramref name="end"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int NextGuess(RecordRing queue, long position, long end)
    {
        if (_taken == _count)
        {
            if (tags.Count <= TagsInCache)
            {
                return TagTable.None;
            }

            LookUpGroup(queue, position, end);
        }

        return _group[_taken++];
    }

    private void LookUpGroup(RecordRing queue, long position, long end)
    {
        var count = 0;
        for (; count < _group.Length && position < end; count++)
        {
            _group[count] = queue.Read(ref position) is [(byte)RecordKind.Read, ..] record ? new ReadRecord(record).Key.Hash() : 0;
            tags.PrefetchIndex(_group[count]);
        }

        foreach (ref var each in _group.AsSpan(0, count))
        {
            each = tags.Guess(each);
        }

        foreach (var slot in _group.AsSpan(0, count))
        {
            tags.Order.PrefetchNeighbours(slot);
        }

        (_count, _taken) = (count, 0);
    }
}
