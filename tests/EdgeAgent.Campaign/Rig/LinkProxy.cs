using System.Net;
using System.Net.Sockets;
using System.Threading.Channels;

namespace EdgeAgent.Campaign.Rig;

/// <summary>
/// The network between the agent and one server, on loopback. While it stalls nothing passes, not even a close, and new connections
/// are taken but get no further. What was held passes afterwards, to whoever still listens.
/// </summary>
internal sealed class LinkProxy : IAsyncDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly CancellationTokenSource _stop = new();
    private readonly int _serverPort;
    private readonly Func<ReportTap>? _newTap;
    private readonly Task _accepting;
    private volatile TaskCompletionSource? _requestsStall;
    private volatile TaskCompletionSource? _answersStall;
    private int _openCount;
    private int _answeredCount;
    private int _closedCount;
    private int _heldCount;

    public LinkProxy(int serverPort, Func<ReportTap>? newTap = null)
    {
        (_serverPort, _newTap) = (serverPort, newTap);
        _listener.Start();
        Port = ((IPEndPoint)_listener.LocalEndpoint).Port;
        _accepting = AcceptAsync();
    }

    public int Port { get; }

    /// <summary>Whether a connection to the server is open at either end.</summary>
    public bool IsInUse => Volatile.Read(ref _openCount) > 0;

    /// <summary>Connections on which the server's first bytes have passed.</summary>
    public int AnsweredCount => Volatile.Read(ref _answeredCount);

    /// <summary>Connections that the agent has closed.</summary>
    public int ClosedCount => Volatile.Read(ref _closedCount);

    /// <summary>How often a stall has held something up.</summary>
    public int HeldCount => Volatile.Read(ref _heldCount);

    /// <param name="answersOnly">What the agent sends still arrives, so that it must send again what the server already has.</param>
    public void Stall(bool answersOnly = false)
    {
        _answersStall = new(TaskCreationOptions.RunContinuationsAsynchronously);
        _requestsStall = answersOnly ? null : _answersStall;
    }

    public void Resume() => _answersStall?.TrySetResult();

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        Resume();
        await _accepting;
        _listener.Dispose();
        _stop.Dispose();
    }

    private static async Task<bool> TryAsync(Func<Task> work)
    {
        try
        {
            await work();
            return true;
        }
        catch (Exception error) when (error is SocketException or OperationCanceledException)
        {
            return false;
        }
    }

    private async Task AcceptAsync()
    {
        var connections = new List<Task>();
        await TryAsync(async () =>
        {
            while (true)
            {
                var agent = await _listener.AcceptSocketAsync(_stop.Token);
                connections.RemoveAll(connection => connection.IsCompletedSuccessfully);
                connections.Add(ServeAsync(agent));
            }
        });
        await Task.WhenAll(connections);
    }

    private async Task ServeAsync(Socket accepted)
    {
        using var agent = accepted;
        using var server = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        agent.NoDelay = true;
        var tap = _newTap?.Invoke();
        var (requests, answers) = (Channel.CreateUnbounded<byte[]>(), Channel.CreateUnbounded<byte[]>());
        var hearingAgent = ReceiveAsync(agent, requests, ended: () =>
        {
            tap?.AgentClosed();
            Interlocked.Increment(ref _closedCount);
        });
        await PassAsync(_requestsStall);
        if (!await TryAsync(() => server.ConnectAsync(IPAddress.Loopback, _serverPort)))
        {
            await TryAsync(() => agent.DisconnectAsync(reuseSocket: false).AsTask());
            await hearingAgent;
            return;
        }

        var isFirstAnswer = true;
        Interlocked.Increment(ref _openCount);
        await Task.WhenAll(
            hearingAgent,
            ReceiveAsync(server, answers, ended: null),
            SendAsync(requests, server, () => _requestsStall, passed: null),
            SendAsync(answers, agent, () => _answersStall, passed: bytes =>
            {
                tap?.Passed(bytes);
                Interlocked.Add(ref _answeredCount, isFirstAnswer ? 1 : 0);
                isFirstAnswer = false;
            }));
        Interlocked.Decrement(ref _openCount);
    }

    private Task PassAsync(TaskCompletionSource? stall)
    {
        Interlocked.Add(ref _heldCount, stall is { Task.IsCompleted: false } ? 1 : 0);
        return stall?.Task ?? Task.CompletedTask;
    }

    private async Task ReceiveAsync(Socket from, ChannelWriter<byte[]> queue, Action? ended)
    {
        var buffer = new byte[64 * 1024];
        await TryAsync(async () =>
        {
            while (await from.ReceiveAsync(buffer, _stop.Token) is > 0 and var count)
            {
                queue.TryWrite(buffer[..count]);
            }
        });
        ended?.Invoke();
        queue.Complete();
    }

    // It goes on after a failure, so that the tap sees all that the server sent.
    private async Task SendAsync(ChannelReader<byte[]> queue, Socket to, Func<TaskCompletionSource?> stall, Action<byte[]>? passed)
    {
        await foreach (var bytes in queue.ReadAllAsync())
        {
            await PassAsync(stall());
            await TryAsync(() => to.SendAsync(bytes, _stop.Token).AsTask());
            passed?.Invoke(bytes);
        }

        await PassAsync(stall());
        await TryAsync(() => Task.Run(() => to.Shutdown(SocketShutdown.Send)));
    }
}
