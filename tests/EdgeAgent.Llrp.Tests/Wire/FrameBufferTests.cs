namespace EdgeAgent.Llrp.Tests;

public class FrameBufferTests
{
    [Fact]
    public void TryTakeFrame_BytesCutAtRandom_GivesTheSameFrames()
    {
        var random = new Random(5084);
        var frames = Enumerable.Range(0, 3_000).Select(i => Filler(i % 1_400 == 0 ? 200_000 : random.Next(10, 300), random)).ToList();
        var buffer = new FrameBuffer();
        List<byte[]> taken = [];

        for (var rest = frames.SelectMany(frame => frame).ToArray().AsSpan(); !rest.IsEmpty;)
        {
            var space = buffer.GetFreeSpace().Span;
            var count = Math.Min(Math.Min(space.Length, rest.Length), random.Next(1, 1 << random.Next(1, 15)));
            rest[..count].CopyTo(space);
            rest = rest[count..];
            buffer.Advance(count);
            while (buffer.TryTakeFrame(out var frame))
            {
                taken.Add(frame.ToArray());
            }
        }

        Assert.Equal(frames.Select(Convert.ToHexString), taken.Select(Convert.ToHexString));
    }

    [Theory]
    [InlineData(100, 4 * 1024)]
    [InlineData(int.MaxValue, 64 * 1024)]
    public void GetFreeSpace_WithShortFrames_GrowsOnlyWhileItIsFilled(int bytesAtOnce, int capacity)
    {
        var (buffer, frame) = (new FrameBuffer(), Filler(32, new Random(1)));
        for (var (round, sent) = (0, 0); round < 20; round++)
        {
            var space = buffer.GetFreeSpace().Span;
            var count = Math.Min(space.Length, bytesAtOnce);
            for (var i = 0; i < count; i++)
            {
                space[i] = frame[sent++ % frame.Length];
            }

            buffer.Advance(count);
            while (buffer.TryTakeFrame(out var taken))
            {
                Assert.Equal(frame, taken.ToArray());
            }
        }

        Assert.Equal(capacity, buffer.GetFreeSpace().Length + buffer.Pending.Length);
    }

    [Fact]
    public async Task ReadFrame_AtTheLimit_IsTakenAndTheMemoryLaterGivenBack()
    {
        var buffer = new FrameBuffer();
        using var stream = new MemoryStream(
            [.. Filler(FrameHeader.MaxFrameBytes, new Random(1)), .. Enumerable.Repeat(Hex.Frame(62), 1_000).SelectMany(frame => frame)]);

        Assert.Equal(FrameHeader.MaxFrameBytes, (await buffer.ReadFrameAsync(stream)).Length);
        while (await buffer.ReadFrameAsync(stream) is { IsEmpty: false } frame)
        {
            Assert.Equal(10, frame.Length);
        }

        Assert.Equal(64 * 1024, buffer.GetFreeSpace().Length);
    }

    [Theory]
    [InlineData("043D 00400001 00000001", "past the limit")]
    [InlineData("043D 00400000 00000001", "ends 10 bytes into a frame")]
    public async Task ReadFrame_LengthOnlyClaimed_SizesNothingByIt(string hex, string words)
    {
        var buffer = new FrameBuffer();

        var error = await Assert.ThrowsAsync<LlrpFormatException>(
            async () => await buffer.ReadFrameAsync(new MemoryStream(Hex.Bytes(hex))));

        Assert.Contains(words, error.Message, StringComparison.Ordinal);
        Assert.InRange(buffer.GetFreeSpace().Length, 1, 64 * 1024);
    }

    private static byte[] Filler(int frameBytes, Random random)
    {
        var data = new byte[frameBytes - FrameHeader.Size];
        random.NextBytes(data);
        return new UnknownMessage((MessageType)900, data).ToBytes();
    }
}
