namespace EdgeAgent.Core.Configuration;

/// <summary>A broker's published limits, as defaults and as the most that may be set.</summary>
/// <param name="Defaults">The rates leave room for one more message of the largest size in any second.</param>
/// <param name="Ceilings">The most that each setting may be.</param>
/// <param name="LeastKeepalive">The shortest keepalive interval.</param>
/// <param name="MaxTopicBytes">The longest topic.</param>
/// <param name="MaxTopicLevels">The most levels in a topic.</param>
internal sealed record BrokerPreset(
    MqttSettings Defaults, MqttSettings Ceilings, TimeSpan LeastKeepalive, int MaxTopicBytes, int MaxTopicLevels)
{
    private const int KiB = 1024;

    private static readonly BrokerPreset None = new(
        new MqttSettings(),
        new MqttSettings
        {
            MaxMessageBytes = 16 * KiB * KiB,
            MaxInFlightMessages = 1000,
            MaxInFlightBytes = 64 * KiB * KiB,
            MaxMessagesPerSecond = 1000,
            MaxBytesPerSecond = int.MaxValue,
            KeepaliveInterval = TimeSpan.FromHours(1),
        },
        TimeSpan.FromSeconds(1), MaxTopicBytes: 1000, MaxTopicLevels: 100);

    private static readonly BrokerPreset AwsIotCore = new(
        new MqttSettings { MaxMessagesPerSecond = 90, MaxBytesPerSecond = 440 * KiB },
        new MqttSettings
        {
            MaxMessageBytes = 128_000,
            MaxInFlightMessages = 100,
            MaxInFlightBytes = 64 * KiB * KiB,
            MaxMessagesPerSecond = 100,
            MaxBytesPerSecond = 512 * KiB,
            KeepaliveInterval = TimeSpan.FromSeconds(1200),
        },
        TimeSpan.FromSeconds(30), MaxTopicBytes: 256, MaxTopicLevels: 8);

    // Its window of 64 KB is also the largest message that can be in flight.
    private static readonly BrokerPreset AzureEventGrid = new(
        new MqttSettings
        {
            MaxMessageBytes = 32_000,
            MaxInFlightBytes = 64_000,
            MaxMessagesPerSecond = 90,
            MaxBytesPerSecond = 900_000,
            RetainStatus = false,
        },
        new MqttSettings
        {
            MaxMessageBytes = 64_000,
            MaxInFlightMessages = 100,
            MaxInFlightBytes = 64_000,
            MaxMessagesPerSecond = 100,
            MaxBytesPerSecond = 1_000_000,
            KeepaliveInterval = TimeSpan.FromHours(1),
        },
        TimeSpan.FromSeconds(1), MaxTopicBytes: 256, MaxTopicLevels: 8);

    public static BrokerPreset Read(Setting preset) => preset.OneOf(nameof(AwsIotCore), nameof(AzureEventGrid)) switch
    {
        nameof(AwsIotCore) => AwsIotCore,
        nameof(AzureEventGrid) => AzureEventGrid,
        _ => None,
    };
}
