using Aisleway.Exact;
using Aisleway.Pathfinding.Approach;
using Aisleway.Traffic.Contracts;
using Aisleway.Traffic.Zones;

namespace Aisleway.Tests;

public class ZoneRunTests
{
    // For tests of the rules between zones, on floors so crowded that the full search would take most of their time.
    private static readonly ZoneSolver _hasty = problem => GroupSearch.Solve(problem, 5000);

    private static Fleet OnBlocks(PlannerKind planner, int blocks, int robots, int tasks, FleetOptions? options = null) =>
        Runs.Batch(
            Layout.Blocks(blocks, blocks, lanes: planner == PlannerKind.Lanes), robots, tasks,
            (options ?? new()) with { Planner = planner });

    [Theory]
    [InlineData(PlannerKind.Zones)]
    [InlineData(PlannerKind.Lanes)]
    public void EveryTaskFinishesOnStandardFloors(PlannerKind planner)
    {
        for (int seed = 0; seed < 12; seed++)
        {
            var random = new Random(seed);
            var (rows, columns, density) = (random.Next(2, 7), random.Next(2, 7), 0.5 + random.NextDouble() / 2);
            var layout = Layout.Blocks(rows, columns, density, seed, lanes: planner == PlannerKind.Lanes);
            int robots = random.Next(1, Math.Min(30, layout.AisleCells / 4) + 1);
            var fleet = Runs.Batch(layout, robots, robots + 10, new() { Planner = planner, PickTime = seed % 3 });
            Assert.Equal(robots + 10, Runs.ToEnd(fleet, context: $"seed {seed}").Summary.TasksDone);
        }
    }

    [Fact]
    public void ZonesWorkOnIrregularFloorsWithCancellations()
    {
        for (int seed = 0; seed < 18; seed++)
        {
            var run = RandomCase.Make(seed);
            var options = run.Options with { Planner = PlannerKind.Zones, ZoneSize = 1 + seed % 2 };
            var fleet = (run with { Options = options with { ZoneSolver = seed < 4 ? null : _hasty } }).NewFleet();
            Runs.ToEnd(fleet, step => fleet.Cancel($"t{step / 5}" + (step % 15 == 0 ? "" : "-")), $"seed {seed}");
        }
    }

    [Fact]
    public void FullZonesAndRingsOfWaitingRobotsAreClearedAndCounted()
    {
        var fleet = OnBlocks(PlannerKind.Lanes, 2, 34, 80, new() { PickTime = 3, ZoneSolver = _hasty });
        var rescues = Runs.ToEnd(fleet).Summary.Rescues;
        Assert.True(rescues is { FullZones: > 0, Deadlocks: > 0 }, rescues.ToString());
    }

    [Theory]
    [InlineData(4, 60, 3)]
    [InlineData(3, 40, 6)]
    public void UnderLanesNotEvenAnEscortTakesAWorkingRobotIntoAnotherZoneThanItsGoals(int blocks, int robots, int pickTime)
    {
        var layout = Layout.Blocks(blocks, blocks, lanes: true);
        var options = new FleetOptions { Planner = PlannerKind.Lanes, PickTime = pickTime, ZoneSolver = _hasty };
        var fleet = new Fleet(layout, Robot.AtRandom(layout, robots), options);
        var tasks = PickTask.AtRandom(layout, 2 * robots).ToDictionary(task => task.Id);
        fleet.Add(tasks.Values);
        Zone? ZoneOf(Cell cell) => fleet.Warehouse.Setup.Scheme!.Map[layout.Grid.Number(cell)];
        List<Zone?[]> zones = [];
        var run = Runs.ToEnd(fleet, _ => zones.Add([.. Enumerable.Range(0, robots).Select(fleet.PositionOf).Select(ZoneOf)]));
        foreach (var assignment in run.Of(FleetEventKind.Assign))
        {
            var (task, robot) = (tasks[assignment.TaskId!], assignment.Robot!.Value);
            for (int step = run.StepOf(FleetEventKind.Assign, task.Id); step < run.StepOf(FleetEventKind.Drop, task.Id); step++)
            {
                var (from, to) = (zones[step][robot], zones[step + 1][robot]);
                Assert.True(to is null || to == from || to == ZoneOf(task.Shelf), $"robot {robot} after step {step}");
            }
        }
        Assert.NotEqual(0, run.Summary.Rescues.Deadlocks);
    }

