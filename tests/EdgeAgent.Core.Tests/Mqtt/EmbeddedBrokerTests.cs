using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using EdgeAgent.Core.Mqtt;
using Microsoft.Extensions.Logging.Abstractions;
using MQTTnet;
using MQTTnet.Formatter;

namespace EdgeAgent.Core.Tests.Mqtt;

public sealed class EmbeddedBrokerTests
{
    [Theory]
    [InlineData(MqttProtocolVersion.V311)]
    [InlineData(MqttProtocolVersion.V500)]
    public async Task Clients_WithNoIdOfTheirOwn_AreServedSideBySide(MqttProtocolVersion version)
    {
        await using var broker = await EmbeddedBroker.StartAsync(port: 0, TimeProvider.System, NullLogger.Instance);
        using var subscriber = new MqttClientFactory().CreateMqttClient();
        using var sender = new MqttClientFactory().CreateMqttClient();
        var received = new TaskCompletionSource<string>(TaskCreationOptions.RunContinuationsAsynchronously);
        subscriber.ApplicationMessageReceivedAsync += message => Task.FromResult(received.TrySetResult(message.ApplicationMessage.Topic));
        var options = new MqttClientOptionsBuilder().WithTcpServer("127.0.0.1", broker.Address.Port).WithProtocolVersion(version)
            .WithClientId("").Build();

        Assert.Equal(MqttClientConnectResultCode.Success, (await subscriber.ConnectAsync(options)).ResultCode);
        await subscriber.SubscribeAsync("rfid/#");
        await sender.ConnectAsync(options);
        await sender.PublishStringAsync("rfid/test", "{}");

        Assert.Equal("rfid/test", await received.Task.WaitAsync(Wait.Limit));
    }

    [Theory]
    [InlineData(0, 1024 * 1024)]
    [InlineData(2_000_000, 2_000_000)]
    public async Task Message_UpToTheLimit_PassesAndALongerOneEndsTheConnectionAtItsHeader(int agentMessageBytes, int limitBytes)
    {
        await using var rig = new PublisherRig();
        await using var broker = await EmbeddedBroker.StartAsync(port: 0, rig.Time, rig.Outbox.Log, agentMessageBytes);
        using var client = new TcpClient();
        await client.ConnectAsync(IPAddress.Loopback, broker.Address.Port);
        async Task<byte[]> AnswerToAsync(byte[] packet)
        {
            var answer = new byte[4];
            await client.GetStream().WriteAsync(packet);
            return answer[..await client.GetStream().ReadAtLeastAsync(answer, 4, throwOnEndOfStream: false).AsTask().WaitAsync(Wait.Limit)];
        }

        static byte[] PublishHeader(int length) => [0x32, (byte)(length | 0x80), (byte)((length >> 7) | 0x80), (byte)(length >> 14)];

        Assert.Equal([0x20, 2, 0, 0], await AnswerToAsync([0x10, 13, 0, 4, .. "MQTT"u8, 4, 2, 0, 0, 0, 1, (byte)'c']));

        // A body of FF bytes would state a huge length if it were taken for a header.
        byte[] longest = [.. PublishHeader(limitBytes), 0, 1, (byte)'t', 0, 9, .. Enumerable.Repeat<byte>(0xFF, limitBytes - 5)];
        Assert.Equal([0x40, 2, 0, 9], await AnswerToAsync(longest));
        Assert.Equal([0x40, 2, 0, 9], await AnswerToAsync(longest));

        Assert.Empty(await AnswerToAsync(PublishHeader(limitBytes + 1)));
        Assert.Contains($"more than {limitBytes} bytes", rig.Outbox.LogText, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Broker_ListensOnLoopbackOnly()
    {
        await using var broker = await EmbeddedBroker.StartAsync(port: 0, TimeProvider.System, NullLogger.Instance);

        var listeners =
            IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners().Where(listener => listener.Port == broker.Address.Port);

        Assert.Equal(IPAddress.Loopback, Assert.Single(listeners).Address);
    }
}
