namespace Aisleway.Pathfinding.Anytime;

/// <summary>An agent's unbroken stay on a vertex, from its first step there to its last.</summary>
internal readonly record struct Stay(int First, int Last, int Agent);

/// <summary>For each vertex, the stays of a set of collision-free paths, in order of time.</summary>
internal sealed class OccupancyTable(int vertices)
{
    public const int Forever = int.MaxValue - 1;

    private readonly (Stay[] Stays, int Count)[] _lists = [.. Enumerable.Repeat((Array.Empty<Stay>(), 0), vertices)];

    public ReadOnlySpan<Stay> StaysOn(int vertex) => _lists[vertex].Stays.AsSpan(0, _lists[vertex].Count);

    /// <summary>The index of the first stay that begins after a time.</summary>
    public static int FirstAfter(ReadOnlySpan<Stay> stays, int time)
    {
        int low = 0, high = stays.Length;
        while (low < high)
        {
            int middle = (low + high) >> 1;
            if (stays[middle].First <= time) low = middle + 1;
            else high = middle;
        }
        return low;
    }

    public int Occupant(int vertex, int time)
    {
        var stays = StaysOn(vertex);
        int index = FirstAfter(stays, time) - 1;
        return index >= 0 && stays[index].Last >= time ? stays[index].Agent : Instance.Nobody;
    }

    /// <summary>The agent that a move starting at a time would meet or swap with.</summary>
    public int Blocker(int from, int to, int time)
    {
        int met = Occupant(to, time + 1);
        if (met != Instance.Nobody) return met;
        int ahead = Occupant(to, time);
        return ahead != Instance.Nobody && Occupant(from, time + 1) == ahead ? ahead : Instance.Nobody;
    }

    public void Add(int agent, int[] path)
    {
        for (int first = 0, last; first < path.Length; first = last + 1)
        {
            last = EndOfStay(path, first);
            int index = FirstAfter(StaysOn(path[first]), first);
            ref var list = ref _lists[path[first]];
            if (list.Count == list.Stays.Length) Array.Resize(ref list.Stays, Math.Max(4, 2 * list.Count));
            list.Stays.AsSpan(index..list.Count).CopyTo(list.Stays.AsSpan(index + 1));
            list.Count++;
            list.Stays[index] = new(first, last, agent);
        }
    }

    public void Remove(int[] path)
    {
        for (int first = 0; first < path.Length; first = EndOfStay(path, first) + 1)
        {
            int after = FirstAfter(StaysOn(path[first]), first);
            ref var list = ref _lists[path[first]];
            list.Stays.AsSpan(after..list.Count).CopyTo(list.Stays.AsSpan(after - 1));
            list.Count--;
        }
    }

    /// <summary>Whether a path collides with none of those here.</summary>
    public bool Admits(int[] path)
    {
        for (int first = 0, last; first < path.Length; first = last + 1)
        {
            last = EndOfStay(path, first);
            var stays = StaysOn(path[first]);
            int before = FirstAfter(stays, last) - 1;
            if (before >= 0 && stays[before].Last >= first) return false;
            if (before >= 0 && stays[before].Last == first - 1 && Occupant(path[first - 1], first) == stays[before].Agent)
                return false;
        }
        return true;
    }

    private static int EndOfStay(int[] path, int step)
    {
        while (step + 1 < path.Length && path[step + 1] == path[step]) step++;
        return step + 1 == path.Length ? Forever : step;
    }
}
