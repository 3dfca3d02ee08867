using Aisleway.Common;
using Aisleway.Topology;

namespace Aisleway.League;

/// <summary>
/// Matches robots and unopened tasks anew in every step. Each robot looks outwards for its nearest tasks, and the Hungarian
/// method settles who gets which. In a large fleet the robots take turns, those without a task first.
/// </summary>
internal sealed class TaskMatcher
{
    public const int MostRobots = 64;

    private const int StepCost = 16;
    private const int TasksSeen = 48;
    private const int Unseen = 1 << 24, SmallFloor = 4096;

    // Changing tasks throws a planned path away, which a small gain is not worth. And lanes lead a robot by other ways
    // than those measured here, so a task only seems to recede.
    private const int Loyalty = StepCost, LoyaltyPerStep = StepCost / 5;

    // A long task that is passed over stays in the pool, and the pool can hold only so many. So a task's length counts for
    // little while there is time to do every task, and in full once each robot has time for only about one more.
    private const float LeastLengthWeight = 0.2f, FewTasks = 1.3f;

    private readonly TaskPool _pool;
    private readonly WeightedGrid _terrain;
    private readonly StepTables? _steps;
    private readonly HungarianMethod _assignment = new();
    private readonly Dijkstra _dijkstra = new();
    private readonly int[] _distances, _lastSeenBy;
    private readonly List<int> _settled = [], _robots = [], _lengths = [];
    private readonly List<PooledTask> _tasks = [];
    private readonly Dictionary<PooledTask, int> _columns = [];
    private readonly List<(int Row, int Column, int Cost)> _offers = [];
    private int[] _costs = [];
    private int _turn, _look, _measured;
    private float _meanLength;

    public TaskMatcher(TaskPool pool, Grid grid)
    {
        (_pool, _terrain) = (pool, WeightedGrid.Uniform(grid) with { TurnCost = 1 });
        _steps = grid.Count <= SmallFloor ? StepTables.Over(grid.ToGraph()) : null;
        (_distances, _lastSeenBy) = ([.. Enumerable.Repeat(Graph.Unreachable, 4 * grid.Count)], new int[grid.Count]);
    }

    public bool HasIdle => Array.IndexOf(_pool.Held, null) >= 0;

    /// <summary>Matches some robots, in a run of which some steps are left.</summary>
    public void Match(int[] poses, int stepsLeft)
    {
        ChooseRobots();
        _tasks.Clear();
        _columns.Clear();
        _offers.Clear();
        float lengthWeight = Math.Clamp(MathF.Pow(FewTasks * _meanLength / stepsLeft, 2), LeastLengthWeight, 1);
        foreach (var (row, robot) in _robots.Index()) LookAround(row, robot, poses[robot], lengthWeight);
        int columns = Math.Max(_tasks.Count, _robots.Count);
        if (_costs.Length < _robots.Count * columns) _costs = new int[2 * _robots.Count * columns];
        _costs.AsSpan(0, _robots.Count * columns).Fill(Unseen);
        foreach (var (row, column, cost) in _offers) _costs[row * columns + column] = cost;
        var chosen = _assignment.Solve(_robots.Count, columns, new Costs(_costs, columns));
        for (int row = 0; row < chosen.Length; row++)
            _pool.Assign(_robots[row], _costs[row * columns + chosen[row]] == Unseen ? null : _tasks[chosen[row]]);
    }

    private void ChooseRobots()
    {
        _robots.Clear();
        var held = _pool.Held;
        foreach (bool wantsIdle in (ReadOnlySpan<bool>)[true, false])
        {
            for (int tried = 0; tried < held.Length && _robots.Count < MostRobots; tried++)
            {
                _turn = (_turn + 1) % held.Length;
                if (wantsIdle ? held[_turn] is null : held[_turn] is { ErrandsDone: 0 }) _robots.Add(_turn);
            }
        }
    }

    // The floor is two-way, so the way from a pose is as long as the way back to it facing the other way.
    private void LookAround(int row, int robot, int pose, float lengthWeight)
    {
        _settled.Clear();
        _dijkstra.Start(_terrain, [Poses.Turned(pose, 2)], _distances);
        _look++;
        bool hasSeenOwn = _pool.Held[robot] is null;
        for (int seen = 0, looked = 0; (seen < TasksSeen || !hasSeenOwn) && !_dijkstra.IsExhausted;)
        {
            for (_dijkstra.SettleNext(_settled); looked < _settled.Count; looked++)
            {
                int cell = Poses.CellOf(_settled[looked]);
                if (_pool.Unopened[cell] is not { Count: > 0 } tasks || _lastSeenBy[cell] == _look) continue;
                _lastSeenBy[cell] = _look;
                foreach (var task in tasks)
                {
                    if ((task.Robot is { } other && !_robots.Contains(other)) || LengthOf(task) >= Graph.Unreachable) continue;
                    hasSeenOwn |= task.Robot == robot;
                    seen += task.Robot is null ? 1 : 0;
                    int drive = _distances[_settled[looked]];
                    float cost = drive + lengthWeight * LengthOf(task);
                    if (_columns.TryAdd(task, _tasks.Count)) _tasks.Add(task);
                    _offers.Add(
                        (
                            row, _columns[task],
                            (int)(StepCost * cost) - (task.Robot == robot ? Loyalty + LoyaltyPerStep * drive : 0)));
                }
            }
        }
        _dijkstra.Reset(_settled);
    }

    private int LengthOf(PooledTask task)
    {
        while (_lengths.Count <= task.Id) _lengths.Add(-1);
        if (_lengths[task.Id] >= 0) return _lengths[task.Id];
        long length = task.Errands.Zip(task.Errands.Skip(1))
            .Sum(leg => (long)(_steps?.Steps(leg.First, leg.Second) ?? _terrain.Grid.Manhattan(leg.First, leg.Second)));
        if (length < Graph.Unreachable) _meanLength += (length - _meanLength) / ++_measured;
        return _lengths[task.Id] = (int)Math.Min(length, Graph.Unreachable);
    }

    private readonly record struct Costs(int[] Matrix, int Columns) : IAssignmentCosts
    {
        public long Cost(int row, int column) => Matrix[row * Columns + column];
    }
}
