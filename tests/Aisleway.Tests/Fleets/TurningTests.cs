using Aisleway.Floors.Graphs;
using Aisleway.Traffic.Contracts;
using Aisleway.Traffic.Steps.Guidance;
using Aisleway.Traffic.Steps.Reservations;

namespace Aisleway.Tests;

public class TurningTests
{
    [Fact]
    public void ALoneRobotTurnsNoMoreThanItMust()
    {
        var fleet = Runs.NewFleet("S...\n....\n...P", [(0, 0)], new() { Turning = true });
        fleet.Add(new PickTask("t", new(0, 0)));
        var run = Runs.ToEnd(fleet);
        // Five moves each way, a turn on the way out, and two for the way back.
        Assert.Equal((13, 10), (run.Summary.Steps, run.Summary.TotalDistance));
        Assert.Contains("\"turning\":true", run.Trace);
    }

    [Theory]
    [InlineData(PlannerKind.Zones)]
    [InlineData(PlannerKind.Lanes)]
    public void TheZonePlannersRefuseTurning(PlannerKind planner) => Assert.Contains("turning needs the default planner",
        Assert.Throws<InputException>(() => Runs.Batch(Layout.Blocks(2, 2), 1, 1, new() { Turning = true, Planner = planner }))
            .Message);

    [Fact]
    public void SharedTablesLeadTurningRobotsHomeOnALargeFloorWhileTheGuidanceChanges() =>
        Assert.Equal(500, Runs.ToEnd(Runs.Batch(Layout.Blocks(17, 17), 250, 500, new() { Turning = true })).Summary.TasksDone);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ThreadsThatShareATimedStepLeaveALegalRun(bool turning)
    {
        var options = new FleetOptions
        {
            Turning = turning,
            Threads = 2,
            StepBudget = TimeSpan.FromMilliseconds(20),
            Clock = new TickingClock(TimeSpan.FromMilliseconds(0.2)),
        };
        var summary = Runs.ToEnd(Runs.Batch(Layout.Blocks(4, 4), 60, 200, options)).Summary;
        Assert.Equal((200, 0), (summary.TasksDone, summary.Overruns));
    }

    [Fact]
    public void WithNoTimeAtAllThereIsStillASafeMoveAndTheOverrunsAreCounted()
    {
        var options =
            new FleetOptions { StepBudget = TimeSpan.FromMilliseconds(1), Clock = new TickingClock(TimeSpan.FromSeconds(1)) };
        var summary = Runs.ToEnd(Runs.Batch(Layout.Blocks(2, 2), 8, 30, options)).Summary;
        Assert.Equal(summary.Steps + 1, summary.Overruns);
    }

    [Theory]
    [InlineData(100)]
    [InlineData(200)]
    public void AfterAnOverrunPlanningStopsSoonerForAWhile(int budget)
    {
        var clock = new TickingClock(TimeSpan.FromMilliseconds(1));
        var timer = new StepTimer(clock, TimeSpan.FromMilliseconds(budget));
        int Step(int late)
        {
            int used = 0;
            for (timer.BeginStep(); timer.ShareUsed < 1;) used++;
            for (int tick = 0; tick < late; tick++) clock.GetTimestamp();
            timer.EndPlanning();
            timer.EndStep();
            return used;
        }
        Step(late: 0);
        int usual = Step(late: 35);
        Assert.Equal(1, timer.Overruns);
        Assert.True(Step(late: 35) < usual);
        Assert.Equal(1, timer.Overruns);
        for (int step = 0; step < 1000; step++) Step(late: 0);
        Assert.InRange(Step(late: 0), usual - 1, usual);
    }

    [Fact]
    public void GuidanceFollowsTheTraffic()
    {
        var grid = new Grid(12, 1, (_, _, _) => true);
        var guidance = new FlowGuidance(
            TrafficMap.Open(grid), WeightedGrid.Uniform(grid, moveCost: Route.StepCost), robots: 3, isSearchThorough: false);
        foreach (var (start, goal, along) in ((int, int, int)[])[(0, 11, Directions.East), (11, 0, Directions.West)])
        {
            for (int trip = 0; trip < 5000; trip++) guidance.NoteTrip(start, new(goal, Loaded: false));
            for (int round = 0; round < 2000; round++) guidance.RunRound();
            Assert.True(guidance.CopyCosts()[6 * 4 + Directions.Opposite(along)] > 2 * guidance.CopyCosts()[6 * 4 + along]);
        }
    }

    // Two halls, with a gap one cell wide in the middle of the wall between them and a wide door at its end.
    [Fact]
    public void ALargeFleetIsKeptFromUsingANarrowGapBothWays()
    {
        static bool IsWall(int cell) => cell % 61 == 30 && cell / 61 is not (30 or < 8);
        var grid = new Grid(61, 61, (from, _, to) => !IsWall(from) && !IsWall(to));
        int DearerWayThroughGap(int robots)
        {
            var plain = WeightedGrid.Uniform(grid, moveCost: Route.StepCost);
            var guidance = new FlowGuidance(TrafficMap.Open(grid), plain, robots, isSearchThorough: true);
            for (int round = 0; round < 400; round++) guidance.RunRound();
            return guidance.CopyCosts().AsSpan(4 * grid.Number(new(30, 30)), 4).ToArray().Max();
        }
        Assert.InRange(DearerWayThroughGap(robots: 5), Route.StepCost, 3 * Route.StepCost);
        Assert.InRange(DearerWayThroughGap(robots: 300), 10 * Route.StepCost, byte.MaxValue);
    }
}
