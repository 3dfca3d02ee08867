using Aisleway.Floors.Graphs;
using Aisleway.Model;

namespace Aisleway.Execution;

/// <summary>A floor in metres, and how each of a fleet's types drives on it. One instance serves one thread.</summary>
internal sealed class FleetDriving
{
    private readonly Dictionary<(RobotSpec Type, bool IsLoaded), Driving> _byType = [];
    private readonly Kinematics _scale;
    private readonly TrackRules? _tracks;

    public FleetDriving(Floor floor, RobotSpec[] types, Kinematics scale, double tick)
    {
        _scale = scale;
        if (floor is not Site site)
        {
            Graph = ((Layout)floor).InMetres(scale.CellSides);
            ReturnTime = scale.ElevatorTime;
            return;
        }
        _tracks = new(site, scale, tick);
        ReturnTime = site.Plan.HoldsNodes ? 0 : scale.ElevatorTime;
        // All robots roll through the same joints, so that they share one graph.
        (RobotSpec Type, Driving Driving)[] all =
            [.. types.SelectMany(_ => (bool[])[false, true], (type, isLoaded) => (type, Of(type, isLoaded)))];
        Graph = site.Tracks.InMetres(
            (edge, next) => Array.TrueForAll(all, each => _tracks.JoinSmoothly(edge, next, each.Type, each.Driving)));
    }

    public MetricGraph Graph { get; }

    /// <summary>The seconds that an empty elevator takes for a level.</summary>
    public double ReturnTime { get; }

    public Driving Of(RobotSpec type, bool isLoaded)
    {
        if (!_byType.TryGetValue((type, isLoaded), out var driving))
            _byType[(type, isLoaded)] = driving = _tracks?.DrivingOf(type, isLoaded) ?? OnCells(type, isLoaded);
        return driving;
    }

    /// <summary>The seconds in which a robot lifts a load on a vertex, or puts one down.</summary>
    public double LiftTime(RobotSpec type, int vertex, bool isDrop) =>
        Math.Max(type.LiftTime, _tracks?.HandlingTime(type, vertex, isDrop) ?? 0);

    private Driving OnCells(RobotSpec type, bool isLoaded)
    {
        var limits = type.LimitsWhen(isLoaded);
        var usual = new DriveTimes(limits, _scale.ShortestSide);
        DriveTimes TimesOn(int edge) =>
            Graph.ElevatorOf(edge) is null ? usual : DriveTimes.OfRide(limits, _scale.ElevatorTime * Graph.LevelsPassed(edge));

        return new(isLoaded, usual) { ByEdge = Graph.HasRides ? [.. Enumerable.Range(0, Graph.EdgeCount).Select(TimesOn)] : null };
    }
}
