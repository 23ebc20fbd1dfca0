using Microsoft.Extensions.Logging;

namespace EdgeAgent.Core.Readers;

internal static partial class ReaderLog
{
    [LoggerMessage(2001, LogLevel.Information, "Reader {Reader} is reading: {Manufacturer}, model {Model}, firmware {Firmware}.")]
    public static partial void ReaderOnline(this ILogger log, string reader, string manufacturer, string model, string firmware);

    [LoggerMessage(2002, LogLevel.Warning, "Reader {Reader} is offline: {Cause} Still trying.")]
    public static partial void ReaderOffline(this ILogger log, string reader, string cause);

    [LoggerMessage(2003, LogLevel.Warning, "Reader {Reader}: {Warning}")]
    public static partial void ReaderWarning(this ILogger log, string reader, string warning);

    [LoggerMessage(2004, LogLevel.Information, "Listening on {EndPoint} for readers that dial in.")]
    public static partial void Listening(this ILogger log, System.Net.IPEndPoint endPoint);

    [LoggerMessage(2005, LogLevel.Warning, "{Refusal}")]
    public static partial void CallerRefused(this ILogger log, string refusal);

    [LoggerMessage(2006, LogLevel.Warning, "The recording has stopped, and reading goes on: {Cause}")]
    public static partial void RecordingStopped(this ILogger log, string cause);
}
