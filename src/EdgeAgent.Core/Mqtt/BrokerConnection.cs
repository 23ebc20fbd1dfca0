using System.Net.Sockets;
using EdgeAgent.Core.Configuration;
using MQTTnet;
using MQTTnet.Formatter;
using MQTTnet.Protocol;

namespace EdgeAgent.Core.Mqtt;

/// <summary>A connection could not be made or was lost. The message says why, and what to do.</summary>
internal sealed class BrokerException(string message, Exception? cause = null) : Exception(message, cause);

/// <summary>One connection to one broker, with the limits that the broker stated.</summary>
internal sealed class BrokerConnection : IDisposable
{
    private const uint CommandSessionSeconds = 3600;
    private static readonly TimeSpan ConnectTimeout = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan ReasonWait = TimeSpan.FromMilliseconds(200);

    private readonly ChannelFactory _channels = new();
    private readonly IMqttClient _client;
    private readonly TaskCompletionSource<string> _lost = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly CommandInbox? _commands;
    private bool _retainsStatus;

    private BrokerConnection(CommandInbox? commands)
    {
        _commands = commands;
        _client = new MqttClientFactory().CreateMqttClient(_channels);
        _client.DisconnectedAsync += disconnected =>
        {
            _lost.TrySetResult(Describe(disconnected));
            return Task.CompletedTask;
        };
        _client.ApplicationMessageReceivedAsync += received =>
        {
            commands?.Take(received.ApplicationMessage);
            return Task.CompletedTask;
        };
    }

    /// <summary>Completes, with the cause, when the connection ends.</summary>
    public Task<string> Lost => _lost.Task;

    public int ReceiveMaximum { get; private set; } = int.MaxValue;

    public int MaxPacketBytes { get; private set; } = int.MaxValue;

    /// <summary>A broker's address for messages. A query can hold a token, so it is left out.</summary>
    public static string Display(Uri broker) => broker.GetLeftPart(UriPartial.Path).TrimEnd('/');

    /// <summary>
    /// Without an agent's name it connects under a random id and leaves no will, so that a running agent notices nothing.
    /// </summary>
    /// <exception cref="BrokerException">It could not be made.</exception>
    public static async Task<BrokerConnection> OpenAsync(
        Uri broker, string? agent, MqttSettings settings, CommandInbox? commands, CancellationToken cancellation)
    {
        // A broker that cannot retain, or that wants a shorter keepalive, says so only in its answer, and needs a second attempt.
        var wish = (settings.RetainStatus, settings.KeepaliveInterval);
        while (true)
        {
            var connection = new BrokerConnection(commands);
            try
            {
                var result = await connection.ConnectAsync(broker, agent, settings, wish, cancellation);
                if (result.ResultCode == MqttClientConnectResultCode.RetainNotSupported && wish.RetainStatus)
                {
                    wish.RetainStatus = false;
                }
                else if (result.ServerKeepAlive > 0 && TimeSpan.FromSeconds(result.ServerKeepAlive) < wish.KeepaliveInterval)
                {
                    wish.KeepaliveInterval = TimeSpan.FromSeconds(result.ServerKeepAlive);
                    await connection.CloseAsync(cancellation);
                }
                else
                {
                    connection.Accept(result, settings, wish.RetainStatus);
                    await connection.SubscribeAsync(settings, cancellation);
                    return connection;
                }
            }
            catch
            {
                connection.Dispose();
                throw;
            }

            connection.Dispose();
        }
    }

    /// <summary>Sends at QoS 1; calls made one after another keep their order. Gives null when the broker took the message.</summary>
    /// <exception cref="BrokerException">The connection failed first.</exception>
    public async Task<Refusal?> PublishAsync(string topic, ArraySegment<byte> payload, bool isStatus)
    {
        // MQTTnet would send it regardless, and the broker would hang up.
        if (MessageComposer.PacketBytes(topic, payload.Count) > MaxPacketBytes)
        {
            return Refusal.TooLarge;
        }

        try
        {
            return Refusal.From(await _client.PublishAsync(new MqttApplicationMessage
            {
                Topic = topic,
                PayloadSegment = payload,
                QualityOfServiceLevel = MqttQualityOfServiceLevel.AtLeastOnce,
                Retain = isStatus && _retainsStatus,
            }));
        }
        catch (Exception error)
        {
            // The broker's own reason, if it gave one, arrives a moment later and says more.
            await Task.WhenAny(Lost, Task.Delay(ReasonWait));
            throw new BrokerException(Lost.IsCompleted ? await Lost : Describe(error), error);
        }
    }

