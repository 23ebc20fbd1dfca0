using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EdgeAgent.Core.Queues;

/// <summary>
/// A bounded, lock-free queue of byte records from one producer to one consumer. When it is full the producer waits; nothing is dropped.
/// The consumer reads in place and releases afterwards, so it can read a record again if handling it failed.
/// </summary>
internal sealed class RecordRing
{
    private const int HeaderBytes = 8;
    private const int SkipToStart = -1;

    private readonly byte[] _buffer;
    private readonly Wakeup _consumer;
    private Positions _positions;
    private TaskCompletionSource? _roomWaiter;

    public RecordRing(int capacityBytes, Wakeup consumer)
    {
        if (!BitOperations.IsPow2(capacityBytes) || capacityBytes < 8 * HeaderBytes)
        {
            throw new ArgumentOutOfRangeException(nameof(capacityBytes), "The capacity must be a power of two, 64 or more.");
        }

        _buffer = new byte[capacityBytes];
        _consumer = consumer;
    }

    /// <summary>A record this long fits a half-empty ring even when it has to skip the end of the buffer.</summary>
    public int MaxRecordBytes => (_buffer.Length / 4) - HeaderBytes;

    /// <summary>The position of the oldest record not yet released.</summary>
    public long Start => Volatile.Read(ref _positions.Released);

    /// <summary>The position after the newest record.</summary>
    public long End => Volatile.Read(ref _positions.Published);

    public bool IsEmpty => Start == End;

    private bool HasRoom => End - Start <= _buffer.Length / 2;

    /// <summary>Producer: takes space for a record, to fill and then <see cref="Publish"/>.</summary>
    public bool TryReserve(int length, out Span<byte> record)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(length, MaxRecordBytes);
        var position = _positions.Published;
        var offset = OffsetOf(position);
        var size = SizeOf(length);
        var skipped = offset + size > _buffer.Length ? _buffer.Length - offset : 0;
        if (position + skipped + size - Start > _buffer.Length)
        {
            record = default;
            return false;
        }

        if (skipped > 0)
        {
            MemoryMarshal.Write(_buffer.AsSpan(offset), SkipToStart);
            offset = 0;
        }

        MemoryMarshal.Write(_buffer.AsSpan(offset), length);
        _positions.Reserved = position + skipped + size;
        record = _buffer.AsSpan(offset + HeaderBytes, length);
        return true;
    }

    public void Publish()
    {
        Interlocked.Exchange(ref _positions.Published, _positions.Reserved);
        _consumer.Notify();
    }

    /// <summary>Producer: completes when it is worth calling <see cref="TryReserve"/> again.</summary>
    public Task WaitForRoomAsync(CancellationToken cancellation)
    {
        var waiter = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        Interlocked.Exchange(ref _roomWaiter, waiter);
        if (HasRoom)
        {
            return Task.CompletedTask;
        }

        _consumer.Interrupt();
        return waiter.Task.WaitAsync(cancellation);
    }

    /// <summary>Consumer: the record at a position from <see cref="Start"/> up to <see cref="End"/>. Moves the position past it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<byte> Read(ref long position)
    {
        var offset = OffsetOf(position);
        if (MemoryMarshal.Read<int>(_buffer.AsSpan(offset)) == SkipToStart)
        {
            position += _buffer.Length - offset;
            offset = 0;
        }

        var length = MemoryMarshal.Read<int>(_buffer.AsSpan(offset));
        position += SizeOf(length);
        return _buffer.AsSpan(offset + HeaderBytes, length);
    }

    /// <summary>Consumer: frees everything before a position.</summary>
    public void Release(long position)
    {
        Interlocked.Exchange(ref _positions.Released, position);
        if (Volatile.Read(ref _roomWaiter) is not null)
        {
            Interlocked.Exchange(ref _roomWaiter, null)?.SetResult();
        }
    }

    private static int SizeOf(int length) => (HeaderBytes + length + 7) & ~7;

    private int OffsetOf(long position) => (int)(position & (_buffer.Length - 1));

    // Each side writes to a cache line of its own.
    [StructLayout(LayoutKind.Explicit, Size = 192)]
    private struct Positions
    {
        [FieldOffset(64)]
        public long Published;

        [FieldOffset(72)]
        public long Reserved;

        [FieldOffset(136)]
        public long Released;
    }
}
