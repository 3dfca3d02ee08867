using System.Globalization;

namespace Aisleway.Checking.Sites;

/// <summary>The rules of motion on a site, replayed: robots are discs that keep to the edges.</summary>
internal sealed class SiteTimelineRules : TimelineRules, ITransportFloor
{
    // The cosine of the widest angle, about 32°, between a move and an edge that it follows.
    private const double FollowingCosine = 0.85;

    // The cosine of the widest angle, about 10°, between two moves that go the same way.
    private const double SteadyCosine = 0.985;

    // 30°, and one more for rounding.
    private const double MostDegreesAskew = 31;

    // A chord across a bend is up to this share shorter than the way driven.
    private const double ChordShortfall = 0.04;

    // In metres. A move up to the first may hold a stop and a start another way; one up to the second is mostly rounding.
    private const double ShortMove = 2 * TimelineTolerance.OffEdge, TinyMove = 10 * TimelineTolerance.Metres;

    private readonly SiteTimelineHeader _header;
    private readonly EdgePieces _pieces;
    private readonly DiscClearance _clearance;
    private readonly ReplayedTransports _transports;

    public SiteTimelineRules(SiteTimelineHeader header, IReadOnlyList<TimelinePose> starts)
        : base(header, starts)
    {
        _header = header;
        _pieces = new(header.Site.Edges);
        _clearance = new(Robots, header.Radius);
        _transports = new(header, this);
        foreach (var robot in Robots)
        {
            if (NearestNode(robot.Pose).Metres > TimelineTolerance.OffEdge) throw Offence(robot, "starts on no node");
        }
    }

    public override void Move(double now)
    {
        for (int index = 0; index < Robots.Length; index++) MoveRobot(index, now);
        if (_clearance.FindOverlap() is not var (first, second)) return;
        double gap = first.Pose.DistanceTo(second.Pose.X, second.Pose.Y);
        string measures = $"their centres are {Text(gap)} m apart, and need {Text(2 * _header.Radius)}";
        throw new BrokenRuleException($"{first} and {second} collide ({measures}), {Whereabouts(first)}");
    }

    public override TimelineVerdict AddFigures(TimelineVerdict verdict) => base.AddFigures(verdict) with
    {
        Tasks = _transports.TaskCount,
        TaskTimes = _transports.TaskTimes,
        Lifts = _transports.Lifts,
    };

    public (WorkingRobot Robot, double Since) StandstillAt(TransportPlace place, TripEvent happening)
    {
        var robot = WorkerOf(happening);
        return place.Points.Any(point => StandsAt(happening, point.X, point.Y))
            ? (robot, EarliestStop(robot))
            : throw happening.Offence($"{robot} is not standing at '{place.Id}': it is {Whereabouts(robot)}");
    }

    protected override void ApplyWork(TripEvent happening) => _transports.Apply(happening);

    protected override string Whereabouts(TimelineRobot robot) => Whereabouts(robot.Pose);

    protected override void CheckWay(TimelineRobot robot, TimelinePose pose, (double X, double Y) move)
    {
        double metres = LengthOf(move);
        double lastMetres = LengthOf(robot.LastMove);
        double agreement = move.X * robot.LastMove.X + move.Y * robot.LastMove.Y;

        // Bends change the direction at no cost, but to turn back a robot must brake and start again.
        double change = agreement < 0 ? LengthOf((move.X - robot.LastMove.X, move.Y - robot.LastMove.Y)) : metres - lastMetres;
        CheckAcceleration(robot, Math.Abs(change), allowance: ChordShortfall * Math.Max(metres, lastMetres));
        if (metres == 0) return;

        var piece = PieceUnder(pose) ?? throw new BrokenRuleException($"{robot} is off the edges, {Whereabouts(pose)}");
        bool isSteady = metres > TinyMove && agreement > SteadyCosine * metres * lastMetres;
        if (metres <= ShortMove && !isSteady) return;
        CheckEdgeIsFollowed(robot, pose, move, piece);
        CheckHeading(robot, pose, move);
    }

    private static double LengthOf((double X, double Y) move) => Math.Sqrt(move.X * move.X + move.Y * move.Y);

    private static string Text(double number) => Math.Round(number, 3).ToString(CultureInfo.InvariantCulture);

    private EdgePiece? PieceUnder(TimelinePose pose)
    {
        foreach (var piece in _pieces.Near(pose))
        {
            if (piece.IsUnder(pose)) return piece;
        }
        return null;
    }

    private void CheckEdgeIsFollowed(TimelineRobot robot, TimelinePose pose, (double X, double Y) move, EdgePiece under)
    {
        double metres = LengthOf(move);
        bool Allows(TimelineEdge? edge) => metres <= edge?.MaxSpeed * _header.Tick + TimelineTolerance.Metres;

        // A move that passes a node or a bend may be judged by either side of it.
        var edge = FastestEdgeFollowed(pose, move, fastest: null);
        if (!Allows(edge)) edge = FastestEdgeFollowed(robot.Pose, move, edge);
        if (Allows(edge)) return;

        if (edge is not null) throw Excess(robot, $"drives {edge}", metres / _header.Tick, edge.MaxSpeed, "m/s");
        bool isWrongWay = under.Along(move.X, move.Y) < -FollowingCosine * metres;
        throw Offence(robot, isWrongWay ? $"drives the wrong way along {under.Edge}" : "follows no edge");
    }

    private TimelineEdge? FastestEdgeFollowed(TimelinePose pose, (double X, double Y) move, TimelineEdge? fastest)
    {
        double leastAlong = FollowingCosine * LengthOf(move);
        foreach (var piece in _pieces.Near(pose))
        {
            bool isFaster = fastest is null || piece.Edge.MaxSpeed > fastest.MaxSpeed;
            if (isFaster && piece.Along(move.X, move.Y) > leastAlong && piece.IsUnder(pose)) fastest = piece.Edge;
        }
        return fastest;
    }

    private void CheckHeading(TimelineRobot robot, TimelinePose pose, (double X, double Y) move)
    {
        double offForwards = Math.Abs(pose.TurnTo(double.RadiansToDegrees(Math.Atan2(move.Y, move.X))));
        double askew = Math.Min(offForwards, 180 - offForwards);
        if (askew > MostDegreesAskew) throw Offence(robot, $"drives sideways (it faces {Text(Math.Round(askew))}° off its way)");
    }

    private string Whereabouts(TimelinePose pose) => $"at ({Text(pose.X)}, {Text(pose.Y)}) near node '{NearestNode(pose).Id}'";

    private (string Id, double Metres) NearestNode(TimelinePose pose) => _header.Site.Nodes
        .Select(node => (node.Key, Metres: pose.DistanceTo(node.Value.X, node.Value.Y)))
        .MinBy(node => node.Metres);
}
