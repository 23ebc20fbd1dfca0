using EdgeAgent.Core;
using EdgeAgent.Core.Configuration;
using EdgeAgent.Core.Mqtt;
using EdgeAgent.Core.Outbox;
using Microsoft.Extensions.Logging.Abstractions;

namespace EdgeAgent.Doctor;

/// <summary>
/// Tries each broker with the agent's credentials. Only a real topic shows the right to publish, so each gets a batch with no items.
/// Status topics get nothing, because any status from here would be false.
/// </summary>
internal sealed class BrokerCheck(AgentSettings settings, string? stream, TimeProvider time)
{
    private static readonly TimeSpan GoodbyeLimit = TimeSpan.FromSeconds(2);

    private MqttSettings Mqtt => settings.Mqtt;

    public async Task<Finding> CheckEmbeddedAsync(bool agentRuns)
    {
        var address = $"127.0.0.1:{Mqtt.EmbeddedPort}";
        if (agentRuns)
        {
            return new Finding(
                Level.Note, "broker", $"No broker is configured, so the running agent serves {address}, to this machine only.");
        }

        try
        {
            await using var broker = await EmbeddedBroker.StartAsync(Mqtt.EmbeddedPort, time, NullLogger.Instance);
            return new Finding(Level.Ok, "broker", $"No broker is configured, and the agent can serve {address}, to this machine only.");
        }
        catch (AgentException error)
        {
            return new Finding(Level.Error, "broker", error.Message);
        }
    }

    /// <summary>The agent uses the first broker that takes its connection, so the troubles of the others are only warnings.</summary>
    public async Task<List<(Uri Broker, Finding Finding)>> CheckBrokersAsync(CancellationToken stop)
    {
        var results = await Task.WhenAll(Mqtt.Brokers.Select(broker => CheckAsync(broker, stop)));
        var used = Array.FindIndex(results, findings => findings[0].Level == Level.Ok);
        return
        [
            .. results.SelectMany((findings, index) => findings.Select(finding => (
                Mqtt.Brokers[index],
                finding.Level == Level.Error && used >= 0 && index != used ? finding with { Level = Level.Warning } : finding))),
        ];
    }

    private byte[] EmptyBatch(TopicSpec topic)
    {
        var shape = MessageShape.Of(new OutboxTopic(Id: 0, topic, stream ?? "doctor"), time.GetUtcNow());
        return [.. shape.Opening, .. shape.Closing];
    }

    private async Task<List<Finding>> CheckAsync(Uri broker, CancellationToken stop)
    {
        var sendsBatches = settings.Reads is { Enabled: true, Format: TopicFormat.Reads };
        TopicSpec[] topics =
        [
            new(Mqtt.Topics.Events(settings.Name), TopicFormat.Events, settings.Name),
            .. settings.Readers.Where(_ => sendsBatches)
                .Select(reader =>
                    new TopicSpec(Mqtt.Topics.Reads(settings.Name, reader.Name), TopicFormat.Reads, settings.Name, reader.Name)),
        ];
        var idHint =
            Mqtt.ClientId is null ? "" : " doctor never uses the agent's ClientId, so a broker that ties rights to it refuses only doctor.";
        List<Finding> refusals = [];
        try
        {
            foreach (var topic in topics)
            {
                if (await TryPublishAsync(broker, topic, stop) is { } reason)
                {
                    refusals.Add(
                        new Finding(Level.Error, "publish", $"{topic.Name}: {reason}. Let this user publish there at QoS 1.{idHint}"));
                }
            }
        }
        catch (BrokerException error)
        {
            return [new Finding(Level.Error, "broker", $"Cannot connect: {error.Message.TrimEnd('.')}.{idHint}"), .. refusals];
        }

        return
        [
            new Finding(Level.Ok, "broker", $"Connected with MQTT {(Mqtt.UseVersion311 ? "3.1.1" : "5")}."),
            .. refusals.DefaultIfEmpty(Accepted(topics.Length, triedReads: sendsBatches || !settings.Reads.Enabled)),
        ];
    }

    private Finding Accepted(int topicCount, bool triedReads)
    {
        var doubt = Mqtt.UseVersion311
            ? " But MQTT 3.1.1 cannot report a denial: a broker may acknowledge a message and drop it. "
                + "Subscribe to see that reads arrive, or use MQTT 5."
            : triedReads ? ""
            : " The topics of reads were not tried, because this Reads:Format has no empty message. Subscribe to see that reads arrive.";
        return new Finding(
            doubt.Length == 0 ? Level.Ok : Level.Skipped, "publish",
                $"The broker acknowledged an empty batch on {Words.Count(topicCount, "topic")}.{doubt}");
    }

    // A connection for each topic: Mosquitto can hang up just after a denial, and the next topic would get the blame.
    private async Task<string?> TryPublishAsync(Uri broker, TopicSpec topic, CancellationToken stop)
    {
        using var connection = await BrokerConnection.OpenAsync(broker, agent: null, Mqtt, commands: null, stop);
        try
        {
            var refusal =
                await connection.PublishAsync(topic.Name, EmptyBatch(topic), isStatus: false).WaitAsync(Mqtt.AckTimeout, time, stop);
            using var goodbye = new CancellationTokenSource(GoodbyeLimit, time);
            await connection.CloseAsync(goodbye.Token);
            return refusal is null ? null : $"the broker refused ({refusal.Reason})";
        }
        catch (Exception error) when (error is BrokerException or TimeoutException)
        {
            return error is BrokerException ? error.Message : $"no acknowledgement within {Mqtt.AckTimeout.TotalSeconds} s";
        }
    }
}
