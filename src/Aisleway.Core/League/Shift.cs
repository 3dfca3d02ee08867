using Aisleway.Graphs;
using Aisleway.Traffic;

namespace Aisleway.League;

/// <summary>
/// Tells the planner the robots' goals. Past a certain density more robots finish fewer tasks, so only so many are at work
/// at a time: those with the least way left. The rest have no goal for the planner, and merely keep out of the way.
/// </summary>
internal sealed class Shift(ITaskRules rules, ITrafficPlanner planner, Grid grid, int[] poses)
{
    private const double FullestFloor = 0.45;

    private readonly int _mostAtWork = (int)Math.Ceiling(FullestFloor * Enumerable.Range(0, grid.Count).Count(grid.IsOpen));
    private readonly int[] _regions = Regions.Label(Terrain.Even(grid));
    private readonly IndexSet _atWork = new(poses.Length), _waiting = new(poses.Length);
    private readonly List<int> _relieved = [];

    /// <summary>Whether robots that could be at work are still without their goals.</summary>
    public bool IsBehind => _waiting.Count > 0 && _atWork.Count < _mostAtWork;

    /// <summary>Passes new goals on while there is time, and at least one.</summary>
    public void Update(Func<bool> hasTime)
    {
        foreach (int robot in rules.Redirected.Members)
        {
            if (_atWork.Contains(robot)) _relieved.Add(robot);
            _atWork.Remove(robot);
            if (GoalsOf(robot).Any()) _waiting.Add(robot);
            else _waiting.Remove(robot);
        }
        rules.Redirected.Clear();
        int[] next = _waiting.Members.ToArray();
        if (_atWork.Count + next.Length > _mostAtWork && IsBehind) Array.Sort(Array.ConvertAll(next, WayLeft), next);
        foreach (int robot in next.TakeWhile((_, index) => IsBehind && (index == 0 || hasTime())))
        {
            _waiting.Remove(robot);
            _atWork.Add(robot);
            planner.SetLegs(robot, [.. GoalsOf(robot).Take(Route.MostLegs).Select(goal => new Leg(goal, Loaded: false))], -1, 0);
        }
        foreach (int robot in _relieved.Where(robot => !_atWork.Contains(robot))) planner.SetLegs(robot, [], -1, 0);
        _relieved.Clear();
    }

    private IEnumerable<int> GoalsOf(int robot) =>
        rules.GoalsOf(robot).TakeWhile(goal => _regions[goal] == _regions[Poses.CellOf(poses[robot])]);

    private int WayLeft(int robot) => GoalsOf(robot).Prepend(Poses.CellOf(poses[robot])).Zip(GoalsOf(robot), grid.Manhattan).Sum();
}
