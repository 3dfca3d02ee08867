using Aisleway.Dispatch;
using Aisleway.Execution;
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
        var roads = RoadSurvey.Of(layout, _filled) with
        {
            IsTurning = options.Turning,
            ForbidsRings = options.Kinematics is not null || options.DrivesRobots,
        };
        Scheme = options.NewScheme(roads);
        Map = Scheme?.Roads ?? roads;
        PickTimes = new(options.PickTime, PickTimesByStation(), DrawnPickTimes(), options.Seed);
        Durations = options.Kinematics is { } limits ? new RealTimeDurations(layout.Roadmap, limits) : Durations.InSteps;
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
    public double LeastVisit => Options.Kinematics is { } limits ? Options.PickTime * limits.StepTime : Options.PickTime + 1;

    /// <summary>The least that a round trip of some moves takes with its pick, in the same unit.</summary>
    public int LeastWork(int moves, int pickTime)
    {
        if (Options.Kinematics is not { } limits) return moves + pickTime;
        double drive = new DriveTimes(limits, limits.CellSize).Run(moves / 2 * limits.CellSize);
        return (int)Math.Min(2 * (drive + limits.LiftTime) + pickTime * limits.StepTime, Limits.Release);
    }

    public TravelDistances NewTravelDistances() => new(Layout.Roadmap, IsSlot, Layout.StationCells, Layout.Regions);

    public ChargeNeeds? NewChargeNeeds()
    {
        if (Options.Battery is not { } battery) return null;
        float detour = Options.Planner switch { PlannerKind.Zones => ZonesDetour, PlannerKind.Lanes => LanesDetour, _ => 1 };
        return new(battery, new(Map.Grid, Options.Turning), IsSlot, Layout.ChargerCells, detour);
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
