using Aisleway.Common;
using Aisleway.Topology;

namespace Aisleway.League;

/// <summary>
/// Matches robots and unopened tasks again and again. Each robot looks outwards for its nearest tasks, and the Hungarian
/// method settles who gets which. In a large fleet the robots take turns, those without a task first.
/// </summary>
internal sealed class TaskMatcher(TaskPool pool, Grid grid, TaskPrices prices)
{
    public const int MostRobots = 64;

    // Costs are whole numbers, in this many parts of a step.
    private const int StepCost = 16;

    // A robot's search ends once it has found this many tasks that nobody has.
    private const int TasksSeen = 48;

    // The cost of a task that a robot's search did not reach.
    private const int Unseen = 1 << 24;

    // Poses visited in a step for robots that have a task already. More would take time from the paths, and seldom change one.
    private const int RematchingWork = 30_000;

    // A robot that has found no task waits some steps before it looks again, and one more for so many poses visited.
    private const int LeastPause = 8, WorkPerStepOfPause = 200;

    // Changing tasks throws a planned path away, which a small gain is not worth. And lanes lead a robot by other ways
    // than those measured here, so a task only seems to recede.
    private const int SwitchPenalty = StepCost, SwitchPenaltyPerStep = StepCost / 5;

    private readonly WeightedGrid _floor = WeightedGrid.Uniform(grid) with { TurnCost = 1 };
    private readonly HungarianMethod _assignment = new();
    private readonly Dijkstra _dijkstra = new();
    private readonly int[] _distances = [.. Enumerable.Repeat(Graph.Unreachable, 4 * grid.Count)];
    private readonly int[] _lastSeenBy = new int[grid.Count];
    private readonly int[] _looksWithStepsLeft = [.. pool.Held.Select(_ => int.MaxValue)];
    private readonly List<int> _settled = [], _robots = [];
    private readonly List<PooledTask> _tasks = [];
    private readonly Dictionary<PooledTask, int> _columns = [];
    private readonly List<(int Row, int Column, int Cost)> _offers = [];
    private int[] _costs = [];
    private int _turn, _searchNumber, _stepsLeft, _rematchingCredit;

    public bool HasIdle => Enumerable.Range(0, pool.Held.Length).Any(IsLooking);

    /// <summary>Matches some robots, in a run of which some steps are left.</summary>
    public void Match(int[] poses, int stepsLeft)
    {
        if (stepsLeft != _stepsLeft) _rematchingCredit = Math.Min(0, _rematchingCredit) + RematchingWork;
        _stepsLeft = stepsLeft;
        ChooseRobots();
        _tasks.Clear();
        _columns.Clear();
        _offers.Clear();
        foreach (var (row, robot) in _robots.Index()) FindNearestTasks(row, robot, poses[robot]);
        int columns = Math.Max(_tasks.Count, _robots.Count);
        if (_costs.Length < _robots.Count * columns) _costs = new int[2 * _robots.Count * columns];
        _costs.AsSpan(0, _robots.Count * columns).Fill(Unseen);
        foreach (var (row, column, cost) in _offers) _costs[row * columns + column] = cost;
        var chosen = _assignment.Solve(_robots.Count, columns, new Costs(_costs, columns));
        for (int row = 0; row < chosen.Length; row++)
            pool.Assign(_robots[row], _costs[row * columns + chosen[row]] == Unseen ? null : _tasks[chosen[row]]);
    }

    private bool IsLooking(int robot) => pool.Held[robot] is null && _stepsLeft <= _looksWithStepsLeft[robot];

    private bool MayChange(int robot) => _rematchingCredit > 0 && pool.Held[robot] is { ErrandsDone: 0 };

    private void ChooseRobots()
    {
        _robots.Clear();
        var held = pool.Held;
        foreach (bool wantsIdle in (ReadOnlySpan<bool>)[true, false])
        {
            for (int tried = 0; tried < held.Length && _robots.Count < MostRobots; tried++)
            {
                _turn = (_turn + 1) % held.Length;
                if (wantsIdle ? IsLooking(_turn) : MayChange(_turn)) _robots.Add(_turn);
            }
        }
    }

    // The floor is two-way, so the way from a pose is as long as the way back to it facing the other way.
    private void FindNearestTasks(int row, int robot, int pose)
    {
        _settled.Clear();
        _dijkstra.Start(_floor, [Poses.Turned(pose, 2)], _distances);
        _searchNumber++;
        bool hasSeenOwn = pool.Held[robot] is null;
        int freeTasks = 0, looked = 0, offersBefore = _offers.Count;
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
                    if ((task.Robot is { } other && !_robots.Contains(other)) || !prices.IsPossible(task)) continue;
                    hasSeenOwn |= task.Robot == robot;
                    if (task.Robot is null) freeTasks++;
                    AddOffer(row, task, drive: _distances[_settled[looked]]);
                }
            }
        }
        if (pool.Held[robot] is not null) _rematchingCredit -= _settled.Count;
        if (_offers.Count == offersBefore)
            _looksWithStepsLeft[robot] = _stepsLeft - LeastPause - _settled.Count / WorkPerStepOfPause;
        _dijkstra.Reset(_settled);
    }

    private void AddOffer(int row, PooledTask task, int drive)
    {
        bool isOwn = task.Robot == _robots[row];
        if (prices.Of(task, drive, _stepsLeft, isOwn) is not { } price) return;
        int cost = (int)(StepCost * price);
        if (isOwn) cost -= SwitchPenalty + SwitchPenaltyPerStep * drive;
        if (_columns.TryAdd(task, _tasks.Count)) _tasks.Add(task);
        _offers.Add((row, _columns[task], cost));
    }

    private readonly record struct Costs(int[] Matrix, int Columns) : IAssignmentCosts
    {
        public long Cost(int row, int column) => Matrix[row * Columns + column];
    }
}