    [Fact]
    public void UnderLanesAnEscortCutsThroughAZoneIfTheRoadIsShutForGood()
    {
        var layout = Layout.Blocks(4, 4, lanes: true);
        var scheme = new LaneScheme(TrafficMap.Of(layout), 2);
        var rig = new ZoneRig(scheme, layout, new Cell(2, 7));
        rig.Send(0, new(14, 9));
        scheme.Roads.Shut[layout.Grid.Number(new(4, 7))] = true;
        rig.Planner.NoteObstacles();
        rig.Finish(needsEscort: true);
        Assert.Equal(new(14, 9), rig.Paths[0][^1]);
    }

    [Fact]
    public void NearlyAllPlansOfCrowdedZonesAreProven()
    {
        Assert.InRange(Runs.ToEnd(OnBlocks(PlannerKind.Zones, 4, 20, 40)).Summary.ProvenShare!.Value, 0.98, 1);
        Assert.Null(Runs.ToEnd(OnBlocks(PlannerKind.Auto, 2, 1, 1)).Summary.ProvenShare);
    }

    [Fact]
    public void ASolverThatAlwaysRunsOutOfTimeStillLetsEveryTaskFinish()
    {
        var summary = Runs.ToEnd(OnBlocks(PlannerKind.Zones, 4, 10, 30, new() { ZoneSolver = _ => null })).Summary;
        Assert.Equal((summary.SolverCalls, 0), (summary.Rescues.SolverLimits, summary.ProvenShare));
    }

    [Fact]
    public void ZonesThatPlanInOneStepDoSoSideBySideWithTheSameResult()
    {
        using var meeting = new CountdownEvent(2);
        int calls = 0;
        int[][]? Meet(ApproachProblem problem)
        {
            if (Interlocked.Increment(ref calls) <= 2 && !meeting.Signal()) Assert.True(meeting.Wait(Wait.Patience));
            return _hasty(problem);
        }
        Assert.Equal(
            Runs.ToEnd(OnBlocks(PlannerKind.Zones, 4, 12, 20, new() { Threads = 1, ZoneSolver = _hasty })).Trace,
            Runs.ToEnd(OnBlocks(PlannerKind.Zones, 4, 12, 20, new() { Threads = 2, ZoneSolver = Meet })).Trace);
    }

    [Fact]
    public void TheSearchGivesTheCoordinateProgramsCosts()
    {
        var problems = new List<ApproachProblem>();
        var options = new FleetOptions { Threads = 1, ZoneSize = 1, ZoneSolver = problem => Keep(problem) };
        int[][]? Keep(ApproachProblem problem)
        {
            problems.Add(problem);
            return GroupSearch.Solve(problem, 100_000);
        }
        Runs.ToEnd(OnBlocks(PlannerKind.Zones, 2, 7, 15, options));
        Runs.ToEnd(Runs.Batch(Layout.Parse("SS.>>.P\n...#<..\nSS....."), 3, 6, options with { Planner = PlannerKind.Zones }));

        // The ones in which robots are in one another's way, by a shared goal or otherwise.
        static long Alone(ApproachProblem problem) =>
            problem.Robots.Select((robot, index) => (long)new CostsToGo(problem, index).At(robot.Start, 0)).Sum();
        var contested = problems.Where(problem => problem.Robots.Count <= 4)
            .Select(problem => (Problem: problem, Cost: problem.CostOf(GroupSearch.Solve(problem, long.MaxValue)!)))
            .Where(solved => solved.Cost > Alone(solved.Problem)).ToList();
        var sample = contested.Take(12).Concat(contested.Where(solved => !solved.Problem.Grid.IsTwoWay).Take(4)).ToList();
        Assert.Contains(sample, solved =>
            solved.Problem.Robots.DistinctBy(robot => robot.Goal).Count() < solved.Problem.Robots.Count);
        Assert.Contains(sample, solved => !solved.Problem.Grid.IsTwoWay);
        foreach (var (problem, cost) in sample) Assert.Equal(problem.CostOf(ExactSolver.SolveZone(problem)!), cost);
    }
}
