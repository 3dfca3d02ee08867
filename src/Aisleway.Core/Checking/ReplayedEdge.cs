using Aisleway.Floors.Graphs;

namespace Aisleway.Checking;

/// <summary>One direction of a lane.</summary>
internal sealed record ReplayedEdge(ReplayedNode From, ReplayedNode To, IReadOnlyList<Point> Bends)
{
    public double MaxSpeed { get; init; } = double.PositiveInfinity;

    /// <summary>The robot types that may drive it; null for all.</summary>
    public string[]? Types { get; init; }

    public bool BarsLoaded { get; init; }

    public bool BarsEmpty { get; init; }

    public bool IsAgainstArrow { get; init; }

    public Point[] Line() => [From.At, .. Bends, To.At];

    public IEnumerable<EdgePiece> Pieces()
    {
        var line = Line();
        return line.Zip(line.Skip(1), (start, end) => new EdgePiece(this, start, end)).Where(piece => piece.Length > 0);
    }

    /// <summary>The offence of a robot that drives it, if any.</summary>
    public string? ObjectionTo(TimelineRobot robot)
    {
        if (IsAgainstArrow) return "drives against a one-way cell";
        if (Types?.Contains(robot.Type.Name) == false) return $"drives {this}, which is closed to the type '{robot.Type.Name}'";
        if (BarsLoaded && robot.IsLoaded) return $"drives {this}, which is closed to loaded robots";
        return BarsEmpty && !robot.IsLoaded ? $"drives {this}, which is closed to empty robots" : null;
    }

    public override string ToString() => $"the edge from {From} to {To}";
}

/// <summary>A straight part of an edge.</summary>
internal sealed class EdgePiece(ReplayedEdge edge, Point start, Point end)
{
    private readonly Point _direction = new((end.X - start.X) / start.DistanceTo(end), (end.Y - start.Y) / start.DistanceTo(end));

    public ReplayedEdge Edge => edge;

    public double Length { get; } = start.DistanceTo(end);

    public double Heading { get; } = start.HeadingTo(end);

    /// <summary>How far a move goes in the piece's direction.</summary>
    public double Along(Displacement move) => move.X * _direction.X + move.Y * _direction.Y;

    public Point At(double metres) => new(start.X + metres * _direction.X, start.Y + metres * _direction.Y);

    public bool IsUnder(TimelinePose pose, double reach) =>
        pose.DistanceTo(At(Math.Clamp(Along(new(pose.X - start.X, pose.Y - start.Y)), 0, Length))) <= reach;
}
