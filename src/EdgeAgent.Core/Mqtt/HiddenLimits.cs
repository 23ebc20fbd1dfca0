using EdgeAgent.Core.Outbox;
using Microsoft.Extensions.Logging;

namespace EdgeAgent.Core.Mqtt;

/// <summary>
/// Finds the size limit of a broker that does not state it, as none can under MQTT 3.1.1: it just hangs up.
/// After a lost connection, messages go one at a time until the doubtful ones are through.
/// One that then breaks two connections is to blame.
/// </summary>
internal sealed class HiddenLimits(TimeProvider time, ILogger log)
{
    // A bad spell on the network can look like a limit, so what was learnt is not believed for ever.
    private static readonly TimeSpan Memory = TimeSpan.FromHours(1);

    private (int Bytes, long LearntAt)? _limit;
    private (OutboxTopic Topic, long FirstSeq)? _suspect;
    private int _doubtfulMessages;

    public int MaxPacketBytes => _limit is { } limit && time.GetElapsedTime(limit.LearntAt) < Memory ? limit.Bytes : int.MaxValue;

    public bool SendsOneAtATime => _doubtfulMessages > 0;

    public void Acknowledged() => _doubtfulMessages = Math.Max(0, _doubtfulMessages - 1);

    public void TooLarge(ItemMessage message)
    {
        if (message.Count > 1 && message.PacketBytes <= MaxPacketBytes)
        {
            _limit = (message.PacketBytes / 2, time.GetTimestamp());
            log.SplittingMessages(message.PacketBytes, _limit.Value.Bytes);
        }
    }

    /// <summary>Returns the message to count as refused: one that keeps breaking the connection and cannot be split.</summary>
    public ItemMessage? ConnectionLost(IReadOnlyList<ItemMessage> inFlight)
    {
        if (inFlight is not [var alone])
        {
            _doubtfulMessages = Math.Max(_doubtfulMessages, inFlight.Count);
            return null;
        }

        _doubtfulMessages = Math.Max(_doubtfulMessages, 1);
        var wasSuspect = _suspect == (alone.Topic, alone.FirstSeq);
        _suspect = (alone.Topic, alone.FirstSeq);
        if (wasSuspect)
        {
            TooLarge(alone);
        }

        return wasSuspect && alone.Count == 1 ? alone : null;
    }
}
