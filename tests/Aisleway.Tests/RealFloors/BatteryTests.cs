namespace Aisleway.Tests;

public class BatteryTests
{
    public static TheoryData<FloorKind> Kinds => [.. Enum.GetValues<FloorKind>()];

    /// <summary>Runs to the end, and asserts after every step that each robot could still reach a charger.</summary>
    private static CheckedRun WithNobodyStranded(Fleet fleet, string context = "", Action<int>? afterStep = null) => Runs.ToEnd(
        fleet,
        step =>
        {
            for (int robot = 0; robot < fleet.Robots.Count && !fleet.Warehouse.State.Reachability.IsRestricted; robot++)
                Assert.True(
                    fleet.Warehouse.Charging?.Batteries!.Slack(robot) >= 0, $"{context} robot {robot} is stranded at step {step}");
            afterStep?.Invoke(step);
        },
        context);

    [Theory]
    [MemberData(nameof(Kinds))]
    public void WithTurningBatteriesAndFaultsEveryTaskFinishes(FloorKind kind)
    {
        int charges = 0, faults = 0;
        for (int seed = 0; seed < 40; seed++)
        {
            var summary = WithNobodyStranded(
                RandomCase.Make(seed, kind, turning: true).OnARealFloor(seed).NewFleet(), $"seed {seed}").Summary;
            (charges, faults) = (charges + summary.Charges, faults + summary.Faults);
        }
        Assert.True(charges > 40 && faults > 40, $"{charges} charges, {faults} faults");
    }

    [Theory]
    [InlineData(PlannerKind.Auto)]
    [InlineData(PlannerKind.Zones)]
    [InlineData(PlannerKind.Lanes)]
    public void ManyRobotsShareOneChargerInANiche(PlannerKind planner)
    {
        var layout = Layout.Blocks(3, 3, lanes: planner == PlannerKind.Lanes, chargers: 1);
        var run =
            WithNobodyStranded(Runs.Batch(layout, 12, 150, new() { Battery = new(400), Planner = planner, FaultRate = 0.001 }));
        Assert.InRange(run.Of(FleetEventKind.Charge).DistinctBy(charge => charge.Robot).Count(), 6, 12);
    }

    [Fact]
    public void EndlessShortTasksNeitherDrainARobotNorStarveALongTask()
    {
        var fleet =
            Runs.NewFleet("S..................SP/C....................", [(19, 1)], new() { Battery = new(200), Turning = true });
        fleet.Add(new PickTask("long", new(0, 0)), new PickTask("short0", new(19, 0)) { Priority = 0 });
        var run = WithNobodyStranded(fleet, afterStep: step =>
        {
            if (step is > 0 and < 1500 && step % 5 == 0) fleet.Add(new PickTask($"short{step}", new(19, 0)) { Priority = 0 });
        });
        Assert.InRange(run.StepOf(FleetEventKind.Drop, "long"), 1, 1000);
    }

    [Fact]
    public void AnIdleRobotTopsUpLeavesWhenFullAndIsPassedOverMeanwhile()
    {
        var fleet =
            Runs.NewFleet("CS............P/...............", [(1, 0), (14, 1)], new() { Battery = new(150) { Charge = 1 } });
        fleet.Add(
            new PickTask("a", new(1, 0)), new PickTask("b", new(1, 0)) { Release = 35 },
            new PickTask("c", new(1, 0)) { Release = 400 });
        var run = WithNobodyStranded(fleet, afterStep: step =>
        {
            if (step == 35) Assert.Equal(new(0, 0), fleet.PositionOf(0));
            if (step == 399)
                Assert.All([0, 1], robot => Assert.True(fleet.ChargeOf(robot) > 140 && fleet.PositionOf(robot) != new Cell(0, 0)));
        });
        Assert.Equal(1, run.Of(FleetEventKind.Lift).Single(lift => lift.TaskId == "b").Robot);
    }

    [Theory]
    [InlineData("S...P", "need a charger")]
    [InlineData("S...P#C", "no charger can be reached from the shelf at (0, 0)")]
    [InlineData("CS..................P", "the shelf at (1, 0) needs a battery of 119")]
    public void AFloorThatTheBatteryCannotServeIsRefused(string rows, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Runs.NewFleet(rows, [(2, 0)], new() { Battery = new(60) }))
            .Message);

    [Fact]
    public void ATaskForAStationBeyondTheBatteryIsRefused()
    {
        var fleet = Runs.NewFleet("CSP.................P/.....................", [(2, 1)], new() { Battery = new(70) });
        Assert.Contains(
            "needs a battery",
            Assert.Throws<InputException>(() => fleet.Add(new PickTask("t", new(1, 0)) { Station = new(20, 0) })).Message);
    }
}