    /// <summary>What <paramref name="publish"/> starts leaves in one write.</summary>
    public void Together(Action publish)
    {
        _channels.Channel?.Hold();
        try
        {
            publish();
        }
        finally
        {
            _channels.Channel?.Release();
        }
    }

    /// <summary>Says goodbye, so that the broker drops the will.</summary>
    public async Task CloseAsync(CancellationToken cancellation) =>
        await _client.DisconnectAsync(new MqttClientDisconnectOptions(), cancellation).WaitAsync(cancellation)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    public void Dispose() => _client.Dispose();

    private static MqttClientOptionsBuilder Transport(Uri broker, CertificateCheck certificateCheck, TlsSettings tls)
    {
        var usesTls = broker.Scheme is "mqtts" or "wss";
        var options = new MqttClientOptionsBuilder();
        _ = broker.Scheme is "ws" or "wss"
            ? options.WithWebSocketServer(socket => socket.WithUri(broker.AbsoluteUri))
            : options.WithTcpServer(broker.IdnHost, broker.Port > 0 ? broker.Port : usesTls ? 8883 : 1883);
        return !usesTls ? options : options.WithTlsOptions(builder =>
        {
            builder.UseTls().WithTargetHost(broker.IdnHost).WithRevocationMode(certificateCheck.RevocationMode)
                .WithCertificateValidationHandler(server =>
                    certificateCheck.Accepts(server.Certificate, server.Chain, server.SslPolicyErrors));
            if (tls.ClientCertificate is { } certificate)
            {
                builder.WithClientCertificates([certificate]);
            }
        });
    }

    private static string Describe(MqttClientDisconnectedEventArgs disconnected) => disconnected switch
    {
        { Reason: MqttClientDisconnectReason.SessionTakenOver } =>
            "another client connected with the same id. Give each agent its own EdgeAgent:Name or EdgeAgent:Mqtt:ClientId",
        { Reason: not (MqttClientDisconnectReason.NormalDisconnection or MqttClientDisconnectReason.UnspecifiedError) } =>
            $"the broker closed the connection ({disconnected.Reason})",
        { Exception: { } error } => Describe(error),
        _ => "the broker closed the connection",
    };

    private static string Describe(Exception error) => error.GetBaseException() switch
    {
        SocketException { SocketErrorCode: SocketError.ConnectionRefused } => "nothing listens there. Start the broker, or check the port",
        SocketException { SocketErrorCode: SocketError.HostNotFound or SocketError.TryAgain or SocketError.NoData } =>
            "its name cannot be looked up. Check the spelling and DNS",
        var cause => PlainText.Of(cause.Message).TrimEnd('.'),
    };

    private static string Describe(MqttClientConnectResultCode code) => $"it refused the connection ({code})" + code switch
    {
        MqttClientConnectResultCode.BadUserNameOrPassword or MqttClientConnectResultCode.NotAuthorized =>
            ". Check EdgeAgent:Mqtt:UserName and Password, or the client certificate",
        MqttClientConnectResultCode.UnsupportedProtocolVersion => ". Set EdgeAgent:Mqtt:ProtocolVersion to the version it speaks",
        MqttClientConnectResultCode.ClientIdentifierNotValid => ". Set EdgeAgent:Mqtt:ClientId to one that it allows",
        MqttClientConnectResultCode.QoSNotSupported => ". The agent needs QoS 1",
        _ => "",
    };

