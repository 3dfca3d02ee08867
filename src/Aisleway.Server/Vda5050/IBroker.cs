namespace Aisleway.Server.Vda5050;

/// <summary>The connection to the robots' broker.</summary>
/// <param name="Address">Its host and port.</param>
/// <param name="Connected">Whether messages can pass.</param>
/// <param name="Problem">Why they cannot.</param>
internal sealed record BrokerState(string Address, bool Connected, string? Problem);

/// <summary>Topics to listen to.</summary>
/// <param name="Filter">Their MQTT filter.</param>
/// <param name="IsReliable">Whether to ask for QoS 1 rather than 0.</param>
/// <param name="IsOptional">Whether to carry on if the broker refuses.</param>
internal sealed record Subscription(string Filter, bool IsReliable = false, bool IsOptional = false);

/// <summary>The way to the robots. What cannot be sent at once is dropped, as the protocol expects.</summary>
internal interface IBroker : IDisposable
{
    BrokerState State { get; }

    void Publish(string topic, string payload);
}

/// <summary>Starts to connect. Messages are handed over on any thread.</summary>
internal delegate IBroker BrokerConnector(IReadOnlyList<Subscription> subscriptions, Action<string, byte[]> received);
