namespace EdgeAgent.Core.Presence.Saving;

/// <summary>
/// Which blocks of slots differ from the file. Only marks pile up while the disk is slow, never data. A change of who is where
/// is saved at once; times and counts, which change with every read, only now and then.
/// </summary>
internal sealed class UnsavedBlocks
{
    private readonly Marks _changes = new();
    private readonly Marks _counts = new();
    private int _countsDue;

    public bool HasChanges => _changes.Count > 0;

    public bool HasDue => HasChanges || _countsDue > 0;

    public void MarkChange(int slot) => _changes.Add(slot / TagBlock.Slots);

    public void MarkCounts(int slot) => _counts.Add(slot / TagBlock.Slots);

    public void MarkAll(int slots)
    {
        for (var slot = 0; slot < slots; slot += TagBlock.Slots)
        {
            MarkChange(slot);
        }
    }

    public void MakeCountsDue() => _countsDue = _counts.Count;

    /// <summary>The next block that is due.</summary>
    public int Take()
    {
        _countsDue -= HasChanges ? 0 : 1;
        return (HasChanges ? _changes : _counts).Take();
    }

    private sealed class Marks
    {
        private readonly Queue<int> _order = new();
        private bool[] _marked = [];

        public int Count => _order.Count;

        public void Add(int block)
        {
            if (block >= _marked.Length)
            {
                Array.Resize(ref _marked, 2 * (block + 1));
            }

            if (!_marked[block])
            {
                _marked[block] = true;
                _order.Enqueue(block);
            }
        }

        public int Take()
        {
            _marked[_order.Peek()] = false;
            return _order.Dequeue();
        }
    }
}
