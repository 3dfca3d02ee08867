using Aisleway.Dispatch;
using Aisleway.Execution;
using Aisleway.Floors;
using Aisleway.Floors.Graphs;
using Aisleway.Model;
using Aisleway.Traffic.Contracts;
using Aisleway.Traffic.Timed;
using Aisleway.Traffic.Zones;

namespace Aisleway.Simulation.Setup;

/// <summary>A floor, robots and options that have been checked, and what follows from them alone. It serves one fleet.</summary>
internal sealed class FloorSetup
{
    // How much longer than the shortest the zone planners' routes are.
    private const float ZonesDetour = 1.25f, LanesDetour = 2;

    /// <exception cref="InputException">A robot or an option is invalid.</exception>
    public FloorSetup(Floor floor, IReadOnlyList<Robot> robots, FleetOptions options)
    {
        Floor = floor;
        Robots = robots;
        Options = options = options.On(floor);
        Starts = RobotRules.StartCells(floor, robots);
        Type = RobotSpec.Of(options.Kinematics ?? new(), options.RobotRadius);
        Clock = options.Kinematics is { } scale ? RunClock.InRealTime(scale) : RunClock.InSteps;
        Occupancy = new(floor, options.Reslot ? UsableSlots.Fill(floor) : floor.ShelfHomes);
        PickTimes = new(options.PickTime, PickTimesByStation(), DrawnPickTimes(), options.Seed);
        Durations = new(Type, NewTravelTimes(), options.Kinematics);
        Capacity = NewCapacity();
        if (floor is Site site)
        {
            Zones = site.ZonesFor(options.RobotRadius, cutsCurves: options.DrivesRobots);
            RobotRules.CheckRoom(site, Zones, robots);
            return;
        }
        var roads = TrafficMap.Of((Layout)floor, Occupancy) with
        {
            IsTurning = options.Turning,
            ForbidsRings = options.Kinematics is not null || options.DrivesRobots,
            MostWorking = MostWorking(),
        };
        Scheme = options.NewScheme(roads);
        Roads = Scheme?.Roads ?? roads;
    }

    public Floor Floor { get; }

    /// <summary>The robots as they began.</summary>
    public IReadOnlyList<Robot> Robots { get; }

    public FleetOptions Options { get; }

    public int[] Starts { get; }

    public RobotSpec Type { get; }

    public RunClock Clock { get; }

    public Occupancy Occupancy { get; }

    /// <summary>On a site: where these robots could touch.</summary>
    public ConflictZones? Zones { get; }

    /// <summary>On a layout: the grid, for the planners in steps.</summary>
    public TrafficMap? Roads { get; }

    /// <summary>The zones, under a zone planner.</summary>
    public IZoneScheme? Scheme { get; }

    public PickTimes PickTimes { get; }

    public Durations Durations { get; }

    /// <summary>Null in a run whose planner copes with any number of robots.</summary>
    public FloorCapacity? Capacity { get; }

    /// <summary>The least for which a visit takes a station: in steps, or in real time seconds.</summary>
    public double LeastVisit => Options.Kinematics is { } scale ? Options.PickTime * scale.StepTime : LeastVisitInSteps;

    // Real robots on a site charge by the levels that they report, even if nothing is known of what a trip takes.
    private Battery? Battery =>
        Options.Battery ?? (Options.DrivesRobots && Floor is Site { ChargerCells: [_, ..] } ? new(Limits.Charge) : null);

    /// <summary>The least that some loaded drives of so many moves take in all, with a pick, in the same unit.</summary>
    public int LeastWork(int drives, int moves, double pickTime)
    {
        if (Options.Kinematics is not { } scale) return moves + (int)pickTime;
        // A site's metres have been rounded up.
        double metres = Math.Max(0, moves / drives - (Zones is null ? 0 : 1)) * scale.CellSize;
        double driving = drives * new DriveTimes(Type.Loaded, scale.CellSize).Run(metres);
        return (int)Math.Min(driving + 2 * Type.LiftTime + pickTime * scale.StepTime, Limits.Release);
    }

    public TravelDistances NewTravelDistances() => new(Floor.Roadmap, Occupancy.IsSlot, Floor.StationCells, Floor.Regions);

