using System.Net.Sockets;
using System.Runtime.CompilerServices;
using Microsoft.Extensions.Logging;
using MQTTnet.Packets;
using MQTTnet.Server;

namespace EdgeAgent.Core.Mqtt;

/// <summary>A broker inside the agent, on loopback, for consumers on the same machine. It keeps everything in memory.</summary>
internal sealed class EmbeddedBroker : IAsyncDisposable
{
    // With messages of the default size, a stalled subscriber holds at most 128 MiB.
    private const int MaxQueuedMessages = 2000;
    private const int UsualMaxPacketBytes = 1024 * 1024;
    private const int FarewellPolls = 8;
    private static readonly TimeSpan FarewellPollInterval = TimeSpan.FromMilliseconds(50);

    private readonly MqttServer _server;

    private EmbeddedBroker(MqttServer server, int port) => (_server, Address) = (server, new Uri($"mqtt://127.0.0.1:{port}"));

    public Uri Address { get; }

    /// <summary>Port 0 takes a free one. A packet may be as long as the agent's own, or 1 MiB if that is more.</summary>
    /// <exception cref="AgentException">The port is taken.</exception>
    public static async Task<EmbeddedBroker> StartAsync(int port, TimeProvider time, ILogger log, int agentMessageBytes = 0)
    {
        var (maxPacketBytes, throttle) = (Math.Max(UsualMaxPacketBytes, agentMessageBytes), new LogThrottle(time));
        var listener = new BrokerListener(port, maxPacketBytes, onTooLong: () =>
        {
            if (throttle.Allows(nameof(MqttLog.ClientPacketTooLong)))
            {
                log.ClientPacketTooLong(maxPacketBytes);
            }
        });
        var options = new MqttServerOptionsBuilder().WithPersistentSessions().WithMaxPendingMessagesPerClient(MaxQueuedMessages).Build();
        var server = new MqttServerFactory().CreateMqttServer(options, [listener]);
        server.ValidatingConnectionAsync += NameAnonymousClient;
        server.QueuedApplicationMessageOverwrittenAsync += overwritten =>
        {
            if (throttle.Allows(overwritten.ReceiverClientId))
            {
                log.SubscriberTooSlow(PlainText.Of(overwritten.ReceiverClientId));
            }

            return Task.CompletedTask;
        };
        try
        {
            await server.StartAsync();
        }
        catch (SocketException error)
        {
            server.Dispose();
            throw new AgentException(
                $"The embedded broker cannot listen on 127.0.0.1:{port}: {error.Message}. "
                + "If a broker runs there, name it in EdgeAgent:Mqtt:Brokers; otherwise set another EdgeAgent:Mqtt:EmbeddedPort.",
                error);
        }

        return new EmbeddedBroker(server, listener.Port);
    }

    public async ValueTask DisposeAsync()
    {
        // What the agent has seen acknowledged is only in this memory, so subscribers get a moment to take it.
        for (var polls = 0; polls < FarewellPolls && (polls == 0 || await HasUnsentMessagesAsync()); polls++)
        {
            await Task.Delay(FarewellPollInterval);
        }

        await _server.StopAsync();
        _server.Dispose();
    }

    // mosquitto_sub and most libraries leave their id to the broker, and MQTTnet would turn them away.
    private static Task NameAnonymousClient(ValidatingConnectionEventArgs connecting)
    {
        if (string.IsNullOrEmpty(connecting.ClientId))
        {
            connecting.AssignedClientIdentifier = $"anonymous-{Guid.NewGuid():N}";

            // MQTTnet heeds that only under MQTT 5, and offers no other way to the packet.
            ConnectPacketOf(connecting).ClientId = connecting.AssignedClientIdentifier;
        }

        return Task.CompletedTask;
    }

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "_connectPacket")]
    private static extern ref MqttConnectPacket ConnectPacketOf(ValidatingConnectionEventArgs connecting);

    private async Task<bool> HasUnsentMessagesAsync() =>
        (await _server.GetClientsAsync()).Any(client => client.Session.PendingApplicationMessagesCount > 0);
}
