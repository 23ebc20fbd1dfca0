using MQTTnet;
using MQTTnet.Adapter;
using MQTTnet.Diagnostics.Logger;
using MQTTnet.Formatter;
using MQTTnet.Implementations;

namespace EdgeAgent.Core.Mqtt;

/// <summary>Puts a <see cref="BufferedChannel"/> under one client's TCP or TLS connection.</summary>
internal sealed class ChannelFactory : IMqttClientAdapterFactory
{
    /// <summary>Null for WebSockets, where some brokers want one packet in each frame.</summary>
    public BufferedChannel? Channel { get; private set; }

    public IMqttChannelAdapter CreateClientAdapter(MqttClientOptions options, MqttPacketInspector packetInspector, IMqttNetLogger logger)
    {
        if (options.ChannelOptions is not MqttClientTcpOptions)
        {
            return new MqttClientAdapterFactory().CreateClientAdapter(options, packetInspector, logger);
        }

        Channel = new BufferedChannel(new MqttTcpChannel(options));
        var writer = new MqttBufferWriter(options.WriterBufferSize, options.WriterBufferSizeMax);

        // The channel joins header and payload, and unlike MQTTnet it needs no new array for that.
        return new MqttChannelAdapter(Channel, new MqttPacketFormatterAdapter(options.ProtocolVersion, writer), logger)
        {
            AllowPacketFragmentation = true,
        };
    }
}
