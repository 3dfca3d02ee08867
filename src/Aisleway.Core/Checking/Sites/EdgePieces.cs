using System.Runtime.InteropServices;
using Aisleway.Floors.Graphs;

namespace Aisleway.Checking.Sites;

/// <summary>A straight part of an edge. Its direction is a unit vector.</summary>
internal sealed record EdgePiece(TimelineEdge Edge, Point Start, Point Direction, double Length)
{
    /// <summary>How far a move goes in the piece's direction.</summary>
    public double Along(double x, double y) => x * Direction.X + y * Direction.Y;

    public Point At(double metres) => new(Start.X + metres * Direction.X, Start.Y + metres * Direction.Y);

    public bool IsUnder(TimelinePose pose)
    {
        var nearest = At(Math.Clamp(Along(pose.X - Start.X, pose.Y - Start.Y), 0, Length));
        return pose.DistanceTo(nearest.X, nearest.Y) <= TimelineTolerance.OffEdge;
    }
}

/// <summary>The pieces of a site's edges, filed by the squares that they pass, to find those under a robot quickly.</summary>
internal sealed class EdgePieces
{
    private const double SmallestSide = 0.5;

    // Squares grow with the length of all edges together, which bounds the memory.
    private const int MostSquaresPassed = 500_000;

    private readonly Dictionary<(int Column, int Row), List<EdgePiece>> _bySquare = [];
    private readonly double _side;

    public EdgePieces(IEnumerable<TimelineEdge> edges)
    {
        EdgePiece[] pieces = [.. edges.SelectMany(PiecesOf)];
        _side = Math.Max(SmallestSide, pieces.Sum(piece => piece.Length) / MostSquaresPassed);
        foreach (var piece in pieces) File(piece);
    }

    /// <summary>All pieces that are under the pose, and some others.</summary>
    public ReadOnlySpan<EdgePiece> Near(TimelinePose pose) =>
        CollectionsMarshal.AsSpan(_bySquare.GetValueOrDefault((SquareOf(pose.X), SquareOf(pose.Y))));

    private static IEnumerable<EdgePiece> PiecesOf(TimelineEdge edge)
    {
        foreach (var (start, end) in edge.Line.Zip(edge.Line.Skip(1)))
        {
            double length = start.DistanceTo(end);
            if (length > 0) yield return new(edge, start, new((end.X - start.X) / length, (end.Y - start.Y) / length), length);
        }
    }

    // A stretch at a time, as the box round a long diagonal would cover far too many squares.
    private void File(EdgePiece piece)
    {
        for (double metres = 0; metres < piece.Length; metres += _side)
        {
            var from = piece.At(metres);
            var to = piece.At(Math.Min(metres + _side, piece.Length));
            var columns = SquaresAround(from.X, to.X);
            var rows = SquaresAround(from.Y, to.Y);
            for (int column = columns.First; column <= columns.Last; column++)
            {
                for (int row = rows.First; row <= rows.Last; row++) File(piece, (column, row));
            }
        }
    }

    private void File(EdgePiece piece, (int Column, int Row) square)
    {
        var filed = CollectionsMarshal.GetValueRefOrAddDefault(_bySquare, square, out _) ??= [];
        if (filed.Count == 0 || !ReferenceEquals(filed[^1], piece)) filed.Add(piece);
    }

    private (int First, int Last) SquaresAround(double from, double to) =>
        (SquareOf(Math.Min(from, to) - TimelineTolerance.OffEdge), SquareOf(Math.Max(from, to) + TimelineTolerance.OffEdge));

    private int SquareOf(double metres) => (int)Math.Floor(metres / _side);
}
