using Aisleway.Execution;
using Aisleway.Floors.Graphs;

namespace Aisleway.Tests;

public class RealTimeTests
{
    [Theory]
    [InlineData(1, 1.5, 1.0)]
    [InlineData(30, 1.5, 1.0)]
    [InlineData(12, 4.0, 0.5)]
    [InlineData(150, 3.0, 0.2)]
    public void ALoneRobotsTimeIsTheClosedForm(int cells, double speed, double acceleration)
    {
        var drive = new Kinematics
        {
            CellSize = 1.2,
            TopSpeed = speed,
            Acceleration = acceleration,
            TurnRate = 60,
            LiftTime = 2.5,
            StepTime = 2,
        };
        var fleet = Runs.NewFleet($"S{new string('.', cells - 1)}P", [(0, 0)], new() { Kinematics = drive, PickTime = 4 });
        fleet.Add(new PickTask("t", new(0, 0)));
        double length = 1.2 * cells;
        double oneWay = length >= speed * speed / acceleration
            ? length / speed + speed / acceleration
            : 2 * Math.Sqrt(length / acceleration);
        double expected = 2 * oneWay + 2 * 2.5 + 4 * 2 + 180 / 60.0;
        var summary = Runs.ToEnd(fleet).Summary;
        Assert.Equal(expected, summary.Seconds!.Value, tolerance: 1e-5);
        Assert.Equal(3600 / expected, summary.PicksPerHour!.Value, tolerance: 1e-3);
    }

    [Theory]
    [InlineData(PlannerKind.Auto, false)]
    [InlineData(PlannerKind.Auto, true)]
    [InlineData(PlannerKind.Zones, false)]
    public void HoweverRobotsAreDelayedNoTwoHoldACellAndAllFinish(PlannerKind planner, bool turning)
    {
        for (int seed = 0; seed < (planner == PlannerKind.Auto ? 60 : 8); seed++)
        {
            var run = RandomCase.Make(seed, turning: turning);
            var fleet = (run with { Options = run.Options with { Kinematics = new(), Planner = planner } }).NewFleet();
            Assert.True(ExecutesWithRandomDelays(fleet, new(seed)), $"seed {seed} deadlocks");
            Assert.Equal(
                run.Tasks.Count, fleet.Summarise() is var summary ? summary.PicksPerHour!.Value * summary.Seconds!.Value / 3600 : 0,
                tolerance: 1e-6);
        }
    }

    [Fact]
    public void APlanWithRingsCouldNotBeExecuted() =>
        Assert.False(ExecutesWithRandomDelays(Runs.Batch(Layout.Blocks(2, 2), 40, 150), new(0)));

    [Fact]
    public void FaultsAndLateReleasesTakeRealTime()
    {
        double Seconds(int release, params Fault[] faults)
        {
            var fleet = Runs.NewFleet("S.P", [(0, 0)], new() { Kinematics = new(), Faults = faults });
            fleet.Add(new PickTask("t", new(0, 0)) { Release = release });
            return Runs.ToEnd(fleet).Summary.Seconds!.Value;
        }
        Assert.Equal(Seconds(0) + 500, Seconds(500), tolerance: 1e-6);
        Assert.Equal(Seconds(0) + 30, Seconds(0, new Fault("r0", 0, 30)), tolerance: 1e-6);
    }

    private static bool ExecutesWithRandomDelays(Fleet fleet, Random random)
    {
        var (grid, robots) = (fleet.Layout.Grid, Enumerable.Range(0, fleet.Robots.Count).ToArray());
        var precedence = new ActionDependencyGraph(grid.Count, [.. fleet.Robots.Select(robot => grid.Number(robot.Start))]);
        fleet.Run(step =>
        {
            for (int robot = 0; robot < step.Moves.Length; robot++)
            {
                if (Directions.Letters.Contains(step.Moves[robot]))
                    precedence.Append(robot, new(MotionKind.Drive, grid.Number(fleet.PositionOf(robot)), step.Number));
            }
        });
        Assert.True(fleet.IsFinished, fleet.Stall);

        // Some robots are far slower than others, and each is given as many cells ahead as it may have.
        double[] speeds = [.. robots.Select(_ => 0.05 + random.NextDouble())];
        while (robots.Where(robot => precedence.Release(robot, 4) > 0).ToList() is [_, ..] ready)
        {
            Assert.Distinct(robots.SelectMany(precedence.CellsHeld));
            foreach (int robot in ready.Where(robot => random.NextDouble() < speeds[robot])) precedence.Complete(robot);
        }
        return robots.All(robot => precedence.Pending(robot).Count == 0
            && grid.Locate(precedence.CellOf(robot)) == fleet.PositionOf(robot));
    }
}
