using Aisleway.Common;
using Aisleway.Topology;
using Aisleway.Traffic;
using Aisleway.Traffic.CollisionAvoidance;
using Aisleway.Traffic.Contracts;

namespace Aisleway.League;

/// <summary>
/// Tells the planner the robots' goals. Past a certain density more robots finish fewer tasks, so only so many are at work
/// at a time: those with the least way left. The rest have no goal for the planner, and merely keep out of the way.
/// </summary>
internal sealed class ActiveRobotLimit(ITaskRules rules, WindowPlanner planner, Grid grid, int[] poses)
{
    // The share of the open cells that robots at work may fill.
    private const double FullestFloor = 0.45;

    // Stuck robots would gather until nobody else was at work, so on a crowded floor one that gets nowhere takes a rest.
    private const int StalledStepsBeforeRest = 25, RestSteps = 30;

    private readonly int _mostAtWork = (int)Math.Ceiling(FullestFloor * Enumerable.Range(0, grid.Count).Count(grid.IsOpen));
    private readonly int[] _regions = Regions.Label(grid.ToGraph());
    private readonly IndexSet _atWork = new(poses.Length), _waiting = new(poses.Length);
    private readonly List<int> _relieved = [];
    private readonly int[] _restsUntil = new int[poses.Length];

    /// <summary>Whether robots that could be at work are still without their goals.</summary>
    public bool IsBehind { get; private set; }

    private bool HasRoom => _atWork.Count < _mostAtWork;

    /// <summary>Passes new goals on while there is time, and at least one.</summary>
    public void Update(int now, Func<bool> hasTime)
    {
        RestStalledRobots(now);
        TakeRedirectedOffWork();
        PutToWork(now, hasTime);
        foreach (int robot in _relieved.Where(robot => !_atWork.Contains(robot))) planner.SetLegs(robot, [], home: -1, hold: 0);
        _relieved.Clear();
    }

    private void RestStalledRobots(int now)
    {
        if (poses.Length <= _mostAtWork) return;
        foreach (int robot in _atWork.Members)
        {
            if (planner.StepsStalled(robot) < StalledStepsBeforeRest || rules.Redirected.Contains(robot)) continue;
            _restsUntil[robot] = now + RestSteps;
            rules.Redirected.Add(robot);
        }
    }

    private void TakeRedirectedOffWork()
    {
        foreach (int robot in rules.Redirected.Members)
        {
            if (_atWork.Contains(robot)) _relieved.Add(robot);
            _atWork.Remove(robot);
            if (GoalsOf(robot).Any()) _waiting.Add(robot);
            else _waiting.Remove(robot);
        }
        rules.Redirected.Clear();
    }

    private void PutToWork(int now, Func<bool> hasTime)
    {
        int[] next = Array.FindAll(_waiting.Members.ToArray(), robot => _restsUntil[robot] <= now);
        if (_atWork.Count + next.Length > _mostAtWork && HasRoom) Array.Sort(Array.ConvertAll(next, DistanceLeft), next);
        foreach (int robot in next.TakeWhile((_, index) => HasRoom && (index == 0 || hasTime())))
        {
            _waiting.Remove(robot);
            _atWork.Add(robot);
            var legs = GoalsOf(robot).Take(Route.MostLegs).Select(goal => new Leg(goal, Loaded: false));
            planner.SetLegs(robot, [.. legs], home: -1, hold: 0);
        }
        IsBehind = HasRoom && Array.Exists(next, _waiting.Contains);
    }

    private IEnumerable<int> GoalsOf(int robot) =>
        rules.GoalsOf(robot).TakeWhile(goal => _regions[goal] == _regions[Poses.CellOf(poses[robot])]);

    private int DistanceLeft(int robot) =>
        GoalsOf(robot).Prepend(Poses.CellOf(poses[robot])).Zip(GoalsOf(robot), grid.Manhattan).Sum();
}
