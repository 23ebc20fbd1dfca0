using System.Buffers;
using System.Net;
using System.Security.Cryptography.X509Certificates;
using MQTTnet.Channel;

namespace EdgeAgent.Core.Mqtt;

/// <summary>
/// MQTTnet makes a system call for each packet that it sends and three for each that it receives, which is most of the cost of
/// a small message (the `many-readers` benchmark). This joins them. A packet is never cut between two writes.
/// </summary>
internal sealed class BufferedChannel(IMqttChannel inner) : IMqttChannel
{
    private readonly Lock _lock = new();
    private readonly byte[] _received = new byte[4096];
    private ArraySegment<byte> _unread = ArraySegment<byte>.Empty;
    private ArrayBufferWriter<byte> _filling = new();
    private ArrayBufferWriter<byte> _sending = new();
    private Task _lastFlush = Task.CompletedTask;
    private bool _isHolding;
    private bool _isInsidePacket;

    public X509Certificate2 ClientCertificate => inner.ClientCertificate;

    public EndPoint RemoteEndPoint => inner.RemoteEndPoint;

    public EndPoint LocalEndPoint => inner.LocalEndPoint;

    public bool IsSecureConnection => inner.IsSecureConnection;

    public Task ConnectAsync(CancellationToken cancellationToken) => inner.ConnectAsync(cancellationToken);

    public Task DisconnectAsync(CancellationToken cancellationToken) => inner.DisconnectAsync(cancellationToken);

    /// <summary>Keeps what is written until <see cref="Release"/>.</summary>
    public void Hold()
    {
        lock (_lock)
        {
            _isHolding = true;
        }
    }

    /// <summary>A failure to send shows as the end of the connection, or as a missing acknowledgement.</summary>
    public void Release()
    {
        lock (_lock)
        {
            _isHolding = false;
            if (_filling.WrittenCount > 0)
            {
                _lastFlush = FlushAfterAsync(_lastFlush);
            }
        }
    }

    public Task WriteAsync(ReadOnlySequence<byte> buffer, bool isEndOfPacket, CancellationToken cancellationToken)
    {
        lock (_lock)
        {
            buffer.CopyTo(_filling.GetSpan((int)buffer.Length));
            _filling.Advance((int)buffer.Length);
            _isInsidePacket = !isEndOfPacket;
            return _isHolding || _isInsidePacket
                ? Task.CompletedTask
                : (_lastFlush = FlushAfterAsync(_lastFlush)).WaitAsync(cancellationToken);
        }
    }

    public async Task<int> ReadAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken)
    {
        if (_unread.Count == 0)
        {
            _unread = new(_received, 0, await inner.ReadAsync(_received, 0, _received.Length, cancellationToken));
        }

        count = Math.Min(count, _unread.Count);
        _unread.AsSpan(0, count).CopyTo(buffer.AsSpan(offset));
        _unread = _unread[count..];
        return count;
    }

    public void Dispose() => inner.Dispose();

    // Once one has failed all later ones do, since the stream may have been cut inside a packet.
    private async Task FlushAfterAsync(Task previous)
    {
        await previous;
        lock (_lock)
        {
            if (_filling.WrittenCount == 0 || _isInsidePacket)
            {
                return;
            }

            (_filling, _sending) = (_sending, _filling);
        }

        await inner.WriteAsync(new ReadOnlySequence<byte>(_sending.WrittenMemory), isEndOfPacket: true, CancellationToken.None);
        _sending.ResetWrittenCount();
    }
}
