using System.Globalization;
using System.Text;

namespace EdgeAgent.EndToEnd.Tests;

/// <summary>Makes the least that is an xls file: BIFF8 records, in a compound file.</summary>
internal static class OldWorkbook
{
    private const int SectorBytes = 512;
    private const int MiniSectorBytes = 64;
    private const int MiniStreamCutoff = 4096;
    private const int EndOfChain = -2;

    /// <summary>Sheets are written as for <see cref="Workbook.Of"/>. A cell that starts with f# is a formula that failed.</summary>
    public static byte[] Of(params string[] sheets) => Holding(Records(sheets));

    public static byte[] Records(params string[] sheets)
    {
        List<string> strings = [];
        var bodies = sheets.Select(sheet => Sheet(sheet.TrimStart('~'), strings)).ToList();
        byte[] Globals(int length) =>
        [
            .. Begin(0x05), .. Record(0x0042, (short)1200), .. Record(0x041E, (short)164, Text("000000")),
            .. new short[] { 0, 164, 14 }.SelectMany(format => Record(0x00E0, (short)0, format, new byte[16])),
            .. sheets.SelectMany((sheet, index) => Record(
                0x0085, length + bodies.Take(index).Sum(body => body.Length), (short)(sheet is ['~', ..] ? 1 : 0),
                new byte[] { 2, 0, (byte)'S', (byte)('1' + index) })),
            .. Record(0x00FC, [strings.Count, strings.Count, .. strings.Select(Text)]), .. Record(0x000A),
        ];
        return [.. Globals(Globals(0).Length), .. bodies.SelectMany(body => body)];
    }

    /// <summary>After the header come the sector table, the directory, the table of mini sectors, and up to 125 sectors of data.</summary>
    public static byte[] Holding(byte[] stream, string name = "Workbook")
    {
        var (sectors, miniSectors) = (stream.Chunk(SectorBytes).Count(), stream.Chunk(MiniSectorBytes).Count());
        var isMini = stream.Length < MiniStreamCutoff;
        static IEnumerable<object> Chain(int first, int count) =>
            Enumerable.Range(1, count).Select(step => (object)(step == count ? EndOfChain : first + step));
        return
        [
            .. Padded(
                Bytes(
                    Convert.FromHexString("D0CF11E0A1B11AE1"), new byte[16], Convert.FromHexString("3E000300FEFF09000600"), new byte[10],
                    1, 1, 0, MiniStreamCutoff, 2, 1, EndOfChain, 0, 0),
                SectorBytes, 0xFF),
            .. Padded(Bytes([-3, EndOfChain, EndOfChain, .. Chain(3, sectors)]), SectorBytes, 0xFF),
            .. Entry("Root Entry", 5, 1, isMini ? 3 : EndOfChain, isMini ? miniSectors * MiniSectorBytes : 0),
            .. Padded(Entry(name, 2, -1, isMini ? 0 : 3, stream.Length), SectorBytes - 128, 0),
            .. Padded(Bytes([.. Chain(0, isMini ? miniSectors : 0)]), SectorBytes, 0xFF),
            .. Padded(stream, sectors * SectorBytes, 0),
        ];
    }

    public static byte[] Record(short id, params object[] fields) => Bytes(id, (short)Bytes(fields).Length, Bytes(fields));

    private static byte[] Entry(string name, byte type, int child, int firstSector, int length) => Bytes(
        Padded(Encoding.Unicode.GetBytes(name), 64, 0), (short)((name.Length + 1) * 2), new byte[] { type, 1 }, -1, -1, child,
        new byte[36], firstSector, length, 0);

    private static byte[] Begin(short kind) => Record(0x0809, (short)0x0600, kind, new byte[12]);

    private static byte[] Sheet(string text, List<string> strings)
    {
        var rows = text.Split('\n');
        return
        [
            .. Begin(0x10), .. Record(0x0200, 0, rows.Length, (short)0, (short)rows.Max(row => row.Split('|').Length), (short)0),
            .. rows.SelectMany((row, index) => Record(0x0208, (short)index, 0, (short)255, 0, row is ['~', ..] ? 0x120 : 0x100)),
            .. rows.SelectMany((row, index) => row.TrimStart('~').Split('|')
                .SelectMany((cell, column) => Cell(cell, Bytes((short)index, (short)column), strings))),
            .. Record(0x000A),
        ];
    }

    private static byte[] Cell(string text, byte[] place, List<string> strings)
    {
        const byte NotAvailable = 0x2A;
        byte[] Number(string number, short style) => Record(0x0203, place, style, double.Parse(number, CultureInfo.InvariantCulture));
        strings.Add(text);
        return text switch
        {
            "" => [],
            ['=', .. var number] => Number(number, 0),
            ['0', '=', .. var number] => Number(number, 1),
            ['d', '=', .. var number] => Number(number, 2),
            ['#', ..] => Record(0x0205, place, (short)0, new byte[] { NotAvailable, 1 }),
            ['f', '#', ..] => Record(
                0x0006, place, (short)0, new byte[] { 2, 0, NotAvailable, 0, 0, 0, 0xFF, 0xFF }, new byte[6], (short)2,
                new byte[] { 0x1C, NotAvailable }),
            _ => Record(0x00FD, place, (short)0, strings.Count - 1),
        };
    }

    private static byte[] Text(string text) => Bytes((short)text.Length, new byte[1], Encoding.Latin1.GetBytes(text));

    private static byte[] Padded(byte[] bytes, int length, byte fill) => [.. bytes, .. Enumerable.Repeat(fill, length - bytes.Length)];

    private static byte[] Bytes(params object[] fields) =>
    [
        .. fields.SelectMany(field => field switch
        {
            short number => BitConverter.GetBytes(number),
            int number => BitConverter.GetBytes(number),
            double number => BitConverter.GetBytes(number),
            _ => (byte[])field,
        }),
    ];
}
