using Aisleway.Floors.Graphs;
using Aisleway.Traffic.Contracts;
using Aisleway.Traffic.Zones;

namespace Aisleway.Tests;

// On 4 × 4 blocks, column 11 runs north and row 7 runs east between the zones. The first zone spans (2, 2) to (10, 6).
public class LaneTests
{
    private static readonly Layout _floor = Layout.Blocks(4, 4, lanes: true);

    [Theory]
    [InlineData(2, 2, 9, 16)]
    [InlineData(4, 4, 15, 26)]
    [InlineData(3, 5, 12, 31)]
    [InlineData(1, 1, 6, 11)]
    public void EveryRoadCellReachesEveryOtherAndTheShelvesStayPut(int rows, int columns, int height, int width)
    {
        var layout = Layout.Blocks(rows, columns, 0.7, seed: 3, lanes: true);
        Assert.Equal((height, width), (layout.Height, layout.Width));
        Assert.Equal(Layout.Blocks(rows, columns, 0.7, seed: 3).Shelves, layout.Shelves);
        var roads = new LaneScheme(TrafficMap.Of(layout), 2).OneWay!.Grid;
        int[] regions = Regions.Label(roads.ToGraph());
        var cells = Enumerable.Range(0, roads.Count).Where(roads.IsOpen).ToList();
        Assert.Single(cells.Select(cell => regions[cell]).Distinct());
        Assert.All(cells, cell => Assert.Equal(0, roads.Exits[cell].Bits & roads.Entries[cell].Bits));
        Assert.Equal("<v>^", $"{layout.Rows[1][3]}{layout.Rows[2][1]}{layout.Rows[^2][3]}{layout.Rows[2][5 * columns + 1]}");
    }

    [Theory]
    [InlineData("S..P", "also the only way back")]
    [InlineData("......#\n.SSSS..\n......#\n#P#####", "also the only way back")]
    [InlineData("P.SS.P\n..SS..", "no way from (0, 0) to (4, 0)")]
    public void AFloorWithNoRoomForRoadsIsRefusedWithTheReason(string rows, string reason) => Assert.Contains(reason,
        Assert.Throws<InputException>(() => Runs.Batch(Layout.Parse(rows), 1, 1, new() { Planner = PlannerKind.Lanes })).Message);

    [Fact]
    public void RoadsAreLaidOnAFloorWithoutArrows() =>
        Assert.Equal(30, Runs.ToEnd(Runs.Batch(Layout.Blocks(4, 4), 6, 30, new() { Planner = PlannerKind.Lanes }))
            .Summary.TasksDone);

    [Fact]
    public void ALoadedRobotLeavesOnTheRightAndPassesThroughNoOtherZone()
    {
        var rig = ZoneRig.Lanes(_floor, new Cell(3, 3));
        rig.Send(0, new(24, 4), TaskState.Delivering);
        rig.Finish();
        var onRoads = rig.Paths[0].SkipWhile(cell => cell.X <= 10).ToList();
        Assert.Equal(new(11, 4), onRoads[0]);
        Assert.All(onRoads, cell => Assert.Contains(_floor.Rows[cell.Y][cell.X], "<>^vP"));
        // Only its own zone needed a plan: the roads and the station zone have no solver.
        Assert.Equal(1, rig.Planner.SolverCalls);
    }

    [Theory]
    [InlineData(9, 1, 6, 2)]
    [InlineData(1, 2, 2, 4)]
    [InlineData(2, 7, 6, 6)]
    public void RobotsEnterByTheInnerAisleAtTheTopLeftOrBottom(int x, int y, int entranceX, int entranceY)
    {
        var rig = ZoneRig.Lanes(_floor, new Cell(x, y));
        rig.Send(0, new(7, 3), TaskState.Returning);
        rig.Finish();
        Assert.Equal(new(entranceX, entranceY), rig.Paths[0].First(cell => cell is { X: >= 2 and <= 10, Y: >= 2 and <= 6 }));
    }

    [Fact]
    public void AnUnloadedRobotLeavesUnderAShelfWhileAnotherEntersByTheAisle()
    {
        var rig = ZoneRig.Lanes(_floor, new(6, 6), new(6, 7));
        rig.Send(0, new(14, 9));
        rig.Send(1, new(5, 3));
        rig.Finish();
        Assert.Contains(rig.Paths[0].TakeWhile(cell => cell.Y < 7).Last(), _floor.Shelves);
        Assert.Equal(new(6, 6), rig.Paths[1][1]);
    }

    [Fact]
    public void ARimShelfGoesStraightOnToTheRoadAndBack()
    {
        var rig = ZoneRig.Lanes(_floor, new Cell(3, 6));
        rig.Send(0, new(24, 4), TaskState.Delivering);
        rig.Finish();
        rig.Send(0, new(3, 6), TaskState.Returning);
        rig.Finish();
        Assert.Equal((new Cell(3, 7), new Cell(3, 7)), (rig.Paths[0][1], rig.Paths[0][^2]));
    }

    // The first robot comes along row 7 to the crossing, or out of a zone; the second comes up column 11.
    [Theory]
    [InlineData(10, 7, 8, TaskState.Delivering, TaskState.Returning, 0)]
    [InlineData(10, 7, 8, TaskState.Returning, TaskState.Delivering, 1)]
    [InlineData(10, 7, 8, TaskState.Fetching, TaskState.Returning, 1)]
    [InlineData(10, 7, 8, TaskState.Returning, TaskState.Fetching, 0)]
    [InlineData(10, 4, 5, TaskState.Delivering, TaskState.Fetching, 0)]
    [InlineData(10, 4, 5, TaskState.Returning, TaskState.Delivering, 1)]
    public void DeliveringGoesBeforeReturningBeforeFetching(int x, int y, int otherY, TaskState first, TaskState second, int winner)
    {
        var rig = ZoneRig.Lanes(_floor, new(x, y), new(11, otherY));
        rig.Send(0, first == TaskState.Delivering ? new(24, 4) : new(15, 3), first);
        rig.Send(1, second == TaskState.Delivering ? new(24, 6) : new(17, 5), second);
        rig.Finish();
        Assert.Equal(new(11, y), rig.Paths[winner][1]);
        Assert.Equal(rig.Paths[1 - winner][0], rig.Paths[1 - winner][1]);
    }

    [Fact]
    public void RobotsQueueBehindOneThatStands()
    {
        var rig = ZoneRig.Lanes(_floor, new(4, 7), new(3, 7), new(2, 7));
        rig.Send(0, new(14, 9), hold: 6);
        rig.Send(1, new(24, 4), TaskState.Delivering);
        rig.Send(2, new(24, 6), TaskState.Delivering);
        rig.Finish();
        Assert.All(rig.Paths, path => Assert.Equal((path[0], path[0].X + 1), (path[6], path[7].X)));
    }

    [Fact]
    public void ARobotGoingInWaitsForOneInsideTheEntrance()
    {
        var rig = ZoneRig.Lanes(_floor, new(6, 7), new(6, 6));
        rig.Send(0, new(5, 3), TaskState.Returning);
        rig.Send(1, new(9, 3), hold: 4);
        rig.Finish();
        Assert.Equal(5, rig.Paths[0].IndexOf(new(6, 6)));
    }

    [Fact]
    public void AnIdleRobotGetsOffTheRoad()
    {
        var rig = ZoneRig.Lanes(_floor, new(2, 7), new(4, 7));
        rig.Send(0, new(24, 4), TaskState.Delivering);
        rig.Finish();
        Assert.DoesNotContain(_floor.Rows[rig.Paths[1][^1].Y][rig.Paths[1][^1].X], "<>^v");
    }
}
