namespace Aisleway.Pathfinding.OneWay;

/// <summary>Gives each of a series of moves the earliest step that keeps the order in which agents visit each vertex.</summary>
internal sealed class Timetable(int[] starts, int[] occupants)
{
    private const int Nobody = Instance.Nobody;

    private readonly List<int>[] _paths = Array.ConvertAll(starts, start => new List<int> { start });
    private readonly int[] _freeFrom = new int[occupants.Length];

    /// <summary>The length of all paths together.</summary>
    public long AgentSteps { get; private set; }

    public int[][] Paths() => Array.ConvertAll(_paths, path => path.ToArray());

    public void Step(int from, int to)
    {
        int agent = occupants[from];
        int arrival = Math.Max(_paths[agent].Count, _freeFrom[to]);
        Arrive(agent, to, arrival);
        occupants[from] = Nobody;
        _freeFrom[from] = arrival;
    }

    /// <summary>Moves everyone on a cycle on by one vertex.</summary>
    public void Turn(int[] cycle)
    {
        int gap = Array.FindIndex(cycle, vertex => occupants[vertex] == Nobody);
        if (gap < 0)
        {
            TurnTogether(cycle);
            return;
        }
        for (int behind = 1; behind < cycle.Length; behind++)
        {
            int index = (gap - behind + cycle.Length) % cycle.Length;
            if (occupants[cycle[index]] != Nobody) Step(cycle[index], cycle[(index + 1) % cycle.Length]);
        }
    }

    private void TurnTogether(int[] cycle)
    {
        int[] agents = Array.ConvertAll(cycle, vertex => occupants[vertex]);
        int arrival = agents.Max(agent => _paths[agent].Count);
        foreach (var (index, agent) in agents.Index()) Arrive(agent, cycle[(index + 1) % cycle.Length], arrival);
    }

    private void Arrive(int agent, int vertex, int step)
    {
        var path = _paths[agent];
        AgentSteps += step + 1 - path.Count;
        while (path.Count < step) path.Add(path[^1]);
        path.Add(vertex);
        occupants[vertex] = agent;
    }
}
