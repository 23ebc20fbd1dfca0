using System.Buffers.Binary;
using System.Text;

namespace EdgeAgent.Jobs;

/// <summary>The container that an xls file is. ExcelDataReader believes its header, so a small file could cost it gigabytes.</summary>
/// <remarks>Damage ends in <see cref="InvalidDataException"/> or <see cref="ArgumentOutOfRangeException"/>.</remarks>
internal sealed class CompoundFile
{
    private const int HeaderBytes = 512;
    private const int EntryBytes = 128;
    private const int MiniSectorBytes = 64;
    private const int MiniStreamCutoffBytes = 4096;
    private const byte StreamEntry = 2;

    private readonly byte[] _file;
    private readonly int _sectorBytes;
    private readonly byte[] _table;
    private readonly byte[] _directory;

    public CompoundFile(byte[] file)
    {
        _file = file;
        _sectorBytes = (short)IntAt(file, 30) switch { 9 => 512, 12 => 4096, _ => throw new InvalidDataException() };
        _table = ReadTable();
        _directory = ReadSectors(IntAt(file, 48));
    }

    /// <summary>Null if there is no stream of this name.</summary>
    public byte[]? Read(string name)
    {
        var entry = _directory.Chunk(EntryBytes).FirstOrDefault(entry => entry.Length == EntryBytes && entry[66] == StreamEntry
            && Encoding.Unicode.GetString(entry, 0, 64).StartsWith($"{name}\0", StringComparison.OrdinalIgnoreCase));
        if (entry is null)
        {
            return null;
        }

        // Short streams lie in the root entry's stream, in sectors and with a table of their own.
        var (first, length) = (IntAt(entry, 116), IntAt(entry, 120));
        var chain = length < MiniStreamCutoffBytes
            ? ReadChain(ReadSectors(IntAt(_directory, 116)), MiniSectorBytes, ReadSectors(IntAt(_file, 60)), first)
            : ReadSectors(first);
        return chain.AsSpan(0, length).ToArray();
    }

    private static int IntAt(ReadOnlySpan<byte> bytes, int offset) => BinaryPrimitives.ReadInt32LittleEndian(bytes[offset..]);

    // Some programs do not fill the last sector.
    private static ReadOnlySpan<byte> Sector(ReadOnlySpan<byte> sectors, int sectorBytes, int number) =>
        number >= 0 && (long)number * sectorBytes < sectors.Length
            ? sectors.Slice(number * sectorBytes, Math.Min(sectorBytes, sectors.Length - (number * sectorBytes)))
            : throw new InvalidDataException();

    private static byte[] ReadChain(ReadOnlySpan<byte> sectors, int sectorBytes, byte[] table, int first)
    {
        using var chain = new MemoryStream();
        for (var number = first; number >= 0; number = IntAt(table, number * sizeof(int)))
        {
            // Only a chain that goes round can be longer than all the sectors.
            chain.Write(chain.Length < sectors.Length ? Sector(sectors, sectorBytes, number) : throw new InvalidDataException());
        }

        return chain.ToArray();
    }

    private byte[] ReadSectors(int first) => ReadChain(_file.AsSpan(_sectorBytes), _sectorBytes, _table, first);

    /// <summary>The header lists the table's first sectors. Each further list ends with the place of the next.</summary>
    private byte[] ReadTable()
    {
        using var table = new MemoryStream();
        ReadOnlySpan<byte> sectors = _file.AsSpan(_sectorBytes), list = _file.AsSpan(76..HeaderBytes);
        var nextList = IntAt(_file, 68);
        for (var left = IntAt(_file, 44); left > 0; left--)
        {
            if (list.IsEmpty)
            {
                var sector = Sector(sectors, _sectorBytes, nextList);
                nextList = IntAt(sector, _sectorBytes - sizeof(int));
                list = sector[..^sizeof(int)];
            }

            table.Write(table.Length < sectors.Length ? Sector(sectors, _sectorBytes, IntAt(list, 0)) : throw new InvalidDataException());
            list = list[sizeof(int)..];
        }

        return table.ToArray();
    }
}
