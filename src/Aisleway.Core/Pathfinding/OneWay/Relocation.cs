using Aisleway.Floors.Graphs;

namespace Aisleway.Pathfinding.OneWay;

/// <summary>
/// Takes one agent to a free vertex, and leaves all others where they were. Cycles are turned until the agent stands just before
/// that gap, and it steps in. Nothing can be turned back, but turning each cycle on to a whole lap, last first, does the same.
/// </summary>
internal sealed class Relocation(Graph graph, int[] region, MoveSequence moves)
{
    // Ends a search that cannot succeed on a large graph.
    private const int MostStates = 1_000_000;

    private readonly List<Cycle>[] _cyclesThrough = CyclesThrough(graph, region);
    private readonly HashSet<(int Agent, int Gap)> _seen = [];
    private readonly PriorityQueue<State, int> _open = new();
    private State? _found;

    /// <summary>Searches over where the agent and the gap are, cheapest first. Moves nobody if it fails.</summary>
    public bool TryMove(int from, int gap, Func<bool> shouldStop)
    {
        _seen.Clear();
        _open.Clear();
        _found = null;
        Offer(new(from, gap, Parent: null, Turned: null, Turns: 0, Cost: 0));
        while (_found is null && _seen.Count < MostStates && !shouldStop() && _open.TryDequeue(out var state, out _)) Expand(state);
        if (_found is null) return false;
        Carry(_found);
        return true;
    }

    private static List<Cycle>[] CyclesThrough(Graph graph, int[] region)
    {
        List<Cycle>[] cycles = [.. Enumerable.Range(0, graph.Count).Select(_ => new List<Cycle>())];
        var routes = new RouteFinder(graph);
        HashSet<int> inside = [.. region];
        HashSet<(int, int)> covered = [];
        foreach (int from in region)
        {
            foreach (int to in graph.Exits(from))
            {
                if (!inside.Contains(to) || covered.Contains((from, to))) continue;
                if (routes.CycleAlong(from, to, inside.Contains) is not { } vertices) continue;
                var cycle = new Cycle(vertices);
                covered.UnionWith(vertices.Select(vertex => (vertex, cycle.After(vertex, 1))));
                foreach (int vertex in vertices) cycles[vertex].Add(cycle);
            }
        }
        return cycles;
    }

    private void Expand(State state)
    {
        foreach (int next in graph.Exits(state.Agent)) StepInto(state, next);
        foreach (var cycle in _cyclesThrough[state.Agent].Union(_cyclesThrough[state.Gap]))
        {
            if (cycle == state.Turned) continue;
            for (int turns = 1; turns < cycle.Length; turns++) Offer(state.Turn(cycle, turns));
        }
    }

    /// <summary>The agent may use other gaps on its way, and turn a cycle that it is not on to bring one alongside.</summary>
    private void StepInto(State state, int next)
    {
        if (IsFree(state, next))
        {
            Offer(state.Step(next));
            return;
        }
        foreach (var cycle in _cyclesThrough[next].Where(cycle => !cycle.Holds(state.Agent) && !cycle.Holds(state.Gap)))
        {
            int turns = Enumerable.Range(1, cycle.Length - 1).FirstOrDefault(turns => IsFree(state, cycle.Before(next, turns)));
            if (turns > 0) Offer(state.Turn(cycle, turns).Step(next));
        }
    }

    /// <summary>Follows what stands on a vertex back to where it stood before the search.</summary>
    private bool IsFree(State state, int vertex)
    {
        for (; state.Parent is { } parent; state = parent)
        {
            if (state.Turned is { } cycle) vertex = cycle.Before(vertex, state.Turns);
            else if (vertex == parent.Agent) return true;
        }
        return moves.IsFree(vertex);
    }

    private void Offer(State state)
    {
        if (_found is not null || !_seen.Add((state.Agent, state.Gap))) return;
        if (graph.HasEdge(state.Agent, state.Gap)) _found = state.Step(state.Gap);
        else _open.Enqueue(state, state.Cost);
    }

    private void Carry(State last)
    {
        var latestFirst = new List<State>();
        for (var state = last; state.Parent is not null; state = state.Parent) latestFirst.Add(state);
        foreach (var state in Enumerable.Reverse(latestFirst))
        {
            if (state.Turned is { } cycle) moves.Turn(cycle.Vertices, state.Turns);
            else moves.Step(state.Parent!.Agent, state.Agent);
        }
        foreach (var state in latestFirst)
            if (state.Turned is { } cycle) moves.Turn(cycle.Vertices, cycle.Length - state.Turns);
    }

    private sealed class Cycle(int[] vertices)
    {
        private readonly Dictionary<int, int> _places = vertices.Index().ToDictionary(place => place.Item, place => place.Index);

        public int[] Vertices => vertices;

        public int Length => vertices.Length;

        public bool Holds(int vertex) => _places.ContainsKey(vertex);

        /// <summary>Where some turns take what stands on a vertex, which may be off the cycle.</summary>
        public int After(int vertex, int turns) =>
            _places.TryGetValue(vertex, out int place) ? vertices[(place + turns) % Length] : vertex;

        public int Before(int vertex, int turns) => After(vertex, Length - turns);
    }

    /// <summary>The vertices of the agent and the gap, after a turn of a cycle or, without one, a step of the agent.</summary>
    private sealed record State(int Agent, int Gap, State? Parent, Cycle? Turned, int Turns, int Cost)
    {
        public State Step(int next) => new(next, Gap, this, Turned: null, Turns: 0, Cost + 1);

        public State Turn(Cycle cycle, int turns) =>
            new(cycle.After(Agent, turns), cycle.After(Gap, turns), this, cycle, turns, Cost + cycle.Length);
    }
}
