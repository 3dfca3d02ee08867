using Aisleway.Common;

namespace Aisleway.Pathfinding.Anytime;

/// <summary>Chooses agents that are worth planning again together: a delayed one, and those in its way.</summary>
internal sealed class GroupPicker(Instance instance, int[][] paths, Occupancy occupancy, SeededRandom random)
{
    private const int Walks = 6;

    private readonly IndexSet _group = new(instance.Agents);

    /// <summary>At most <paramref name="size"/> agents, the delayed one first.</summary>
    public ReadOnlySpan<int> Pick(int size, long lowerBound)
    {
        _group.Clear();
        int first = PickDelayed(lowerBound);
        _group.Add(first);
        for (int walk = 0; walk < Walks && _group.Count < size; walk++)
            AddBlockers(walk == 0 ? first : _group.Members[random.Next(_group.Count)], size);
        return _group.Members;
    }

    // A tournament: the larger it is, the more it favours the worst delayed.
    private int PickDelayed(long lowerBound)
    {
        var (best, worstDelay) = (0, long.MinValue);
        int entrants = instance.TakesMaximum ? 1 + random.Next(Math.Min(instance.Agents, 200)) : 1 + random.Next(3);
        for (int draws = 0; draws < entrants || (worstDelay <= 0 && draws < 4 * instance.Agents); draws++)
        {
            int agent = random.Next(instance.Agents);
            long delay = instance.CostOf(paths[agent]) - (instance.TakesMaximum ? lowerBound : instance.Distances[agent].FromStart);
            if (delay > worstDelay) (best, worstDelay) = (agent, delay);
        }
        return best;
    }

    /// <summary>Adds agents that cross this one's goal after it could be there, or that stand on a faster way to it.</summary>
    private void AddBlockers(int agent, int size)
    {
        int[] path = paths[agent];
        var distances = instance.Distances[agent];
        if (!instance.CountsMoves && random.Next(2) == 0)
        {
            var onGoal = occupancy.StaysOn(path[^1]);
            int most = 1 + random.Next(size);
            for (int index = onGoal.Length - 2; index >= 0 && onGoal[index].Last >= distances.FromStart && most-- > 0; index--)
            {
                if (_group.Count < size) _group.Add(onGoal[index].Agent);
            }
        }
        int time = random.Next(2) == 0 ? 0 : random.Next(path.Length), vertex = path[time];
        for (; vertex != path[^1] && _group.Count < size; time++)
        {
            int next = instance.Downhill(agent, vertex, random);
            if (occupancy.Occupant(next, time + 1) is var occupant and not Instance.Nobody) _group.Add(occupant);
            else if (occupancy.Occupant(next, time) is var other and not Instance.Nobody
                && occupancy.Occupant(vertex, time + 1) == other)
                _group.Add(other);
            vertex = next;
        }
    }
}
