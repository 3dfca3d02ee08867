namespace Aisleway.Tests;

/// <summary>A whole random run, fixed by one seed.</summary>
public sealed record RandomCase(
    FloorKind Kind, Layout Layout, IReadOnlyList<Robot> Robots, IReadOnlyList<PickTask> Tasks, FleetOptions Options)
{
    public static RandomCase Make(int seed, FloorKind? floorKind = null, bool turning = false)
    {
        var random = new Random(seed);
        var kind = floorKind ?? (FloorKind)(seed % Enum.GetValues<FloorKind>().Length);
        var layout = RandomFloors.Make(kind, random);
        int third = layout.AisleCells / 3;
        int robots = random.Next(2) == 0 ? third : random.Next(1, third + 1);
        var tasks = Enumerable.Range(0, robots + random.Next(5, 25))
            .Select(number => new PickTask($"t{number}", layout.Shelves[random.Next(layout.Shelves.Count)])
            {
                Station = random.Next(2) == 0 ? layout.Stations[random.Next(layout.Stations.Count)] : null,
                Release = random.Next(4) == 0 ? random.Next(100) : 0,
                Priority = random.Next(4) == 0 ? random.Next(3) : null,
            });
        var options =
            new FleetOptions { PickTime = random.Next(4), Dispatch = (DispatchPolicy)random.Next(3), Seed = seed, Threads = 1 };
        return new(kind, layout, Robot.AtRandom(layout, robots, seed), [.. tasks], options with { Turning = turning });
    }

    public Fleet NewFleet()
    {
        var fleet = new Fleet(Layout, Robots, Options);
        fleet.Add(Tasks);
        return fleet;
    }
}