    public ChargeNeeds? NewChargeNeeds()
    {
        if (Battery is not { } battery) return null;
        float detour = Options.Planner switch { PlannerKind.Zones => ZonesDetour, PlannerKind.Lanes => LanesDetour, _ => 1 };
        return new(battery, Floor, Occupancy.IsSlot, Roads is null ? null : new(Roads.Grid, Options.Turning), detour);
    }

    public TimedMap NewTimedMap() => Floor is Site site
        ? new(site, SpeedsOf(Type), Occupancy, Zones!, Starts)
        : new((Layout)Floor, Roads!, Occupancy, Type, Options.Kinematics!.CellSize);

    private TrackSpeeds SpeedsOf(RobotSpec type) =>
        new(((Site)Floor).Tracks.Graph, type, Clock.TickSeconds, Options.Kinematics!.ElevatorTime);

    private ITravelTimes NewTravelTimes() => Options.Kinematics switch
    {
        null => new TravelInSteps(),
        var scale when Floor is Site site => new TravelOverTracks(site, Occupancy.IsSlot, SpeedsOf, scale.StepTime),
        var scale => new TravelOverCells(Floor.Roadmap, Occupancy.IsSlot, scale),
    };

    private double LeastVisitInSteps => Options.PickTime + (Options.ShareTrips ? 0 : 1);

    // Where robots neither turn, charge nor enter single lanes they give way at little cost, and the planner copes alone.
    private FloorCapacity? NewCapacity()
    {
        if (Options is not { DrivesRobots: false, Planner: PlannerKind.Auto, CustomPlanner: null }) return null;
        if (Floor.ShelfCells.Length == 0) return null;
        var graph = Floor.Roadmap.Graph.Unmeasured;
        int[] stations = Options.Orders is null ? Floor.StationCells : [.. Floor.StationCells, .. Floor.ReplenishmentCells];
        int[] goals = Options.Battery is null ? stations : [.. stations, .. Floor.ChargerCells];
        var deadEnds = new DeadEnds(graph, Occupancy.IsSlot, goals);
        var rooms = Rooms.Find(graph, Occupancy.IsSlot, deadEnds, stations);
        bool turnsInSteps = Options is { Turning: true, Kinematics: null };
        bool isNeeded = turnsInSteps || Options.Battery is not null || deadEnds.All.Length > 0 || rooms.Length > 0;
        return isNeeded ? new(deadEnds, rooms, stations, Floor.AisleCells, Options.Turning, Durations) : null;
    }

    // Of the dispatchers, only the default one leaves robots parked while there is work.
    private int? MostWorking()
    {
        bool keepsToLimit =
            Options is { Dispatch: null or DispatchPolicy.Auto, DispatcherName: null or "auto", CustomDispatcher: null };
        if (Capacity is null || !keepsToLimit) return null;
        int[] steps = Floor.Roadmap.Graph.StepsTo(Floor.StationCells, Occupancy.IsSlot);
        double drive = Floor.ShelfCells.Select(slot => steps[slot]).Where(each => each < Graph.Unreachable)
            .DefaultIfEmpty().Average();
        float robots = Capacity.RobotsFor(2 * (float)drive, station => PickTimes.Expected(station));
        if (Options.Battery is { } battery)
            robots = Math.Min(robots, FloorCapacity.RobotsChargedBy(Floor.ChargerCells.Length, battery));
        return (int)Math.Ceiling(robots);
    }

    private Distribution? DrawnPickTimes() =>
        Options.PickDistribution is { } text ? Distribution.Parse(text, "the pick distribution", isWhole: !Clock.IsRealTime) : null;

    private Dictionary<int, double> PickTimesByStation()
    {
        Dictionary<int, double> byStation = [];
        foreach (var picker in Options.Pickers)
        {
            InputException Refuse(string cause) => picker.Origin.Refuse(cause);
            int station =
                Floor.Require(picker.Station, tile => tile == Tile.Station, fact => Refuse($"a picker is at no station: {fact}"));
            if (Options.ObjectionToPickTime(picker.PickTime) is { } objection)
                throw Refuse($"the station at {picker.Station} {objection}");
            if (!byStation.TryAdd(station, picker.PickTime)) throw Refuse($"the station at {picker.Station} has two pick times");
        }
        return byStation;
    }
}
