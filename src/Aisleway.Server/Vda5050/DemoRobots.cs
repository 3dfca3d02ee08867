using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using MQTTnet.Server;

namespace Aisleway.Server.Vda5050;

/// <summary>A broker on loopback, and simulated robots connected to it.</summary>
internal sealed class DemoRobots : IDisposable
{
    private static readonly ProtocolVersion[] _versions = [new("2.1.0"), new("3.0.0"), new("2.0.0")];

    private readonly MqttServer _server;
    private readonly IBroker _connection;
    private readonly PeriodicTimer _ticks = new(TimeSpan.FromMilliseconds(20));
    private readonly Task _work;

    /// <summary>The time lapse makes the robots' time pass that many times faster.</summary>
    public DemoRobots(Floor floor, IReadOnlyList<Robot> robots, double timeLapse = 1)
    {
        int port = FreePort();
        _server = new MqttServerFactory().CreateMqttServer(
            new MqttServerOptionsBuilder().WithDefaultEndpoint().WithDefaultEndpointPort(port)
                .WithDefaultEndpointBoundIPAddress(IPAddress.Loopback)
                .WithDefaultEndpointBoundIPV6Address(IPAddress.None)
                .Build());
        _server.StartAsync().GetAwaiter().GetResult();
        Address = new(new($"mqtt://127.0.0.1:{port}"));
        File = FleetOf(robots);
        Robots = Place(File, floor, robots, (topic, text) => _connection!.Publish(topic, text));
        var bySerial = Robots.ToDictionary(robot => robot.Vehicle.SerialNumber);
        _connection = Address.Connect([new("+/+/+/+/order"), new("+/+/+/+/instantActions")], (topic, payload) =>
            bySerial.GetValueOrDefault(topic.Split('/')[^2])?.Receive(payload));
        // The first request to a robot that is not listening yet would be lost.
        SpinWait.SpinUntil(() => _connection.State.Connected, Address.KeepAlive);
        _work = Run(timeLapse);
    }

    public BrokerAddress Address { get; }

    public FleetFile File { get; }

    public SimulatedRobot[] Robots { get; }

    /// <summary>Called after each tick of the robots' time, on their thread.</summary>
    public Action? Ticked { get; set; }

    /// <summary>The robots speak each version in turn.</summary>
    public static FleetFile FleetOf(IEnumerable<Robot> robots) => new([.. robots.Select((robot, index) =>
        new Vehicle(robot.Id, "Aisleway", $"demo{index + 1}", _versions[index % _versions.Length], []) { Type = robot.Type })]);

    /// <summary>Makes a fleet file's robots, each on its start.</summary>
    public static SimulatedRobot[] Place(FleetFile file, Floor floor, IEnumerable<Robot> robots, Action<string, string> publish)
    {
        var map = RobotMap.Of(file, floor, new());
        SimulatedRobot On(Vehicle vehicle, int cell) =>
            new(file, vehicle, new(map.Metres(cell).X, map.Metres(cell).Y, map.MapIdOf(cell)), publish)
            {
                TurnsToDrive = map.HasOwnEdges,
                // Levels may share a map, and then only this tells on which a robot is.
                State = { LastNode = (map.SiteNodeOf(cell)?.Id ?? "", 0) },
            };
        return [.. file.Vehicles.Zip(robots.Select(robot => floor.VertexAt(robot.Start)), On)];
    }

    public static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    public void Dispose()
    {
        _ticks.Dispose();
        Task.WaitAny(_work);
        _connection.Dispose();
        _server.Dispose();
    }

    private async Task Run(double timeLapse)
    {
        var clock = Stopwatch.StartNew();
        while (await _ticks.WaitForNextTickAsync())
        {
            double seconds = clock.Elapsed.TotalSeconds * timeLapse;
            clock.Restart();
            foreach (var robot in Robots) robot.Run(seconds);
            Ticked?.Invoke();
        }
    }
}
