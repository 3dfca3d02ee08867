namespace Aisleway.Checking;

/// <summary>The rules of driving along edges, replayed. Speeds are measured in a straight line from frame to frame.</summary>
internal sealed class EdgeRules(TimelineHeader header)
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

    public void CheckChangeOfSpeed(TimelineRobot robot, Displacement move)
    {
        var (last, limits) = (robot.LastMove, robot.Limits);
        double change = Math.Abs(move.Length - last.Length);
        double limit = move.Length > last.Length ? limits.Acceleration : limits.Braking;
        // Bends change the direction at no cost, but to turn back a robot must brake and start again.
        if (Agreement(move, last) < 0)
        {
            change = new Displacement(move.X - last.X, move.Y - last.Y).Length;
            limit = Math.Max(limits.Acceleration, limits.Braking);
        }
        double allowance = header.HoldsNodes ? 0 : ChordShortfall * Math.Max(move.Length, last.Length);
        double tickSquared = header.Tick * header.Tick;
        if (change > limit * tickSquared + TimelineTolerance.Metres + allowance)
            throw robot.Excess("changes speed", change / tickSquared, limit, "m/s²");
    }

    public void CheckWay(TimelineRobot robot, TimelinePose pose, Displacement move)
    {
        // Where robots hold nodes, one that turns has stopped within the frame, so its move is no guide to its way.
        if (header.HoldsNodes && pose.Heading != robot.Pose.Heading) return;
        // Most moves where robots hold nodes need no search: the edge is known, and is open to the robot.
        if (robot.Piece is { } held && held.Along(move) > SteadyCosine * move.Length && Allows(held.Edge, robot, move)) return;

        var near = header.Floor.Near(pose);
        var under = near.PieceUnder(pose, TimelineTolerance.OffEdge)
            ?? throw robot.Offence($"is off {header.Floor.Words.Edges}", pose);
        if (robot.Shelf is not null && !header.HoldsNodes) CheckShelfClearance(robot, pose, near);
        bool isSteady = move.Length > TinyMove && !robot.HasStopped
            && Agreement(move, robot.LastMove) > SteadyCosine * move.Length * robot.LastMove.Length;
        if (move.Length <= ShortMove && !isSteady) return;

        // A move that passes a node or a bend may be judged by either side of it.
        var edge = BestEdgeFollowed(robot, pose, near, move, best: null);
        if (!Allows(edge, robot, move)) edge = BestEdgeFollowed(robot, robot.Pose, header.Floor.Near(robot.Pose), move, edge);
        if (!Allows(edge, robot, move)) throw OffenceOn(edge, robot, move, under);
        CheckHeading(robot, pose, move);
    }

    private static double Agreement(Displacement move, Displacement other) => move.X * other.X + move.Y * other.Y;

    private static double SpeedLimit(ReplayedEdge? edge, TimelineRobot robot) =>
        edge is null || edge.ObjectionTo(robot) is not null ? double.NegativeInfinity : edge.MaxSpeed;

    private static ReplayedEdge? BestEdgeFollowed(
        TimelineRobot robot, TimelinePose pose, Surroundings near, Displacement move, ReplayedEdge? best)
    {
        foreach (var piece in near.Pieces)
        {
            if (piece.Along(move) <= FollowingCosine * move.Length || !piece.IsUnder(pose, TimelineTolerance.OffEdge)) continue;
            if (best is null || SpeedLimit(piece.Edge, robot) > SpeedLimit(best, robot)) best = piece.Edge;
        }
        return best;
    }

    private static void CheckHeading(TimelineRobot robot, TimelinePose pose, Displacement move)
    {
        double offForwards = Math.Abs(pose.TurnTo(double.RadiansToDegrees(Math.Atan2(move.Y, move.X))));
        double askew = Math.Min(offForwards, 180 - offForwards);
        if (askew > MostDegreesAskew) throw robot.Offence($"drives sideways (it faces {askew:0}° off its way)");
    }

    private bool Allows(ReplayedEdge? edge, TimelineRobot robot, Displacement move) =>
        move.Length <= SpeedLimit(edge, robot) * header.Tick + TimelineTolerance.Metres;

    private BrokenRuleException OffenceOn(ReplayedEdge? edge, TimelineRobot robot, Displacement move, EdgePiece under)
    {
        if (edge?.ObjectionTo(robot) is { } objection) return robot.Offence(objection);
        if (edge is not null) return robot.Excess($"drives {edge}", move.Length / header.Tick, edge.MaxSpeed, "m/s");
        bool isWrongWay = under.Along(move) < -FollowingCosine * move.Length;
        return robot.Offence(isWrongWay ? $"drives the wrong way along {under.Edge}" : "follows no edge");
    }

    private void CheckShelfClearance(TimelineRobot robot, TimelinePose pose, Surroundings near)
    {
        foreach (var node in near.Nodes)
        {
            if (node.Shelf is not null && pose.DistanceTo(node.At) < 2 * header.ShelfRadius - TimelineTolerance.Metres)
                throw new BrokenRuleException($"{robot} carries a shelf into another shelf, at {node}");
        }
    }
}
