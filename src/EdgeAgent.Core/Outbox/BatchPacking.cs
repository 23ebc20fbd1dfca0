using System.Buffers.Binary;
using System.IO.Compression;
using System.Numerics;
using System.Text;
using K4os.Compression.LZ4;

namespace EdgeAgent.Core.Outbox;

/// <summary>
/// How a batch's items lie in the database, with a checksum: as they are, as a marker and an LZ4 block, or as Brotli.
/// Brotli takes half the room and several times the time (the `throughput` benchmark), so it is for what will stay a while.
/// </summary>
internal static class BatchPacking
{
    /// <summary>Below this, setting up Brotli costs more than the bytes are worth.</summary>
    public const int LeastDenseBytes = 16 * 1024;

    // No Brotli stream starts with this byte: it would state an invalid window size.
    private const byte Lz4Marker = 0x11;
    private const int LeastBytesToCompress = 384;
    private const int BrotliQuality = 1;
    private const int BrotliWindowBits = 16;

    /// <summary>The result lies in <paramref name="scratch"/>. It is shorter than the items exactly when they are compressed.</summary>
    public static ArraySegment<byte> Pack(ReadOnlySpan<byte> items, bool dense, ref byte[] scratch)
    {
        EnsureRoom(ref scratch, items.Length);
        if (items.Length >= LeastBytesToCompress)
        {
            var shorter = scratch.AsSpan(0, items.Length - 1);
            if (dense && BrotliEncoder.TryCompress(items, shorter, out var length, BrotliQuality, BrotliWindowBits))
            {
                return new(scratch, 0, length);
            }

            if (LZ4Codec.Encode(items, shorter[1..]) is > 0 and var blockLength)
            {
                shorter[0] = Lz4Marker;
                return new(scratch, 0, 1 + blockLength);
            }
        }

        items.CopyTo(scratch);
        return new(scratch, 0, items.Length);
    }

    /// <summary>The items, each ended by a line feed. They are valid until <paramref name="scratch"/> is used again.</summary>
    public static ReadOnlySpan<byte> Unpack(StoredBatch batch, ref byte[] scratch)
    {
        if (batch.Packed.Length == batch.UnpackedBytes)
        {
            return batch.Packed;
        }

        EnsureRoom(ref scratch, batch.UnpackedBytes);
        var length = batch.Packed is [Lz4Marker, ..] ? LZ4Codec.Decode(batch.Packed.AsSpan(1), scratch)
            : BrotliDecoder.TryDecompress(batch.Packed, scratch, out var written) ? written
            : -1;
        return length == batch.UnpackedBytes
            ? scratch.AsSpan(0, length)
            : throw new InvalidDataException($"Batch {batch.Id} passed its checksum and yet does not decompress.");
    }

    /// <summary>CRC-32C over all that a message is made from. SQLite notices damage to its structure, but not to the data.</summary>
    public static uint Checksum(OutboxTopic topic, long firstSeq, int count, int unpackedBytes, ReadOnlySpan<byte> packed)
    {
        var crc = Add(uint.MaxValue, packed);
        foreach (var text in (ReadOnlySpan<string?>)[topic.Name, topic.Spec.Agent, topic.Spec.Reader, topic.Stream])
        {
            crc = AddText(crc, text);
        }

        foreach (var number in (ReadOnlySpan<long>)[firstSeq, count, unpackedBytes])
        {
            crc = BitOperations.Crc32C(crc, (ulong)number);
        }

        return ~crc;
    }

    private static void EnsureRoom(ref byte[] scratch, int bytes) =>
        scratch = scratch.Length < bytes ? new byte[BitOperations.RoundUpToPowerOf2((uint)bytes)] : scratch;

    private static uint AddText(uint crc, ReadOnlySpan<char> text)
    {
        var maxBytes = Encoding.UTF8.GetMaxByteCount(text.Length);
        var utf8 = maxBytes <= 1024 ? stackalloc byte[maxBytes] : new byte[maxBytes];
        return Add(crc, utf8[..Encoding.UTF8.GetBytes(text, utf8)]);
    }

    private static uint Add(uint crc, ReadOnlySpan<byte> bytes)
    {
        for (; bytes.Length >= sizeof(ulong); bytes = bytes[sizeof(ulong)..])
        {
            crc = BitOperations.Crc32C(crc, BinaryPrimitives.ReadUInt64LittleEndian(bytes));
        }

        foreach (var value in bytes)
        {
            crc = BitOperations.Crc32C(crc, value);
        }

        return crc;
    }
}
