using System.Security.Cryptography.X509Certificates;
using MQTTnet;
using MQTTnet.Formatter;

namespace Aisleway.Server.Vda5050;

/// <summary>How to reach a broker.</summary>
/// <param name="Url">mqtt:// or mqtts://, with a user's name and password if the broker wants them.</param>
internal sealed record BrokerAddress(Uri Url)
{
    // With MQTTnet's 8 KB, a burst of reports overflows the socket, and TCP then crawls on at one window for each timeout.
    private const int SocketBufferBytes = 1 << 20;
    private const int PlainPort = 1883, TlsPort = 8883;

    /// <summary>In place of the one in the URL.</summary>
    public string? Password { get; init; }

    /// <summary>The authorities to trust, in place of the system's.</summary>
    public X509Certificate2Collection? Authorities { get; init; }

    public X509Certificate2? Certificate { get; init; }

    /// <summary>MQTT's keep-alive, which is also how long the broker may take over an answer.</summary>
    public TimeSpan KeepAlive { get; init; } = TimeSpan.FromSeconds(10);

    public IBroker Connect(IReadOnlyList<Subscription> subscriptions, Action<string, byte[]> received) =>
        new BrokerConnection(this, subscriptions, received);

    public MqttClientOptions ToOptions(string clientId)
    {
        var options = Describe().WithClientId(clientId).Build();
        ((MqttClientTcpOptions)options.ChannelOptions).BufferSize = SocketBufferBytes;
        return options;
    }

    private MqttClientOptionsBuilder Describe()
    {
        bool isSecure = Url.Scheme == "mqtts";
        int usualPort = isSecure ? TlsPort : PlainPort;
        var options = new MqttClientOptionsBuilder()
            .WithTcpServer(Url.IdnHost, Url.Port > 0 ? Url.Port : usualPort)
            .WithProtocolVersion(MqttProtocolVersion.V311)
            .WithKeepAlivePeriod(KeepAlive)
            .WithTimeout(KeepAlive);
        if (Url.UserInfo.Split(':', 2).Select(Uri.UnescapeDataString).ToList() is [[_, ..] user, .. var rest])
            options.WithCredentials(user, Password ?? rest.FirstOrDefault());
        if (!isSecure) return options;
        return options.WithTlsOptions(tls =>
        {
            tls.UseTls().WithTargetHost(Url.IdnHost);
            // A private authority seldom publishes a list of revoked certificates.
            if (Authorities is not null) tls.WithTrustChain(Authorities).WithRevocationMode(X509RevocationMode.NoCheck);
            if (Certificate is not null) tls.WithClientCertificates([Certificate]);
        });
    }
}
