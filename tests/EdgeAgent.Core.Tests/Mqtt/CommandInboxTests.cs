using System.Text;
using EdgeAgent.Core.Configuration;
using EdgeAgent.Core.Mqtt;
using MQTTnet;
using MQTTnet.Protocol;

namespace EdgeAgent.Core.Tests.Mqtt;

public sealed class CommandInboxTests
{
    private const string Commands = "rfid/dock/commands";

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Commands_RetainedOrTooLong_AreIgnoredAndTheRestArrive(bool useVersion311)
    {
        await using var rig = new PublisherRig();
        await using var broker = await EmbeddedBroker.StartAsync(port: 0, rig.Time, rig.Outbox.Log);
        using var sender = new MqttClientFactory().CreateMqttClient();
        await sender.ConnectAsync(new MqttClientOptionsBuilder().WithTcpServer("127.0.0.1", broker.Address.Port).Build());
        await sender.PublishStringAsync(Commands, "retained", MqttQualityOfServiceLevel.AtLeastOnce, retain: true);
        rig.Commands = new CommandInbox(Commands, rig.Time, rig.Outbox.Log);
        rig.Start(new MqttSettings { UseVersion311 = useVersion311 }, broker.Address);
        await rig.UntilLoggedAsync("Connected to the broker");

        await sender.PublishStringAsync(Commands, new string('x', CommandInbox.MaxPayloadBytes + 1), MqttQualityOfServiceLevel.AtLeastOnce);
        await sender.PublishStringAsync(Commands, "live", MqttQualityOfServiceLevel.AtLeastOnce);

        Assert.Equal("live", Encoding.UTF8.GetString(await rig.Commands.Payloads.ReadAsync().AsTask().WaitAsync(Wait.Limit)));
        await rig.UntilLoggedAsync("it is retained");
    }

    [Fact]
    public async Task Commands_FarTooLong_AreDroppedByMosquittoUnsent()
    {
        using var broker = new Mosquitto();
        await broker.StartAsync();
        await using var rig = new PublisherRig();
        rig.Commands = new CommandInbox(Commands, rig.Time, rig.Outbox.Log);
        rig.Start(new MqttSettings(), new Uri(broker.Address));
        await Wait.UntilAsync(() => broker.Process.Error.Contains(Commands, StringComparison.Ordinal));
        using var sender = new MqttClientFactory().CreateMqttClient();
        await sender.ConnectAsync(new MqttClientOptionsBuilder().WithTcpServer("127.0.0.1", broker.Port).Build());

        await sender.PublishStringAsync(Commands, new string('x', 1 << 20), MqttQualityOfServiceLevel.AtLeastOnce);
        await sender.PublishStringAsync(Commands, "live", MqttQualityOfServiceLevel.AtLeastOnce);

        Assert.Equal("live", Encoding.UTF8.GetString(await rig.Commands.Payloads.ReadAsync().AsTask().WaitAsync(Wait.Limit)));
        Assert.DoesNotContain("longer than", rig.Outbox.LogText, StringComparison.Ordinal);
    }
}
