using Aisleway.Floors.Graphs;
using Aisleway.Traffic.Contracts;

namespace Aisleway.Simulation.State;

/// <summary>The vertices that are shut: closed by an operator, under a robot that stays down, or held by a real one.</summary>
internal sealed class Obstructions(
    bool[] shut, Roadmap roadmap, IReadOnlyList<Robot> robots, EventLog events, ITrafficPlanner planner)
{
    private readonly Dictionary<int, int> _stoppedRobots = [];
    private readonly HashSet<int> _closed = [], _fenced = [];
    private readonly List<int> _reopening = [], _unannounced = [];

    /// <summary>For each vertex, whether it is shut. The planner reads this too.</summary>
    public bool[] Shut => shut;

    /// <summary>Whether anything has been shut or opened since the demands were last reviewed.</summary>
    public bool HasChanged { get; set; }

    public IReadOnlyCollection<int> Closed => _closed;

    /// <summary>The closed vertices that open after the next step.</summary>
    public IReadOnlyList<int> Reopening => _reopening;

    public bool HasStoppedRobot(int vertex) => _stoppedRobots.ContainsKey(vertex);

    public void Close(int vertex)
    {
        _reopening.Remove(vertex);
        if (!_closed.Contains(vertex)) _unannounced.Add(vertex);
        SetClosed(vertex, true);
        AnnounceClosed();
    }

    public void Reopen(int vertex)
    {
        if (_closed.Contains(vertex) && !_reopening.Contains(vertex)) _reopening.Add(vertex);
    }

    public void ReopenDue()
    {
        AnnounceClosed();
        foreach (int vertex in _reopening)
        {
            SetClosed(vertex, false);
            if (_unannounced.Remove(vertex)) continue;
            events.Report(new() { Kind = FleetEventKind.Reopen, Cell = roadmap.PositionOf(vertex) });
        }
        _reopening.Clear();
    }

    public void SetClosed(int vertex, bool isClosed) => Update(vertex, isClosed ? _closed.Add(vertex) : _closed.Remove(vertex));

    public void SetStopped(int robot, int vertex, bool isStopped) =>
        Update(vertex, isStopped ? _stoppedRobots.TryAdd(vertex, robot) : _stoppedRobots.Remove(vertex));

    /// <summary>Shuts a vertex on which a real robot that is stuck may be standing.</summary>
    public void Fence(int vertex) => Update(vertex, _fenced.Add(vertex));

    /// <summary>Says what the obstruction nearest a vertex is.</summary>
    public string DescribeNearest(int vertex)
    {
        var all = _closed.Concat(_stoppedRobots.Keys).Concat(_fenced);
        int nearest = shut[vertex] ? vertex : all.MinBy(other => (roadmap.Manhattan(other, vertex), other));
        var place = roadmap.PositionOf(nearest);
        if (_stoppedRobots.TryGetValue(nearest, out int robot)) return $"robot '{robots[robot].Id}' has broken down at {place}";
        return $"the cell {place} is {(_closed.Contains(nearest) ? "closed" : "held by a robot in trouble")}";
    }

    // A robot that is too near to brake still drives in, so the cell is reported as closed only after that.
    private void AnnounceClosed()
    {
        for (int index = 0; index < _unannounced.Count; index++)
        {
            if (planner.IsAboutToEnter(_unannounced[index])) continue;
            events.Report(new() { Kind = FleetEventKind.Close, Cell = roadmap.PositionOf(_unannounced[index]) });
            _unannounced.RemoveAt(index--);
        }
    }

    private void Update(int vertex, bool hasChanged)
    {
        HasChanged |= hasChanged;
        shut[vertex] = _closed.Contains(vertex) || _fenced.Contains(vertex) || _stoppedRobots.ContainsKey(vertex);
    }
}
