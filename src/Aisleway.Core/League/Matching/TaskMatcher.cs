using Aisleway.Common;
using Aisleway.Floors.Graphs;
using Aisleway.League.Rules;

namespace Aisleway.League.Matching;

/// <summary>
/// Matches robots and unopened tasks again and again. Each robot bids for a shortlist of tasks, and the Hungarian method
/// settles who gets which. In a large fleet the robots take turns, those without a task first.
/// </summary>
internal sealed class TaskMatcher
{
    public const int MostRobots = 64;

    // Costs are whole numbers, in this many parts of a step.
    private const int StepCost = 16;

    // The cost of a task for which a robot has not bid.
    private const int NoBid = 1 << 24;

    // Robots that have a task already and are matched anew in a step. More would take time from the paths, and seldom change one.
    private const int RematchesPerStep = 32;

    // The steps that a robot waits, when it has found no task, before it looks again.
    private const int Pause = 8;

    // Changing tasks throws a planned path away, which a small gain is not worth. And lanes lead a robot by other ways
    // than those measured here, so a task only seems to recede.
    private const int SwitchPenalty = StepCost, SwitchPenaltyPerStep = StepCost / 5;

    private readonly TaskPool _pool;
    private readonly TaskPrices _prices;
    private readonly TaskShortlist _shortlist;
    private readonly DriveLengths _drives;
    private readonly HungarianMethod _assignment = new();
    private readonly int[] _looksWithStepsLeft;
    private readonly List<int> _robots = [];
    private readonly List<PooledTask> _tasks = [];
    private readonly Dictionary<PooledTask, int> _columns = [];
    private readonly List<(int Row, int Column, int Cost)> _bids = [];
    private int[] _costs = [];
    private int _turn, _stepsLeft, _rematchesLeft;

    public TaskMatcher(TaskPool pool, Grid grid, TripTimes times, bool hasSurplus)
    {
        var ways = new SectorWays(grid, times);
        _pool = pool;
        _prices = new(pool, times, ways, hasSurplus);
        _shortlist = new(pool, times, ways, _prices, hasSurplus);
        _drives = new(grid, times);
        _looksWithStepsLeft = [.. pool.Held.Select(_ => int.MaxValue)];
    }

    public bool HasIdle => Enumerable.Range(0, _pool.Held.Length).Any(IsLooking);

    /// <summary>Begins a step, in a run of which some steps are left.</summary>
    public void BeginStep(int stepsLeft)
    {
        _stepsLeft = stepsLeft;
        _rematchesLeft = Math.Min(0, _rematchesLeft) + RematchesPerStep;
        _prices.Update(stepsLeft);
    }

    /// <summary>Matches the robots whose turn it is.</summary>
    public void Match(int[] poses)
    {
        ChooseRobots();
        if (_robots.Count == 0) return;
        _tasks.Clear();
        _columns.Clear();
        _bids.Clear();
        _shortlist.Refresh();
        PooledTask[] held = [.. _robots.Select(robot => _pool.Held[robot]).OfType<PooledTask>()];
        _rematchesLeft -= held.Length;
        foreach (var (row, robot) in _robots.Index()) BidForTasks(row, poses[robot], held);
        AssignByBids();
    }

    private bool IsLooking(int robot) => _pool.Held[robot] is null && _stepsLeft <= _looksWithStepsLeft[robot];

    private bool MayChange(int robot) => _rematchesLeft > 0 && _pool.Held[robot] is { ErrandsDone: 0 };

    private void ChooseRobots()
    {
        _robots.Clear();
        int fleet = _pool.Held.Length;
        foreach (bool wantsIdle in (ReadOnlySpan<bool>)[true, false])
        {
            for (int tried = 0; tried < fleet && _robots.Count < MostRobots; tried++)
            {
                _turn = (_turn + 1) % fleet;
                if (wantsIdle ? IsLooking(_turn) : MayChange(_turn)) _robots.Add(_turn);
            }
        }
    }

    private void BidForTasks(int row, int pose, PooledTask[] held)
    {
        int bidsBefore = _bids.Count;
        _drives.MeasureFrom(pose);
        foreach (var task in _shortlist.For(Poses.CellOf(pose)).Concat(held)) Bid(row, task);
        if (_bids.Count == bidsBefore) _looksWithStepsLeft[_robots[row]] = _stepsLeft - Pause;
    }

    private void Bid(int row, PooledTask task)
    {
        bool isOwn = task.Robot == _robots[row];
        if (_drives.To(task.Errands[0]) is not { } drive || _prices.Of(task, drive, isOwn) is not { } price) return;
        int cost = (int)(StepCost * price);
        if (isOwn) cost -= SwitchPenalty + (int)(SwitchPenaltyPerStep * drive);
        if (_columns.TryAdd(task, _tasks.Count)) _tasks.Add(task);
        _bids.Add((row, _columns[task], cost));
    }

    private void AssignByBids()
    {
        int columns = Math.Max(_tasks.Count, _robots.Count);
        if (_costs.Length < _robots.Count * columns) _costs = new int[2 * _robots.Count * columns];
        _costs.AsSpan(0, _robots.Count * columns).Fill(NoBid);
        foreach (var (row, column, cost) in _bids) _costs[row * columns + column] = cost;
        var chosen = _assignment.Solve(_robots.Count, columns, new Costs(_costs, columns));
        for (int row = 0; row < chosen.Length; row++)
            _pool.Assign(_robots[row], _costs[row * columns + chosen[row]] == NoBid ? null : _tasks[chosen[row]]);
    }

    private readonly record struct Costs(int[] Matrix, int Columns) : IAssignmentCosts
    {
        public long Cost(int row, int column) => Matrix[row * Columns + column];
    }
}
