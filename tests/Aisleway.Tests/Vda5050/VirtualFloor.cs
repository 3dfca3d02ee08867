using Aisleway.Execution;
using Aisleway.Floors.Graphs;
using Aisleway.Server.Storage;
using Aisleway.Server.Vda5050;
using Aisleway.Simulation;

namespace Aisleway.Tests;

/// <summary>Simulated robots that carry shelves on a layout.</summary>
internal sealed class VirtualFloor : VirtualLink
{
    private static readonly Robot[] _starts = [new("a", new(1, 1)), new("b", new(6, 4)), new("c", new(11, 7))];

    private readonly FleetSetup _setup;
    private Journal _journal;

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
        _journal = new(Store, Fleet, tracePath: null, isNew: true);
        _journal.Begin(Tasks);
        Connect(new GridRobotMap(File, Layout, Fleet.Options), new DrivenWarehouse(Fleet.Warehouse));
    }

    public static Layout Layout => Rig.Floor;

    public IReadOnlyList<PickTask> Tasks { get; }

    public ShelfWatch Shelves { get; }

    public Fleet Fleet { get; private set; }

    /// <summary>Runs until all is done, and checks that each task took one lift, and that no rule was broken.</summary>
    public void Finish()
    {
        RunUntil(() => Link.IsRunning && Fleet.OpenTasks == 0, 120 + 120 * Tasks.Count);
        Assert.Empty(Referee.Faults.Take(1));
        Assert.Empty(Shelves.Mishaps);
        Assert.Equal(Tasks.Count, Shelves.Lifts);
        Assert.DoesNotContain(Robots, robot => robot.State.IsLoaded);
    }

    public override void Dispose()
    {
        _journal.Dispose();
        base.Dispose();
    }

    protected override IDrivenFleet Restore(int[]? cells)
    {
        var state = Checkpoints.Save(Fleet.Warehouse);
        int[] poses = cells is null
            ? state.Poses
            : [.. cells.Zip(state.Poses, (cell, pose) => Poses.Of(cell, Poses.HeadingOf(pose)))];
        _journal.Commit();
        Fleet = Journal.Restore(Store, _setup with { Tasks = [] }, state with { Poses = poses, Unreported = [] });
        _journal = new(Store, Fleet, tracePath: null);
        return new DrivenWarehouse(Fleet.Warehouse);
    }

    protected override void StepUnlessAtRest()
    {
        if (!Fleet.IsAtRest) _journal.Record(Fleet.Step());
    }

    protected override void Look() => Shelves.Look();
}
