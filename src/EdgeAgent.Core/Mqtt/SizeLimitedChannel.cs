using System.Buffers;
using System.Net;
using System.Security.Cryptography.X509Certificates;
using MQTTnet.Channel;

namespace EdgeAgent.Core.Mqtt;

/// <summary>Ends a connection at the header of a packet that is too long. MQTTnet would make room for any length up to 256 MiB.</summary>
internal sealed class SizeLimitedChannel(IMqttChannel inner, int maxBodyBytes, Action onTooLong) : IMqttChannel
{
    private const int MaxLengthBytes = 4;

    // A packet is a type, then a length in bytes of seven bits each, then that many bytes.
    private int _headerBytesSeen;
    private int _statedBodyBytes;
    private int _bodyBytesLeft;

    public X509Certificate2 ClientCertificate => inner.ClientCertificate;

    public EndPoint RemoteEndPoint => inner.RemoteEndPoint;

    public EndPoint LocalEndPoint => inner.LocalEndPoint;

    public bool IsSecureConnection => inner.IsSecureConnection;

    public Task ConnectAsync(CancellationToken cancellationToken) => inner.ConnectAsync(cancellationToken);

    public Task DisconnectAsync(CancellationToken cancellationToken) => inner.DisconnectAsync(cancellationToken);

    public Task WriteAsync(ReadOnlySequence<byte> buffer, bool isEndOfPacket, CancellationToken cancellationToken) =>
        inner.WriteAsync(buffer, isEndOfPacket, cancellationToken);

    public async Task<int> ReadAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken)
    {
        count = await inner.ReadAsync(buffer, offset, count, cancellationToken);
        if (IsWithinLimit(buffer.AsSpan(offset, Math.Max(0, count))))
        {
            return count;
        }

        onTooLong();
        return 0;
    }

    public void Dispose() => inner.Dispose();

    private bool IsWithinLimit(ReadOnlySpan<byte> bytes)
    {
        while (bytes.Length > _bodyBytesLeft)
        {
            var next = bytes[_bodyBytesLeft];
            bytes = bytes[(_bodyBytesLeft + 1)..];
            _bodyBytesLeft = 0;
            if (_headerBytesSeen++ == 0)
            {
                continue;
            }

            var lengthBytes = _headerBytesSeen - 1;
            _statedBodyBytes |= (next & 0x7F) << (7 * (lengthBytes - 1));
            if (_statedBodyBytes > maxBodyBytes || lengthBytes > MaxLengthBytes)
            {
                return false;
            }

            if (next < 0x80)
            {
                (_bodyBytesLeft, _statedBodyBytes, _headerBytesSeen) = (_statedBodyBytes, 0, 0);
            }
        }

        _bodyBytesLeft -= bytes.Length;
        return true;
    }
}
