using Aisleway.Formats;
using Aisleway.Topology;

namespace Aisleway;

/// <summary>Robots that must each get from a start to a goal of their own, and stay there.</summary>
public sealed class RoutingProblem
{
    /// <summary>Takes each robot's start and goal as vertices of the map.</summary>
    /// <exception cref="InputException">A start or goal is used twice or is no vertex, or a goal cannot be reached.</exception>
    public RoutingProblem(RouteMap map, IEnumerable<(int Start, int Goal)> agents)
        : this(map, [.. agents.Select(agent => (agent.Start, agent.Goal, default(Origin)))]) { }

    internal RoutingProblem(RouteMap map, IReadOnlyList<(int Start, int Goal, Origin Origin)> agents, bool sharesGoals = false)
    {
        (Map, Starts, Goals) = (map, [.. agents.Select(agent => agent.Start)], [.. agents.Select(agent => agent.Goal)]);
        Limits.CheckRobotCount(agents.Count, agents.Count > 0 ? agents[^1].Origin : default);
        Dictionary<int, int> starters = [], finishers = [];
        int[] parts = Parts(map.Graph);
        foreach (var (agent, (start, goal, origin)) in agents.Index())
        {
            if ((uint)start >= map.VertexCount || (uint)goal >= map.VertexCount)
                throw origin.Refuse($"agent {agent} has a start or goal that is no vertex of the map");
            if (!starters.TryAdd(start, agent))
                throw origin.Refuse($"agent {agent} has the same start as agent {starters[start]}, {map.NameOf(start)}");
            if (!finishers.TryAdd(goal, agent) && !sharesGoals)
                throw origin.Refuse($"agent {agent} has the same goal as agent {finishers[goal]}, {map.NameOf(goal)}");
            if (parts[start] != parts[goal]
                && (map.Graph.IsTwoWay || !Reached(map.Graph, start, new bool[map.VertexCount]).Contains(goal)))
                throw origin.Refuse($"agent {agent} cannot reach its goal {map.NameOf(goal)} from {map.NameOf(start)}");
        }
    }

    /// <summary>The graph.</summary>
    public RouteMap Map { get; }

    /// <summary>The number of robots.</summary>
    public int AgentCount => Starts.Length;

    internal int[] Starts { get; }

    internal int[] Goals { get; }

    internal AgentTrips Trips => new(Map.Graph, Starts, Goals, Map.NameOf, Map.CellOf);

    /// <summary>Reads a map or roadmap and its scenario.</summary>
    /// <param name="mapPath">A Moving AI <c>.map</c> file or a roadmap.</param>
    /// <param name="scenarioPath">A Moving AI <c>.scen</c> file or, for a roadmap, a start and a goal on each line.</param>
    /// <param name="agents">How many of the scenario's first agents to take; by default all.</param>
    /// <exception cref="InputException">A file cannot be read, or describes no valid problem.</exception>
    public static RoutingProblem Load(string mapPath, string scenarioPath, int? agents = null) =>
        AgentReader.Read(RouteMap.Load(mapPath), TextFile.Load(scenarioPath), agents);

    /// <summary>Labels the vertices so that any two with the same label reach each other.</summary>
    internal static int[] Parts(Graph graph)
    {
        int[] labels = [.. Enumerable.Range(0, graph.Count)];
        bool[] seenForwards = new bool[graph.Count], seenBackwards = new bool[graph.Count];
        for (int root = 0; root < graph.Count; root++)
        {
            if (seenForwards[root] || seenBackwards[root]) continue;
            var reached = Reached(graph, root, seenForwards);
            foreach (int vertex in graph.IsTwoWay ? reached : reached.Intersect(Reached(graph.Reversed, root, seenBackwards)))
                labels[vertex] = root;
        }
        return labels;
    }

    private static List<int> Reached(Graph graph, int root, bool[] seen)
    {
        List<int> reached = [root];
        seen[root] = true;
        for (int index = 0; index < reached.Count; index++)
        {
            foreach (int next in graph.Exits(reached[index]))
            {
                if (!seen[next]) reached.Add(next);
                seen[next] = true;
            }
        }
        return reached;
    }
}
