namespace Aisleway.Floors.Graphs;

/// <summary>Strongly connected components, by Kosaraju's two passes.</summary>
internal static class Regions
{
    public const int None = -1;

    /// <summary>Labels vertices so that two share a label if each can reach the other. Barriers get <see cref="None"/>.</summary>
    public static int[] Label(Graph graph, bool[]? barriers = null)
    {
        barriers ??= new bool[graph.Count];
        var labels = new int[graph.Count];
        Array.Fill(labels, None);
        var pending = new Stack<int>();
        // Where every edge runs both ways, any order of roots will do.
        foreach (int root in graph.IsTwoWay ? Enumerable.Range(0, graph.Count) : LatestFinishedFirst(graph, barriers))
        {
            if (labels[root] != None || barriers[root]) continue;
            labels[root] = root;
            pending.Push(root);
            while (pending.TryPop(out int vertex))
            {
                foreach (int before in graph.Entries(vertex))
                {
                    if (barriers[before] || labels[before] != None) continue;
                    labels[before] = root;
                    pending.Push(before);
                }
            }
        }
        return labels;
    }

    private static Stack<int> LatestFinishedFirst(Graph graph, bool[] barriers)
    {
        var finished = new Stack<int>();
        bool[] isSeen = [.. barriers];
        var path = new Stack<(int Vertex, int ExitsTried)>();
        for (int root = 0; root < graph.Count; root++)
        {
            if (isSeen[root]) continue;
            isSeen[root] = true;
            path.Push((root, 0));
            while (path.TryPop(out var top))
            {
                var exits = graph.Exits(top.Vertex);
                if (top.ExitsTried == exits.Length)
                {
                    finished.Push(top.Vertex);
                    continue;
                }
                path.Push((top.Vertex, top.ExitsTried + 1));
                int next = exits[top.ExitsTried];
                if (!isSeen[next]) path.Push((next, 0));
                isSeen[next] = true;
            }
        }
        return finished;
    }
}
