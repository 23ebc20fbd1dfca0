using Microsoft.Extensions.Logging;

namespace EdgeAgent.Core;

internal static partial class AgentLog
{
    [LoggerMessage(1001, LogLevel.Information, "Agent {Name} has started, with {ReaderCount} reader(s) and its data in {Directory}.")]
    public static partial void Started(this ILogger log, string name, int readerCount, string directory);

    [LoggerMessage(1002, LogLevel.Warning, "{Notice}")]
    public static partial void ConfigurationNotice(this ILogger log, string notice);

    [LoggerMessage(1003, LogLevel.Information, "Stopped. Everything received is delivered or in the outbox.")]
    public static partial void Stopped(this ILogger log);

    [LoggerMessage(1004, LogLevel.Error, "Stopped with reads that could not be written to the outbox. They are lost.")]
    public static partial void StoppedWithLoss(this ILogger log);

    [LoggerMessage(1005, LogLevel.Critical, "A part of the agent failed, so it stops. This is a bug; please report it.")]
    public static partial void PartFailed(this ILogger log, Exception? error);

    [LoggerMessage(1006, LogLevel.Warning, "The last run did not stop cleanly. The reads that it had not yet committed are lost.")]
    public static partial void FollowsUncleanStop(this ILogger log);
}
