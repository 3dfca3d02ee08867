using Aisleway.Common;
using Aisleway.Floors;

namespace Aisleway.Model;

/// <summary>Seeded robots and tasks.</summary>
internal static class RandomWorkload
{
    public static Robot[] Robots(Layout layout, int count, long seed)
    {
        Limits.CheckRobotCount(count, default);
        var working = layout.ShelfCells.Select(shelf => layout.Regions[shelf]).ToHashSet();
        if (working.Count == 0) throw new InputException("the layout has no shelf (S), so robots would have nothing to do");
        int[] cells =
        [
            .. Enumerable.Range(0, layout.Grid.Count)
                .Where(cell => layout.TileAt(cell) != Tile.Station && working.Contains(layout.Regions[cell])),
        ];
        if (count > cells.Length)
            throw new InputException($"too many robots: {count} were asked for, and the layout has room for {cells.Length}");
        new SeededRandom(seed, RandomStreams.RobotStarts).Shuffle<int>(cells);
        // Where the floor falls into separate parts, each gets a robot before any gets two.
        var starts = cells.DistinctBy(cell => layout.Regions[cell]).Union(cells).Take(count);
        return [.. starts.Select((cell, index) => new Robot($"r{index + 1}", layout.Grid.Locate(cell)))];
    }

    public static PickTask[] TasksWithinReach(Layout layout, IReadOnlyList<Robot> robots, int count, long seed)
    {
        bool[] reachable = layout.ReachableFrom(RobotRules.StartCells(layout, robots));
        var shelves = layout.UsableShelves.Where(shelf => reachable[layout.Grid.Number(shelf)]).ToList();
        // With none in reach, the fleet's refusal of the first task says why.
        return Tasks(shelves.Count > 0 ? shelves : layout.UsableShelves, count, seed);
    }

    public static PickTask[] Tasks(IReadOnlyList<Cell> shelves, int count, long seed)
    {
        if (count is < 0 or > Limits.Tasks)
            throw new InputException($"the number of tasks must be from 0 to {Limits.Tasks}, not {count}");
        if (count > 0 && shelves.Count == 0) throw new InputException("the layout has no shelf (S) to make tasks for");
        var random = new SeededRandom(seed, RandomStreams.Tasks);
        return [.. Enumerable.Range(1, count).Select(number => new PickTask($"t{number}", shelves[random.Next(shelves.Count)]))];
    }
}
