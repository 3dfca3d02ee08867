using System.Net;
using System.Net.Sockets;

namespace Aisleway.Tests;

/// <summary>Stands between MQTT clients and a broker on loopback. It drops, repeats and delays messages, and can be cut.</summary>
public sealed class LossyRelay : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly double _lossRate;
    private readonly int _brokerPort;
    private int _dropped, _pipes;

    public LossyRelay(int brokerPort, double lossRate)
    {
        (_brokerPort, _lossRate) = (brokerPort, lossRate);
        _listener.Start();
        _ = Accept();
    }

    public string Url => $"mqtt://127.0.0.1:{((IPEndPoint)_listener.LocalEndpoint).Port}";

    public bool IsCut { get; set; }

    /// <summary>Nothing comes from the broker. It still hears its clients, and so keeps their connections open.</summary>
    public bool IsMute { get; set; }

    public int Dropped => _dropped;

    public void Dispose() => _listener.Dispose();

    private async Task Accept()
    {
        while (true) _ = Join(await _listener.AcceptTcpClientAsync());
    }

    private async Task Join(TcpClient client)
    {
        using (client)
        {
            using var broker = new TcpClient { NoDelay = client.NoDelay = true };
            await broker.ConnectAsync(IPAddress.Loopback, _brokerPort);
            await Task.WhenAny(
                Pipe(client.GetStream(), broker.GetStream(), isFromBroker: false),
                Pipe(broker.GetStream(), client.GetStream(), isFromBroker: true));
        }
    }

    private async Task Pipe(Stream from, Stream to, bool isFromBroker)
    {
        var random = new Random(Interlocked.Increment(ref _pipes));
        byte[]? echo = null;
        while (await ReadPacket(from) is var packet && !IsCut)
        {
            if (IsMute && isFromBroker) continue;
            bool isMessage = packet[0] == 0x30;
            if (isMessage && random.NextDouble() < _lossRate) Interlocked.Increment(ref _dropped);
            else await to.WriteAsync(packet);
            if (!isMessage || random.NextDouble() >= _lossRate / 2) continue;
            // An earlier message comes again, out of order; if that one was dropped, it is merely late.
            if (echo is not null) await to.WriteAsync(echo);
            echo = packet;
        }
    }

    private static async Task<byte[]> ReadPacket(Stream from)
    {
        var head = new byte[5];
        await from.ReadExactlyAsync(head.AsMemory(0, 1));
        int size = 1, length = 0;
        do
        {
            await from.ReadExactlyAsync(head.AsMemory(size, 1));
            length |= (head[size] & 127) << (7 * (size - 1));
        }
        while (head[size++] >= 128);
        byte[] packet = [.. head[..size], .. new byte[length]];
        await from.ReadExactlyAsync(packet.AsMemory(size));
        return packet;
    }
}
