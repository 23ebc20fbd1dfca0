using System.Buffers.Binary;
using EdgeAgent.Llrp.Recording;
using Microsoft.Extensions.Time.Testing;

namespace EdgeAgent.Llrp.Tests;

public class RecordingTests
{
    private const uint Secret = 0x5EC2E7AB;
    private static readonly DateTimeOffset Noon = DateTimeOffset.FromUnixTimeMilliseconds(1_780_000_000_123);

    [Fact]
    public async Task Tap_AWholeConversation_IsReadBackFrameForFrameAndDecodedByTshark()
    {
        using var directory = new TempDirectory();
        var path = directory.PathOf("reader.pcap");
        await using var reader = new ScriptedReader { Capabilities = Readers.Capabilities(VendorIds.Impinj, 2001002) };
        reader.Reports = Readers.Report([.. Enumerable.Range(0, 5_000)]).ToBytes();
        using (var writer = new PcapWriter(File.Create(path)))
        {
            await using var run = await new ClientRun(reader.Options with { PowerDbm = 27, TidWords = 6 }, tap: writer).Once()
                .ConnectedAsync();
            await run.Client.RequestAsync(WithSecrets());
            await run.StopAsync();
        }

        var frames = Read(File.ReadAllBytes(path));
        Assert.Equal(
            reader.Received.Select(message => message.Type),
            frames.Where(frame => frame.Sender == FrameSender.Client).Select(frame => FrameHeader.Parse(frame.Bytes.Span).Type));
        Assert.Single(frames, frame => frame.Sender == FrameSender.Reader && frame.Bytes.Span.SequenceEqual(reader.Reports));

        var rows = await TsharkAsync(
            path, "llrp", "llrp.type", "llrp.param.transmit_power", "llrp.param.access_pass", "llrp.param.kill_pass");
        Assert.Equal(frames.Select(frame => $"{(int)FrameHeader.Parse(frame.Bytes.Span).Type}"), rows.Select(row => row[0]));
        Assert.Equal("134", rows.Single(row => row[0] == "20")[1]);
        Assert.Equal(["0,0,0,0,0,0", "0,0"], rows.Last(row => row[0] == "40")[2..]);
        Assert.Empty(await TsharkAsync(
            path, "_ws.malformed || _ws.expert.severity >= warning || tcp.checksum.status != 1 || ip.checksum.status != 1", "_ws.expert"));
    }

    [Fact]
    public async Task ToBytes_TypesThatOnlyLlrp11Has_MeanTheSameToTshark()
    {
        using var directory = new TempDirectory();
        var path = directory.PathOf("v11.pcap");
        var withXpc = new TagReportContentSelector { EpcMemorySelectors = [new() { EnableXpc = true }] };
        File.WriteAllBytes(path, Write(
            new AddRoSpec { RoSpec = new() { Specs = [new LoopSpec { LoopCount = 70_000 }] } }.ToBytes(),
            Operations(new C1G2BlockPermalock { BlockPointer = 3, BlockMask = [1, 2] }).ToBytes(),
            new RoAccessReport { Tags = [new() { XpcW1 = 6, XpcW2 = 7 }] }.ToBytes(),
            new SetReaderConfig { RoReportSpec = new() { Content = withXpc } }.ToBytes()));

        var rows = await TsharkAsync(
            path, "!_ws.expert", "llrp.param.loop_count", "llrp.param.block_pointer", "llrp.param.block_mask", "llrp.param.xpc_w1",
                "llrp.param.xpc_w2", "llrp.param.enable_xpc");

        Assert.Equal("70000 3 00010002 0x0006 0x0007 1", string.Join(' ', rows.SelectMany(row => row).Where(value => value != "")).Replace(
            "True", "1", StringComparison.Ordinal));
    }

