using Aisleway.Dispatch;
using Aisleway.Topology;
using Aisleway.Traffic.Contracts;

namespace Aisleway.Simulation;

/// <summary>
/// Keeps track of the cells that are shut, by an operator or by a robot that stays down, and of the tasks that this blocks.
/// </summary>
internal sealed class Obstructions(Desk desk, TrafficMap roads, ITrafficPlanner planner, Workflow workflow, IReadOnlyList<Robot> robots)
{
    /// <summary>Steps after which a stopped robot counts as an obstacle. The planner's window copes with shorter delays.</summary>
    public const int Patience = 4;

    private readonly Dictionary<int, int> _stoppedRobots = [];
    private readonly (Job? Job, TaskState State)[] _reviewed = new (Job?, TaskState)[robots.Count];
    private readonly HashSet<int> _fenced = [];
    private bool[] _isWithinReach = [];
    private bool _hasChanged;

    public HashSet<int> ClosedCells { get; } = [];

    public void SetClosed(int cell, bool isClosed)
    {
        _hasChanged |= isClosed ? ClosedCells.Add(cell) : ClosedCells.Remove(cell);
        roads.Shut[cell] = isClosed || _fenced.Contains(cell) || _stoppedRobots.ContainsKey(cell);
    }

    /// <summary>Shuts a cell on which a real robot that is stuck may be standing.</summary>
    public void Fence(int cell) => _hasChanged |= roads.Shut[cell] = _fenced.Add(cell) || roads.Shut[cell];

    /// <summary>Has the next review look at every job again.</summary>
    public void Reconsider() => _hasChanged |= desk.Access is not null;

    public void SetStopped(int robot, bool isStopped)
    {
        int cell = desk.RobotCells[robot];
        _hasChanged |= isStopped ? _stoppedRobots.TryAdd(cell, robot) : _stoppedRobots.Remove(cell);
        roads.Shut[cell] = isStopped || _fenced.Contains(cell) || ClosedCells.Contains(cell);
    }

    /// <summary>Blocks a job that has just been released, if it cannot be done.</summary>
    public void Admit(Job job)
    {
        if (desk.Access is not null && !_hasChanged) ReviewWaiting(job);
    }

    /// <summary>Acts on whatever has been shut or opened, and on jobs that have gone on to their next goals.</summary>
    public void Review(int now)
    {
        if (!_hasChanged && desk.Access is null) return;
        bool reviewsAll = _hasChanged;
        if (_hasChanged) Resurvey();
        for (int robot = 0; robot < _reviewed.Length; robot++)
        {
            if (desk.Jobs[robot] is not { } job || (!_hasChanged && _reviewed[robot] == (job, job.State))) continue;
            string? before = job.Blockage;
            ReviewUnderWay(job, now);
            (_reviewed[robot], reviewsAll) = ((job, job.State), reviewsAll || job.Blockage != before || job.Robot < 0);
        }
        _hasChanged = false;
        foreach (var job in reviewsAll ? desk.AllWaiting().ToList() : []) ReviewWaiting(job);
    }

    private void Resurvey()
    {
        desk.Access =
            ClosedCells.Count + _stoppedRobots.Count + _fenced.Count == 0 ? null : new(roads.Grid, roads.ShelfHomes, roads.Shut);
        desk.Batteries?.Survey(roads.Shut);
        desk.HasNews = true;
        planner.NoteObstacles();
        var steps = new int[roads.Grid.Count];
        int[] working = [.. desk.RobotCells.Where(cell => !_stoppedRobots.ContainsKey(cell))];
        new Dijkstra().Fill(WeightedGrid.Even(roads.Grid.Reversed(), roads.Shut), working, steps);
        _isWithinReach = Array.ConvertAll(steps, count => count < Graph.Unreachable);
    }

    private void ReviewUnderWay(Job job, int now)
    {
        var (cell, station) = (desk.RobotCells[job.Robot], job.Station);
        bool Leads(int goal) => desk.Access?.Leads(cell, goal, job.State != TaskState.Fetching) != false;
        if (job.State <= TaskState.Delivering && !job.NamesStation && desk.Access?.Serves(job.Shelf, job.Station) == false)
            desk.Redirect(job, desk.OpenStation(job.Shelf) ?? job.Station);
        if (job.State == TaskState.Fetching && (!Leads(job.Shelf) || desk.Access?.Serves(job.Shelf, job.Station) == false)
            && workflow.TryUnassign(job))
            return;
        string? blockage = _stoppedRobots.ContainsKey(cell)
            ? $"robot '{robots[job.Robot].Id}' has broken down at {Place(cell)} with the shelf"
            : job.State == TaskState.Delivering ? (Leads(job.Station) ? null : Barred("station", job.Station))
            : Leads(job.Shelf) ? null : Barred("slot", job.Shelf);
        if (workflow.SetBlockage(job, blockage) || job.Station != station) workflow.Send(job.Robot, now);
    }

    private void ReviewWaiting(Job job) => workflow.SetBlockage(job, desk.Access is not { } access ? null
        : job.Queue.Active is { Blockage: { } held } ? $"its shelf is out with a blocked task: {held}"
        : access.IsShut(job.Shelf) || !_isWithinReach[job.Shelf] ? Barred("shelf", job.Shelf)
        : access.Serves(job.Shelf, job.Station) || (!job.NamesStation && desk.OpenStation(job.Shelf) is not null) ? null
        : Barred("station", job.Station));

    private string Barred(string goal, int cell)
    {
        int culprit = roads.Shut[cell]
            ? cell
            : ClosedCells.Concat(_stoppedRobots.Keys).Concat(_fenced).MinBy(shut => (roads.Grid.Manhattan(shut, cell), shut));
        string cause = _stoppedRobots.TryGetValue(culprit, out int robot)
            ? $"robot '{robots[robot].Id}' has broken down at {Place(culprit)}"
            : $"the cell {Place(culprit)} is {(ClosedCells.Contains(culprit) ? "closed" : "held by a robot in trouble")}";
        return $"there is no way to the {goal} at {Place(cell)}; {cause}";
    }

    private Cell Place(int cell) => roads.Grid.Locate(cell);
}
