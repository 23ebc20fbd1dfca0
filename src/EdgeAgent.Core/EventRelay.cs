namespace EdgeAgent.Core;

/// <summary>Passes committed events on. The first listener also gets those from the start, where a crash is announced.</summary>
internal sealed class EventRelay
{
    private const int MaxEarlyBatches = 16;

    private readonly Lock _lock = new();
    private List<(long FirstSeq, byte[] Items)>? _early = [];
    private Action<long, byte[]>? _listeners;

    public void Listen(Action<long, byte[]> listener)
    {
        lock (_lock)
        {
            _early?.ForEach(batch => listener(batch.FirstSeq, batch.Items));
            (_early, _listeners) = (null, _listeners + listener);
        }
    }

    public void Pass(long firstSeq, byte[] items)
    {
        lock (_lock)
        {
            if (_early is { Count: < MaxEarlyBatches })
            {
                _early.Add((firstSeq, items));
            }

            _listeners?.Invoke(firstSeq, items);
        }
    }
}
