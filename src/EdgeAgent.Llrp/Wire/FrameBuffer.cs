namespace EdgeAgent.Llrp.Wire;

/// <summary>
/// Cuts a byte stream into frames, however they were split or joined on the way. It grows with the bytes that have arrived,
/// never with a length that a header claims. Not thread-safe.
/// </summary>
public sealed class FrameBuffer
{
    // Most readers never fill the first size, and a hundred of the second add up (the `many-readers` benchmark).
    private const int FirstCapacity = 4 * 1024;
    private const int UsualCapacity = 64 * 1024;

    // A reader that sends long frames keeps doing so: give the memory back only after a good run of short ones.
    private const int ShortFramesBeforeShrinking = 1_000;

    private byte[] _bytes = new byte[FirstCapacity];
    private int _start;
    private int _end;
    private int _shortFramesInARow;

    /// <summary>What has arrived and is not yet taken as a frame.</summary>
    public ReadOnlySpan<byte> Pending => _bytes.AsSpan(_start.._end);

    /// <summary>Where to receive into, once <see cref="TryTakeFrame"/> has returned false. Frames taken earlier become invalid.</summary>
    public Memory<byte> GetFreeSpace()
    {
        var pending = Pending;
        if (pending.Length == _bytes.Length || (_end == _bytes.Length && _bytes.Length < UsualCapacity))
        {
            _bytes = new byte[Math.Min(_bytes.Length * 2, FrameHeader.MaxFrameBytes)];
            _shortFramesInARow = 0;
        }
        else if (_bytes.Length > UsualCapacity && _shortFramesInARow >= ShortFramesBeforeShrinking && pending.Length < UsualCapacity)
        {
            _bytes = new byte[UsualCapacity];
        }

        pending.CopyTo(_bytes);
        (_start, _end) = (0, pending.Length);
        return _bytes.AsMemory(_end);
    }

    /// <summary>Notes that so many bytes were written to the start of the free space.</summary>
    public void Advance(int byteCount)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(byteCount);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(byteCount, _bytes.Length - _end);
        _end += byteCount;
    }

    /// <summary>Takes the next whole frame, header included.</summary>
    /// <exception cref="LlrpFormatException">The next header states an impossible length. The stream cannot be used further.</exception>
    public bool TryTakeFrame(out Memory<byte> frame)
    {
        frame = default;
        var pending = Pending;
        if (pending.Length < FrameHeader.Size)
        {
            return false;
        }

        var length = FrameHeader.Parse(pending).FrameBytes;
        if (pending.Length < length)
        {
            return false;
        }

        _shortFramesInARow = length > UsualCapacity ? 0 : Math.Min(_shortFramesInARow + 1, ShortFramesBeforeShrinking);
        frame = _bytes.AsMemory(_start, length);
        _start += length;
        return true;
    }

    /// <summary>Reads until a frame is whole. The frame is valid until the next call, and empty when the stream has ended.</summary>
    /// <exception cref="LlrpFormatException">A header states an impossible length, or the stream ends inside a frame.</exception>
    public async ValueTask<Memory<byte>> ReadFrameAsync(Stream stream, CancellationToken cancellation = default)
    {
        Memory<byte> frame;
        while (!TryTakeFrame(out frame))
        {
            var count = await stream.ReadAsync(GetFreeSpace(), cancellation).ConfigureAwait(false);
            if (count == 0)
            {
                return Pending.IsEmpty ? default : throw new LlrpFormatException($"The stream ends {Pending.Length} bytes into a frame.");
            }

            Advance(count);
        }

        return frame;
    }
}
