using System.Buffers.Binary;
using ExcelDataReader.Exceptions;

namespace EdgeAgent.Jobs;

/// <summary>The stream of BIFF records in an xls file.</summary>
internal static class WorkbookRecords
{
    private const int HeaderBytes = 4;
    private const ushort Formula = 0x0006;
    private const ushort Password = 0x002F;
    private const ushort SheetName = 0x0085;
    private const ushort Label = 0x0204;
    private const ushort TruthOrError = 0x0205;
    private const ushort Begin = 0x0809;

    /// <summary>As <see cref="WorkbookArchive.WithErrorsAsText"/>. The copy has no container, which the library does not need.</summary>
    public static MemoryStream WithErrorsAsText(byte[] bytes)
    {
        // An encrypted xlsx file comes in the same container.
        var file = new CompoundFile(bytes);
        var records = file.Read("Workbook") ?? file.Read("Book")
            ?? throw (file.Read("EncryptionInfo") is null ? new InvalidDataException() : new InvalidPasswordException(""));
        var isBiff8 = records is [_, _, _, _, _, 6, ..];
        var copy = new MemoryStream();
        Dictionary<int, int> movedSheets = [];
        List<int> sheetLinks = [];
        for (var at = 0; at + HeaderBytes <= records.Length;)
        {
            var (id, length) = (UInt16At(records, at), HeaderBytes + UInt16At(records, at + 2));
            var record = records.AsSpan(at, Math.Min(length, records.Length - at));
            switch (id, record.Length)
            {
                case (Password, _):
                    throw new InvalidPasswordException("");
                case (Begin, _):
                    movedSheets[at] = (int)copy.Length;
                    break;
                case (SheetName, >= HeaderBytes + sizeof(int)):
                    sheetLinks.Add((int)copy.Length + HeaderBytes);
                    break;
            }

            copy.Write(ErrorOf(id, record[HeaderBytes..]) is { } code ? LabelOf(record.Slice(HeaderBytes, 6), code, isBiff8) : record);
            at += length;
        }

        // A label is not as long as the record that it replaces, so the sheets have moved.
        foreach (var place in sheetLinks)
        {
            var link = copy.GetBuffer().AsSpan(place);
            var isKnown = movedSheets.Remove(BinaryPrimitives.ReadInt32LittleEndian(link), out var start);
            BinaryPrimitives.WriteInt32LittleEndian(link, isKnown ? start : throw new InvalidDataException());
        }

        copy.Position = 0;
        return copy;
    }

    private static ushort UInt16At(byte[] bytes, int offset) => BinaryPrimitives.ReadUInt16LittleEndian(bytes.AsSpan(offset));

    // A cell's record starts with its row, column and style, of two bytes each.
    private static byte? ErrorOf(ushort id, ReadOnlySpan<byte> body) => (id, body.Length) switch
    {
        (TruthOrError, >= 8) when body[7] != 0 => body[6],
        (Formula, >= 14) when body[6..14] is [2, _, var code, _, _, _, 0xFF, 0xFF] => code,
        _ => null,
    };

    private static byte[] LabelOf(ReadOnlySpan<byte> cell, byte code, bool isBiff8)
    {
        var text = code switch
        {
            0x07 => "#DIV/0!"u8,
            0x0F => "#VALUE!"u8,
            0x17 => "#REF!"u8,
            0x1D => "#NAME?"u8,
            0x24 => "#NUM!"u8,
            0x2A => "#N/A"u8,
            _ => "#NULL!"u8,
        };
        byte[] body = [.. cell, (byte)text.Length, 0, .. isBiff8 ? "\0"u8 : [], .. text];
        return [Label & 0xFF, Label >> 8, (byte)body.Length, 0, .. body];
    }
}
