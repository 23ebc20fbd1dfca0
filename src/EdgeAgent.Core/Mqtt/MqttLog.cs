using Microsoft.Extensions.Logging;

namespace EdgeAgent.Core.Mqtt;

internal static partial class MqttLog
{
    [LoggerMessage(4001, LogLevel.Information, "Connected to the broker {Broker}.")]
    public static partial void BrokerConnected(this ILogger log, string broker);

    [LoggerMessage(4002, LogLevel.Warning, "Cannot connect to the broker {Broker}: {Cause}. Reads wait in the outbox; still trying.")]
    public static partial void BrokerUnreachable(this ILogger log, string broker, string cause);

    [LoggerMessage(4003, LogLevel.Warning, "Lost the broker {Broker}: {Cause}. Reads wait in the outbox.")]
    public static partial void BrokerLost(this ILogger log, string broker, string cause);

    [LoggerMessage(4004, LogLevel.Error,
        "The broker refuses {Topic}: {Reason}. That topic waits in the outbox and is tried again. "
        + "Check this client's right to publish there.")]
    public static partial void TopicRefused(this ILogger log, string topic, string reason);

    [LoggerMessage(4005, LogLevel.Information, "The broker takes {Topic} again.")]
    public static partial void TopicFlowsAgain(this ILogger log, string topic);

    [LoggerMessage(4006, LogLevel.Error,
        "The broker will not take item {Seq} of {Topic}: {Reason}. "
        + "Such items are kept in the outbox's table \"refused\" and announced as gaps.")]
    public static partial void ItemSetAside(this ILogger log, long seq, string topic, string reason);

    [LoggerMessage(4007, LogLevel.Warning,
        "A message of {PacketBytes} bytes does not get through, so messages are now split at {LimitBytes}. "
        + "If the broker has a size limit, set EdgeAgent:Mqtt:MaxMessageBytes to it.")]
    public static partial void SplittingMessages(this ILogger log, int packetBytes, int limitBytes);

    [LoggerMessage(4008, LogLevel.Warning, "The broker refuses the status on {Topic}: {Reason}.")]
    public static partial void StatusRefused(this ILogger log, string topic, string reason);

    [LoggerMessage(4009, LogLevel.Information, "No broker is configured, so the embedded one serves at {Broker}, for this machine only.")]
    public static partial void EmbeddedBrokerStarted(this ILogger log, string broker);

    [LoggerMessage(4010, LogLevel.Warning,
        "Subscriber {ClientId} is too slow, and the embedded broker is dropping its messages. It will see gaps in seq.")]
    public static partial void SubscriberTooSlow(this ILogger log, string clientId);

    [LoggerMessage(4011, LogLevel.Warning, "A command is ignored, and gets no result: {Objection}.")]
    public static partial void CommandIgnored(this ILogger log, string objection);

    [LoggerMessage(4012, LogLevel.Error, "The broker refuses the subscription to {Topic}: {Reason}. No commands will arrive.")]
    public static partial void CommandsRefused(this ILogger log, string topic, string reason);

    [LoggerMessage(4013, LogLevel.Warning,
        "The embedded broker hung up on a client that began a message of more than {LimitBytes} bytes, or does not speak plain MQTT.")]
    public static partial void ClientPacketTooLong(this ILogger log, int limitBytes);
}
