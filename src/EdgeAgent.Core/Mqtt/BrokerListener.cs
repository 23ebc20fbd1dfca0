using System.Net;
using System.Net.Sockets;
using MQTTnet.Adapter;
using MQTTnet.Diagnostics.Logger;
using MQTTnet.Formatter;
using MQTTnet.Implementations;
using MQTTnet.Server;

namespace EdgeAgent.Core.Mqtt;

/// <summary>The embedded broker's port on loopback. Unlike MQTTnet's own, it limits the size of what a client sends.</summary>
internal sealed class BrokerListener(int port, int maxPacketBytes, Action onTooLong) : IMqttServerAdapter
{
    private static readonly TimeSpan AcceptRetryDelay = TimeSpan.FromSeconds(1);

    private readonly TcpListener _listener = new(IPAddress.Loopback, port);
    private volatile bool _isStopped;

    public Func<IMqttChannelAdapter, Task>? ClientHandler { get; set; }

    public int Port => ((IPEndPoint)_listener.LocalEndpoint).Port;

    /// <exception cref="SocketException">The port is taken.</exception>
    public Task StartAsync(MqttServerOptions options, IMqttNetLogger logger)
    {
        _listener.Start();
        _ = AcceptAsync(options, logger);
        return Task.CompletedTask;
    }

    public Task StopAsync()
    {
        Dispose();
        return Task.CompletedTask;
    }

    public void Dispose()
    {
        _isStopped = true;
        _listener.Dispose();
    }

    private async Task AcceptAsync(MqttServerOptions options, IMqttNetLogger logger)
    {
        while (!_isStopped)
        {
            try
            {
                var client = await _listener.AcceptTcpClientAsync();
                _ = Task.Run(() => ServeAsync(client, options, logger));
            }
            catch (SocketException error) when (error.SocketErrorCode is SocketError.ConnectionReset or SocketError.ConnectionAborted)
            {
                // That client gave up while it waited.
            }
            catch (Exception error) when (error is SocketException or InvalidOperationException)
            {
                // Stopped, or out of handles for now.
                await Task.Delay(_isStopped ? TimeSpan.Zero : AcceptRetryDelay);
            }
        }
    }

    private async Task ServeAsync(TcpClient client, MqttServerOptions options, IMqttNetLogger logger)
    {
        using (client)
        {
            client.NoDelay = true;
            var tcp = new MqttTcpChannel(client.GetStream(), client.Client.LocalEndPoint, client.Client.RemoteEndPoint, null);
            var formatter = new MqttPacketFormatterAdapter(new MqttBufferWriter(options.WriterBufferSize, options.WriterBufferSizeMax));
            using var adapter = new MqttChannelAdapter(new SizeLimitedChannel(tcp, maxPacketBytes, onTooLong), formatter, logger)
            {
                AllowPacketFragmentation = false,
            };
            await (ClientHandler?.Invoke(adapter) ?? Task.CompletedTask);
        }
    }
}
