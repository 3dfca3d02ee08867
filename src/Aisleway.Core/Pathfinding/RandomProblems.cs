using Aisleway.Common;
using Aisleway.Floors.Graphs;

namespace Aisleway.Pathfinding;

/// <summary>Seeded grids and agents.</summary>
internal static class RandomProblems
{
    /// <summary>A grid with that share of its cells blocked, and all the others connected.</summary>
    public static RouteMap Map(int width, int height, double blocked, long seed)
    {
        if (width < 1 || height < 1) throw new InputException("a map needs a width and a height of at least 1");
        if (Limits.ObjectionToFloor(width, height) is { } objection) throw new InputException(objection);
        if (blocked is not (>= 0 and < 1)) throw new InputException($"the share blocked must be from 0 to below 1, not {blocked}");
        var grid = new Grid(width, height, (_, _, _) => true);
        var random = new SeededRandom(seed);
        var tiles = new char[grid.Count];
        var isSeen = new bool[grid.Count];
        Array.Fill(tiles, RouteMap.Wall);
        // Every cell draws a lot, and the floor grows into its lowest neighbour. So walls fall at random, yet cut nothing off.
        var frontier = new PriorityQueue<int, ulong>([(grid.Number(new(width / 2, height / 2)), 0)]);
        isSeen[frontier.Peek()] = true;
        for (int left = Math.Max(1, (int)Math.Round((1 - blocked) * grid.Count)); left > 0; left--)
        {
            int cell = frontier.Dequeue();
            tiles[cell] = '.';
            foreach (int direction in grid.Exits[cell])
            {
                int next = grid.Neighbour(cell, direction);
                if (!isSeen[next]) frontier.Enqueue(next, random.NextBits());
                isSeen[next] = true;
            }
        }
        return new([.. tiles.Chunk(width).Select(row => new string(row))]);
    }

    /// <summary>Random starts and goals in the map's largest connected part.</summary>
    public static RoutingProblem Agents(RouteMap map, int count, long seed)
    {
        Limits.CheckRobotCount(count, default);
        int[] regions = Regions.Label(map.Graph);
        var largest = Enumerable.Range(0, map.VertexCount).GroupBy(vertex => regions[vertex]).MaxBy(region => region.Count());
        int[] starts = largest?.ToArray() ?? [];
        if (count > starts.Length)
            throw new InputException($"too many robots: {count} were asked for, and the map has room for {starts.Length}");
        int[] goals = [.. starts];
        var random = new SeededRandom(seed, stream: 1);
        random.Shuffle<int>(starts);
        random.Shuffle<int>(goals);
        return new(map, starts.Zip(goals).Take(count));
    }
}
