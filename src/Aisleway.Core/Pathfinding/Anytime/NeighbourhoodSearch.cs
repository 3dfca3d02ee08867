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
    private const double Heat = 0.5;

    private readonly Instance _instance;
    private readonly SharedPlan _shared;
    private readonly Incumbent _incumbent;
    private readonly SeededRandom _random;
    private readonly Occupancy _occupancy;
    private readonly IntervalSearch _search;
    private readonly GroupPicker _picker;
    private readonly int[]?[] _paths;
    private readonly List<int> _group = [];
    private readonly List<int[]> _newPaths = [];
    private long _version = -1;

    public NeighbourhoodSearch(Instance instance, SharedPlan shared, Incumbent incumbent, SeededRandom random)
    {
        (_instance, _shared, _incumbent, _random) = (instance, shared, incumbent, random);
        (_occupancy, _paths) = (new(instance.Graph.Count), new int[instance.Agents][]);
        (_search, _picker) = (new(instance, _occupancy, random), new(instance, _paths!, _occupancy, random));
        // Filling the occupancy of a huge plan takes long enough to need the clock, and should not hold the lock.
        int[][] plan = incumbent.Plan!;
        for (int agent = 0; agent < plan.Length && !incumbent.ShouldStop; agent++)
            _occupancy.Add(agent, _paths[agent] = plan[agent]);
    }

    public void Run(double untilTimeUsed, long mostRounds = long.MaxValue)
    {
        for (long round = 0; round < mostRounds && !_incumbent.ShouldStopAt(untilTimeUsed); round++)
        {
            lock (_shared.Gate) CatchUp();
            _group.Clear();
            _group.AddRange(_picker.Pick(2 + _random.Next(LargestGroup - 1), _incumbent.LowerBound));
            _random.Shuffle(CollectionsMarshal.AsSpan(_group)[_random.Next(2)..]);
            long allowance = Allowance();
            if (TryReplan(allowance)) Publish(allowance);
        }
    }

    /// <summary>How much worse a group may get: mostly nothing, and less as the time runs out.</summary>
    private long Allowance() =>
        (long)(-Heat * Math.Max(0, 0.95 - _incumbent.TimeUsed) * Math.Log((_random.Next(1 << 20) + 1.0) / (1 << 20)));

    // Under a maximum, steps beyond the bound count far more, so that the slowest agents gain at the others' expense.
    private long Score(int cost) =>
        _instance.TakesMaximum && cost - _incumbent.LowerBound is > 0 and var excess ? cost + 64 * excess * excess : cost;

    private long ScoreOfGroup()
    {
        long score = 0;
        foreach (int agent in _group) score += Score(_instance.CostOf(_paths[agent]!));
        return score;
    }

    /// <summary>Plans the group again into <see cref="_newPaths"/>, and leaves the occupancy as it was.</summary>
    private bool TryReplan(long allowance)
    {
        long spare = ScoreOfGroup() + allowance;
        foreach (int agent in _group)
        {
            spare -= _instance.Distances[agent].FromStart;
            _occupancy.Remove(_paths[agent]!);
        }
        _newPaths.Clear();
        foreach (int agent in _group)
        {
            spare += _instance.Distances[agent].FromStart;
            if (_search.Find(agent, (int)Math.Min(spare, _instance.TakesMaximum ? _shared.Cost : 1 << 28)) is not { } path) break;
            if ((spare -= Score(_instance.CostOf(path))) < 0) break;
            _occupancy.Add(agent, path);
            _newPaths.Add(path);
        }
        if (_newPaths.Count < _group.Count) Undo(_newPaths.Count);
        return _newPaths.Count == _group.Count;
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
            if (_paths[agent] != latest[agent]) _occupancy.Add(agent, _paths[agent] = latest[agent]);
    }
}
