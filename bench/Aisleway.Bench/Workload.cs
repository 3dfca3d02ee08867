using Aisleway.Common;

namespace Aisleway.Bench;

/// <summary>A batch in which every task names a random shelf and a random station.</summary>
/// <param name="Name">Its name in the tables.</param>
/// <param name="Map">A League map's file name, or null for the standard floor of 4 × 4 blocks.</param>
/// <param name="Robots">The fleet's size.</param>
/// <param name="Tasks">The number of tasks.</param>
/// <param name="PickTime">Steps at the station.</param>
/// <param name="IsDistinct">Whether no shelf is wanted twice, so that traffic and not one shelf's queue decides the run.</param>
internal sealed record Workload(string Name, string? Map, int Robots, int Tasks, int PickTime, bool IsDistinct = false)
{
    public static IReadOnlyList<Workload> All { get; } =
    [
        new("blocks-20", null, 20, 400, 2),
        new("blocks-60", null, 60, 600, 2),
        new("small-100", "warehouse_small.map", 100, 2_000, 5),
        new("small-300", "warehouse_small.map", 300, 3_000, 5),
        new("large-2k", "warehouse_large.map", 2_000, 10_000, 5),
        new("large-10k", "warehouse_large.map", 10_000, 30_000, 5),
        new("distinct-2k", "warehouse_large.map", 2_000, 20_000, 5, IsDistinct: true),
        new("distinct-5k", "warehouse_large.map", 5_000, 20_000, 5, IsDistinct: true),
        new("distinct-10k", "warehouse_large.map", 10_000, 20_000, 5, IsDistinct: true),
    ];

    public static (string Layout, string Robots, string Tasks) FilesIn(string folder) =>
        (Path.Combine(folder, "floor.layout"), Path.Combine(folder, "robots.csv"), Path.Combine(folder, "tasks.csv"));

    public void Write(string folder, string? dataFolder, long seed)
    {
        var layout = Map is null ? Layout.Blocks(4, 4) : Layout.Load(Scratch.FindData(dataFolder, Map));
        var random = new SeededRandom(seed);
        Cell[] shuffled = [.. layout.Shelves];
        if (IsDistinct) random.Shuffle<Cell>(shuffled);
        Cell AnyOf(IReadOnlyList<Cell> cells) => cells[random.Next(cells.Count)];
        string Row(int task)
        {
            var (shelf, station) = (IsDistinct ? shuffled[task - 1] : AnyOf(layout.Shelves), AnyOf(layout.Stations));
            return $"t{task},{shelf.X},{shelf.Y},{station.X},{station.Y}";
        }

        var files = FilesIn(Directory.CreateDirectory(folder).FullName);
        File.WriteAllText(files.Layout, $"{layout}\n");
        File.WriteAllLines(
            files.Robots,
            ["id,x,y", .. Robot.AtRandom(layout, Robots, seed).Select(robot => $"{robot.Id},{robot.Start.X},{robot.Start.Y}")]);
        File.WriteAllLines(files.Tasks, ["id,x,y,station_x,station_y", .. Enumerable.Range(1, Tasks).Select(Row)]);
    }
}
