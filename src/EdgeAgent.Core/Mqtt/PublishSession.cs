using EdgeAgent.Core.Configuration;
using EdgeAgent.Core.Outbox;
using Microsoft.Extensions.Logging;

namespace EdgeAgent.Core.Mqtt;

/// <summary>Publishes statuses and the outbox over one connection, through a window bounded by count and by bytes.</summary>
internal sealed class PublishSession(
    BrokerConnection connection,
    Deliveries deliveries,
    HiddenLimits hiddenLimits,
    StatusBoard statuses,
    MqttSettings settings,
    TimeProvider time,
    ILogger log)
{
    private readonly Queue<InFlight> _window = new();
    private readonly Queue<ItemMessage> _waiting = new();
    private readonly Queue<(string Topic, byte[] Payload)> _waitingStatuses = new();
    private readonly HashSet<string> _refusedStatuses = [];
    private readonly Pacer _pacer = new(settings, time);
    private Task<List<StoredBatch>>? _fetch;
    private Task _statusChange = Task.CompletedTask;
    private long _statusRevision;
    private long _windowBytes;
    private int _largestAcceptedBytes;
    private int _newestItemsBytes;
    private long _lastProgressAt;
    private bool _outboxEnded;
    private bool _isPaced;

    /// <summary>Whether the broker answered anything.</summary>
    public bool MadeProgress { get; private set; }

    private int MaxPacketBytes => Math.Min(
        Math.Min(settings.MaxMessageBytes, settings.MaxInFlightBytes), Math.Min(connection.MaxPacketBytes, hiddenLimits.MaxPacketBytes));

    private bool IsIdle => _window.Count == 0 && _waitingStatuses.Count == 0;

    private bool IsTrialDue => deliveries.NextRetryIn <= TimeSpan.Zero;

    /// <summary>Returns when the outbox has ended and all that can be delivered has been.</summary>
    /// <exception cref="BrokerException">The connection failed.</exception>
    public async Task RunAsync(CancellationToken cancellation)
    {
        Rewind();
        try
        {
            while (true)
            {
                cancellation.ThrowIfCancellationRequested();
                await TakeAnswersAsync();
                SendStatuses();
                if (!IsTrialDue)
                {
                    await SendItemsAsync();
                }
                else if (IsIdle && _pacer.Wait is null)
                {
                    await RunTrialAsync(cancellation);
                    continue;
                }

                if (_outboxEnded && IsIdle)
                {
                    return;
                }

                await WaitForNewsAsync(wantsItems: true, cancellation);
            }
        }
        catch (BrokerException)
        {
            if (hiddenLimits.ConnectionLost([.. _window.Select(sent => sent.Items).OfType<ItemMessage>()]) is { } culprit)
            {
                deliveries.Answered(culprit, Refusal.HangUp);
            }

            throw;
        }
    }

    /// <summary>Publishes the statuses that are still due, and waits for all answers.</summary>
    public async Task FlushStatusesAsync(CancellationToken cancellation)
    {
        while (true)
        {
            await TakeAnswersAsync();
            SendStatuses();
            if (IsIdle && !_statusChange.IsCompleted)
            {
                return;
            }

            await WaitForNewsAsync(wantsItems: false, cancellation);
        }
    }

    private static TimeSpan Sooner(TimeSpan? a, TimeSpan b) => a < b ? a.Value : b;

    private void Rewind()
    {
        deliveries.Rewind();
        _waiting.Clear();
        (_fetch, _outboxEnded) = (null, false);
    }

    private async Task TakeAnswersAsync()
    {
        while (_window.TryPeek(out var sent) && sent.Answer.IsCompleted)
        {
            var refusal = await sent.Answer;
            _window.Dequeue();
            _windowBytes -= sent.PacketBytes;
            _lastProgressAt = time.GetTimestamp();
            MadeProgress = true;
            _largestAcceptedBytes = Math.Max(_largestAcceptedBytes, refusal is null ? sent.PacketBytes : 0);
            if (sent.Items is { } items)
            {
                hiddenLimits.Acknowledged();
                if (refusal?.Blame == Blame.Size)
                {
                    hiddenLimits.TooLarge(items);
                }

                deliveries.Answered(items, refusal);
                items.Recycle();
            }
            else if (refusal is not null && _refusedStatuses.Add(sent.Topic))
            {
                log.StatusRefused(sent.Topic, refusal.Reason);
            }
        }
    }

    private void SendStatuses()
    {
        if (_waitingStatuses.Count == 0 && _statusChange.IsCompleted)
        {
            (var changes, _statusChange) = statuses.Read(ref _statusRevision);
            changes.ForEach(_waitingStatuses.Enqueue);
        }

        while (_waitingStatuses.TryPeek(out var status) && TrySend(status.Topic, status.Payload, items: null))
        {
            _waitingStatuses.Dequeue();
        }
    }

    private async Task SendItemsAsync()
    {
        if (_fetch is { IsCompleted: true })
        {
            var batches = await _fetch;
            (_fetch, _outboxEnded) = (null, batches.Count == 0);
            deliveries.Compose(batches, MaxPacketBytes).ForEach(_waiting.Enqueue);
        }

        connection.Together(() =>
        {
            while (_waiting.TryPeek(out var items) && (deliveries.IsHeld(items.Topic) || TrySend(items.Topic.Name, items.Payload, items)))
            {
                _waiting.Dequeue();
            }
        });
        if (_waiting.Count == 0 && !_outboxEnded)
        {
            _fetch ??= deliveries.FetchAsync();
        }
    }

    private bool TrySend(string topic, ArraySegment<byte> payload, ItemMessage? items)
    {
        var packetBytes = MessageComposer.PacketBytes(topic, payload.Count);

        // Nothing follows a message of untried size: if the broker found it too large, a smaller one would overtake it.
        var mustWait = hiddenLimits.SendsOneAtATime || _newestItemsBytes > _largestAcceptedBytes;
        var maxCount = mustWait ? 1 : Math.Min(settings.MaxInFlightMessages, connection.ReceiveMaximum);
        var isFull = _window.Count > 0 && (_window.Count >= maxCount || _windowBytes + packetBytes > settings.MaxInFlightBytes);
        if (isFull || _pacer.Wait is not null)
        {
            _isPaced |= !isFull;
            return false;
        }

        _lastProgressAt = _window.Count == 0 ? time.GetTimestamp() : _lastProgressAt;
        _pacer.Sent(packetBytes);
        _window.Enqueue(new InFlight(topic, packetBytes, items, connection.PublishAsync(topic, payload, isStatus: items is null)));
        _windowBytes += packetBytes;
        _newestItemsBytes = items is null ? 0 : packetBytes;
        return true;
    }

    // Alone on the connection, so that a hang-up can be put down to this item.
    private async Task RunTrialAsync(CancellationToken cancellation)
    {
        if (await deliveries.NextTrialAsync(cancellation) is { } trial)
        {
            _pacer.Sent(trial.Message.PacketBytes);
            var wasConnected = !connection.Lost.IsCompleted;
            try
            {
                var answer = connection.PublishAsync(trial.Message.Topic.Name, trial.Message.Payload, isStatus: false);
                deliveries.Tried(trial, await answer.WaitAsync(settings.AckTimeout, time, cancellation));
            }
            catch (Exception error) when (wasConnected && error is BrokerException or TimeoutException)
            {
                deliveries.Tried(trial, Refusal.HangUp);
                throw error as BrokerException ?? Unacknowledged();
            }
        }

        Rewind();
    }

    private async Task WaitForNewsAsync(bool wantsItems, CancellationToken cancellation)
    {
        List<Task> news = [connection.Lost];

        // A trial that is due waits for the window to empty, and then only for its turn.
        var timeout = wantsItems && (!IsTrialDue || IsIdle) ? deliveries.NextRetryIn : null;
        if (_isPaced)
        {
            timeout = Sooner(timeout, _pacer.Wait ?? TimeSpan.Zero);
            _isPaced = false;
        }

        if (_window.TryPeek(out var oldest))
        {
            // From the last answer and not from sending, so that a slow link that keeps moving is left alone.
            var ackDueIn = settings.AckTimeout - time.GetElapsedTime(_lastProgressAt);
            if (ackDueIn <= TimeSpan.Zero && !oldest.Answer.IsCompleted)
            {
                throw Unacknowledged();
            }

            news.Add(oldest.Answer);
            timeout = Sooner(timeout, ackDueIn);
        }

        if (_waitingStatuses.Count == 0)
        {
            news.Add(_statusChange);
        }

        if (wantsItems && _fetch is not null && !IsTrialDue)
        {
            news.Add(_fetch);
        }

        using var done = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var delay =
            timeout is { } due ? TimeSpan.FromMilliseconds(Math.Max(1, Math.Ceiling(due.TotalMilliseconds))) : Timeout.InfiniteTimeSpan;
        news.Add(Task.Delay(delay, time, done.Token));
        await Task.WhenAny(news);
        done.Cancel();
        cancellation.ThrowIfCancellationRequested();
        if (connection.Lost.IsCompleted)
        {
            await TakeAnswersAsync();
            throw new BrokerException(await connection.Lost);
        }
    }

    private BrokerException Unacknowledged() => new($"no acknowledgement for {settings.AckTimeout.TotalSeconds} s");

    private sealed record InFlight(string Topic, int PacketBytes, ItemMessage? Items, Task<Refusal?> Answer);
}
