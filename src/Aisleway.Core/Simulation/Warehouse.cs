using Aisleway.Dispatch;
using Aisleway.Dispatch.Policies;
using Aisleway.Dispatch.Policies.Orders;
using Aisleway.Execution;
using Aisleway.Model;
using Aisleway.Simulation.Figures;
using Aisleway.Simulation.State;
using Aisleway.Traffic.Contracts;
using Aisleway.Traffic.Custom;
using Aisleway.Traffic.Steps;
using Aisleway.Traffic.Timed;
using Aisleway.Traffic.Zones;

namespace Aisleway.Simulation;

/// <summary>Builds a fleet's parts, and gives each the few others that it needs. No policy or phase sees this object.</summary>
internal sealed class Warehouse
{
    private const int UnitsPerCrossing = 4;

    private readonly CustomPlanner? _customPlanner;

    /// <summary>With a saved state, it begins at that step and on those poses; the rest is for <see cref="Checkpoints"/>.</summary>
    /// <exception cref="InputException">An option does not suit the floor.</exception>
    public Warehouse(FloorSetup floor, FleetState? saved)
    {
        Floor = floor;
        var roadmap = Layout.Roadmap;
        var travel = floor.NewTravelDistances();
        int lastStep = saved?.Step ?? -1;
        var clock = Options.Kinematics is { } limits ? RunClock.InRealTime(limits) : RunClock.InSteps;
        Clock = clock with { Start = (Math.Max(lastStep, 0), saved?.UserStep ?? Math.Max(lastStep, 0), saved?.Seconds ?? 0) };

        Poses = new(saved?.Poses ?? Array.ConvertAll(floor.Starts, start => Floors.Graphs.Poses.Of(start)));
        Robots = new(Poses.Vertices);
        Shelves = new(roadmap.Count, Layout.ShelfCells);
        Events = new(roadmap, () => Clock.IsRealTime ? Clock.SecondsAt(Now) : null);
        Stopwatch = new(Options.Clock, Options.StepBudget);
        _customPlanner = Options.CustomPlanner is { } custom ? new(custom, floor.Map, roadmap, Poses.Present) : null;
        Planner = NewPlanner();
        Validator = new(floor, Shelves, travel);
        Validator.CheckBatteries();

        Backlog = new(Shelves, travel, floor.PickTimes, floor.Durations);
        Tasks = new(Backlog, Clock);
        Reachability = new(roadmap, floor.IsSlot, travel.Stations);
        Charging = NewCharging(travel);
        var stations = new StationLoads(roadmap.Count, floor.PickTimes);
        var rules = new TripRules(Robots, Backlog, travel, Reachability, Batteries);
        var slots = NewSlotPolicy(travel, rules);
        Trips = new(Backlog, Robots, rules, stations);
        var limit = floor.Capacity is { } capacity ? new FleetLimit(capacity, Robots, Backlog, stations, Batteries) : null;
        Forecast = new(Robots, Shelves, Backlog, roadmap, floor.PickTimes, floor.Durations)
        {
            Limit = limit,
            UncalledWork = () => (Fulfilment?.Progress.UnitsWanted ?? 0) * WorkPerUnit,
        };
        View = new(Robots, Shelves, Backlog, stations, Forecast, slots)
        {
            Travel = travel,
            Rules = rules,
            PickTimes = floor.PickTimes,
            Durations = floor.Durations,
            Clock = Clock,
            AisleCount = Layout.AisleCells,
            Limit = limit,
        };
        Dispatcher = Options.NewDispatcher(View);

        Errands = Charging?.Errands ?? (IErrands)new NoErrands();
        Real = new(Options.DrivesRobots, Robots, Batteries, Planner);
        Waiting = new(Robots, roadmap.Count);
        Goals = new(Robots, Errands, floor.PickTimes, Planner, Waiting, Clock);
        var timer = NewWorkTimer();
        if (Options.Orders is not null) Fulfilment = new(floor, Shelves, Backlog, Trips, View, Events, timer, Planner, () => Now);
        if (Options.HasSharedTrips) Stops = new(new(View, Options.ShareTrips), Trips, Fulfilment?.Policy, Fulfilment?.Visits);
        Progress = new(Robots, Trips, Backlog, Goals, Events)
        {
            Planner = Planner,
            ShelfStands = floor.Map.ShelfStands,
            Slots = slots,
            PickTimes = floor.PickTimes,
            Interlocks = Batteries is null ? [Real] : [new BatteryInterlock(Batteries, Real), Real],
            Timer = timer,
            Stops = Stops,
            Visits = Fulfilment?.Work,
            Clock = Clock,
            Real = Real,
        };
        string[] ids = [.. Roster.Select(robot => robot.Id)];
        var faults =
            new FaultSchedule(ids, Options.Faults, Options.FaultRate, Options.FaultDuration, Options.Seed, Clock, lastStep);
        Obstructions = new(floor.Map.Shut, roadmap, Roster, Events, Planner);
        Breakdowns = new(faults, Robots, Backlog, Errands, Progress, Goals, Obstructions, Events, Planner, Clock);
        Blockages = new(Obstructions, Reachability, Robots, Backlog, Trips, Progress, Goals, Events)
        {
            Roadmap = roadmap,
            OnChange = PlanRoundObstructions,
        };
        var robotTime = new RobotTimeFigures(roadmap, Robots, Poses, Drives, Backlog, Clock)
        {
            HasOrdersWaiting = () => Fulfilment?.Window.Orders.IsEmpty == false,
        };
        Figures = new(Layout, Poses, Robots, robotTime, Clock, saved?.Totals, saved?.TimedPicks ?? 0)
        {
            IsDoneAtPick = Options.HasSharedTrips,
            UnitTime = Options.Orders?.UnitTime ?? 0,
        };
        if (Fulfilment is not null) OrderFigures = new(Fulfilment.Progress, Events, Clock, () => Now);
        Loop = new(lastStep, WarehouseLoop.Phases(this));
        Events.Happened += (happening, demand) => Figures.Count(happening, demand, Now);
    }

