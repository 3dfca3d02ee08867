using Aisleway.Traffic.Contracts;
using Aisleway.Traffic.Zones;

namespace Aisleway.Tests;

// On 4 × 4 blocks the zones meet between columns 11 and 12 and between rows 7 and 8.
public class TouchingZoneTests
{
    private static readonly Layout _floor = Layout.Blocks(4, 4);

    private static (Cell From, Cell To) Gate(bool loaded, Func<Cell, Cell, bool> which) =>
        new TouchingScheme(TrafficMap.Of(_floor), 2)
        .Map.Gates.Where(gate => gate.Loaded == loaded)
        .Select(gate => (_floor.Grid.Locate(gate.From), _floor.Grid.Locate(gate.To))).First(gate => which(gate.Item1, gate.Item2));

    [Theory]
    [InlineData(4, 4)]
    [InlineData(6, 6)]
    [InlineData(6, 4)]
    public void NoTwoExitsLeadIntoOneCellOrFaceEachOther(int rows, int columns)
    {
        var layout = Layout.Blocks(rows, columns);
        var gates = new TouchingScheme(TrafficMap.Of(layout), 2).Map.Gates;
        Assert.Equal(4 * (rows / 2 * (columns / 2 - 1) + columns / 2 * (rows / 2 - 1)), gates.Count);
        Assert.Equal(gates.Count, gates.DistinctBy(gate => gate.To).Count());
        Assert.DoesNotContain(gates, gate => gates.Exists(other => other.From == gate.To && other.To == gate.From));
        Assert.DoesNotContain(gates, gate => gate.Loaded && (layout.ShelfHomes[gate.From] || layout.ShelfHomes[gate.To]));
    }

    [Theory]
    [InlineData(14, 2, 3, 12)]
    [InlineData(3, 12, 14, 2)]
    public void OfTwoZonesTowardsTheGoalTheEmptierIsNext(int crowdX, int crowdY, int freeX, int freeY)
    {
        var rig = ZoneRig.Zones(_floor, new(2, 2), new(crowdX, crowdY));
        rig.Send(0, new(20, 12));
        rig.Finish();
        static (bool, bool) ZoneOf(Cell cell) => (cell.X > 11, cell.Y > 7);
        Assert.Equal([(false, false), ZoneOf(new(freeX, freeY)), (true, true)], rig.Paths[0].Select(ZoneOf).Distinct());
    }

    [Fact]
    public void LoadedAndUnloadedRobotsLeaveByTheirOwnExits()
    {
        foreach (var state in (TaskState[])[TaskState.Fetching, TaskState.Delivering])
        {
            var rig = ZoneRig.Zones(_floor, new Cell(1, 4));
            rig.Send(0, new(22, 4), state);
            rig.Finish();
            Assert.Equal(
                Gate(state != TaskState.Fetching, (from, to) => from.X == 11 && to.X == 12)
                    .To, rig.Paths[0].First(cell => cell.X == 12));
        }
    }

    [Fact]
    public void ARobotWaitsOnItsExitForABusyRobotBeyond()
    {
        var (exit, beyond) = Gate(loaded: true, (from, to) => from.X == 11 && to.X == 12);
        var rig = ZoneRig.Zones(_floor, exit, beyond);
        rig.Send(0, new(22, 4), TaskState.Delivering);
        rig.Send(1, new(22, 6), TaskState.Delivering, hold: 5);
        rig.Finish();
        Assert.All(rig.Paths[0][..6], cell => Assert.Equal(exit, cell));
        Assert.Equal(beyond, rig.Paths[0][6]);
    }

    [Fact]
    public void AnIdleRobotBeyondAnExitStepsAsideAndTheZoneEnteredPlansAtOnce()
    {
        var (exit, beyond) = Gate(loaded: true, (from, to) => from.X == 11 && to.X == 12);
        var rig = ZoneRig.Zones(_floor, exit, beyond);
        rig.Send(0, new(22, 4), TaskState.Delivering);
        rig.Finish();
        Assert.Equal(exit.ManhattanTo(new(22, 4)), rig.Paths[0].Count - 1);
        Assert.Contains(rig.Paths[1][^1], _floor.Shelves);
    }

    [Fact]
    public void AnIdleRobotLeavesAnotherRobotsGoal()
    {
        var rig = ZoneRig.Zones(_floor, new(2, 2), new(4, 2));
        rig.Send(0, new(4, 2));
        rig.Finish();
        Assert.Equal(3, rig.Paths[0].Count);
    }

    [Fact]
    public void AShelfInATopRowIsItsOwnExitAndComesBackTheSameWay()
    {
        var rig = ZoneRig.Zones(_floor, new Cell(3, 8));
        rig.Send(0, new(22, 12), TaskState.Delivering);
        rig.Finish();
        rig.Send(0, new(3, 8), TaskState.Returning);
        rig.Finish();
        Assert.Equal((new Cell(3, 7), new Cell(3, 7)), (rig.Paths[0][1], rig.Paths[0][^2]));
    }

    [Fact]
    public void AReturningRobotYieldsToOneThatMeetsItHeadOnAtTheBorder()
    {
        var (exit, beyond) = Gate(loaded: false, (from, to) => from.Y == 8 && to.Y == 7);
        var rig = ZoneRig.Zones(_floor, beyond, exit);
        rig.Send(0, exit, TaskState.Returning);
        rig.Send(1, new(exit.X, 2));
        rig.Finish();
        Assert.Equal(beyond, rig.Paths[1].Distinct().ElementAt(1));
        Assert.Equal(7, rig.Paths[0].Distinct().ElementAt(1).Y);
    }

    [Fact]
    public void AZonePlansAgainOnlyWhenSomethingChanges()
    {
        var rig = ZoneRig.Zones(_floor, new Cell(1, 1));
        rig.Send(0, new(21, 7));
        rig.Finish();
        Assert.Equal(2, rig.Planner.SolverCalls);
    }

    [Theory]
    [InlineData(true, 7)]
    [InlineData(false, 3)]
    public void ASlotWhoseShelfIsAwayIsOpenFloorToALoadedRobot(bool shelfStands, int steps)
    {
        var roads = TrafficMap.Of(_floor);
        roads.ShelfStands[_floor.Grid.Number(new(3, 2))] = false;
        roads.ShelfStands[_floor.Grid.Number(new(3, 3))] = shelfStands;
        var rig = new ZoneRig(new TouchingScheme(roads, 2), _floor, new Cell(3, 1));
        rig.Send(0, new(3, 4), TaskState.Delivering);
        rig.Finish();
        Assert.Equal(steps, rig.Paths[0].Count - 1);
    }

    [Fact]
    public void ARobotIsLedRoundShelvesThatItsPullWouldHoldItBehind()
    {
        var layout = Layout.Parse(".......P\n.SSSSSSS\n........");
        var rig = ZoneRig.Zones(layout, new Cell(7, 2));
        rig.Send(0, new(7, 0), TaskState.Delivering);
        rig.Finish();
        Assert.Equal((17, 1), (rig.Paths[0].Count, rig.Planner.Rescues.Traps));
    }
}
