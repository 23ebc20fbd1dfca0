using System.Buffers.Binary;
using System.Net;
using System.Net.Sockets;
using EdgeAgent.Llrp.Wire;
using EdgeAgent.Simulator;

namespace EdgeAgent.Benchmarks.Load;

/// <summary>
/// A reader that costs little and sends exactly when told. A simulator without tags answers the agent's requests,
/// and reports of one tag each are slipped in between its frames.
/// </summary>
internal sealed class LoadReader : IAsyncDisposable
{
    public const int MaxReadsPerSend = 1000;

    private const int Products = 64;
    private const ulong TimeMark = 0x1122334455667788;

    private static readonly byte[] Template = new RoAccessReport
    {
        Tags =
        [
            new()
            {
                Epc = BitString.FromHex("303402422000000000000000"), AntennaId = 0x7A7B, PeakRssiDbm = 0x7C,
                FirstSeenUtcMicroseconds = TimeMark, Pc = 0x3000,
            },
        ],
    }.ToBytes();

    private static readonly int EpcAt = Template.AsSpan().IndexOf<byte>([0x30, 0x34, 0x02]);
    private static readonly int AntennaAt = Template.AsSpan().IndexOf<byte>(0x7A);
    private static readonly int RssiAt = Template.AsSpan().IndexOf<byte>(0x7C);
    private static readonly int TimeAt = Template.AsSpan().IndexOf<byte>([0x11, 0x22, 0x33]);

    private readonly SimulatedReader _simulator = SimulatedReader.Start(new() { Scenario = new() { Tags = [], ReadsPerSecond = 1 } });
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly byte[] _frames = new byte[MaxReadsPerSend * Template.Length];
    private readonly Lock _sending = new();
    private readonly Random _random;
    private readonly (long First, int Count) _tags;
    private Socket? _agent;

    public LoadReader(int number, int tagCount)
    {
        (_random, _tags) = (new Random(number), ((long)number * tagCount, tagCount));
        _listener.Start();
        _ = RelayAsync();
    }

    public int Port => ((IPEndPoint)_listener.LocalEndpoint).Port;

    public bool IsReading => _simulator.IsInventoryRunning;

    public long ReadsSent { get; private set; }

    /// <summary>Blocks while the agent pushes back. Every tag is read once, and then they come at random.</summary>
    public void Send(int reads)
    {
        var microseconds = (ulong)(DateTime.UtcNow - DateTime.UnixEpoch).Ticks / TimeSpan.TicksPerMicrosecond;
        for (var i = 0; i < reads; i++, ReadsSent++)
        {
            var frame = _frames.AsSpan(i * Template.Length);
            var tag = _tags.First + (ReadsSent < _tags.Count ? ReadsSent : _random.Next(_tags.Count));
            Template.CopyTo(frame);
            BinaryPrimitives.WriteUInt64BigEndian(frame[(EpcAt + 4)..], ItemAndSerial(tag));
            BinaryPrimitives.WriteUInt16BigEndian(frame[AntennaAt..], (ushort)_random.Next(1, 5));
            BinaryPrimitives.WriteUInt64BigEndian(frame[TimeAt..], microseconds);
            frame[RssiAt] = (byte)_random.Next(-70, -40);
        }

        Send(_frames.AsSpan(0, reads * Template.Length));
    }

    public async ValueTask DisposeAsync()
    {
        _listener.Dispose();
        _agent?.Dispose();
        await _simulator.DisposeAsync();
    }

    // An odd multiplier scatters the serials over all 38 bits and keeps them distinct, so they compress no better than real ones.
    private static ulong ItemAndSerial(long tag) =>
        (0x20UL << 56) | ((30_000 + (ulong)(tag % Products)) << 38) | (((ulong)tag * 0x9E3779B97F4A7C15) & ((1UL << 38) - 1));

    private void Send(ReadOnlySpan<byte> frames)
    {
        lock (_sending)
        {
            _agent!.Send(frames);
        }
    }

    private async Task RelayAsync()
    {
        _agent = await _listener.AcceptSocketAsync();
        _agent.NoDelay = true;
        using var simulator = new TcpClient { NoDelay = true };
        await simulator.ConnectAsync(IPAddress.Loopback, _simulator.Port);
        await using var requests = new NetworkStream(_agent);
        _ = requests.CopyToAsync(simulator.GetStream());
        while (true)
        {
            var frame = new byte[FrameHeader.Size];
            await simulator.GetStream().ReadExactlyAsync(frame);
            Array.Resize(ref frame, BinaryPrimitives.ReadInt32BigEndian(frame.AsSpan(2)));
            await simulator.GetStream().ReadExactlyAsync(frame.AsMemory(FrameHeader.Size));
            Send(frame);
        }
    }
}
