using System.Runtime.InteropServices;
using Aisleway.Floors.Graphs;
using static Aisleway.Checking.BrokenRuleException;

namespace Aisleway.Checking;

/// <summary>A floor given as nodes and edges. They are filed by squares, to find those near a robot quickly.</summary>
/// <param name="reach">The furthest from a robot that any rule looks for a node, in metres.</param>
internal sealed class ReplayedRoadmap(double reach) : ReplayedFloor
{
    private const double SmallestSide = 0.5;

    // Squares grow with the length of all edges together, which bounds the memory.
    private const int MostSquaresPassed = 500_000;

    private readonly Dictionary<Square, Surroundings> _squares = [];
    private readonly Surroundings _nothing = new([], []);
    private double _side;

    public Dictionary<string, ReplayedNode> Nodes { get; } = [];

    public List<ReplayedEdge> Edges { get; } = [];

    public List<ReplayedNode> Parking { get; } = [];

    /// <summary>For each shelf, the slot in which it begins.</summary>
    public Dictionary<string, ReplayedNode> Homes { get; } = [];

    public override bool HasShelves => Homes.Count > 0;

    public override (string Node, string Edges) Words => ("node", "the edges");

    public override ReplayedNode? NodeNamed(string name) => Nodes.GetValueOrDefault(name);

    public override ReplayedNode? HomeOf(string shelf) => Homes.GetValueOrDefault(shelf);

    public override Surroundings Near(TimelinePose pose)
    {
        if (_squares.Count == 0) FileAll();
        return _squares.TryGetValue(new(SquareOf(pose.X), SquareOf(pose.Y), pose.Level), out var near) ? near : _nothing;
    }

    public override string Label(string name) => $"'{name}'";

    public override string Whereabouts(TimelinePose pose)
    {
        var nearest = Nodes.Values.MinBy(node => (node.Level != pose.Level, pose.DistanceTo(node.At)));
        string level = pose.Level == 0 ? "" : $" on level {pose.Level}";
        return $"at ({Text(pose.X)}, {Text(pose.Y)}){level} near node {nearest}";
    }

    private void FileAll()
    {
        EdgePiece[] pieces = [.. Edges.SelectMany(edge => edge.Pieces())];
        _side = Math.Max(Math.Max(SmallestSide, reach), pieces.Sum(piece => piece.Length) / MostSquaresPassed);
        foreach (var node in Nodes.Values)
        {
            foreach (var square in SquaresAround(node.At, node.At, node.Level, reach)) square.Nodes.Add(node);
        }
        foreach (var piece in pieces) File(piece);
    }

    // A stretch at a time, as the box round a long diagonal would cover far too many squares.
    private void File(EdgePiece piece)
    {
        for (double metres = 0; metres < piece.Length; metres += _side)
        {
            var to = piece.At(Math.Min(metres + _side, piece.Length));
            foreach (var square in SquaresAround(piece.At(metres), to, piece.Edge.From.Level, TimelineTolerance.OffEdge))
            {
                if (square.Pieces.LastOrDefault() != piece) square.Pieces.Add(piece);
            }
        }
    }

    private IEnumerable<Surroundings> SquaresAround(Point from, Point to, int level, double margin)
    {
        var (left, right) = (SquareOf(Math.Min(from.X, to.X) - margin), SquareOf(Math.Max(from.X, to.X) + margin));
        var (low, high) = (SquareOf(Math.Min(from.Y, to.Y) - margin), SquareOf(Math.Max(from.Y, to.Y) + margin));
        for (int column = left; column <= right; column++)
        {
            for (int row = low; row <= high; row++)
                yield return CollectionsMarshal.GetValueRefOrAddDefault(_squares, new(column, row, level), out _) ??= new([], []);
        }
    }

    private int SquareOf(double metres) => (int)Math.Floor(metres / _side);

    private readonly record struct Square(int Column, int Row, int Level);
}
