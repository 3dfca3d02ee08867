using System.Buffers;
using System.Security.Cryptography.X509Certificates;
using System.Threading.Channels;
using MQTTnet;
using MQTTnet.Formatter;

namespace Aisleway.Server.Vda5050;

/// <summary>How to reach a broker.</summary>
/// <param name="Url">mqtt:// or mqtts://, with a user's name and password if the broker wants them.</param>
internal sealed record BrokerAddress(Uri Url)
{
    // With MQTTnet's 8 KB, a burst of reports overflows the socket, and TCP then crawls on at one window for each timeout.
    private const int SocketBufferBytes = 1 << 20;

    /// <summary>In place of the one in the URL.</summary>
    public string? Password { get; init; }

    /// <summary>The authorities to trust, in place of the system's.</summary>
    public X509Certificate2Collection? Authorities { get; init; }

    public X509Certificate2? Certificate { get; init; }

    public MqttClientOptions ToOptions()
    {
        var options = Describe().Build();
        ((MqttClientTcpOptions)options.ChannelOptions).BufferSize = SocketBufferBytes;
        return options;
    }

    private MqttClientOptionsBuilder Describe()
    {
        bool isSecure = Url.Scheme == "mqtts";
        var options = new MqttClientOptionsBuilder().WithTcpServer(Url.IdnHost, Url.Port > 0 ? Url.Port : isSecure ? 8883 : 1883)
            .WithProtocolVersion(MqttProtocolVersion.V311).WithClientId(Messages.NewId("aisleway-"))
            .WithKeepAlivePeriod(TimeSpan.FromSeconds(10)).WithTimeout(TimeSpan.FromSeconds(10));
        if (Url.UserInfo.Split(':', 2).Select(Uri.UnescapeDataString).ToList() is [[_, ..] user, .. var rest])
            options.WithCredentials(user, Password ?? rest.FirstOrDefault());
        if (!isSecure) return options;
        return options.WithTlsOptions(tls =>
        {
            tls.UseTls().WithTargetHost(Url.IdnHost);
            // A site's own authority seldom publishes a list of revoked certificates.
            if (Authorities is not null) tls.WithTrustChain(Authorities).WithRevocationMode(X509RevocationMode.NoCheck);
            if (Certificate is not null) tls.WithClientCertificates([Certificate]);
        });
    }
}

/// <summary>A connection to a broker that mends itself. What cannot be sent at once is dropped, as the protocol expects.</summary>
internal sealed class Broker : IDisposable
{
    private static readonly TimeSpan _retry = TimeSpan.FromMilliseconds(500);

    private readonly IMqttClient _client = new MqttClientFactory().CreateMqttClient();
    private readonly Channel<(string Topic, string Payload)> _outbox =
        Channel.CreateBounded<(string, string)>(new BoundedChannelOptions(10_000) { FullMode = BoundedChannelFullMode.DropOldest });
    private readonly CancellationTokenSource _stop = new();
    private readonly Task _work;
    private volatile string? _trouble = "connecting to the broker";

    public Broker(BrokerAddress address, string[] topics, Action<string, byte[]> received)
    {
        _client.ApplicationMessageReceivedAsync += message =>
        {
            received(message.ApplicationMessage.Topic, message.ApplicationMessage.Payload.ToArray());
            return Task.CompletedTask;
        };
        _work = Task.WhenAll(StayConnected(address, topics), SendAll());
    }

    /// <summary>Why there is no connection, if there is none.</summary>
    public string? Trouble => _trouble;

    public void Publish(string topic, string payload) => _outbox.Writer.TryWrite((topic, payload));

    public void Dispose()
    {
        _stop.Cancel();
        Task.WaitAny(_work);
        _client.Dispose();
        _stop.Dispose();
    }

    private async Task StayConnected(BrokerAddress address, string[] topics)
    {
        for (; ; await Task.Delay(_retry, _stop.Token))
        {
            if (_client.IsConnected && _trouble is null) continue;
            try
            {
                var answer = _client.IsConnected ? null : await _client.ConnectAsync(address.ToOptions(), _stop.Token);
                if (answer is { ResultCode: not MqttClientConnectResultCode.Success })
                    throw new IOException($"it answers {answer.ResultCode}");
                foreach (string topic in topics) await _client.SubscribeAsync(topic, cancellationToken: _stop.Token);
                _trouble = null;
            }
            catch (Exception error) when (!_stop.IsCancellationRequested)
            {
                _trouble = $"no connection to the broker at {address.Url.Authority}: {error.GetBaseException().Message}";
            }
        }
    }

    private async Task SendAll()
    {
        await foreach (var (topic, payload) in _outbox.Reader.ReadAllAsync(_stop.Token))
        {
            // A failure is a lost message. The other loop notices a lost connection.
            if (_client.IsConnected)
                await ((Task)_client.PublishStringAsync(topic, payload, cancellationToken: _stop.Token))
                    .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
