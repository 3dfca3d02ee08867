using Aisleway.Floors.Graphs;
using Aisleway.Model;

namespace Aisleway.Execution;

/// <summary>How fast one type of robot drives each of a site's edges, and where it need not stop between two.</summary>
internal sealed class TrackSpeeds
{
    // A curve may use this share of a robot's turn rate, and a kink at a node what is left of it in one tick.
    private const double CurveShare = 0.6;

    // In degrees. Sharper kinks are turns on the spot, whatever the turn rate.
    private const double SharpestKink = 10, NoKink = 0.01;

    // Speeds on curves are rounded down to a power of this, as a run has one speed, and each further one costs search.
    private const double SpeedStep = 1.15;

    private readonly Track[] _tracks;
    private readonly double _tick;

    public TrackSpeeds(MetricGraph graph, RobotSpec type, double tick, double elevatorTime)
    {
        _tracks = graph.Tracks!;
        _tick = tick;
        Type = type;
        ElevatorTime = elevatorTime;
        Dictionary<double, DriveTimes> bySpeed = [];
        DriveTimes At(double speed) =>
            bySpeed[speed] = bySpeed.GetValueOrDefault(speed) ?? new(type.Empty with { TopSpeed = speed });
        ByEdge = Array.ConvertAll(_tracks, track => track.Elevator is null
            ? At(SpeedOn(track))
            : DriveTimes.OfRide(type.Empty, elevatorTime * Math.Abs(graph.LevelOf(track.To) - graph.LevelOf(track.From))));
    }

    public RobotSpec Type { get; }

    /// <summary>In seconds a level.</summary>
    public double ElevatorTime { get; }

    /// <summary>For each edge of a site, how fast robots drive there. Edges with the same limit share one object.</summary>
    public DriveTimes[] ByEdge { get; }

    public bool JoinSmoothly(int edge, int next)
    {
        var (first, second) = (_tracks[edge], _tracks[next]);
        double kink = Math.Abs(MetricGraph.TurnBetween(first.EndHeading, second.StartHeading));
        // An edge that is passed within a tick could bring two kinks into one.
        double allowed = second.Length > ByEdge[next].TopSpeed * _tick
            ? Math.Min(SharpestKink, (1 - CurveShare) * Type.Empty.TurnRate * _tick)
            : NoKink;
        return first.IsReversing == second.IsReversing && kink <= allowed && !first.IsOnTheSpot && !second.IsOnTheSpot;
    }

    private double SpeedOn(Track track)
    {
        double limit = Math.Min(Type.Empty.TopSpeed, track.SpeedLimit);
        double inBends = CurveShare * Type.Empty.TurnRate / track.SharpestBend;
        return inBends >= limit ? limit : Math.Pow(SpeedStep, Math.Floor(Math.Log(inBends, SpeedStep)));
    }
}
