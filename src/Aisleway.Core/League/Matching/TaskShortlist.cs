using System.Runtime.InteropServices;
using Aisleway.League.Rules;

namespace Aisleway.League.Matching;

/// <summary>Picks the free tasks that look best for a robot, by their prices and the ways between sectors.</summary>
/// <remarks>With a surplus of robots it picks the nearest: a drive across a packed floor is slower than it looks.</remarks>
internal sealed class TaskShortlist(TaskPool pool, TripTimes times, SectorWays ways, TaskPrices prices, bool hasSurplus)
{
    private const int MostTasks = 48, MostTasksWithSurplus = 20;

    private readonly int _mostTasks = hasSurplus ? MostTasksWithSurplus : MostTasks;
    private readonly List<Candidate> _candidates = [];

    // The worst comes out first.
    private readonly PriorityQueue<PooledTask, float> _best = new(Comparer<float>.Create((one, other) => other.CompareTo(one)));

    /// <summary>Looks through the pool, once for all the robots that are matched together.</summary>
    public void Refresh()
    {
        _candidates.Clear();
        foreach (var task in pool.Free)
        {
            if (prices.Of(task, drive: 0, isOwn: false) is not { } price) continue;
            // Robot and task may each lie nearer to the other than its sector's centre does.
            float reach = prices.LongestDriveTo(task) + 2 * ways.Sectors.Radius;
            _candidates.Add(new(task, ways.Sectors.Of(task.Errands[0]), hasSurplus ? 0 : price, reach));
        }
    }

    /// <summary>The tasks for a robot on a cell, to be read before the next call.</summary>
    public IEnumerable<PooledTask> For(int cell)
    {
        float[] drives = ways.From[ways.Sectors.Of(cell)];
        float costToBeat = float.PositiveInfinity;
        _best.Clear();
        foreach (ref readonly var candidate in CollectionsMarshal.AsSpan(_candidates))
        {
            float drive = drives[candidate.Sector], cost = drive + candidate.Price;
            if (cost >= costToBeat || drive > candidate.Reach || !times.AreConnected(cell, candidate.Task.Errands[0])) continue;
            if (_best.Count == _mostTasks) _best.Dequeue();
            _best.Enqueue(candidate.Task, cost);
            if (_best.Count == _mostTasks) _best.TryPeek(out _, out costToBeat);
        }
        return _best.UnorderedItems.Select(item => item.Element);
    }

    private readonly record struct Candidate(PooledTask Task, int Sector, float Price, float Reach);
}
