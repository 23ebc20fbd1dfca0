using EdgeAgent.Llrp.Recording;
using EdgeAgent.Llrp.Wire;

namespace EdgeAgent.Simulator.Setup;

/// <summary>What a reader said in a recorded conversation: its first capabilities, its reports and its refusals.</summary>
internal sealed record RecordedReader(
    ReadOnlyMemory<byte> Capabilities, IReadOnlyList<ReadOnlyMemory<byte>> Reports, IReadOnlyList<RecordedRefusal> Refusals)
{
    // The agent records up to 256 MiB.
    private const int MaxMiB = 320;

    /// <exception cref="ScenarioException">The file cannot be read, or is no recording.</exception>
    public static RecordedReader Load(string path)
    {
        try
        {
            var frames = FramesIn(ScenarioParser.ReadFile(path, MaxMiB)).ToList();
            var byType = frames.ToLookup(frame => FrameHeader.Parse(frame.Span).Type);
            return new(
                byType[MessageType.GetReaderCapabilitiesResponse].FirstOrDefault(frame => RecordedRefusal.StatusIfRefused(frame) is null),
                [.. byType[MessageType.RoAccessReport]],
                RecordedRefusal.FindIn(frames));
        }
        catch (Exception e) when (e is LlrpFormatException or InvalidDataException)
        {
            throw new ScenarioException([$"{path} is not a pcap or a file of LLRP frames. {e.Message}"]);
        }
    }

    // The first byte of a frame holds its version, and no pcap format begins with one that LLRP 1.0.1 or 1.1 gives.
    private static IEnumerable<ReadOnlyMemory<byte>> FramesIn(byte[] file) => file is [0x04 or 0x07 or 0x08 or 0x0B, ..]
        ? Split(file)
        : PcapReader.ReadFrames(new MemoryStream(file)).Select(frame => frame.Bytes);

    private static IEnumerable<ReadOnlyMemory<byte>> Split(ReadOnlyMemory<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            var length = FrameHeader.Parse(bytes.Span).FrameBytes;
            yield return length <= bytes.Length ? bytes[..length] : throw new LlrpFormatException("Its last frame is cut short.");
            bytes = bytes[length..];
        }
    }
}
