using EdgeAgent.Core.Storage;
using EdgeAgent.Llrp.Recording;
using Microsoft.Extensions.Logging;

namespace EdgeAgent.Core.Readers;

/// <summary>
/// Saves conversations with readers as a pcap. It gives up at a size or on a disk error, because recording must never cost a read.
/// </summary>
internal sealed class ConversationRecorder(Stream output, ILogger log, long maxBytes = 256 * 1024 * 1024) : IFrameTap, IDisposable
{
    // The packet headers that the pcap makes up around each frame.
    private const int OverheadBytes = 56;

    private readonly Lock _lock = new();
    private PcapWriter? _writer = new(output);
    private long _bytes;

    private static ReadOnlySpan<byte> PcapSignature => [0xD4, 0xC3, 0xB2, 0xA1];

    /// <exception cref="AgentException">The file cannot be written.</exception>
    public static ConversationRecorder Create(string path, ILogger log)
    {
        try
        {
            return new ConversationRecorder(OutputFile.Create(path, PcapSignature), log);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new AgentException($"Cannot record to \"{path}\": {error.Message}", error);
        }
    }

    public void OnFrame(int connectionId, FrameSender sender, ReadOnlySpan<byte> frame)
    {
        lock (_lock)
        {
            try
            {
                if ((_bytes += OverheadBytes + frame.Length) > maxBytes)
                {
                    GiveUp($"it has reached {maxBytes / (1024 * 1024)} MiB.");
                }

                _writer?.OnFrame(connectionId, sender, frame);
            }
            catch (IOException error)
            {
                GiveUp(error.Message);
            }
        }
    }

    public void Dispose()
    {
        lock (_lock)
        {
            _writer?.Dispose();
            _writer = null;
        }
    }

    private void GiveUp(string cause)
    {
        if (_writer is not null)
        {
            log.RecordingStopped(cause);
            Dispose();
        }
    }
}
