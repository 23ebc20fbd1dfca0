namespace EdgeAgent.Core.Configuration;

internal static class MqttSettingsReader
{
    public static MqttSettings Read(Setting mqtt, string agent, IEnumerable<string> readers)
    {
        var preset = BrokerPreset.Read(mqtt["Preset"]);
        var (defaults, most) = (preset.Defaults, preset.Ceilings);
        var settings = new MqttSettings
        {
            Brokers = [.. mqtt["Brokers"].Items().Select(ReadBroker).OfType<Uri>()],
            EmbeddedPort = mqtt["EmbeddedPort"].Integer(1, ushort.MaxValue) ?? defaults.EmbeddedPort,
            UseVersion311 = mqtt["ProtocolVersion"].OneOf("5", "5.0", "3.1.1") == "3.1.1",
            ClientId = mqtt["ClientId"].Text(),
            UserName = mqtt["UserName"].Text(),
            Password = mqtt["Password"].Secret(),
            RetainStatus = mqtt["RetainStatus"].Flag() ?? defaults.RetainStatus,
            KeepaliveInterval =
                mqtt["KeepaliveInterval"].Duration(preset.LeastKeepalive, most.KeepaliveInterval) ?? defaults.KeepaliveInterval,
            AckTimeout = mqtt["AckTimeout"].Duration(TimeSpan.FromSeconds(1), TimeSpan.FromHours(1)) ?? defaults.AckTimeout,
            MaxMessageBytes = mqtt["MaxMessageBytes"].Integer(256, most.MaxMessageBytes) ?? defaults.MaxMessageBytes,
            MaxInFlightMessages = mqtt["MaxInFlightMessages"].Integer(1, most.MaxInFlightMessages) ?? defaults.MaxInFlightMessages,
            MaxInFlightBytes = mqtt["MaxInFlightBytes"].Integer(256, most.MaxInFlightBytes) ?? defaults.MaxInFlightBytes,
            MaxMessagesPerSecond =
                mqtt["MaxMessagesPerSecond"].Integer(1, most.MaxMessagesPerSecond!.Value) ?? defaults.MaxMessagesPerSecond,
            MaxBytesPerSecond = mqtt["MaxBytesPerSecond"].Integer(1000, most.MaxBytesPerSecond!.Value) ?? defaults.MaxBytesPerSecond,
            Topics = TopicsReader.Read(mqtt["Topics"], preset, agent, readers),
            Tls = TlsSettingsReader.Read(mqtt["Tls"]),
        };
        if (settings.Password is not null && settings.UserName is null)
        {
            mqtt["UserName"].Report("is missing, though Password is set. Give both or neither.");
        }

        // Otherwise the operator believes in an encryption that is not there.
        if ((settings.Tls.TrustedRoots is not null || settings.Tls.ClientCertificate is not null)
            && !settings.Brokers.Any(broker => broker.Scheme is "mqtts" or "wss"))
        {
            mqtt["Tls"].Report("is set, but no broker uses TLS. Start the broker's address with mqtts:// or wss://, or remove it.");
        }

        return settings;
    }

    private static Uri? ReadBroker(Setting setting)
    {
        var text = setting.Text() ?? "";
        if (text.Contains('@', StringComparison.Ordinal))
        {
            setting.Report("must not hold a user name or password, as addresses are logged. Use UserName and Password.");
            return null;
        }

        if (IpAddressText.IsMistypedInUrl(text))
        {
            return setting.Refuse<Uri>(text.Split('?')[0], IpAddressText.Expected);
        }

        return Uri.TryCreate(text, UriKind.Absolute, out var uri)
            && uri is { Scheme: "mqtt" or "mqtts" or "ws" or "wss", Host.Length: > 0, Port: not 0 }
            ? uri
            : setting.Refuse<Uri>(
                text.Split('?')[0], "an address such as mqtt://127.0.0.1:1883, starting mqtt://, mqtts://, ws:// or wss://");
    }
}
