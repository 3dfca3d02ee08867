using Aisleway.Dispatch;
using Aisleway.Execution;
using Aisleway.Floors;
using Aisleway.Floors.Graphs;
using Aisleway.Model;
using Aisleway.Traffic.Contracts;
using Aisleway.Traffic.Zones;

namespace Aisleway.Simulation;

/// <summary>A layout, robots and options that have been checked, and what follows from them alone. It never changes.</summary>
internal sealed class FloorSetup
{
    // How much longer than the shortest the zone planners' routes are.
    private const float ZonesDetour = 1.25f, LanesDetour = 2;

    private readonly Layout _filled;

    /// <exception cref="InputException">A robot or an option is invalid.</exception>
    public FloorSetup(Layout layout, IReadOnlyList<Robot> robots, FleetOptions options)
    {
        options.Check();
        Layout = layout;
        Robots = robots;
        Options = options;
        Starts = RobotRules.StartCells(layout, robots);
        _filled = options.Reslot ? UsableSlots.Fill(layout) : layout;
        PickTimes = new(options.PickTime, PickTimesByStation(), DrawnPickTimes(), options.Seed);
        Durations = options.Kinematics is { } limits ? new RealTimeDurations(layout.Roadmap, limits) : Durations.InSteps;
        Capacity = NewCapacity();
        var roads = RoadSurvey.Of(layout, _filled) with
        {
            IsTurning = options.Turning,
            ForbidsRings = options.Kinematics is not null || options.DrivesRobots,
            MostWorking = MostWorking(),
        };
        Scheme = options.NewScheme(roads);
        Map = Scheme?.Roads ?? roads;
    }

    public Layout Layout { get; }

    public IReadOnlyList<Robot> Robots { get; }

    public FleetOptions Options { get; }

    public int[] Starts { get; }

    /// <summary>For each vertex, whether a shelf stands there or may come to.</summary>
    public bool[] IsSlot => _filled.ShelfHomes;

    /// <summary>The zones, under a zone planner.</summary>
    public IZoneScheme? Scheme { get; }

    public TrafficMap Map { get; }

    public PickTimes PickTimes { get; }

    public Durations Durations { get; }

    /// <summary>The least for which a visit takes a station: in steps, or in real time seconds.</summary>
    public double LeastVisit => Options.Kinematics is { } limits ? Options.PickTime * limits.StepTime : LeastVisitInSteps;

    /// <summary>The least that a round trip of some moves takes with its pick, in the same unit.</summary>
    public int LeastWork(int moves, int pickTime)
    {
        // A task on a shared trip may add nothing but its pick.
        if (Options.ShareTrips) return (int)(pickTime * (Options.Kinematics?.StepTime ?? 1));
        if (Options.Kinematics is not { } limits) return moves + pickTime;
        double drive = new DriveTimes(limits, limits.CellSize).Run(moves / 2 * limits.CellSize);
        return (int)Math.Min(2 * (drive + limits.LiftTime) + pickTime * limits.StepTime, Limits.Release);
    }

    /// <summary>Null in a run whose planner copes with any number of robots.</summary>
    public FloorCapacity? Capacity { get; }

    public TravelDistances NewTravelDistances() => new(Layout.Roadmap, IsSlot, Layout.StationCells, Layout.Regions);

    public ChargeNeeds? NewChargeNeeds()
    {
        if (Options.Battery is not { } battery) return null;
        float detour = Options.Planner switch { PlannerKind.Zones => ZonesDetour, PlannerKind.Lanes => LanesDetour, _ => 1 };
        return new(battery, new(Map.Grid, Options.Turning), IsSlot, Layout.ChargerCells, detour);
    }

    private int LeastVisitInSteps => Options.PickTime + (Options.ShareTrips ? 0 : 1);

    // Where robots neither turn, charge nor enter single lanes they give way at little cost, and the planner copes alone.
    private FloorCapacity? NewCapacity()
    {
        if (Options is not { DrivesRobots: false, Planner: PlannerKind.Auto, CustomPlanner: null }) return null;
        int[] stations = Options.Orders is null ? Layout.StationCells : [.. Layout.StationCells, .. Layout.ReplenishmentCells];
        int[] goals = Options.Battery is null ? stations : [.. stations, .. Layout.ChargerCells];
        var deadEnds = new DeadEnds(Layout.Roadmap.Graph, IsSlot, goals);
        var rooms = Rooms.Find(Layout.Roadmap.Graph, IsSlot, deadEnds, stations);
        bool turnsInSteps = Options is { Turning: true, Kinematics: null };
        bool isNeeded = turnsInSteps || Options.Battery is not null || deadEnds.All.Length > 0 || rooms.Length > 0;
        return isNeeded ? new(deadEnds, rooms, stations, Layout.AisleCells, Options.Turning, Durations) : null;
    }

    // Of the dispatchers, only the default one leaves robots parked while there is work.
    private int? MostWorking()
    {
        bool keepsToLimit =
            Options is { Dispatch: null or DispatchPolicy.Auto, DispatcherName: null or "auto", CustomDispatcher: null };
        if (Capacity is null || !keepsToLimit) return null;
        int[] steps = Layout.Roadmap.Graph.StepsTo(Layout.StationCells, IsSlot);
        double drive = Layout.ShelfCells.Select(slot => steps[slot]).Where(each => each < Graph.Unreachable)
            .DefaultIfEmpty().Average();
        float robots = Capacity.RobotsFor(2 * (float)drive, station => PickTimes.Expected(station));
        if (Options.Battery is { } battery)
            robots = Math.Min(robots, FloorCapacity.RobotsChargedBy(Layout.ChargerCells.Length, battery));
        return (int)Math.Ceiling(robots);
    }

    private Distribution? DrawnPickTimes() =>
        Options.PickDistribution is { } text ? Distribution.Parse(text, "the pick distribution") : null;

    private Dictionary<int, int> PickTimesByStation()
    {
        Dictionary<int, int> byStation = [];
        foreach (var picker in Options.Pickers)
        {
            InputException Refuse(string cause) => picker.Origin.Refuse(cause);
            int station =
                Layout.Require(picker.Station, tile => tile == Tile.Station, fact => Refuse($"a picker is at no station: {fact}"));
            if (Options.ObjectionToPickTime(picker.PickTime) is { } objection)
                throw Refuse($"the station at {picker.Station} {objection}");
            if (!byStation.TryAdd(station, picker.PickTime)) throw Refuse($"the station at {picker.Station} has two pick times");
        }
        return byStation;
    }
}
