using Aisleway.Common;

namespace Aisleway.Tests;

public class DispatchTests
{
    private const string Row = "..S..S...P/..........";

    private static (string Task, int? Robot)[] Assignments(CheckedRun run) =>
        [.. run.Of(FleetEventKind.Assign).Select(assign => (assign.TaskId!, assign.Robot))];

    [Theory]
    [InlineData(DispatchPolicy.Nearest, 0, 1)]
    [InlineData(DispatchPolicy.Hungarian, 1, 0)]
    public void NearestIsGreedyWhereHungarianMinimisesTheTotal(DispatchPolicy policy, int robotOfFirst, int robotOfSecond)
    {
        var fleet = Runs.NewFleet(Row, [(4, 1), (8, 1)], new() { Dispatch = policy });
        fleet.Add(new PickTask("second", new(2, 0)), new PickTask("first", new(5, 0)) { Priority = 1 });
        Assert.Equal([("first", robotOfFirst), ("second", robotOfSecond)], Assignments(Runs.ToEnd(fleet)).Order());
    }

    [Theory]
    [InlineData(DispatchPolicy.Nearest, 0)]
    [InlineData(DispatchPolicy.Auto, 1)]
    public void OnlyAutoSeesWalls(DispatchPolicy policy, int robot)
    {
        var fleet = Runs.NewFleet("S.....P/######./.......", [(0, 2), (4, 0)], new() { Dispatch = policy });
        fleet.Add(new PickTask("t", new(0, 0)));
        Assert.Equal(("t", robot), Assignments(Runs.Record(fleet, 0)).Single());
    }

    [Theory]
    [InlineData(DispatchPolicy.Nearest, new[] { 1 })]
    [InlineData(DispatchPolicy.Hungarian, new[] { 1 })]
    [InlineData(DispatchPolicy.Auto, new[] { 1, 0 })]
    public void OnlyAutoPassesAFetchToARobotThatFallsIdleNearby(DispatchPolicy policy, int[] robots)
    {
        var fleet =
            Runs.NewFleet($"P.SS{new string('.', 30)}/{new string('.', 34)}", [(2, 0), (33, 0)], new() { Dispatch = policy });
        fleet.Add(new PickTask("quick", new(2, 0)), new PickTask("far", new(3, 0)) { Release = 1 });
        Assert.Equal(robots, Assignments(Runs.ToEnd(fleet)).Where(pair => pair.Task == "far").Select(pair => pair.Robot!.Value));
    }

    [Theory]
    [InlineData(DispatchPolicy.Nearest)]
    [InlineData(DispatchPolicy.Hungarian)]
    public void ATiedStationIsTheUpperOne(DispatchPolicy policy)
    {
        var fleet = Runs.NewFleet("...P/S.../...P", [(0, 1)], new() { Dispatch = policy });
        fleet.Add(new PickTask("t", new(0, 1)));
        Assert.Equal(new Cell(3, 0), Runs.ToEnd(fleet).Of(FleetEventKind.Pick).Single().Station);
    }

    [Theory]
    [InlineData(DispatchPolicy.Nearest)]
    [InlineData(DispatchPolicy.Auto)]
    public void SmallerPrioritiesGoFirstAndNoneLast(DispatchPolicy policy)
    {
        var fleet = Runs.NewFleet(Row, [(2, 0)], new() { Dispatch = policy });
        fleet.Add(
            new PickTask("none", new(2, 0)), new PickTask("nine", new(2, 0)) { Priority = 9 },
            new PickTask("minus", new(5, 0)) { Priority = -1 }, new PickTask("two", new(5, 0)) { Priority = 2 });
        Assert.Equal(["minus", "two", "nine", "none"], Runs.ToEnd(fleet).Of(FleetEventKind.Lift).Select(lift => lift.TaskId));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(9)]
    public void AutoStarvesNoTaskUnderAnEndlessStreamOfBetterOnes(int shelfX)
    {
        var fleet = Runs.NewFleet("S........S.P/............", [(9, 0)]);
        fleet.Add(new PickTask("humble", new(shelfX, 0)), new PickTask("first", new(9, 0)) { Priority = 0 });
        Runs.Record(fleet, 300, step => fleet.Add(new PickTask($"urgent{step}", new(9, 0)) { Priority = 0 }));
        Assert.Equal(TaskState.Done, fleet.StateOf("humble"));
    }

    [Fact]
    public void AutoSpreadsLoadThatNearestPilesOnOneStation()
    {
        var layout = Layout.Parse("SSSSSS....P\n...........\nSSSSSS.....\n...........\n...........\n...........\n..........P");
        CheckedRun Under(DispatchPolicy policy) => Runs.ToEnd(Runs.Batch(layout, 8, 80, new() { Dispatch = policy, PickTime = 8 }));
        int AtLowerStation(CheckedRun run) => run.Of(FleetEventKind.Pick).Count(pick => pick.Station == new Cell(10, 6));
        var (auto, nearest) = (Under(DispatchPolicy.Auto), Under(DispatchPolicy.Nearest));
        Assert.Equal(0, AtLowerStation(nearest));
        Assert.InRange(AtLowerStation(auto), 25, 55);
        Assert.True(auto.Summary.Steps < 0.7 * nearest.Summary.Steps);
    }

    [Fact]
    public void AssignmentEqualsExhaustiveSearch()
    {
        var (random, solver) = (new Random(1), new HungarianMethod());
        for (int trial = 0; trial < 500; trial++)
        {
            int rows = random.Next(1, 6), columns = rows + random.Next(3);
            var costs = new Matrix(
                [.. Enumerable.Range(0, rows).Select(_ => Enumerable.Range(0, columns).Select(_ => random.Next(12)).ToArray())]);
            long Least(int row, int taken) => row == rows ? 0 : Enumerable.Range(0, columns)
                .Where(column => (taken >> column & 1) == 0)
                    .Min(column => costs.Cost(row, column) + Least(row + 1, taken | 1 << column));
            int[] chosen = solver.Solve(rows, columns, costs).ToArray();
            Assert.Distinct(chosen);
            Assert.Equal(Least(0, 0), chosen.Select((column, row) => costs.Cost(row, column)).Sum());
        }
    }

    private readonly record struct Matrix(int[][] Values) : IAssignmentCosts
    {
        public long Cost(int row, int column) => Values[row][column];
    }
}
