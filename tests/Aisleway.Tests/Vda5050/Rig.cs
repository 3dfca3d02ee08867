using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using Aisleway.Server.Running;
using Aisleway.Server.Storage;
using Aisleway.Server.Vda5050;
using Aisleway.Simulation;

namespace Aisleway.Tests;

/// <summary>A service that can be restarted, with the demo's robots. It follows the shelves from what those really do.</summary>
internal sealed class Rig : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory();
    private readonly FleetSetup _setup;
    private readonly ServerOptions _options;
    private readonly ShelfWatch _shelves;
    private Store _store;
    private volatile bool _hasLiftOnOrder;

    public Rig(Robot[] robots, FleetOptions? options = null, double speed = 60, double silenceSeconds = 10)
    {
        Demo = new(Floor, robots, timeLapse: 8);
        _shelves = new(Floor, Demo.File, Demo.Robots);
        Demo.Ticked = () =>
        {
            _shelves.Look();
            _hasLiftOnOrder = Demo.Robots[0].State.Actions.Exists(action => action is { Type: "pick", HasEnded: false });
            Ticked?.Invoke();
        };
        _setup = new(Floor, robots, [], (options ?? new()) with { DrivesRobots = true, Threads = 1 });
        var file = Demo.File with { Silence = TimeSpan.FromSeconds(silenceSeconds) };
        _options = new() { Speed = speed, Link = (file, Demo.Address) };
        Service = new(_store = new(_folder.FullName), _setup, _options);
    }

    public static Layout Floor { get; } = Layout.Blocks(2, 2, chargers: 2);

    public DemoRobots Demo { get; }

    public FleetService Service { get; private set; }

    public ConcurrentQueue<string> Mishaps => _shelves.Mishaps;

    /// <summary>Runs on the robots' thread, after each tick.</summary>
    public Action? Ticked { get; set; }

    public int Lifts => _shelves.Lifts;

    public static Cell CellOf(JsonNode node) =>
        new((int)(double)node["nodePosition"]!["x"]!, -(int)(double)node["nodePosition"]!["y"]!);

    public Cell CellOf(int robot) => _shelves.CellOf(robot);

    public Task Until(Func<bool> holds, string what) =>
        Wait.Until(() => Service.Running.IsFaulted ? throw Service.Running.Exception : holds(), what);

    public Task UntilLiftIsOnOrder() => Until(() => _hasLiftOnOrder, "the first robot has been told to lift");

    /// <summary>Waits until the robots have regrouped, and the fleet has run so many more steps or has come to rest.</summary>
    public Task RunOn(int steps)
    {
        int end = Service.Snapshot.Figures.Step + steps;
        bool HasRunOn() => Service.Link!.IsRunning && (Service.Fleet.Now >= end || Service.Fleet.IsAtRest);
        return Wait.Until(() => Service.Do(HasRunOn, changesFleet: false), $"step {end}");
    }

    public Task UntilRunning() => Until(() => Service.Snapshot.Figures.Trouble is null, "the robots have regrouped");

    public Task Do(Action action) => Service.Do(() =>
    {
        action();
        return true;
    });

    public void Restart()
    {
        Service.Dispose();
        _store.Dispose();
        Service = new(_store = new(_folder.FullName), _setup, _options);
    }

    public void Dispose()
    {
        Service.Dispose();
        Demo.Dispose();
        _store.Dispose();
        _folder.Delete(recursive: true);
    }
}
