using Aisleway.Common;
using Aisleway.Topology;

namespace Aisleway.League;

/// <summary>
/// Matches robots and unopened tasks anew in every step. Each robot looks outwards for its nearest tasks, and the Hungarian
/// method settles who gets which. In a large fleet the robots take turns, those without a task first.
/// </summary>
internal sealed class TaskMatcher(TaskPool pool, Grid grid)
{
    public const int MostRobots = 64;

    // Costs are whole numbers, in this many parts of a step.
    private const int StepCost = 16;

    // A robot's search ends once it has found this many tasks that nobody has.
    private const int TasksSeen = 48;

    // The cost of a task that a robot's search did not reach.
    private const int Unseen = 1 << 24;

    // Up to this many cells a task's length is measured exactly; beyond, as the Manhattan distance.
    private const int SmallFloor = 4096;

    // Changing tasks throws a planned path away, which a small gain is not worth. And lanes lead a robot by other ways
    // than those measured here, so a task only seems to recede.
    private const int SwitchPenalty = StepCost, SwitchPenaltyPerStep = StepCost / 5;

    // A long task that is passed over stays in the pool, and the pool can hold only so many. So a task's length counts for
    // little while there is time to do every task, and in full once each robot has time for only about one more.
    private const float LeastLengthWeight = 0.2f, FewTasks = 1.3f;

    private readonly WeightedGrid _floor = WeightedGrid.Uniform(grid) with { TurnCost = 1 };
    private readonly StepTables? _steps = grid.Count <= SmallFloor ? StepTables.Over(grid.ToGraph()) : null;
    private readonly HungarianMethod _assignment = new();
    private readonly Dijkstra _dijkstra = new();
    private readonly int[] _distances = [.. Enumerable.Repeat(Graph.Unreachable, 4 * grid.Count)];
    private readonly int[] _lastSeenBy = new int[grid.Count];
    private readonly List<int> _settled = [], _robots = [], _lengths = [];
    private readonly List<PooledTask> _tasks = [];
    private readonly Dictionary<PooledTask, int> _columns = [];
    private readonly List<(int Row, int Column, int Cost)> _offers = [];
    private int[] _costs = [];
    private int _turn, _searchNumber, _measured;
    private float _meanLength;

    public bool HasIdle => Array.IndexOf(pool.Held, null) >= 0;

    /// <summary>Matches some robots, in a run of which some steps are left.</summary>
    public void Match(int[] poses, int stepsLeft)
    {
        ChooseRobots();
        _tasks.Clear();
        _columns.Clear();
        _offers.Clear();
        float lengthWeight = Math.Clamp(MathF.Pow(FewTasks * _meanLength / stepsLeft, 2), LeastLengthWeight, 1);
        foreach (var (row, robot) in _robots.Index()) FindNearestTasks(row, robot, poses[robot], lengthWeight);
        int columns = Math.Max(_tasks.Count, _robots.Count);
        if (_costs.Length < _robots.Count * columns) _costs = new int[2 * _robots.Count * columns];
        _costs.AsSpan(0, _robots.Count * columns).Fill(Unseen);
        foreach (var (row, column, cost) in _offers) _costs[row * columns + column] = cost;
        var chosen = _assignment.Solve(_robots.Count, columns, new Costs(_costs, columns));
        for (int row = 0; row < chosen.Length; row++)
            pool.Assign(_robots[row], _costs[row * columns + chosen[row]] == Unseen ? null : _tasks[chosen[row]]);
    }

    private void ChooseRobots()
    {
        _robots.Clear();
        var held = pool.Held;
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
    private void FindNearestTasks(int row, int robot, int pose, float lengthWeight)
    {
        _settled.Clear();
        _dijkstra.Start(_floor, [Poses.Turned(pose, 2)], _distances);
        _searchNumber++;
        bool hasSeenOwn = pool.Held[robot] is null;
        int freeTasks = 0, looked = 0;
        while ((freeTasks < TasksSeen || !hasSeenOwn) && !_dijkstra.IsExhausted)
        {
            _dijkstra.SettleNext(_settled);
            for (; looked < _settled.Count; looked++)
            {
                int cell = Poses.CellOf(_settled[looked]);
                if (pool.Unopened[cell] is not { Count: > 0 } tasks || _lastSeenBy[cell] == _searchNumber) continue;
                _lastSeenBy[cell] = _searchNumber;
                foreach (var task in tasks)
                {
                    if ((task.Robot is { } other && !_robots.Contains(other)) || LengthOf(task) >= Graph.Unreachable) continue;
                    hasSeenOwn |= task.Robot == robot;
                    if (task.Robot is null) freeTasks++;
                    AddOffer(row, task, drive: _distances[_settled[looked]], lengthWeight);
                }
            }
        }
        _dijkstra.Reset(_settled);
    }

    private void AddOffer(int row, PooledTask task, int drive, float lengthWeight)
    {
        float steps = drive + lengthWeight * LengthOf(task);
        int cost = (int)(StepCost * steps);
        if (task.Robot == _robots[row]) cost -= SwitchPenalty + SwitchPenaltyPerStep * drive;
        if (_columns.TryAdd(task, _tasks.Count)) _tasks.Add(task);
        _offers.Add((row, _columns[task], cost));
    }

    private int LengthOf(PooledTask task)
    {
        while (_lengths.Count <= task.Id) _lengths.Add(-1);
        if (_lengths[task.Id] >= 0) return _lengths[task.Id];
        long length = task.Errands.Zip(task.Errands.Skip(1))
            .Sum(leg => (long)(_steps?.Steps(leg.First, leg.Second) ?? _floor.Grid.Manhattan(leg.First, leg.Second)));
        if (length < Graph.Unreachable)
        {
            _measured++;
            _meanLength += (length - _meanLength) / _measured;
        }
        _lengths[task.Id] = (int)Math.Min(length, Graph.Unreachable);
        return _lengths[task.Id];
    }

    private readonly record struct Costs(int[] Matrix, int Columns) : IAssignmentCosts
    {
        public long Cost(int row, int column) => Matrix[row * Columns + column];
    }
}
