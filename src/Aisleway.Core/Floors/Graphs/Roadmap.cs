namespace Aisleway.Floors.Graphs;

/// <summary>
/// A graph whose vertices have positions. These are on such a scale that an edge is at most 1 long by Manhattan distance,
/// which makes that a lower bound on the steps between any two vertices.
/// </summary>
internal sealed class Roadmap(Graph graph, Cell[] positions)
{
    public Graph Graph => graph;

    public int Count => graph.Count;

    /// <summary>The steps from corner to corner of the floor, were it empty.</summary>
    public int Span { get; } = positions.Max(position => position.X) + positions.Max(position => position.Y) + 2;

    public Cell PositionOf(int vertex) => positions[vertex];

    public int Manhattan(int from, int to) => positions[from].ManhattanTo(positions[to]);

    /// <summary>The compass direction, as <see cref="Directions"/> numbers it, in which a neighbour lies.</summary>
    public int DirectionTo(int vertex, int neighbour)
    {
        var (from, to) = (positions[vertex], positions[neighbour]);
        if (from.Y != to.Y) return to.Y > from.Y ? Directions.South : Directions.North;
        return to.X > from.X ? Directions.East : Directions.West;
    }
}
