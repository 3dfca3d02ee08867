using System.Buffers;
using System.Threading.Channels;
using MQTTnet;

namespace Aisleway.Server.Vda5050;

/// <summary>The connection to the robots' broker.</summary>
/// <param name="Address">Its host and port.</param>
/// <param name="Connected">Whether messages can pass.</param>
/// <param name="Problem">Why they cannot.</param>
internal sealed record BrokerState(string Address, bool Connected, string? Problem);

/// <summary>A connection to a broker that mends itself. What cannot be sent at once is dropped, as the protocol expects.</summary>
internal sealed class BrokerConnection : IDisposable
{
    private const int MostQueuedMessages = 10_000;

    private static readonly TimeSpan _retry = TimeSpan.FromMilliseconds(500);

    private readonly IMqttClient _client = new MqttClientFactory().CreateMqttClient();
    private readonly Channel<(string Topic, string Payload)> _outbox = Channel.CreateBounded<(string, string)>(
        new BoundedChannelOptions(MostQueuedMessages) { FullMode = BoundedChannelFullMode.DropOldest });
    private readonly CancellationTokenSource _stop = new();
    private readonly Task _work;
    private readonly string _address;
    private volatile string? _trouble = "connecting to the broker";

    public BrokerConnection(BrokerAddress address, string[] topics, Action<string, byte[]> received)
    {
        _address = address.Url.Authority;
        _client.ApplicationMessageReceivedAsync += message =>
        {
            received(message.ApplicationMessage.Topic, message.ApplicationMessage.Payload.ToArray());
            return Task.CompletedTask;
        };
        _work = Task.WhenAll(StayConnected(address, topics), SendAll());
    }

    /// <summary>Why there is no connection, if there is none.</summary>
    public string? Trouble => _trouble;

    public BrokerState State => _trouble is { } trouble ? new(_address, false, trouble) : new(_address, true, null);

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
        while (true)
        {
            if (!_client.IsConnected || _trouble is not null) await TryConnect(address, topics);
            await Task.Delay(_retry, _stop.Token);
        }
    }

    private async Task TryConnect(BrokerAddress address, string[] topics)
    {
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
