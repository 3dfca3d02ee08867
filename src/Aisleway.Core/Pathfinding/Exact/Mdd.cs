namespace Aisleway.Pathfinding.Exact;

/// <summary>
/// A multi-valued decision diagram: every path that keeps an agent's rules and is on its goal by some step, as a graph with
/// a level for each step. Nodes are numbered level by level.
/// </summary>
internal sealed class Mdd(int[] levelStarts, int[] vertices, int[] edgeStarts, int[] successors)
{
    public int LastLevel => levelStarts.Length - 2;

    public int Size => vertices.Length + successors.Length;

    public int[] Vertices => vertices;

    /// <summary>A level's nodes. Past the last level the agent stays on its goal.</summary>
    public (int First, int Count) Level(int time) =>
        time > LastLevel ? Level(LastLevel) : (levelStarts[time], levelStarts[time + 1] - levelStarts[time]);

    public ReadOnlySpan<int> VerticesAt(int time) => vertices.AsSpan(Level(time).First, Level(time).Count);

    /// <summary>For each node of a level from 1 to the last, how many moves lead to it.</summary>
    public int[] WaysInto(int time)
    {
        var ways = new int[Level(time).Count];
        for (int edge = edgeStarts[levelStarts[time - 1]]; edge < edgeStarts[levelStarts[time]]; edge++)
            ways[successors[edge] - levelStarts[time]]++;
        return ways;
    }

    public ReadOnlySpan<int> Successors(int node) => successors.AsSpan(edgeStarts[node], edgeStarts[node + 1] - edgeStarts[node]);
}
