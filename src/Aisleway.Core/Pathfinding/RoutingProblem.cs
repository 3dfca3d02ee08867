using Aisleway.Floors.Graphs;
using Aisleway.Formats;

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
        Map = map;
        Starts = [.. agents.Select(agent => agent.Start)];
        Goals = [.. agents.Select(agent => agent.Goal)];
        Limits.CheckRobotCount(agents.Count, agents.Count > 0 ? agents[^1].Origin : default);
        Dictionary<int, int> starters = [], finishers = [];
        int[] regions = Regions.Label(map.Graph);
        bool CanReach(int start, int goal) =>
            regions[start] == regions[goal] || (!map.Graph.IsTwoWay && map.Graph.StepsFrom(start)[goal] != Graph.Unreachable);
        foreach (var (agent, (start, goal, origin)) in agents.Index())
        {
            if ((uint)start >= map.VertexCount || (uint)goal >= map.VertexCount)
                throw origin.Refuse($"agent {agent} has a start or goal that is no vertex of the map");
            if (!starters.TryAdd(start, agent))
                throw origin.Refuse($"agent {agent} has the same start as agent {starters[start]}, {map.NameOf(start)}");
            if (!finishers.TryAdd(goal, agent) && !sharesGoals)
                throw origin.Refuse($"agent {agent} has the same goal as agent {finishers[goal]}, {map.NameOf(goal)}");
            if (!CanReach(start, goal))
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

    /// <summary>Reads a libMultiRobotPlanning instance, which holds both a grid and its agents.</summary>
    /// <exception cref="InputException">The file cannot be read, or describes no valid problem.</exception>
    public static RoutingProblem Load(string yamlPath) => new YamlInstance(TextFile.Load(yamlPath)).Read(null);
}
