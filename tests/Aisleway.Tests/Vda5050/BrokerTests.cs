using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Aisleway.Server.Vda5050;
using MQTTnet.Protocol;
using MQTTnet.Server;

namespace Aisleway.Tests;

[Trait("Category", "Vda5050")]
public sealed class BrokerTests : Workspace
{
    [Fact]
    public async Task TlsAndThePasswordAreBothChecked()
    {
        using var key = RSA.Create(2048);
        var request = new CertificateRequest("CN=localhost", key, HashAlgorithmName.SHA256, RSASignaturePadding.Pkcs1);
        using var certificate = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        int port = DemoRobots.FreePort();
        using var server = new MqttServerFactory().CreateMqttServer(new MqttServerOptionsBuilder().WithoutDefaultEndpoint()
            .WithEncryptedEndpoint().WithEncryptedEndpointPort(port).WithEncryptionCertificate(certificate)
            .WithEncryptedEndpointBoundIPAddress(IPAddress.Loopback).WithEncryptedEndpointBoundIPV6Address(IPAddress.None).Build());
        server.ValidatingConnectionAsync += client =>
        {
            client.ReasonCode = client is { UserName: "ann", Password: "s@cret" }
                ? MqttConnectReasonCode.Success
                : MqttConnectReasonCode.BadUserNameOrPassword;
            return Task.CompletedTask;
        };
        await server.StartAsync();

        async Task<string?> TroubleWith(string password, bool trusts)
        {
            var url = new Uri($"mqtts://ann:{password}@localhost:{port}");
            using var broker = new BrokerConnection(new(url) { Authorities = trusts ? [certificate] : null }, ["t"], (_, _) => { });
            await Served.Until(() => Task.FromResult(broker.Trouble != "connecting to the broker"), "the broker answers");
            return broker.Trouble;
        }
        Assert.Null(await TroubleWith("s%40cret", trusts: true));
        Assert.Contains("BadUserNameOrPassword", await TroubleWith("wrong", trusts: true));
        Assert.Contains("certificate", await TroubleWith("s%40cret", trusts: false));
    }

    [Fact]
    public async Task TheDemoRobotsWorkWithOneCommand()
    {
        using var server = new Served(this, "--demo-robots --robots 30");
        await Served.Until(async () => (int)(await server.Get("/api/figures"))["tasksDone"]! > 0, "a task is done");
        Assert.Empty((await server.Get("/api/attention")).AsArray());
    }

    [Fact]
    public void TheExampleFleetFileLoadsAndAMistypedOneIsRefused()
    {
        string example = Path.Combine(AppContext.BaseDirectory, "Shipped", "fleet.json");
        Assert.Equal((3.6, -2.4), FleetFile.Load(example).Metres(new(3, 2)));
        foreach (var (right, wrong, cause) in ((string, string, string)[])[
            ("serialNumber", "serialNumbr", "did you mean 'serialNumber'"), ("\"002\"", "\"001\"", "listed twice"),
            ("2.0.0", "3.0.0", "2.0.x or 2.1.x")])
        {
            File.WriteAllText(PathOf("fleet"), File.ReadAllText(example).Replace(right, wrong, StringComparison.Ordinal));
            Assert.Contains(cause, Assert.Throws<InputException>(() => FleetFile.Load(PathOf("fleet"))).Message);
        }
    }
}
