using Aisleway.Floors.Graphs;

namespace Aisleway.Pathfinding.Approach.Crowds;

/// <summary>For each node of a layer, the nodes of a neighbouring layer that are one move or wait from it.</summary>
internal readonly struct Links(int[] starts, int[] nodes)
{
    public ReadOnlySpan<int> Of(int node) => nodes.AsSpan(starts[node], starts[node + 1] - starts[node]);
}

/// <summary>The cells that one robot may be on after some step. A cell's place in the list is its node.</summary>
internal sealed class Layer
{
    public const int None = -1;

    private readonly short[] _nodes;

    private Layer(int[] cells, int cellCount)
    {
        Cells = cells;
        Blocks = CostBlocks.For(cells.Length);
        _nodes = new short[cellCount + 1];
        Array.Fill(_nodes, (short)None);
        for (int node = 0; node < cells.Length; node++) _nodes[cells[node]] = (short)node;
    }

    public int[] Cells { get; }

    public int Count => Cells.Length;

    /// <summary>The blocks that a cost for each node takes.</summary>
    public int Blocks { get; }

    public Links Earlier { get; private set; }

    public Links Later { get; private set; }

    public int NodeOn(int cell) => _nodes[cell];

    /// <summary>The layers of a robot that stands beside the grid, in nobody's way.</summary>
    public static Layer[] OffGrid(ApproachProblem problem)
    {
        var stay = new Links([0, 1], [0]);
        var layer = new Layer([problem.Grid.Count], problem.Grid.Count) { Earlier = stay, Later = stay };
        return [.. Enumerable.Repeat(layer, problem.Horizon)];
    }

    /// <summary>A layer for each time point, with the allowed cells that can be reached by way of allowed cells.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="robot">The robot.</param>
    /// <param name="exits">Its moves from each cell.</param>
    /// <param name="isAllowed">Takes a step and a cell.</param>
    public static Layer[] Grow(ApproachProblem problem, int robot, Directions[] exits, Func<int, int, bool> isAllowed)
    {
        var grid = problem.Grid;
        var layers = new Layer[problem.Horizon];
        layers[0] = new([problem.Robots[robot].Start], grid.Count);
        var lastSeen = new int[grid.Count];
        List<int> cells = [];
        for (int step = 1; step < layers.Length; step++)
        {
            cells.Clear();
            foreach (int from in layers[step - 1].Cells)
            {
                Reach(from, step);
                foreach (int direction in exits[from]) Reach(grid.Neighbour(from, direction), step);
            }
            layers[step] = new([.. cells], grid.Count);
            layers[step - 1].LinkTo(layers[step], grid, exits);
        }
        return layers;

        void Reach(int cell, int step)
        {
            if (lastSeen[cell] != step && isAllowed(step, cell)) cells.Add(cell);
            lastSeen[cell] = step;
        }
    }

    private void LinkTo(Layer next, Grid grid, Directions[] exits)
    {
        int[] starts = new int[Count + 1], nodes = new int[Count * ApproachProblem.MostMoves];
        int links = 0;
        for (int node = 0; node < Count; node++)
        {
            Link(Cells[node]);
            foreach (int direction in exits[Cells[node]]) Link(grid.Neighbour(Cells[node], direction));
            starts[node + 1] = links;
        }
        Later = new(starts, nodes);
        next.Earlier = Reversed(next.Count, nodes.AsSpan(0, links));

        void Link(int cell)
        {
            if (next.NodeOn(cell) != None) nodes[links++] = next.NodeOn(cell);
        }
    }

    private Links Reversed(int nextCount, ReadOnlySpan<int> ends)
    {
        int[] starts = new int[nextCount + 1], nodes = new int[ends.Length];
        foreach (int end in ends) starts[end]++;
        for (int node = 1; node <= nextCount; node++) starts[node] += starts[node - 1];
        for (int node = 0; node < Count; node++)
            foreach (int end in Later.Of(node)) nodes[--starts[end]] = node;
        return new(starts, nodes);
    }
}
