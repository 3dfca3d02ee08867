using System.Runtime.InteropServices;
using Aisleway.Common;

namespace Aisleway.Pathfinding.Anytime;

/// <summary>
/// Large neighbourhood search (Li et al., MAPF-LNS, 2021): takes a few agents out of the plan, plans them again one after
/// another, and keeps the result if it is no worse. Now and then it keeps a slightly worse one.
/// </summary>
internal sealed class NeighbourhoodSearch
{
    // Small groups gain more in the same time than large ones.
    private const int LargestGroup = 5;

    // Simulated annealing: the temperature falls evenly, and is zero from this share of the time on.
    private const double Temperature = 0.5, ColdFrom = 0.95;
    private const int ChanceSteps = 1 << 20;

    // Under a maximum, steps beyond the bound count far more, so that the slowest agents gain at the others' expense.
    private const int ExcessWeight = 64;

    // More than any path costs, and far from overflow.
    private const int NoLimit = 1 << 28;

    private readonly Instance _instance;
    private readonly SharedPlan _shared;
    private readonly Incumbent _incumbent;
    private readonly SeededRandom _random;
    private readonly OccupancyTable _occupancy;
    private readonly SafeIntervalSearch _search;
    private readonly NeighbourhoodPicker _picker;
    private readonly IJointPlanner? _joint;
    private readonly int[]?[] _paths;
    private readonly List<int> _group = [];
    private readonly List<int[]> _newPaths = [];
    private long _version = -1;

    public NeighbourhoodSearch(
        Instance instance, SharedPlan shared, Incumbent incumbent, SeededRandom random, IJointPlanner? joint = null)
    {
        _joint = joint;
        _instance = instance;
        _shared = shared;
        _incumbent = incumbent;
        _random = random;
        _occupancy = new(instance.Graph.Count);
        _paths = new int[instance.Agents][];
        _search = new(instance, _occupancy, random);
        _picker = new(instance, _paths!, _occupancy, random);
        // Filling the occupancy of a huge plan takes long enough to need the clock, and should not hold the lock.
        int[][] plan = incumbent.Plan!;
        for (int agent = 0; agent < plan.Length && !incumbent.ShouldStop; agent++) Adopt(agent, plan[agent]);
    }

    public void Run(double untilTimeUsed, long mostRounds = long.MaxValue)
    {
        int largestGroup = _joint?.LargestGroup ?? LargestGroup;
        for (long round = 0; round < mostRounds && !_incumbent.ShouldStopAt(untilTimeUsed); round++)
        {
            lock (_shared.Gate) CatchUp();
            _group.Clear();
            _group.AddRange(_picker.Pick(2 + _random.Next(largestGroup - 1), _incumbent.LowerBound));
            _random.Shuffle(CollectionsMarshal.AsSpan(_group)[_random.Next(2)..]);
            long allowance = Allowance();
            if (TryReplan(allowance)) Publish(allowance);
        }
    }

    /// <summary>How much worse a group may get: mostly nothing, and less as the time runs out.</summary>
    private long Allowance()
    {
        double temperature = Temperature * Math.Max(0, ColdFrom - _incumbent.TimeUsed);
        double chance = (_random.Next(ChanceSteps) + 1.0) / ChanceSteps;
        return (long)(-temperature * Math.Log(chance));
    }

    private long Score(int cost)
    {
        long excess = _instance.TakesMaximum ? Math.Max(0, cost - _incumbent.LowerBound) : 0;
        return cost + ExcessWeight * excess * excess;
    }

    private long ScoreOfGroup()
    {
        long score = 0;
        foreach (int agent in _group) score += Score(_instance.CostOf(_paths[agent]!));
        return score;
    }

    /// <summary>Plans the group again into <see cref="_newPaths"/>. If that fails, it leaves the occupancy as it was.</summary>
    private bool TryReplan(long allowance)
    {
        foreach (int agent in _group) _occupancy.Remove(_paths[agent]!);
        _newPaths.Clear();
        if (_joint is null) PlanInTurn(allowance);
        else PlanJointly(_joint);
        if (_newPaths.Count < _group.Count) Undo(_newPaths.Count);
        return _newPaths.Count == _group.Count;
    }

    private void PlanJointly(IJointPlanner joint)
    {
        _newPaths.AddRange(joint.Replan([.. _group], [.. _group.Select(agent => _paths[agent]!)], _occupancy) ?? []);
        foreach (var (agent, path) in _group.Zip(_newPaths)) _occupancy.Add(agent, path);
    }

    private void PlanInTurn(long allowance)
    {
        long spare = ScoreOfGroup() + allowance;
        foreach (int agent in _group) spare -= _instance.Distances[agent].FromStart;
        foreach (int agent in _group)
        {
            spare += _instance.Distances[agent].FromStart;
            int limit = (int)Math.Min(spare, _instance.TakesMaximum ? _shared.Cost : NoLimit);
            if (_search.Find(agent, limit) is not { } path) break;
            spare -= Score(_instance.CostOf(path));
            if (spare < 0) break;
            _occupancy.Add(agent, path);
            _newPaths.Add(path);
        }
    }

    private void Undo(int added)
    {
        for (int index = 0; index < added; index++) _occupancy.Remove(_newPaths[index]);
        foreach (int agent in _group) _occupancy.Add(agent, _paths[agent]!);
    }

    private void Publish(long allowance)
    {
        lock (_shared.Gate)
        {
            if (_version != _shared.Version && !TryRebase(allowance)) return;
            for (int index = 0; index < _group.Count; index++) _paths[_group[index]] = _newPaths[index];
            _shared.Replace(CollectionsMarshal.AsSpan(_group), CollectionsMarshal.AsSpan(_newPaths));
            _version = _shared.Version;
        }
    }

    /// <summary>Lays the new paths over what other threads have done meanwhile, if they still fit and still gain.</summary>
    private bool TryRebase(long allowance)
    {
        Undo(_newPaths.Count);
        CatchUp();
        long gain = ScoreOfGroup() + allowance;
        foreach (int[] path in _newPaths) gain -= Score(_instance.CostOf(path));
        if (gain < 0) return false;
        foreach (int agent in _group) _occupancy.Remove(_paths[agent]!);
        for (int index = 0; index < _group.Count; index++)
        {
            if (!_occupancy.Admits(_newPaths[index]))
            {
                Undo(index);
                return false;
            }
            _occupancy.Add(_group[index], _newPaths[index]);
        }
        return true;
    }

    private void CatchUp()
    {
        if (_incumbent.Cost < _shared.BestCost) _shared.Restart();
        if (_version == _shared.Version) return;
        _version = _shared.Version;
        int[][] latest = _shared.Paths;
        for (int agent = 0; agent < latest.Length; agent++)
            if (_paths[agent] is { } old && old != latest[agent]) _occupancy.Remove(old);
        for (int agent = 0; agent < latest.Length; agent++)
            if (_paths[agent] != latest[agent]) Adopt(agent, latest[agent]);
    }

    private void Adopt(int agent, int[] path)
    {
        _paths[agent] = path;
        _occupancy.Add(agent, path);
    }
}
