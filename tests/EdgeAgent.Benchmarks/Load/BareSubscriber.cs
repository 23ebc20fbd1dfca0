using System.Buffers.Binary;
using System.Net;
using System.Net.Sockets;

namespace EdgeAgent.Benchmarks.Load;

internal delegate void MessageHandler(ReadOnlySpan<byte> topic, ReadOnlySpan<byte> payload);

/// <summary>
/// A QoS 1 subscriber to all reads, on a bare socket with MQTT 3.1.1. A library client would take so much of two cores
/// that it would be what is measured.
/// </summary>
internal sealed class BareSubscriber : IDisposable
{
    private const int Publish = 3;
    private const int SubscribeAcknowledgement = 9;

    private readonly Socket _socket = new(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
    private readonly TaskCompletionSource _subscribed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly MessageHandler _handle;

    public BareSubscriber(int port, MessageHandler handle)
    {
        _handle = handle;
        _socket.Connect(IPAddress.Loopback, port);
        _socket.Send([0x10, 17, 0, 4, .. "MQTT"u8, 4, 2, 0, 0, 0, 5, .. "bench"u8]);
        _socket.Send([0x82, 19, 0, 1, 0, 14, .. "rfid/+/reads/#"u8, 1]);
        Ended = Task.Factory.StartNew(Receive, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    public Task Subscribed => _subscribed.Task;

    /// <summary>Fails with what the handler throws.</summary>
    public Task Ended { get; }

    public void Dispose() => _socket.Dispose();

    private static bool TryTakePacket(ref Span<byte> bytes, out int type, out Span<byte> body)
    {
        var (length, at, goesOn) = (0, 1, true);
        for (; goesOn && at < bytes.Length; at++)
        {
            (length, goesOn) = (length | ((bytes[at] & 0x7F) << (7 * (at - 1))), bytes[at] > 0x7F);
        }

        var isWhole = !goesOn && at + length <= bytes.Length;
        type = isWhole ? bytes[0] >> 4 : 0;
        body = isWhole ? bytes.Slice(at, length) : default;
        bytes = isWhole ? bytes[(at + length)..] : bytes;
        return isWhole;
    }

    private void Receive()
    {
        var buffer = new byte[2 * 1024 * 1024];
        using var acknowledgements = new MemoryStream();
        for (var filled = 0; _socket.Receive(buffer.AsSpan(filled)) is > 0 and var received; acknowledgements.SetLength(0))
        {
            var rest = buffer.AsSpan(0, filled + received);
            while (TryTakePacket(ref rest, out var type, out var body))
            {
                if (type == Publish)
                {
                    var idAt = 2 + BinaryPrimitives.ReadUInt16BigEndian(body);
                    _handle(body[2..idAt], body[(idAt + 2)..]);
                    acknowledgements.Write([0x40, 2, body[idAt], body[idAt + 1]]);
                }
                else if (type == SubscribeAcknowledgement)
                {
                    _subscribed.SetResult();
                }
            }

            rest.CopyTo(buffer);
            filled = rest.Length;
            if (acknowledgements.Length > 0)
            {
                _socket.Send(acknowledgements.GetBuffer().AsSpan(0, (int)acknowledgements.Length));
            }
        }
    }
}
