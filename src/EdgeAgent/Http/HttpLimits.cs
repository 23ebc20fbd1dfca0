namespace EdgeAgent.Http;

/// <summary>What a client may take. docs/reliability.md states each.</summary>
internal static class HttpLimits
{
    public const int BodyBytes = 32 * 1024;
    public const int HeaderBytes = 32 * 1024;
    public const int Connections = 200;
    public const int EventStreams = 32;
    public const int TagsPerPage = 10_000;
    public static readonly TimeSpan HeaderTime = TimeSpan.FromSeconds(10);
}