    public Layout Layout => Floor.Layout;

    /// <summary>The robots as they began.</summary>
    public IReadOnlyList<Robot> Roster => Floor.Robots;

    public FleetOptions Options => Floor.Options;

    public FloorSetup Floor { get; }

    public RunClock Clock { get; }

    public Loop Loop { get; }

    /// <summary>The last step, or 0 before the first.</summary>
    public int Now => Math.Max(Loop.Now, 0);

    public RobotPoses Poses { get; }

    public RobotStates Robots { get; }

    public Shelves Shelves { get; }

    public Backlog Backlog { get; }

    public TaskRegister Tasks { get; }

    public TaskValidator Validator { get; }

    public Reachability Reachability { get; }

    public Batteries? Batteries => Charging?.Batteries;

    public IErrands Errands { get; }

    public ITrafficPlanner Planner { get; }

    public IDispatchPolicy Dispatcher { get; }

    public TripBook Trips { get; }

    public WorkForecast Forecast { get; }

    public DispatchView View { get; }

    public WaitingPlaces Waiting { get; }

    public GoalSetter Goals { get; }

    public Charging? Charging { get; }

    public Fulfilment? Fulfilment { get; }

    public StopPlanning? Stops { get; }

    public TripProgress Progress { get; }

    public Obstructions Obstructions { get; }

    public Breakdowns Breakdowns { get; }

    public BlockageReview Blockages { get; }

    public RealRobots Real { get; }

    /// <summary>The simulated drives, in a run in real time.</summary>
    public SimulatedDrives? Drives => (Planner as DrivenPlanner)?.Drives;

    public EventLog Events { get; }

    public RunFigures Figures { get; }

    public OrderFigures? OrderFigures { get; }

    public StepStopwatch Stopwatch { get; }