    private async Task<MqttClientConnectResult> ConnectAsync(
        Uri broker, string? agent, MqttSettings settings, (bool RetainStatus, TimeSpan KeepaliveInterval) wish,
            CancellationToken cancellation)
    {
        var certificateCheck = new CertificateCheck(settings.Tls, "EdgeAgent:Mqtt:Tls:CaFile");
        var options = Transport(broker, certificateCheck, settings.Tls)
            .WithProtocolVersion(settings.UseVersion311 ? MqttProtocolVersion.V311 : MqttProtocolVersion.V500)
            // Every broker must take an id of 23 characters.
            .WithClientId(agent is null ? $"edge-agent-doctor-{Random.Shared.Next(0x100000):x5}" : settings.ClientId
                ?? $"edge-agent-{agent}")
            .WithCredentials(settings.UserName, settings.Password)
            // The broker keeps commands that are sent during a short outage. Each has an expiry of its own.
            .WithCleanSession(_commands is null)
            .WithSessionExpiryInterval(_commands is null || settings.UseVersion311 ? 0 : CommandSessionSeconds)
            // The broker then drops a huge command, which we could refuse only after holding all of it.
            .WithMaximumPacketSize(settings.UseVersion311 ? 0u : 4 * CommandInbox.MaxPayloadBytes)
            .WithKeepAlivePeriod(wish.KeepaliveInterval)
            // Header and payload in separate writes stall on delayed TCP acknowledgements.
            .WithoutPacketFragmentation();
        if (agent is not null)
        {
            options.WithWillTopic(settings.Topics.Status(agent))
                .WithWillPayload(StatusBoard.AgentPayload(agent, online: false, time: null))
                .WithWillQualityOfServiceLevel(MqttQualityOfServiceLevel.AtLeastOnce)
                .WithWillRetain(wish.RetainStatus);
        }

        var built = options.Build();
        if (built.ChannelOptions is MqttClientTcpOptions tcp)
        {
            // MQTTnet's 8 KiB would cap the link at that much for each round trip, whatever the window.
            tcp.BufferSize = Math.Max(tcp.BufferSize, settings.MaxInFlightBytes);
        }

        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        timeout.CancelAfter(ConnectTimeout);
        try
        {
            return await _client.ConnectAsync(built, timeout.Token).WaitAsync(timeout.Token);
        }
        catch (Exception error)
        {
            cancellation.ThrowIfCancellationRequested();
            var hint = error.GetBaseException() is SocketException { SocketErrorCode: not SocketError.ConnectionReset }
                ? ""
                : ". Check that the address's scheme and port go together, and whether the broker needs a client certificate or MQTT 3.1.1";
            throw new BrokerException(
                certificateCheck.Objection
                ?? (timeout.IsCancellationRequested ? $"no answer within {ConnectTimeout.TotalSeconds} s" : Describe(error) + hint),
                error);
        }
    }

    private async Task SubscribeAsync(MqttSettings settings, CancellationToken cancellation)
    {
        if (_commands is null)
        {
            return;
        }

        // Under MQTT 5 a command sent as retained is marked so even when it arrives live.
        var filter =
            new MqttTopicFilterBuilder().WithTopic(_commands.Topic).WithAtLeastOnceQoS().WithRetainAsPublished(!settings.UseVersion311);
        try
        {
            var answer = (await _client.SubscribeAsync(filter.Build(), cancellation).WaitAsync(ConnectTimeout, cancellation)).Items.First();
            if (answer.ResultCode > MqttClientSubscribeResultCode.GrantedQoS2)
            {
                _commands.SubscriptionRefused(answer.ResultCode.ToString());
            }
        }
        catch (Exception error)
        {
            cancellation.ThrowIfCancellationRequested();
            throw new BrokerException($"subscribing to {_commands.Topic} failed: {Describe(error)}", error);
        }
    }

    private void Accept(MqttClientConnectResult result, MqttSettings settings, bool retainStatus)
    {
        if (result.ResultCode != MqttClientConnectResultCode.Success)
        {
            throw new BrokerException(Describe(result.ResultCode));
        }

        // MQTT 3.1.1 states no limits, and the result then holds meaningless values.
        _retainsStatus = retainStatus && (settings.UseVersion311 || result.RetainAvailable);
        if (settings.UseVersion311)
        {
            return;
        }

        if (result.MaximumQoS == MqttQualityOfServiceLevel.AtMostOnce)
        {
            throw new BrokerException("it allows only QoS 0, and the agent needs QoS 1 to know that a read has arrived");
        }

        ReceiveMaximum = result.ReceiveMaximum is > 0 and var count ? count : int.MaxValue;
        MaxPacketBytes = result.MaximumPacketSize is > 0 and var bytes ? (int)Math.Min(bytes, int.MaxValue) : int.MaxValue;
    }
}
