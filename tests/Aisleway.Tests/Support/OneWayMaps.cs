using Aisleway.Common;
using Edge = (string From, string To);

namespace Aisleway.Tests;

/// <summary>How each loop of a chain is joined to the one before.</summary>
internal enum LoopLink { SharedVertex, SharedEdge, TwoWayEdge, TwoOneWayEdges, OneWayEdge }

/// <summary>The text of roadmaps with one-way edges, for the tests and the benchmarks.</summary>
internal static class OneWayMaps
{
    /// <summary>A square grid of streets in alternate directions. With an odd number of blocks a side, none is a trap.</summary>
    public static string Streets(int blocks, int blockLength)
    {
        var edges = new List<Edge>();
        for (int street = 0; street <= blocks; street++)
        {
            int across = street * blockLength;
            for (int along = 0; along < blocks * blockLength; along++)
            {
                var (from, to) = street % 2 == 0 ? (along, along + 1) : (along + 1, along);
                edges.Add(($"v{from}_{across}", $"v{to}_{across}"));
                edges.Add(($"v{across}_{to}", $"v{across}_{from}"));
            }
        }
        return Text(edges);
    }

    public static string Loop(int length) => Text(Round(Names(0, length)));

    /// <summary>A loop with a second way past one of its vertices.</summary>
    public static string LoopWithSiding(int length) => Text([.. Round(Names(0, length)), ("v0_0", "siding"), ("siding", "v0_2")]);

    /// <summary>A loop with two-way dead ends along it.</summary>
    public static string LoopWithBays(int length, int bays, int depth) => Text([
        .. Round(Names(0, length)),
        .. Enumerable.Range(0, bays).SelectMany(bay => BothWays([$"v0_{bay * length / bays}", .. Names(1 + bay, depth)]))]);

    public static string Chain(int loops, int length, LoopLink link)
    {
        string[] last = Names(0, length);
        List<Edge> edges = [.. Round(last)];
        for (int index = 1; index < loops; index++)
        {
            string[] loop = Names(index, length), joint = last[(length / 2)..];
            if (link is LoopLink.SharedVertex or LoopLink.SharedEdge) loop[0] = joint[0];
            if (link == LoopLink.SharedEdge) loop[1] = joint[1];
            if (link == LoopLink.TwoWayEdge) edges.AddRange(BothWays([joint[0], loop[0]]));
            if (link == LoopLink.TwoOneWayEdges) edges.AddRange((joint[0], loop[1]), (loop[0], joint[1]));
            if (link == LoopLink.OneWayEdge) edges.Add((joint[0], loop[0]));
            edges.AddRange(Round(loop));
            last = loop;
        }
        return Text(edges);
    }

    /// <summary>A loop, and one-way detours between random vertices of it and of each other.</summary>
    public static string Tangle(int detours, int longest, long seed)
    {
        var random = new SeededRandom(seed);
        List<Edge> edges = [.. Round(Names(0, 3 + random.Next(longest)))];
        string Anywhere() => edges[random.Next(edges.Count)].From;
        for (int detour = 1; detour <= detours; detour++)
            edges.AddRange(Along([Anywhere(), .. Names(detour, 1 + random.Next(longest)), Anywhere()]));
        return Text(edges);
    }

    /// <summary>Agents that go from the first half of a chain to the second, over links that they cannot take back.</summary>
    public static RoutingProblem Downstream(int loops, int length, int agents, long seed)
    {
        var map = RouteMap.Parse(Chain(loops, length, LoopLink.OneWayEdge));
        var random = new SeededRandom(seed);
        int[] Among(int firstLoop)
        {
            int[] vertices = [.. Enumerable.Range(firstLoop, loops / 2).SelectMany(loop => Names(loop, length))
                .Select(name => map.VertexNamed(name)!.Value)];
            random.Shuffle<int>(vertices);
            return vertices[..agents];
        }

        return new(map, Among(0).Zip(Among(loops / 2)));
    }

    /// <summary>Random starts, and the goals to which random legal moves take the agents, so that there is a plan.</summary>
    public static RoutingProblem Solvable(string roadmap, int agents, long seed)
    {
        const int MovesPerVertexSquared = 20;
        var map = RouteMap.Parse(roadmap);
        var random = new SeededRandom(seed);
        int[] vertices = [.. Enumerable.Range(0, map.VertexCount)];
        random.Shuffle<int>(vertices);
        int[] goals = vertices[..agents];
        var isTaken = new bool[map.VertexCount];
        foreach (int start in goals) isTaken[start] = true;
        for (long move = 0; move < (long)MovesPerVertexSquared * map.VertexCount * map.VertexCount; move++)
        {
            ref int goal = ref goals[random.Next(agents)];
            var exits = map.Graph.Exits(goal);
            int next = exits[random.Next(exits.Length)];
            if (isTaken[next]) continue;
            isTaken[goal] = false;
            isTaken[next] = true;
            goal = next;
        }
        return new(map, vertices.Zip(goals));
    }

    private static string[] Names(int part, int count) => [.. Enumerable.Range(0, count).Select(index => $"v{part}_{index}")];

    private static IEnumerable<Edge> Along(string[] route) => route.Zip(route[1..]);

    private static IEnumerable<Edge> Round(string[] loop) => Along([.. loop, loop[0]]);

    private static IEnumerable<Edge> BothWays(string[] route) => Along(route).Concat(route[1..].Zip(route));

    private static string Text(IEnumerable<Edge> edges) => string.Join('\n', [
        "roadmap 1",
        .. edges.Select(edge => $"vertex {edge.From}").Distinct(),
        .. edges.Distinct().Select(edge => $"oneway {edge.From} {edge.To}")]);
}