    [Fact]
    public void Write_PasswordsInEveryPlace_BlanksThemAndNothingElse()
    {
        ushort[] words = [(ushort)(Secret >> 16), unchecked((ushort)Secret)];
        byte[][] frames =
        [
            WithSecrets().ToBytes(),
            new GetAccessSpecsResponse { AccessSpecs = [WithSecrets().AccessSpec] }.ToBytes(),
            Operations(new CustomParameter(VendorIds.Impinj, 42, Hex.Bytes($"0001{Secret:X8}"))).ToBytes(),
            Operations(new C1G2Write { Bank = MemoryBank.Epc, Words = [0xCAFE] }, new C1G2Read { OpSpecId = 8, Bank = MemoryBank.User })
                .ToBytes(),
            new RoAccessReport { Tags = [new() { Results = [Result(7, words), Result(8, [0xF00D]), Result(99, words)] }] }.ToBytes(),
            new SetReaderConfig { Extensions = [new ImpinjEnableOptimizedRead { Reads = [new() { AccessPassword = Secret }] }] }.ToBytes(),
            Hex.Frame(40, $"00CF FFFF {Secret:X8}"),
        ];

        var file = Write(frames);

        Assert.Equal(frames.Select(frame => frame.Length), Read(file).Select(frame => frame.Bytes.Length));
        var hex = Convert.ToHexString(file);
        Assert.DoesNotContain($"{Secret:X8}", hex, StringComparison.Ordinal);
        Assert.All(["0001CAFE", "0001F00D"], kept => Assert.Contains(kept, hex, StringComparison.Ordinal));

        static C1G2ReadOpSpecResult Result(ushort id, ushort[] data) => new() { OpSpecId = id, Words = data };
    }

    [Fact]
    public void Write_SeveralFramesLeftByABrokenConnection_BlanksEach()
    {
        var specs = new GetAccessSpecsResponse { AccessSpecs = [WithSecrets().AccessSpec] }.ToBytes();

        var file = Write([.. Readers.Report(1).ToBytes(), .. specs, .. specs[..^1]]);

        Assert.DoesNotContain($"{Secret:X8}", Convert.ToHexString(file), StringComparison.Ordinal);
        Assert.Equal(2, Read(file).Count);
    }

