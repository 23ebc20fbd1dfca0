using EdgeAgent.Llrp;
using EdgeAgent.Llrp.Recording;
using EdgeAgent.Llrp.Tests;
using EdgeAgent.Llrp.Wire;
using Microsoft.Extensions.Time.Testing;

namespace EdgeAgent.Fuzz.Tests;

public class LlrpTests
{
    [Fact]
    public void Message_Mutated_IsRefusedOrWrittenBackStably() => new Fuzzer(LlrpCases.EveryClass, LlrpCases.Change, frame =>
    {
        if (!TryParse(frame, out var message))
        {
            return false;
        }

        // Reserved bits, order and stray bytes are lost in the first writing, and nothing in the second.
        var written = message!.ToBytes();
        Assert.Equal(Convert.ToHexString(written), Convert.ToHexString(LlrpMessage.Parse(written).ToBytes()));
        return true;
    }).Check(3000);

    [Fact]
    public void TagReport_Mutated_IsReadAlikeByBothParsers() => new Fuzzer(LlrpCases.Reports, LlrpCases.Change, frame =>
    {
        List<string> quick = [];
        var isRead = Expect.Passes<LlrpFormatException>(() =>
        {
            for (var reader = new TagReportReader(frame.ToArray()); reader.TryRead(out var tag);)
            {
                quick.Add($"{new BitString(tag.Epc, tag.EpcBitCount)} {tag.Antenna} {tag.Pc} {tag.XpcW1} {tag.XpcW2} {tag.ChannelIndex} "
                    + $"{tag.SeenCount} {tag.AccessSpecId}");
                Assert.True(tag is { PhaseDegrees: null or (>= 0 and < 360), ReaderTime: null or { Year: > 0 } });
            }
        });

        // The quick path skips parts, so it may take a frame that the other refuses, but never the reverse.
        if (TryParse(frame, out var message) && message is RoAccessReport report)
        {
            Assert.True(isRead);
            Assert.Equal(
                report.Tags.Select(tag => $"{tag.Epc} {tag.AntennaId} {tag.Pc} {tag.XpcW1} {tag.XpcW2} {tag.ChannelIndex} "
                    + $"{Math.Max(1, (int)(tag.SeenCount ?? 1))} {tag.AccessSpecId ?? 0}"),
                quick);
        }

        return isRead;
    }).Check(3000);

    [Fact]
    public void Stream_MutatedAndSplit_GivesTheFramesThatItHolds() =>
        new Fuzzer([[.. LlrpCases.Reports.SelectMany(frame => frame)], [.. Hex.Frame(62), .. Hex.Frame(72)]], Mutate.Bytes, stream =>
        {
            var (buffer, pieces, taken) = (new FrameBuffer(), new Random(stream.Length), new List<byte>());
            return Expect.Passes<LlrpFormatException>(() =>
            {
                for (var at = 0; at < stream.Length;)
                {
                    var space = buffer.GetFreeSpace();
                    var count = Math.Min(Math.Min(space.Length, stream.Length - at), 1 + pieces.Next(1 << pieces.Next(10)));
                    stream.AsMemory(at, count).CopyTo(space);
                    buffer.Advance(count);
                    at += count;
                    while (buffer.TryTakeFrame(out var frame))
                    {
                        Assert.Equal(frame.Length, FrameHeader.Parse(frame.Span).FrameBytes);
                        taken.AddRange(frame.Span);
                    }
                }

                Assert.True(stream.SequenceEqual([.. taken, .. buffer.Pending]));
            });
        }).Check(1000);

    [Fact]
    public void Recording_OfMutatedFrames_NeverFails() => new Fuzzer(LlrpCases.EveryClass, LlrpCases.Change, frame =>
        PcapReader.ReadFrames(new MemoryStream(Recorded(frame))).Any()).Check(500);

    [Fact]
    public void Capture_Mutated_GivesWholeFramesOrIsRefused()
    {
        var pcap = Recorded([.. LlrpCases.Reports, Hex.Frame(62)]);
        var pcapng = Hex.Bytes(
            "0A0D0D0A 0000001C 1A2B3C4D 00010000 FFFFFFFFFFFFFFFF 0000001C 00000001 0000001C 0065 0000 0000FFFF 0009 0001 09000000 0000001C"
            + $"00000006 00000054 00000000 00000000 00000001 00000032 00000032 {Convert.ToHexString(pcap[^50..])} 0000 00000054");

        var fuzzer = new Fuzzer([pcap, pcapng], Mutate.Bytes, file => Expect.Passes<InvalidDataException>(() => Assert.All(
            PcapReader.ReadFrames(new MemoryStream(file)),
            frame => Assert.Equal(frame.Bytes.Length, FrameHeader.Parse(frame.Bytes.Span).FrameBytes))));
        (fuzzer with { FixedBytes = 2 << 20 }).Check(2000);
    }

    private static bool TryParse(byte[] frame, out LlrpMessage? message) =>
        Expect.Passes<LlrpFormatException, LlrpMessage>(() => LlrpMessage.Parse(frame), out message);

    private static byte[] Recorded(params byte[][] frames)
    {
        var file = new MemoryStream();
        using var writer = new PcapWriter(file, new FakeTimeProvider());
        Array.ForEach(frames, frame => writer.OnFrame(1, FrameSender.Reader, frame));
        return file.ToArray();
    }
}
