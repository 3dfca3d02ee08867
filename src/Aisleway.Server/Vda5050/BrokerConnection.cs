using System.Buffers;
using System.Threading.Channels;
using MQTTnet;
using MQTTnet.Protocol;

namespace Aisleway.Server.Vda5050;

/// <summary>An MQTT connection that mends itself, also when the broker falls silent without closing it.</summary>
internal sealed class BrokerConnection : IBroker
{
    private const int MostQueuedMessages = 10_000;

    private static readonly TimeSpan _retry = TimeSpan.FromMilliseconds(500);

    // Under the same id, the broker closes a dead connection, and with it drops any old orders that are stuck in there.
    private readonly string _clientId = $"aisleway-{Guid.NewGuid().ToString("N")[..12]}";
    private readonly Channel<(string Topic, string Payload)> _outbox = Channel.CreateBounded<(string, string)>(
        new BoundedChannelOptions(MostQueuedMessages) { FullMode = BoundedChannelFullMode.DropOldest });
    private readonly CancellationTokenSource _stop = new();
    private readonly BrokerAddress _address;
    private readonly IReadOnlyList<Subscription> _subscriptions;
    private readonly Action<string, byte[]> _received;
    private readonly Task _work;
    private volatile BrokerState _state;

    public BrokerConnection(BrokerAddress address, IReadOnlyList<Subscription> subscriptions, Action<string, byte[]> received)
    {
        _address = address;
        _subscriptions = subscriptions;
        _received = received;
        _state = new(address.Url.Authority, Connected: false, "connecting to the broker");
        _work = Task.Run(StayConnected);
    }

    public BrokerState State => _state;

    public void Publish(string topic, string payload) => _outbox.Writer.TryWrite((topic, payload));

    public void Dispose()
    {
        _stop.Cancel();
        Task.WaitAny(_work);
        _stop.Dispose();
    }

    private async Task StayConnected()
    {
        while (true)
        {
            try
            {
                await UseOneConnection();
            }
            catch (Exception error) when (!_stop.IsCancellationRequested)
            {
                string problem = $"no connection to the broker at {_state.Address}: {error.GetBaseException().Message}";
                _state = _state with { Connected = false, Problem = problem };
            }
            await Task.Delay(_retry, _stop.Token);
        }
    }

    private async Task UseOneConnection()
    {
        using var client = new MqttClientFactory().CreateMqttClient();
        var closed = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        client.DisconnectedAsync += _ => Task.FromResult(closed.TrySetResult());
        client.ApplicationMessageReceivedAsync += message =>
        {
            _received(message.ApplicationMessage.Topic, message.ApplicationMessage.Payload.ToArray());
            return Task.CompletedTask;
        };
        await AwaitAnswer("CONNECT", token => Connect(client, token), _stop.Token);
        // What was meant for the last connection is out of date.
        while (_outbox.Reader.TryRead(out _)) continue;
        foreach (var subscription in _subscriptions)
            await AwaitAnswer("SUBSCRIBE", token => Subscribe(client, subscription, token), _stop.Token);
        _state = _state with { Connected = true, Problem = null };

        using var end = CancellationTokenSource.CreateLinkedTokenSource(_stop.Token);
        Task[] jobs = [SendAll(client, end.Token), KeepPinging(client, end.Token)];
        var first = await Task.WhenAny([closed.Task, .. jobs]);
        await end.CancelAsync();
        await Task.WhenAll(jobs).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await first;
        throw new IOException("it has closed the connection");
    }

    private async Task Connect(IMqttClient client, CancellationToken token)
    {
        var answer = await client.ConnectAsync(_address.ToOptions(_clientId), token);
        if (answer.ResultCode != MqttClientConnectResultCode.Success) throw new IOException($"it answers {answer.ResultCode}");
    }

    private static async Task Subscribe(IMqttClient client, Subscription subscription, CancellationToken token)
    {
        var quality = subscription.IsReliable ? MqttQualityOfServiceLevel.AtLeastOnce : MqttQualityOfServiceLevel.AtMostOnce;
        var answer = await client.SubscribeAsync(subscription.Filter, quality, token);
        if (!subscription.IsOptional && answer.Items.Any(item => item.ResultCode > MqttClientSubscribeResultCode.GrantedQoS2))
            throw new IOException($"it refuses the subscription to {subscription.Filter}; check this user's rights");
    }

    private async Task SendAll(IMqttClient client, CancellationToken token)
    {
        await foreach (var (topic, payload) in _outbox.Reader.ReadAllAsync(token))
            await client.PublishStringAsync(topic, payload, cancellationToken: token);
    }

    // MQTTnet pings only when it has sent nothing, and a message at QoS 0 gets no answer, so it would never miss the broker.
    private async Task KeepPinging(IMqttClient client, CancellationToken token)
    {
        while (true)
        {
            await Task.Delay(_address.KeepAlive / 2, token);
            await AwaitAnswer("a ping", client.PingAsync, token);
        }
    }

    // MQTTnet leaves out its own timeout when it is given a token.
    private async Task AwaitAnswer(string question, Func<CancellationToken, Task> ask, CancellationToken token)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(token);
        limit.CancelAfter(_address.KeepAlive);
        try
        {
            await ask(limit.Token).WaitAsync(limit.Token);
        }
        catch (Exception) when (limit.IsCancellationRequested && !token.IsCancellationRequested)
        {
            throw new IOException($"it has not answered {question} in {_address.KeepAlive.TotalSeconds} s");
        }
    }
}