    [Fact]
    public async Task Tap_MalformedFrame_IsRecordedForTheBugReport()
    {
        var file = new MemoryStream();
        using var writer = new PcapWriter(file);
        await using var reader = new ScriptedReader { Reports = Hex.Bytes("043D FFFFFFFF 0BADF00D") };
        await using var run = new ClientRun(reader.Options, tap: writer).Once();

        await run.FailureAsync();

        Assert.Contains("043DFFFFFFFF0BADF00D", Convert.ToHexString(file.ToArray()), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Tap_DiskFull_WarnsAndTagsStillFlow()
    {
        using var writer = new PcapWriter(new MemoryStream(new byte[100]));
        await using var reader = new ScriptedReader { Reports = Readers.Report(1).ToBytes() };

        await using var run = new ClientRun(reader.Options, tap: writer).Once();

        Assert.Single(await run.TagsAsync(1));
        Assert.Contains("recording has stopped", Assert.Single(run.Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("pcapng")]
    [InlineData("nsecpcap")]
    public async Task ReadFrames_SavedAgainByWireshark_GivesTheSameFramesAndTimes(string format)
    {
        using var directory = new TempDirectory();
        byte[][] frames = [Readers.Greeting(), Readers.Report([.. Enumerable.Range(0, 3_000)]).ToBytes()];
        File.WriteAllBytes(directory.PathOf("in"), Write(frames));

        await ChildProcess.RunAsync(
            Require.Tool("tshark"), ["-n", "-r", directory.PathOf("in"), "-F", format, "-w", directory.PathOf("out")]);

        var read = Read(File.ReadAllBytes(directory.PathOf("out")));
        Assert.Equal(frames, read.Select(frame => frame.Bytes.ToArray()));
        Assert.All(read, frame => Assert.Equal(Noon, frame.Time));
    }

    [Theory]
    [InlineData(1, "020000000001 020000000002 0800", false)]
    [InlineData(1, "020000000001 020000000002 8100 0005 86DD", true)]
    [InlineData(113, "0000 0001 0006 0200000000010000 0800", false)]
    public void ReadFrames_RepeatedReorderedAndLostSegments_GivesEachWholeFrameOnce(int linkType, string linkHeader, bool overIPv6)
    {
        var stream = Enumerable.Range(0, 4).SelectMany(serial => Readers.Report(serial).ToBytes()).ToArray();
        var size = stream.Length / 4;
        Range[] segments = [0..12, size..(2 * size), 12..size, 5..(size + 3), (2 * size)..((2 * size) + 11), (3 * size)..];
        var file = $"A1B2C3D4 0002 0004 00000000 00000000 0000FFFF {linkType:X8}" + string.Concat(segments.Select(range =>
        {
            var tcp = $"2710 2711 {uint.MaxValue - 20 + (uint)range.Start.Value:X8} 00000000 5018 FFFF "
                + $"00000000{Convert.ToHexString(stream[range])}";
            var length = Hex.Bytes(tcp).Length;
            var ip = overIPv6
                ? $"60000000 {length:X4} 0640 {1:X32} {1:X32}"
                : $"4500 {20 + length:X4} 00000000 4006 0000 7F000001 7F000001";
            var packet = $"{linkHeader}{ip}{tcp}0000";
            return $"00000001 00000000 {Hex.Bytes(packet).Length:X8} {Hex.Bytes(packet).Length:X8}{packet}";
        }));

        var frames = Read(Hex.Bytes(file + "0000"));

        Assert.Equal([0, 1, 3], frames.SelectMany(frame => SeenTag.AllOf(frame.Bytes.ToArray())).Select(Readers.Serial));
        Assert.All(frames, frame => Assert.Equal(FrameSender.Reader, frame.Sender));
    }

    [Fact]
    public void ReadFrames_DamagedFile_EndsOrSaysSoWithoutALargeAllocation()
    {
        var good = Write(Readers.Greeting(), Readers.Report(1, 2).ToBytes());
        var huge = good.ToArray();
        BinaryPrimitives.WriteUInt32LittleEndian(huge.AsSpan(32), uint.MaxValue);
        Assert.Contains("past the limit", Assert.Throws<InvalidDataException>(() => Read(huge)).Message, StringComparison.Ordinal);
        Assert.Contains("neither pcap", Assert.Throws<InvalidDataException>(() => Read([])).Message, StringComparison.Ordinal);
        Assert.Single(Read(good[..^1]));

        var blocks = Hex.Bytes(
            "0A0D0D0A 0000001C 1A2B3C4D 00010000 FFFFFFFFFFFFFFFF 0000001C 00000001 0000001C 0065 0000 0000FFFF 0009 0001 09000000 0000001C"
            + $"00000006 00000068 00000000 00000000 00000001 00000048 00000048 {Convert.ToHexString(good.AsSpan(40, 72))} 00000068");
        Assert.Single(Read(blocks));
    }

    private static AddAccessSpec Operations(params LlrpParameter[] operations) =>
        new()
        {
            AccessSpec = new()
            {
                Command = new()
                {
                    TagSpec = new() { Targets = [new() { Bank = MemoryBank.Epc }] },
                    Operations = [.. operations]
                }
            }
        };

    private static AddAccessSpec WithSecrets()
    {
        var request = Operations(
            new C1G2Read { OpSpecId = 7, AccessPassword = Secret },
            new C1G2Write { AccessPassword = Secret, Words = [0x5EC2, 0xE7AB] },
            new C1G2BlockWrite { AccessPassword = Secret, Words = [0x5EC2, 0xE7AB] },
            new C1G2BlockErase { AccessPassword = Secret },
            new C1G2BlockPermalock { AccessPassword = Secret },
            new C1G2Lock { AccessPassword = Secret, Payloads = [new()] },
            new C1G2Kill { KillPassword = Secret },
            new C1G2Recommission { KillPassword = Secret });
        request.AccessSpec.Command.TagSpec.Targets.Add(
            new() { Mask = BitString.FromHex("FFFFFFFF"), Data = BitString.FromHex($"{Secret:X8}") });
        return request;
    }

    private static byte[] Write(params byte[][] frames)
    {
        var file = new MemoryStream();
        using var writer = new PcapWriter(file, new FakeTimeProvider(Noon));
        Array.ForEach(frames, frame => writer.OnFrame(1, FrameSender.Reader, frame));
        return file.ToArray();
    }

    private static List<RecordedFrame> Read(byte[] file) => [.. PcapReader.ReadFrames(new MemoryStream(file))];

    private static async Task<List<string[]>> TsharkAsync(string path, string filter, params string[] fields)
    {
        var result = await ChildProcess.RunAsync(
            Require.Tool("tshark"),
            ["-n", "-r", path, "-o", "tcp.check_checksum:TRUE", "-o", "ip.check_checksum:TRUE", "-Y", filter, "-T", "fields",
                .. fields.SelectMany(field => new[] { "-e", field })]);
        Assert.True(result.ExitCode == 0, result.Error);
        return [.. result.OutputLines.Select(line => line.Split('\t'))];
    }
}
