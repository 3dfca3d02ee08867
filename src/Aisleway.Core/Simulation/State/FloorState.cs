using Aisleway.Dispatch;
using Aisleway.Floors.Graphs;
using Aisleway.Model;
using Aisleway.Simulation.Setup;

namespace Aisleway.Simulation.State;

/// <summary>
/// What all parts of the engine share: the time, where robots and shelves are, what waits, and what has happened.
/// </summary>
internal sealed class FloorState
{
    /// <summary>After a restart it begins at a later step, by a clock that counts from there, and on other poses.</summary>
    public FloorState(FloorSetup setup, Tick lastStep, RunClock clock, int[]? poses)
    {
        Ways = setup.NewWays();
        (Travel, Reachability) = Ways.Any;
        Roadmap = Travel.Roadmap;
        LastStep = lastStep;
        Clock = clock;
        Shifts = new(setup.Calendar, clock, () => Now);
        Poses = new(poses ?? Array.ConvertAll(setup.Starts, start => Floors.Graphs.Poses.Of(start)));
        Robots = new(Poses.Vertices);
        Shelves = new(Roadmap.Count, setup.Floor.ShelfCells);
        Backlog = new(Shelves, Travel, setup.PickTimes, setup.Durations);
        Events = new(Roadmap, () => clock.IsRealTime ? clock.SecondsAt(Now) : null);
    }

    public RunClock Clock { get; }

    public ShiftClock Shifts { get; }

    /// <summary>The step that is running, or ran last.</summary>
    public Tick LastStep { get; private set; }

    /// <summary>The same, but 0 before the first.</summary>
    public Tick Now => Tick.Later(LastStep, Tick.Zero);

    public Roadmap Roadmap { get; }

    public FleetWays Ways { get; }

    /// <summary>For a robot that could take every edge.</summary>
    public TravelDistances Travel { get; }

    public Reachability Reachability { get; }

    public RobotPoses Poses { get; }

    public RobotStates Robots { get; }

    public Shelves Shelves { get; }

    public Backlog Backlog { get; }

    public EventLog Events { get; }

    public Tick BeginStep() => LastStep += 1;
}
