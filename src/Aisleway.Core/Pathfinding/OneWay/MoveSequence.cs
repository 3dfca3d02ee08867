namespace Aisleway.Pathfinding.OneWay;

/// <summary>Moves that are made one after another, and where they have brought the agents.</summary>
internal sealed class MoveSequence(int vertices, int[] starts)
{
    private const int Nobody = Instance.Nobody;

    // The paths of a longer plan would take gigabytes to hold, to improve and to write.
    private const long MostAgentSteps = 40_000_000;

    private readonly int[] _positions = [.. starts], _occupants = Occupants(vertices, starts);
    private readonly List<Entry> _entries = [];

    /// <summary>For each vertex, the agent that stands there.</summary>
    private static int[] Occupants(int vertices, int[] positions)
    {
        int[] occupants = [.. Enumerable.Repeat(Nobody, vertices)];
        foreach (var (agent, position) in positions.Index()) occupants[position] = agent;
        return occupants;
    }

    public int PositionOf(int agent) => _positions[agent];

    public int Occupant(int vertex) => _occupants[vertex];

    public bool IsFree(int vertex) => _occupants[vertex] == Nobody;

    /// <summary>Moves an agent along an edge, to a free vertex.</summary>
    public void Step(int from, int to)
    {
        _entries.Add(new(from, to, Cycle: null, Turns: 0));
        Put(_occupants[from], to);
        Put(Nobody, from);
    }

    /// <summary>Frees a route's first vertex and fills its free last one: each agent on it takes the next one's place.</summary>
    public void Shift(int[] route)
    {
        int gap = route.Length - 1;
        for (int index = gap - 1; index >= 0; index--)
        {
            if (IsFree(route[index])) continue;
            for (int place = index; place < gap; place++) Step(route[place], route[place + 1]);
            gap = index;
        }
    }

    /// <summary>Moves everyone on a cycle forwards. Turns that follow one another add up, and whole laps are left out.</summary>
    public void Turn(int[] cycle, int turns)
    {
        int[] agents = Array.ConvertAll(cycle, Occupant);
        foreach (var (index, agent) in agents.Index()) Put(agent, cycle[(index + turns) % cycle.Length]);
        if (_entries.Count > 0 && _entries[^1].Cycle == cycle)
        {
            turns += _entries[^1].Turns;
            _entries.RemoveAt(_entries.Count - 1);
        }
        if (turns % cycle.Length > 0) _entries.Add(new(From: 0, To: 0, cycle, turns % cycle.Length));
    }

    /// <summary>Makes the moves of a sequence whose agents began where some of these now stand.</summary>
    public void Append(MoveSequence other)
    {
        foreach (var (from, to, cycle, turns) in other._entries)
        {
            if (cycle is null) Step(from, to);
            else Turn(cycle, turns);
        }
    }

    /// <summary>The plan that makes each move as early as those before it allow; null if it is too long.</summary>
    public int[][]? ToPlan(Func<bool> shouldStop)
    {
        var timetable = new Timetable(starts, Occupants(vertices, starts));
        foreach (var (from, to, cycle, turns) in _entries)
        {
            if (cycle is null) timetable.Step(from, to);
            for (int turn = 0; turn < turns; turn++) timetable.Turn(cycle!);
            if (timetable.AgentSteps > MostAgentSteps || shouldStop()) return null;
        }
        return timetable.Paths();
    }

    private void Put(int agent, int vertex)
    {
        _occupants[vertex] = agent;
        if (agent != Nobody) _positions[agent] = vertex;
    }

    /// <summary>A step along an edge or, if there is a cycle, some turns of it.</summary>
    private readonly record struct Entry(int From, int To, int[]? Cycle, int Turns);
}
