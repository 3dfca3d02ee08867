using Aisleway.Floors.Graphs;
using Aisleway.League;
using Aisleway.League.Matching;
using Aisleway.League.Rules;
using Aisleway.Traffic.Contracts;
using Aisleway.Traffic.Steps;

namespace Aisleway.Tests;

public class TaskMatchingTests
{
    private static Grid Floor(int width, int height, Func<int, int, bool>? isWall = null) => new(width, height, (from, _, to) =>
        isWall is null || !(isWall(from % width, from / width) || isWall(to % width, to / width)));

    private static TaskPool Pool(Grid grid, int[] starts, int[][] tasks) =>
        new(new(grid, starts, tasks, AssignmentStrategy.Pool, Revealed: tasks.Length));

    private static (WindowPlanner Planner, TripTimes Times) Prepared(Grid grid, params int[] starts)
    {
        var roads = TrafficMap.Open(grid) with { IsTurning = true };
        var planner = new WindowPlanner(roads, Array.ConvertAll(starts, cell => Poses.Of(cell)), new(Seed: 0, Threads: 1));
        return (planner, new(roads, starts.Length, planner.Prepare().Ways, planner));
    }

    private static int? TaskMatched(Grid grid, int start, int[][] tasks)
    {
        var pool = Pool(grid, [start], tasks);
        var matcher = new TaskMatcher(pool, grid, Prepared(grid, start).Times, hasSurplus: false);
        matcher.BeginStep(stepsLeft: 5000);
        matcher.Match([Poses.Of(start)]);
        return pool.Held[0]?.Id;
    }

    [Fact]
    public void PocketsDoNotUseUpTheSectorsOfAFloor()
    {
        // The two top rows are ten closed rooms of two cells.
        var grid = Floor(20, 23, (x, y) => y == 2 || (y < 2 && x % 2 == 1));
        var sectors = new Sectors(grid, most: 9);
        Assert.InRange(sectors.Radius, 5, 10);
        Assert.All(Enumerable.Range(60, 400), cell =>
            Assert.InRange(grid.Manhattan(cell, sectors.CentreOf(sectors.Of(cell))), 0, sectors.Radius));
    }

    [Theory]
    [InlineData(10)]
    [InlineData(100_000)]
    public void WhereAllSupplyIsInOnePlaceThePricesMakeUpForTheWayFromThere(float spacing)
    {
        int[] places = [0, 1, 2, 3];
        float[][] costs = Array.ConvertAll(places, from => Array.ConvertAll(places, to => spacing * Math.Abs(to - from)));
        var transport = new SinkhornMethod(costs, blur: 1);
        for (int round = 0; round < 500; round++) transport.RunRound([0.997, 0.001, 0.001, 0.001], [0.25, 0.25, 0.25, 0.25]);
        Assert.InRange(transport.PriceOf(1) - transport.PriceOf(3), 1.9 * spacing, 2.1 * spacing);
    }

    // Tasks begin all along a hall, and end at its west end.
    [Fact]
    public void TasksNearWhereRobotsComeFreeCostMore()
    {
        var grid = Floor(100, 3);
        var pool = Pool(grid, [0], [.. Enumerable.Range(0, 3000).Select(task => new[] { task % grid.Count, 0 })]);
        var prices = new PickupPrices(pool, new(grid, Prepared(grid, 0).Times));
        for (int step = 0; step < 100; step++) prices.Update();
        Assert.InRange(prices.At(10) - prices.At(90), 40, 100);
    }

    [Fact]
    public void NearDrivesCountTheirTurnsAndFarOnesAreEstimated()
    {
        var grid = Floor(100, 100, (x, _) => x == 97);
        var drives = new DriveLengths(grid, Prepared(grid, 0).Times);
        drives.MeasureFrom(Poses.Of(505, Directions.East));
        Assert.Equal([3, 5, 4, null], ((int[])[508, 502, 805, 599]).Select(drives.To));
        Assert.InRange(drives.To(9595)!.Value, 180, 220);
    }

    [Fact]
    public void ARobotFindsATaskAtTheFarEndOfALargeFloor() => Assert.Equal(0, TaskMatched(Floor(100, 100), 0, [[9999, 9998]]));

    [Fact]
    public void AFloorOfOneCellStillHasItsTaskMatched() => Assert.Equal(0, TaskMatched(Floor(1, 1), 0, [[0, 0]]));

    [Fact]
    public void ManyTasksBehindAWallDoNotHideOneThatCanBeReached() => Assert.Equal(200, TaskMatched(
        Floor(60, 5, (_, y) => y == 1), 0, [.. Enumerable.Repeat<int[]>([120, 121], 200), [59, 58]]));

    [Fact]
    public void ThePaceIsThatOfTheTasksLatelyFinished()
    {
        var grid = Floor(2, 1);
        var pool = Pool(grid, [0], [[0, 1]]);
        var pace = new TaskPace(pool, Prepared(grid, 0).Times);
        var task = pool.Free.Single();
        task.Length = 10_000;
        pool.Assign(0, task);
        pool.Apply(time: 500, [Poses.Of(0)]);
        pool.Apply(time: 15_500, [Poses.Of(1)]);
        pace.Update();
        Assert.Equal(1.5, pace.StepsPerMove, tolerance: 0.02);
    }

    // The floor's capacity is 42.
    [Theory]
    [InlineData(30, 30)]
    [InlineData(70, 42)]
    public void NoMoreRobotsAreAtWorkThanTheFloorHasCapacityFor(int robots, int atWork)
    {
        var grid = Floor(10, 10);
        int[] starts = [.. Enumerable.Range(0, robots)];
        var pool = Pool(grid, starts, [.. starts.Select(cell => new[] { cell + 30 })]);
        foreach (int robot in starts) pool.Assign(robot, pool.Revealed[robot]);
        var (planner, times) = Prepared(grid, starts);
        new ActiveRobotLimit(pool, planner, times, [.. starts.Select(cell => Poses.Of(cell))], new(grid, int.MaxValue))
            .Update(now: 0, stepsLeft: 1000, hasTime: () => true);
        Assert.Equal(atWork, starts.Count(robot => planner.RouteOf(robot).Any()));
    }
}
