using System.Text;
using System.Text.Json.Nodes;
using Aisleway.Floors.Graphs;
using Aisleway.Server.Storage;
using Aisleway.Server.Vda5050;
using Aisleway.Simulation;

namespace Aisleway.Tests;

/// <summary>
/// The link and simulated robots on one thread and a clock of their own, so that an hour takes moments and the machine's load
/// does not matter. It is also their broker, and a referee judges each message.
/// </summary>
internal abstract class VirtualLink : IBroker
{
    private const double Tick = 0.1;

    private readonly Random _random = new(1);
    private readonly Dictionary<string, string> _lastModes = [];
    private Action<string, byte[]> _toLink = (_, _) => { };
    private readonly Store _store = new(null);
    private Journal _journal = null!;

    public FleetFile File { get; protected init; } = null!;

    public SimulatedRobot[] Robots { get; protected init; } = [];

    public RobotLink Link { get; private set; } = null!;

    public ProtocolReferee Referee { get; init; } = new();

    public BrokerState State { get; set; } = new("virtual", Connected: true, Problem: null);

    public IReadOnlyList<Subscription> Subscriptions { get; private set; } = [];

    public double Seconds { get; private set; }

    /// <summary>The share of messages that is lost, each way.</summary>
    public double LossRate { get; set; }

    /// <summary>Changes a robot's state message after the referee has seen it. Returns whether it gets through.</summary>
    public Func<JsonObject, bool> Tamper { get; set; } = _ => true;

    /// <summary>Whether a message of ours gets through to its robot.</summary>
    public Func<JsonNode, bool> Reaches { get; set; } = _ => true;

    public List<(double Seconds, string Topic, JsonNode Message)> Sent { get; } = [];

    public IEnumerable<JsonNode> Orders => Sent.Select(sent => sent.Message).Where(message => message["nodes"] is not null);

    public IEnumerable<JsonNode> Nodes => Orders.SelectMany(order => order["nodes"]!.AsArray())!;

    public IEnumerable<JsonNode> Edges => Orders.SelectMany(order => order["edges"]!.AsArray())!;

    public string? Problem => Link.Attention.FirstOrDefault()?.Problem;

    public Fleet Fleet => _journal.Fleet;

    /// <summary>When each instant action of a kind was sent.</summary>
    public List<double> Instants(string typeEnding) => [.. Sent
        .Where(sent =>
            ((string?)sent.Message["actions"]?[0]!["actionType"])?.EndsWith(typeEnding, StringComparison.Ordinal) == true)
        .Select(sent => sent.Seconds)];

    public void Run(double seconds)
    {
        for (double end = Seconds + seconds; Seconds < end;) RunTick();
    }

    public void RunUntil(Func<bool> holds, double seconds = 600)
    {
        for (double end = Seconds + seconds; !holds(); RunTick())
            if (Seconds > end)
                Assert.Fail($"{Link.Trouble ?? Fleet.Stall} {string.Join(", ", Link.Attention.AsEnumerable())} "
                    + Referee.Faults.FirstOrDefault());
    }

    /// <summary>The server is away for a while, and comes back with what it had stored.</summary>
    public void Restart(double secondsAway = 0)
    {
        _toLink = (_, _) => { };
        for (double end = Seconds + secondsAway; Seconds < end;) RunRobots();
        _lastModes.Clear();
        Relocate([.. Checkpoints.Save(Fleet.Warehouse).Poses.Select(Poses.CellOf)]);
        Connect(Link.IsPaused);
    }

    /// <summary>A robot forgets all that it was told, and keeps its place and its load.</summary>
    public void Reboot(int robot)
    {
        var state = Robots[robot].State;
        state.ClearOrder();
        state.BeginOrder("");
        state.InstantActions.Clear();
        state.UpdateId = 0;
        state.LastNode = ("", 0);
        state.IsPaused = false;
        Announce(robot, "ONLINE");
    }

    public void Announce(int robot, string state) => Deliver(
        File.Vehicles[robot].TopicOf(File.PrefixOf(Robots[robot].Vehicle, Robots[robot].Vehicle.Version), "connection"),
        $$"""{"headerId":{{_random.Next()}},"version":"{{Robots[robot].Vehicle.Version}}","connectionState":"{{state}}"}""");

    public void Deliver(string topic, string payload)
    {
        bool Matches(Subscription subscription) =>
            MQTTnet.MqttTopicFilterComparer.Compare(topic, subscription.Filter) == MQTTnet.MqttTopicFilterCompareResult.IsMatch;
        if (State.Connected && Subscriptions.Any(Matches)) _toLink(topic, Encoding.UTF8.GetBytes(payload));
    }

    public void Publish(string topic, string payload)
    {
        var message = JsonNode.Parse(payload)!;
        string serial = topic.Split('/')[^2];
        Sent.Add((Seconds, topic, message));
        Referee.Hear(topic, message);
        if (_lastModes.GetValueOrDefault(serial) == "MANUAL") Referee.Faults.Enqueue($"sent to a robot in manual mode: {payload}");
        var robot = Robots.First(robot => robot.Vehicle.SerialNumber == serial);
        bool isItsTopic = topic.StartsWith(File.PrefixOf(robot.Vehicle, robot.Vehicle.Version), StringComparison.Ordinal);
        if (isItsTopic && Reaches(message) && _random.NextDouble() >= LossRate) robot.Receive(Encoding.UTF8.GetBytes(payload));
    }

    public void Dispose() => _store.Dispose();

    /// <summary>Judges what the robots really do.</summary>
    protected abstract void Look();

    protected void Start(FleetSetup setup)
    {
        _journal = new(_store, (setup with { Options = setup.Options with { DrivesRobots = true, Threads = 1 } }).NewFleet());
        _journal.Begin(setup);
        Connect(isPaused: false);
    }

    protected void FromRobot(string topic, string payload)
    {
        var message = JsonNode.Parse(payload)!.AsObject();
        Referee.Hear(topic, message.DeepClone(), Seconds);
        bool isState = topic.EndsWith("state", StringComparison.Ordinal);
        if ((isState && !Tamper(message)) || _random.NextDouble() < LossRate) return;
        if (isState && State.Connected) _lastModes[topic.Split('/')[^2]] = (string?)message["operatingMode"] ?? "";
        Deliver(topic, message.ToJsonString());
    }

    private DrivenWarehouse Relocate(int[] cells)
    {
        _journal = _journal.Relocate(cells);
        return new(Fleet.Warehouse);
    }

    private void Connect(bool isPaused)
    {
        IBroker Subscribe(IReadOnlyList<Subscription> subscriptions, Action<string, byte[]> received)
        {
            (Subscriptions, _toLink) = (subscriptions, received);
            return this;
        }
        var host = new LinkHost(() => TimeSpan.FromSeconds(Seconds), () => { }, Relocate);
        Link = new(RobotMap.Of(File, Fleet.Floor, Fleet.Options), Subscribe, new(Fleet.Warehouse), host, isPaused);
    }

    private void RunRobots()
    {
        Seconds += Tick;
        foreach (var robot in Robots) robot.Run(Tick);
        Look();
    }

    private void RunTick()
    {
        RunRobots();
        Link.ReceiveReports();
        if (Link is { IsRunning: true, IsPaused: false } && !Fleet.IsAtRest) Fleet.Step();
        Link.SendDue(mayRelease: !Link.IsPaused);
    }
}
