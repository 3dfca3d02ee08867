namespace Aisleway.Graphs;

/// <summary>Strongly connected components, by Kosaraju's two passes.</summary>
internal static class Regions
{
    public const int None = -1;

    /// <summary>Labels cells so that two share a label if each can reach the other. Barriers get <see cref="None"/>.</summary>
    public static int[] Label(Terrain terrain)
    {
        var (grid, barriers, _) = terrain;
        var labels = new int[grid.Count];
        Array.Fill(labels, None);
        var pending = new Stack<int>();
        foreach (int root in LatestFinishedFirst(grid, barriers))
        {
            if (labels[root] != None) continue;
            labels[root] = root;
            pending.Push(root);
            while (pending.TryPop(out int cell))
            {
                foreach (int side in grid.Entries[cell])
                {
                    int from = grid.Neighbour(cell, side);
                    if (barriers[from] || labels[from] != None) continue;
                    labels[from] = root;
                    pending.Push(from);
                }
            }
        }
        return labels;
    }

    private static Stack<int> LatestFinishedFirst(Grid grid, bool[] barriers)
    {
        var finished = new Stack<int>();
        var seen = (bool[])barriers.Clone();
        var path = new Stack<(int Cell, int Direction)>();
        for (int root = 0; root < grid.Count; root++)
        {
            if (seen[root]) continue;
            seen[root] = true;
            path.Push((root, 0));
            while (path.TryPop(out var top))
            {
                if (top.Direction == 4)
                {
                    finished.Push(top.Cell);
                    continue;
                }
                path.Push((top.Cell, top.Direction + 1));
                int next = grid.Neighbour(top.Cell, top.Direction);
                if (!grid.Exits[top.Cell].Contains(top.Direction) || seen[next]) continue;
                seen[next] = true;
                path.Push((next, 0));
            }
        }
        return finished;
    }
}
