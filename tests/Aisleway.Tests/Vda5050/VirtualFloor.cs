using System.Text;
using System.Text.Json.Nodes;
using Aisleway.Server.Storage;
using Aisleway.Server.Vda5050;
using Aisleway.Simulation;
using Aisleway.Topology;

namespace Aisleway.Tests;

/// <summary>
/// The link and simulated robots on one thread and a clock of their own, so that an hour takes moments and the machine's load
/// does not matter. It is also their broker, and a referee judges each message.
/// </summary>
internal sealed class VirtualFloor : IBroker
{
    private const double Tick = 0.1;

    private static readonly Robot[] _starts = [new("a", new(1, 1)), new("b", new(6, 4)), new("c", new(11, 7))];

    private readonly Store _store = new(null);
    private readonly Random _random = new(1);
    private readonly FleetSetup _setup;
    private readonly Dictionary<string, string> _lastModes = [];
    private Journal _journal;
    private Action<string, byte[]> _toLink = (_, _) => { };

    public VirtualFloor(int robots = 3, int tasks = 0, Func<FleetFile, FleetFile>? change = null, FleetOptions? options = null)
    {
        var file = DemoRobots.FleetOf(_starts[..robots]);
        File = change?.Invoke(file) ?? file;
        var robotsFile = file with { Locations = File.Locations };
        Robots = [.. file.Vehicles.Zip(
            _starts, (vehicle, robot) => new SimulatedRobot(robotsFile, vehicle, robot.Start, FromRobot))];
        Shelves = new(Layout, File, Robots);
        Tasks = PickTask.AtRandom(Layout, tasks);
        _setup = new(Layout, _starts[..robots], Tasks, (options ?? new()) with { DrivesRobots = true, Threads = 1 });
        Fleet = _setup.NewFleet();
        _journal = new(_store, Fleet, tracePath: null, isNew: true);
        _journal.Begin(Tasks);
        Link = NewLink(isPaused: false);
    }

    public static Layout Layout => Rig.Floor;

    public FleetFile File { get; }

    public IReadOnlyList<PickTask> Tasks { get; }

    public SimulatedRobot[] Robots { get; }

    public ShelfWatch Shelves { get; }

    public Fleet Fleet { get; private set; }

    public RobotLink Link { get; private set; }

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
                Assert.Fail($"{Link.Trouble} {string.Join(", ", Link.Attention.AsEnumerable())} {Referee.Faults.FirstOrDefault()}");
    }

    /// <summary>Runs until all is done, and checks that each task took one lift, and that no rule was broken.</summary>
    public void Finish()
    {
        RunUntil(() => Link.IsRunning && Fleet.OpenTasks == 0, 120 + 120 * Tasks.Count);
        Assert.Empty(Referee.Faults.Take(1));
        Assert.Empty(Shelves.Mishaps);
        Assert.Equal(Tasks.Count, Shelves.Lifts);
        Assert.DoesNotContain(Robots, robot => robot.State.IsLoaded);
    }

    /// <summary>The server is away for a while, and comes back with what it had stored.</summary>
    public void Restart(double secondsAway = 0)
    {
        _toLink = (_, _) => { };
        for (double end = Seconds + secondsAway; Seconds < end;) RunRobots();
        _lastModes.Clear();
        Restore(Checkpoints.Save(Fleet.Warehouse));
        Link = NewLink(Link.IsPaused);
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

    public void Dispose()
    {
        _journal.Dispose();
        _store.Dispose();
    }

    private RobotLink NewLink(bool isPaused)
    {
        IBroker Connect(IReadOnlyList<Subscription> subscriptions, Action<string, byte[]> received)
        {
            (Subscriptions, _toLink) = (subscriptions, received);
            return this;
        }
        return new(File, Connect, Fleet, new(() => TimeSpan.FromSeconds(Seconds), () => { }, Relocate), isPaused);
    }

    private Fleet Relocate(int[] cells)
    {
        var state = Checkpoints.Save(Fleet.Warehouse);
        return Restore(state with { Poses = [.. cells.Zip(state.Poses, (cell, pose) => Poses.Of(cell, Poses.HeadingOf(pose)))] });
    }

    private Fleet Restore(FleetState state)
    {
        _journal.Commit();
        Fleet = Journal.Restore(_store, _setup with { Tasks = [] }, state with { Unreported = [] });
        _journal = new(_store, Fleet, tracePath: null);
        return Fleet;
    }

    private void FromRobot(string topic, string payload)
    {
        var message = JsonNode.Parse(payload)!.AsObject();
        Referee.Hear(topic, message.DeepClone(), Seconds);
        bool isState = topic.EndsWith("state", StringComparison.Ordinal);
        if ((isState && !Tamper(message)) || _random.NextDouble() < LossRate) return;
        if (isState && State.Connected) _lastModes[topic.Split('/')[^2]] = (string?)message["operatingMode"] ?? "";
        Deliver(topic, message.ToJsonString());
    }

    private void RunRobots()
    {
        Seconds += Tick;
        foreach (var robot in Robots) robot.Run(Tick);
        Shelves.Look();
    }

    private void RunTick()
    {
        RunRobots();
        Link.ReceiveReports();
        if (Link is { IsRunning: true, IsPaused: false } && !Fleet.IsAtRest) _journal.Record(Fleet.Step());
        Link.SendDue(mayRelease: !Link.IsPaused);
    }
}
