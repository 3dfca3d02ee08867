namespace Aisleway.Tests;

public class QueueTests
{
    private const string Spur = "......#####/.SSSS.#####/.SSSS.#####/..........P/.SSSS.#####/.SSSS.#####/......#####";

    private static Layout Parse(string rows) => Layout.Parse(rows.Replace('/', '\n'));

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void NoFleetIsMuchSlowerThanASmallerOneWithStationsInDeadEnds(bool turning)
    {
        for (int floor = 0; floor < 6; floor++)
        {
            bool hasChargers = floor % 2 == 0;
            var layout = SpurFloors.Draw(floor, hasChargers);
            var options =
                new FleetOptions { Turning = turning, PickTime = floor, Battery = hasChargers ? new(500) : null, Threads = 1 };
            double best = double.MaxValue;
            foreach (int robots in (int[])[2, 4, 8, 16])
            {
                double steps = Enumerable.Range(1, 5).Average(seed => StepsOf(layout, robots, options with { Seed = seed }));
                Assert.True(steps <= 1.05 * best, $"floor {floor}: {robots} robots take {steps} steps, and fewer {best}\n{layout}");
                best = Math.Min(best, steps);
            }
        }
    }

    [Theory]
    [InlineData(DispatchPolicy.Auto)]
    [InlineData(DispatchPolicy.Nearest)]
    public void AStationInADeadEndIsFedAsFastAsItsLaneAllows(DispatchPolicy dispatch)
    {
        const int Tasks = 40, PickTime = 2, InAndOut = 2 * 5, Turning = 2, Changeover = 4;
        var fleet = Runs.Batch(Parse(Spur), 6, Tasks, new() { Turning = true, PickTime = PickTime, Dispatch = dispatch });
        Assert.InRange(Runs.ToEnd(fleet).Summary.Steps, 0, Tasks * (InAndOut + PickTime + Turning + Changeover));
    }

    [Theory]
    [InlineData("......####..P/.SSSS.####.##/...........##/.SSSS.####.##/......####..P", true)]
    [InlineData("......####..P/.SSSS.####.../............./.SSSS.####.../......####..P", false)]
    public void ALaneThatStationsShareIsNotOverfilled(string rows, bool turning)
    {
        var options = new FleetOptions { Turning = turning, PickTime = 2, Threads = 1 };
        double MeanSteps(int robots) =>
            Enumerable.Range(1, 5).Average(seed => StepsOf(Parse(rows), robots, options with { Seed = seed }));
        Assert.InRange(MeanSteps(8), 0, MeanSteps(3) * 1.05);
    }

    [Fact]
    public void SurplusRobotsStayParkedUnderShelves()
    {
        var fleet = Runs.Batch(Parse(Spur), 10, 60, new() { Turning = true });
        fleet.Run(lastStep: 300);
        var idle = fleet.Warehouse.State.Robots.Idle.Members.ToArray();
        Assert.InRange(idle.Length, 5, 8);
        Assert.All(idle, robot => Assert.Contains(fleet.PositionOf(robot), fleet.Layout.Shelves));
    }

    [Fact]
    public void OnlyRobotsThatWantAChargerQueueForIt()
    {
        var layout = Parse("C......####/#.SSSS.####/#.SSSS.####/#.........P/#.SSSS.####/#......####");
        Runs.ToEnd(Runs.Batch(layout, 6, 60, new() { Turning = true, Battery = new(300) }));
    }

    [Fact]
    public void ManyRobotsWithFewChargersAreNoSlowerThanFewer()
    {
        var layout = Layout.Blocks(2, 3, chargers: 1);
        var options = new FleetOptions { Turning = true, PickTime = 2, Battery = new(250), Threads = 1 };
        Assert.InRange(StepsOf(layout, 36, options), 0, StepsOf(layout, 8, options));
    }

    [Fact]
    public void QueueingAllocatesNothing()
    {
        var fleet = Runs.Batch(Parse(Spur), 8, 1000, new() { Threads = 1, PickTime = 2 });
        fleet.Run(lastStep: 3000);
        int allocating = 0;
        for (int step = 0; step < 1000; step++)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            fleet.Step();
            allocating += GC.GetAllocatedBytesForCurrentThread() > before ? 1 : 0;
        }
        // A shelf's first visit makes its tables.
        Assert.InRange(allocating, 0, 20);
    }

    private static int StepsOf(Layout layout, int robots, FleetOptions options)
    {
        var fleet = new Fleet(layout, Robot.AtRandom(layout, robots, options.Seed), options);
        fleet.Add(PickTask.AtRandom(layout, 80, options.Seed));
        return Runs.ToEnd(fleet, context: $"seed {options.Seed}").Summary.Steps;
    }
}
