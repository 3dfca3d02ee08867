namespace Aisleway.Common;

/// <summary>Choices whose true cost takes a search, but which have a quick lower bound.</summary>
internal interface ICandidates
{
    float LeastCost(int index);

    /// <summary>The true cost; infinite if the choice is impossible.</summary>
    float Cost(int index);
}

internal static class CheapestCandidate
{
    /// <summary>The index of the candidate of least true cost, found with few searches; none if all are impossible.</summary>
    public static int? Of<TCandidates>(int count, TCandidates candidates) where TCandidates : struct, ICandidates
    {
        if (count == 0) return null;
        int best = 0;
        float leastBound = float.PositiveInfinity;
        for (int index = 0; index < count; index++)
            if (candidates.LeastCost(index) is var bound && bound < leastBound) (best, leastBound) = (index, bound);
        float bestCost = candidates.Cost(best);
        for (int index = 0; index < count && bestCost > leastBound; index++)
        {
            if (candidates.LeastCost(index) < bestCost && candidates.Cost(index) is var cost && cost < bestCost)
                (best, bestCost) = (index, cost);
        }
        return float.IsFinite(bestCost) ? best : null;
    }
}
