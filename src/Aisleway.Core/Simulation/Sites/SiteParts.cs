using Aisleway.Dispatch.Sites;
using Aisleway.Execution;
using Aisleway.Model;
using Aisleway.Model.Sites;
using Aisleway.Simulation.Phases;
using Aisleway.Simulation.State;
using Aisleway.Traffic.Sites;

namespace Aisleway.Simulation.Sites;

/// <summary>
/// Builds the parts of a fleet on a site. A step is a tick of the same loop that runs a warehouse, with other phases.
/// </summary>
internal sealed class SiteParts : IDrivenFleet
{
    private readonly LiftAndDropLoads _loads;
    private readonly ChargeSiteRobots? _charging;

    /// <summary>With a saved state, it begins at that time; the rest is for <see cref="SiteCheckpoints"/>.</summary>
    /// <exception cref="InputException">A robot or a fault is invalid.</exception>
    public SiteParts(SiteSetup setup, IReadOnlyList<SiteRobot> roster, SiteState? saved)
    {
        var (options, map) = (setup.Options, setup.Map);
        int lastStep = saved?.Step ?? -1;
        int[] starts = setup.StartsOf(roster);
        double[] headings = saved?.Robots.Select(robot => robot.Heading).ToArray() ?? new double[starts.Length];
        double liftTime = options.Kinematics.LiftTime;
        map.Shut(_ => false);
        Setup = setup;
        Roster = roster;
        Clock = setup.Clock with { Start = (Math.Max(lastStep, 0), saved?.UserStep ?? 0, saved?.Seconds ?? 0) };
        Robots = Array.ConvertAll(starts, _ => new RobotWork());
        Planner = new(map, Clock, starts, headings, liftTime, options.Seed, options.DrivesRobots);
        Events = new(() => Seconds);
        Register = new(setup);
        Real = new(options.DrivesRobots, Robots, Planner);
        if (options.Battery is not null || (options.DrivesRobots && setup.Chargers.Length > 0))
            Batteries = new(options.Battery, starts.Length, setup.Chargers, map.Reach.MainPart, map.UsualRoutes);

        var dispatcher = new TransportDispatcher(map.Routes, starts.Length);
        var faults =
            new FaultSchedule(RobotIds, options.Faults, options.FaultRate, options.FaultDuration, options.Seed, Clock, lastStep);
        Progress = new(Robots, dispatcher, Planner, Events);
        Releases = new(Progress, Clock);
        Incidents = new(Robots, faults, map, Planner, Events, Clock);
        Figures = new(Robots, Planner, Batteries, saved?.Totals ?? new());
        _loads = new(Robots, Progress, Planner, Real, liftTime);
        Blockages = new(Robots, Progress, Incidents, map, Planner, Real, Clock);
        if (Batteries is not null) _charging = new(Robots, Batteries, dispatcher, map, Planner, Real, Events, Clock);
        Watch = new(this);
        Loop = new(
            lastStep,
            new FromStepOne(Figures, new HoldRobots(Robots, Planner, Real), new PlanMoves(Planner, new(starts)), _loads),
            Incidents,
            Releases,
            Blockages,
            _charging,
            new DispatchTransports(Robots, dispatcher, Progress, Planner, Batteries),
            Watch);
        Events.Happened += Count;
    }

    public SiteSetup Setup { get; }

    public IReadOnlyList<SiteRobot> Roster { get; }

    public IReadOnlyList<string> RobotIds => [.. Roster.Select(robot => robot.Id)];

    public RunClock Clock { get; }

    public Loop Loop { get; }

    /// <summary>The last step, or 0 before the first.</summary>
    public int Now => Math.Max(Loop.Now, 0);

    public double Seconds => Planner.Drives.Now;

    public RobotWork[] Robots { get; }

    public SitePlanner Planner { get; }

    public SiteEventLog Events { get; }

    public TransportRegister Register { get; }

    public TransportProgress Progress { get; }

    public ReleaseTransports Releases { get; }

    public FollowSiteIncidents Incidents { get; }

    public ReviewBlockedTransports Blockages { get; }

    public SiteBatteries? Batteries { get; }

    public RealSiteRobots Real { get; }

    public SiteFigures Figures { get; }

    public SiteStallWatch Watch { get; }

    public BlockedTask[] BlockedTasks() => [.. Progress.Released.Where(task => task.Blockage is not null)
        .OrderBy(task => task.Serial).Select(task => new BlockedTask(task.Task.Id, task.Blockage!))];

    public void Cancel(Transport transport)
    {
        Progress.Cancel(transport);
        Register.NoteClosed();
        Figures.CountCancelled();
    }

    public int CellOf(int robot) => Planner.NextVertexOf(robot);

    public bool IsLoaded(int robot) => Robots[robot].IsLoaded;

    public int? LoadCellOf(int robot) => Robots[robot].Transport is null ? null : Robots[robot].Goal;

    public bool IsStopped(int robot) => Robots[robot].IsStopped;

    public bool IsClosed(int cell) => Incidents.Closed.Contains(cell);

    public void Connect(IDrives drives, int[] stuck, ActionDependencyGraph graph)
    {
        Real.Connect(drives);
        // A lift or drop may have been finished while nobody was listening.
        _loads.Run(Now);
        foreach (int robot in stuck)
            Incidents.MarkStuck(robot, graph.CellsHeld(robot), graph.ReleasedDrives(robot).Select(drive => drive.Edge));
        Incidents.ShutEdges();
        Blockages.Run(Now);
        // Otherwise the first step would send a robot from its charger to a parking place.
        _charging?.Run(Now);
    }

    private void Count(SiteEvent happening)
    {
        Figures.Count(happening);
        if (happening.Kind == FleetEventKind.Drop) Register.NoteClosed();
    }
}