    public PolicyException? PolicyFailure => _customPlanner?.Failure ?? (Dispatcher as CustomDispatcher)?.Failure;

    public BlockedTask[] BlockedTasks() =>
        [.. Backlog.Blocked.Where(demand => !demand.IsVisit).OrderBy(demand => demand.Serial)
            .Select(demand => new BlockedTask(demand.Id, demand.Blockage!))];

    /// <summary>A validator for another thread.</summary>
    public TaskValidator NewValidator() => new(Floor, Shelves, Floor.NewTravelDistances());

    public void Accept(Demand demand) => Tasks.Accept(demand, nextStep: Loop.Now + 1);

    /// <summary>Has the plan drive real robots. Some cannot move for now, and may be on any of the vertices given.</summary>
    public void Connect(IDrives drives, IEnumerable<int> stuck, IEnumerable<int> theirVertices)
    {
        Real.Connect(drives);
        // A lift or drop may have been finished while nobody was listening.
        Progress.AdvanceAll(Loop.Now);
        foreach (int robot in stuck) Breakdowns.MarkStuck(robot, Now);
        foreach (int vertex in theirVertices) Obstructions.Fence(vertex);
        // Only now is it known which trips can be taken from robots that are stopped or cut off.
        foreach (var trip in Robots.Trips)
            if (trip is { IsLoaded: false } && Robots.Is(trip.Robot, Absence.Down)) Progress.TryAbandon(trip);
        Obstructions.HasChanged |= Reachability.IsRestricted;
        Blockages.Review(Loop.Now);
    }

    private ITrafficPlanner NewPlanner()
    {
        var effort = new PlanningEffort(Options.Seed, Options.Threads, Stopwatch.Timer);
        ITrafficPlanner? chosen = _customPlanner;
        if (Floor.Scheme is { } scheme) chosen = new ZonePlanner(scheme, Poses.Present, effort, Options.ZoneSolver);
        if (Options.Kinematics is not { } limits) return chosen ?? new WindowPlanner(Floor.Map, Poses.Present, effort);

        var map = TimedMap.Of(Floor.Map, Layout.Roadmap, limits);
        return chosen is null
            ? new TimedPlanner(map, Clock, Poses.Present, Options.Turning, Options.Seed)
            : new StepPlannerOnDrives(chosen, map, Clock, Poses.Present, Options.Turning);
    }

    // A shelf's trip serves a few units, so each costs its robot some of a crossing of the floor.
    private int WorkPerUnit => Options.Orders is { } orders ? orders.UnitTime + Layout.Roadmap.Span / UnitsPerCrossing : 0;

    private ISlotPolicy NewSlotPolicy(TravelDistances travel, TripRules rules) => Options switch
    {
        { Reslot: false } => new OwnSlotPolicy(),
        { Orders: null } => new SlotChooser(Shelves, travel, rules, Floor.IsSlot),
        _ => new NextUseSlots(Shelves, travel, rules, Floor.IsSlot, isNearest: Options.Orders.Rules == OrderRules.FirstCome),
    };

    // A real robot takes its own time over a lift, and the loop waits for its word.
    private IWorkTimer NewWorkTimer() => Planner is DrivenPlanner driven
        ? new RealTimeWorkTimer(driven, Clock, Options.DrivesRobots ? 0 : Options.Kinematics!.LiftTime)
        : new StepWorkTimer();

    private Charging? NewCharging(TravelDistances travel)
    {
        if (Floor.NewChargeNeeds() is not { } needs) return null;
        var batteries = new Batteries(needs, Robots, Poses.Present, travel);
        var errands = new ChargingErrands(Robots, batteries, Backlog);
        return new(batteries, errands, new(Robots, Shelves, batteries, errands, travel, Reachability));
    }

    private void PlanRoundObstructions()
    {
        Batteries?.Needs.Avoid(Obstructions.Shut);
        Fulfilment?.NoteObstacles();
        Planner.NoteObstacles();
    }
}
