namespace Aisleway.Checking;

/// <summary>The further rules where robots hold nodes: they drive only forwards, turn only on a node, and share none.</summary>
internal sealed class NodeHolding(ReplayedFloor floor)
{
    public void Move(TimelineRobot robot, TimelinePose pose, Displacement move)
    {
        var near = floor.Near(pose);
        var node = near.NodeAt(pose, TimelineTolerance.Metres);
        var piece = node is null ? PieceFaced(robot, pose, near) : null;
        if (robot.Piece?.Along(move) < -TimelineTolerance.Metres || piece?.Along(move) < -TimelineTolerance.Metres)
            throw robot.Offence("drives backwards", pose);
        robot.Piece = piece;
        robot.Held = piece is null ? (node!, node!) : (piece.Edge.From, piece.Edge.To);
        CheckIsClear(robot, robot.Held.First);
        CheckIsClear(robot, robot.Held.Second);
    }

    public void Check(TimelineRobot[] robots)
    {
        foreach (var robot in robots)
        {
            Hold(robot, robot.Held.First);
            Hold(robot, robot.Held.Second);
        }
    }

    private static void CheckIsClear(TimelineRobot robot, ReplayedNode node)
    {
        if (node.IsWall) throw new BrokenRuleException($"{robot} drives into a wall, at {node}");
        if (robot.Shelf is not null && node.Shelf is not null)
            throw new BrokenRuleException($"{robot} carries a shelf into another shelf, at {node}");
    }

    // A node remembers its last holder, who may have left since.
    private void Hold(TimelineRobot robot, ReplayedNode node)
    {
        if (node.Holder == robot) return;
        if (node.Holder is { } other && (other.Held.First == node || other.Held.Second == node))
            throw new BrokenRuleException($"{robot} and {other} collide: both hold the {floor.Words.Node} {node}");
        node.Holder = robot;
    }

    // Only on a node may a robot face any way, so this also keeps it from turning anywhere else.
    private EdgePiece PieceFaced(TimelineRobot robot, TimelinePose pose, Surroundings near)
    {
        string? objection = null;
        foreach (var piece in near.Pieces)
        {
            if (Math.Abs(pose.TurnTo(piece.Heading)) >= TimelineTolerance.Degrees) continue;
            if (!piece.IsUnder(pose, TimelineTolerance.Metres)) continue;
            objection = piece.Edge.ObjectionTo(robot);
            if (objection is null) return piece;
        }
        if (near.PieceUnder(pose, TimelineTolerance.Metres) is null) throw robot.Offence($"is off {floor.Words.Edges}", pose);
        throw robot.Offence(objection ?? "does not face along its way", pose);
    }
}
