namespace Aisleway.Tests;

public class ReslotTests
{
    private static Fleet Skewed(int seed, bool reslot, int stepsBetweenTasks, int count = 3000)
    {
        var (layout, random) = (Layout.Blocks(4, 4, density: 0.85, seed), new Random(seed));
        Cell[] shelves = [.. layout.Shelves];
        random.Shuffle(shelves);
        int busy = shelves.Length / 5;
        var fleet = new Fleet(layout, Robot.AtRandom(layout, 10, seed), new() { Reslot = reslot });
        fleet.Add(Enumerable.Range(0, count).Select(number =>
            new PickTask($"t{number}", shelves[random.Next(5) > 0
                ? random.Next(busy)
                : random.Next(busy, shelves.Length)])
            { Release = number * stepsBetweenTasks }));
        return fleet;
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(5, 0)]
    [InlineData(1, 4)]
    [InlineData(2, 4)]
    public void BusyShelvesNearTheStationsCutTheDistanceByAFifth(int seed, int stepsBetweenTasks)
    {
        double Distance(bool reslot) => Runs.ToEnd(Skewed(seed, reslot, stepsBetweenTasks)).Summary.TotalDistance;
        Assert.InRange(Distance(true) / Distance(false), 0, 0.8);
    }

    [Fact]
    public void TasksNotYetReleasedChangeNothing() =>
        Assert.Equal(Runs.Record(Skewed(1, true, 4, count: 300), 1000).Trace, Runs.Record(Skewed(1, true, 4, count: 900), 1000)
            .Trace);

    [Fact]
    public void ASlotThatIsAnotherShelfsWayOutStaysEmpty()
    {
        var fleet = Runs.NewFleet("S#S..../O#....P/O....../#######", [(3, 0), (4, 0)], new() { Reslot = true });
        fleet.Add(PickTask.AtRandom(fleet.Layout, 20));
        Assert.Equal(20, Runs.ToEnd(fleet).Summary.TasksDone);
    }

    [Fact]
    public void ReslottingWorksOnRandomFloorsAndUnderEveryPlanner()
    {
        int reslots = 0;
        for (int seed = 0; seed < 60; seed++)
        {
            var run = RandomCase.Make(seed);
            var unwanted = run.Layout.Shelves.Except(run.Tasks.Select(task => task.Shelf)).ToHashSet();
            var layout = Layout.FromRows(
                [.. run.Layout.Rows.Select((row, y) =>
                    string.Concat(row.Select((tile, x) => unwanted.Contains(new(x, y)) ? 'O' : tile)))]);
            reslots += Runs.ToEnd(
                (run with { Layout = layout, Options = run.Options with { Reslot = true } }).NewFleet(),
                context: $"seed {seed}").Summary.Reslots;
        }
        Assert.InRange(reslots, 50, int.MaxValue);
        foreach (var planner in (PlannerKind[])[PlannerKind.Zones, PlannerKind.Lanes])
            Assert.True(Runs.ToEnd(Runs.Batch(Layout.Blocks(4, 4, 0.8), 8, 100, new() { Reslot = true, Planner = planner }))
                .Summary.Reslots > 20);
    }
}
