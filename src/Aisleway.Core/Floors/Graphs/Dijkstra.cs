namespace Aisleway.Floors.Graphs;

/// <summary>Dijkstra's algorithm with Dial's buckets, run backwards from goals. One instance serves one thread.</summary>
internal sealed class Dijkstra
{
    // More buckets than the dearest move, so that a ring of them can stand for every distance in play.
    private const int Ring = 256;

    private readonly int[][] _buckets = [.. Enumerable.Range(0, Ring).Select(_ => new int[16])];
    private readonly int[] _sizes = new int[Ring];
    private WeightedGrid _floor = null!;
    private int[] _distances = [];
    private int _queued;

    /// <summary>Every cell nearer than this is settled.</summary>
    public int Radius { get; private set; }

    public bool IsExhausted => _queued == 0;

    /// <summary>Writes each cell's distance to the nearest of some goals. It may list the cells as they are settled.</summary>
    public void Fill(WeightedGrid floor, ReadOnlySpan<int> goals, int[] distances, List<int>? settled = null)
    {
        Array.Fill(distances, Graph.Unreachable);
        Start(floor, goals, distances);
        while (!IsExhausted) SettleNext(settled);
    }

    /// <summary>Begins a search over <paramref name="distances"/>, which must all be unreachable.</summary>
    public void Start(WeightedGrid floor, ReadOnlySpan<int> goals, int[] distances)
    {
        _floor = floor;
        _distances = distances;
        Radius = 0;
        foreach (int goal in goals) Reach(goal, 0);
    }

    /// <summary>Settles the cells at the present radius, adding them to <paramref name="settled"/>.</summary>
    public void SettleNext(List<int>? settled)
    {
        int radius = Radius++;
        int size = _sizes[radius % Ring];
        if (size == 0) return;
        _sizes[radius % Ring] = 0;
        _queued -= size;
        var (grid, barriers, costs) = _floor;
        int[] distances = _distances;
        bool isTurning = _floor.TurnCost > 0;
        foreach (int cell in _buckets[radius % Ring].AsSpan(0, size))
        {
            if (distances[cell] != radius) continue;
            settled?.Add(cell);
            if (isTurning) ReachPosesBefore(cell, radius);
            if (isTurning || (barriers[cell] && radius > 0)) continue;
            foreach (int side in grid.Entries[cell])
            {
                int from = grid.Neighbour(cell, side);
                int distance = radius + costs[from * 4 + Directions.Opposite(side)];
                if (distance < distances[from]) Reach(from, distance);
            }
        }
    }

    /// <summary>Ends a search early: makes all its distances unreachable again, and empties its list of settled cells.</summary>
    public void Reset(List<int> settled)
    {
        foreach (int cell in settled) _distances[cell] = Graph.Unreachable;
        settled.Clear();
        for (int bucket = 0; bucket < Ring; bucket++)
        {
            foreach (int cell in _buckets[bucket].AsSpan(0, _sizes[bucket])) _distances[cell] = Graph.Unreachable;
            _sizes[bucket] = 0;
        }
        _queued = 0;
    }

    private void ReachPosesBefore(int pose, int distance)
    {
        var floor = _floor;
        int cell = Poses.CellOf(pose);
        int back = Directions.Opposite(Poses.HeadingOf(pose));
        int turned = distance + floor.TurnCost;
        var (left, right) = (Poses.Turned(pose, -1), Poses.Turned(pose, 1));
        if (turned < _distances[left]) Reach(left, turned);
        if (turned < _distances[right]) Reach(right, turned);
        if (!floor.Grid.Entries[cell].Contains(back) || (floor.Barriers[cell] && distance > 0)) return;
        int behind = Poses.Of(floor.Grid.Neighbour(cell, back), Poses.HeadingOf(pose));
        if (distance + floor.MoveCosts[behind] < _distances[behind]) Reach(behind, distance + floor.MoveCosts[behind]);
    }

    private void Reach(int cell, int distance)
    {
        _distances[cell] = distance;
        int bucket = distance & (Ring - 1);
        int size = _sizes[bucket]++;
        if (size == _buckets[bucket].Length) Array.Resize(ref _buckets[bucket], size * 2);
        _buckets[bucket][size] = cell;
        _queued++;
    }
}
