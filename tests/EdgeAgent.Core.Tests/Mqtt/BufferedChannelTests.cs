using System.Buffers;
using System.Net;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using EdgeAgent.Core.Mqtt;
using MQTTnet.Channel;

namespace EdgeAgent.Core.Tests.Mqtt;

public sealed class BufferedChannelTests : IDisposable
{
    private readonly Wire _wire = new();
    private readonly BufferedChannel _channel;

    public BufferedChannelTests() => _channel = new BufferedChannel(_wire);

    public void Dispose()
    {
        _channel.Dispose();
        _wire.Dispose();
    }

    [Fact]
    public async Task Packets_WhileHeld_LeaveInOneWrite()
    {
        _channel.Hold();
        await WriteAsync("a");
        await WriteAsync("b");
        Assert.Empty(_wire.Writes);
        _channel.Release();
        await WriteAsync("c");

        Assert.Equal(["ab", "c"], _wire.Writes);
    }

    [Fact]
    public async Task Packet_ReleasedBetweenItsParts_IsNotCut()
    {
        _channel.Hold();
        await WriteAsync("head", isEndOfPacket: false);
        _channel.Release();
        await WriteAsync("body");

        Assert.Equal(["headbody"], _wire.Writes);
    }

    [Fact]
    public async Task Packets_BehindASlowWrite_WaitInOrder()
    {
        var slow = new TaskCompletionSource();
        _wire.Outcome = slow.Task;
        Task[] writes = [WriteAsync("a"), WriteAsync("b"), WriteAsync("c")];
        Assert.DoesNotContain(writes, write => write.IsCompleted);
        slow.SetResult();
        await Task.WhenAll(writes);

        Assert.Equal(["a", "bc"], _wire.Writes);
    }

    [Fact]
    public async Task Write_AfterOneThatFailed_FailsAndSendsNothing()
    {
        _wire.Outcome = Task.FromException(new IOException());
        await Assert.ThrowsAsync<IOException>(() => WriteAsync("a"));
        _wire.Outcome = Task.CompletedTask;

        await Assert.ThrowsAsync<IOException>(() => WriteAsync("b"));
        Assert.Equal(["a"], _wire.Writes);
    }

    [Fact]
    public async Task SmallReads_ComeFromOneLargeOne_AndThenMeetTheEnd()
    {
        var buffer = new byte[6];
        Task<int> ReadAsync(int offset, int count) => _channel.ReadAsync(buffer, offset, count, CancellationToken.None);

        Assert.Equal((2, 3, 1), (await ReadAsync(0, 2), await ReadAsync(2, 4), _wire.ReadCount));
        Assert.Equal(0, await ReadAsync(5, 1));
        Assert.Equal([1, 2, 3, 4, 5, 0], buffer);
    }

    private Task WriteAsync(string text, bool isEndOfPacket = true) =>
        _channel.WriteAsync(new ReadOnlySequence<byte>(Encoding.ASCII.GetBytes(text)), isEndOfPacket, CancellationToken.None);

    private sealed class Wire : IMqttChannel
    {
        private readonly MemoryStream _incoming = new([1, 2, 3, 4, 5]);

        public List<string> Writes { get; } = [];

        public Task Outcome { get; set; } = Task.CompletedTask;

        public int ReadCount { get; private set; }

        public X509Certificate2? ClientCertificate => null;

        public EndPoint? RemoteEndPoint => null;

        public EndPoint? LocalEndPoint => null;

        public bool IsSecureConnection => false;

        public Task ConnectAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task DisconnectAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task<int> ReadAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken)
        {
            ReadCount++;
            return Task.FromResult(_incoming.Read(buffer, offset, count));
        }

        public Task WriteAsync(ReadOnlySequence<byte> buffer, bool isEndOfPacket, CancellationToken cancellationToken)
        {
            Writes.Add(Encoding.ASCII.GetString(buffer));
            return Outcome;
        }

        public void Dispose() => _incoming.Dispose();
    }
}
