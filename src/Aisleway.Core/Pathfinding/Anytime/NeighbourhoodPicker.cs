using Aisleway.Common;

namespace Aisleway.Pathfinding.Anytime;

/// <summary>Chooses agents that are worth planning again together: a delayed one, and those in its way.</summary>
internal sealed class NeighbourhoodPicker(Instance instance, int[][] paths, OccupancyTable occupancy, SeededRandom random)
{
    // A group that has not filled after this many walks stays smaller.
    private const int Walks = 6;

    // Under a maximum only the very worst agents matter, so the tournament is far larger.
    private const int MostEntrantsForSum = 3, MostEntrantsForMaximum = 200;

    // Ends the draws when hardly any agent is delayed.
    private const int MostDrawsPerAgent = 4;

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
        int best = 0;
        long worstDelay = long.MinValue;
        int mostEntrants = instance.TakesMaximum ? Math.Min(instance.Agents, MostEntrantsForMaximum) : MostEntrantsForSum;
        int entrants = 1 + random.Next(mostEntrants);
        for (int draws = 0; draws < entrants || (worstDelay <= 0 && draws < MostDrawsPerAgent * instance.Agents); draws++)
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
            int earliest = Math.Max(0, onGoal.Length - 2 - random.Next(size));
            for (int index = onGoal.Length - 2; index >= earliest && onGoal[index].Last >= distances.FromStart; index--)
                if (_group.Count < size) _group.Add(onGoal[index].Agent);
        }
        int time = random.Next(2) == 0 ? 0 : random.Next(path.Length);
        for (int vertex = path[time]; vertex != path[^1] && _group.Count < size; time++)
        {
            int next = instance.Downhill(agent, vertex, random);
            int blocker = occupancy.Blocker(vertex, next, time);
            if (blocker != Instance.Nobody) _group.Add(blocker);
            vertex = next;
        }
    }
}
