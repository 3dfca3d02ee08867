namespace Aisleway.Tests;

/// <summary>Random floors of shelf blocks and one-lane aisles, whose stations lie at the ends of one-lane spurs.</summary>
internal static class SpurFloors
{
    private const int DeepestSpur = 8, DeepestNiche = 3;

    /// <summary>The spurs leave the east side, and the chargers stand in niches on the west.</summary>
    public static Layout Draw(int seed, bool hasChargers)
    {
        var random = new Random(seed);
        int blockWidth = random.Next(3, 6);
        int width = random.Next(2, 4) * (blockWidth + 1) + 1;
        int height = random.Next(2, 4) * 3 + 1;
        int[] spurs = DrawDepths(random, height, count: random.Next(1, 4), DeepestSpur);
        int[] niches = DrawDepths(random, height, count: hasChargers ? random.Next(1, 4) : 0, DeepestNiche);

        string Row(int y) =>
            string.Concat(Enumerable.Range(0, width).Select(x => y % 3 == 0 || x % (blockWidth + 1) == 0 ? '.' : 'S'));
        string West(int y) => (niches[y] == 0 ? "" : "C".PadRight(niches[y], '.')).PadLeft(DeepestNiche, '#');
        string East(int y) => (spurs[y] == 0 ? "" : "P".PadLeft(spurs[y], '.')).PadRight(DeepestSpur, '#');
        return Layout.Parse(string.Join('\n', Enumerable.Range(0, height).Select(y => West(y) + Row(y) + East(y))));
    }

    // Only every other row has one, so that a wall stands between any two.
    private static int[] DrawDepths(Random random, int height, int count, int deepest)
    {
        int first = random.Next(2);
        int[] rows = [.. Enumerable.Range(0, height).Where(y => y % 2 == first)];
        random.Shuffle(rows);
        var depths = new int[height];
        foreach (int row in rows.Take(count)) depths[row] = random.Next(1, deepest + 1);
        return depths;
    }
}
