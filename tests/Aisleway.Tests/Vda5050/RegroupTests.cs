using Aisleway.Server.Running;

namespace Aisleway.Tests;

/// <summary>Trouble that comes at an awkward moment: robot a is held up on its way, or in the middle of a lift.</summary>
[Trait("Category", "Vda5050")]
public sealed class RegroupTests
{
    private static readonly Robot[] _robots = [new("a", new(1, 1)), new("b", new(11, 7))];
    private static readonly Cell _near = Rig.Floor.Shelves.MinBy(shelf => shelf.X + shelf.Y);

    private static async Task<Cell[]> HoldUpOnItsWay(Rig rig, Cell shelf)
    {
        Cell[] ahead = [];
        await rig.UntilRunning();
        rig.Demo.Robots[0].IsHeldUp = true;
        rig.Ticked = () => ahead = [.. rig.Demo.Robots[0].State.Ahead.Select(step => Rig.CellOf(step.Node))];
        await rig.Service.Add([new PickTask("t", shelf)]);
        await rig.Until(() => ahead.Length >= 2, "it has its order");
        await rig.RunOn(steps: 30);
        if (shelf == _near) await rig.UntilLiftIsOnOrder();
        return ahead;
    }

    private static async Task AssertDone(Rig rig)
    {
        rig.Demo.Robots[0].IsHeldUp = false;
        await rig.Until(() => rig.Service.Snapshot.Figures.TasksDone == 1, "the task is done");
        Assert.Equal(1, rig.Lifts);
        Assert.Empty(rig.Mishaps);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task NobodyDrivesOnToARobotThatIsFoundInItsWay(bool isToldByAPerson)
    {
        using var rig = new Rig(_robots);
        var cell = (await HoldUpOnItsWay(rig, new(_near.X + 2, _near.Y))).First(cell => cell != _robots[0].Start);
        rig.Demo.Robots[1].State.IsManual = true;
        await rig.Until(() => rig.Service.Snapshot.Attention.Length > 0, "it is missed");
        if (isToldByAPerson) await rig.Do(() => rig.Service.Link!.Resolve(1, Rig.Floor.Grid.Number(cell)));
        else rig.Demo.Robots[1].State.At = rig.Demo.File.Metres(cell);
        int nodesLeft = int.MaxValue;
        rig.Ticked = () => nodesLeft = rig.Demo.Robots[0].State.Ahead.Count(step => Rig.CellOf(step.Node) == cell);
        await rig.Until(() => nodesLeft == 0, "the order is cancelled");
    }

    [Fact]
    public async Task ATaskIsNotCancelledWhileALiftIsOnOrder()
    {
        using var rig = new Rig(_robots);
        await HoldUpOnItsWay(rig, _near);
        rig.Restart();
        await rig.Until(() => rig.Service.Snapshot.Attention.Length == 0, "both have been heard");
        Assert.False(await rig.Service.Do(() => rig.Service.Cancel("t", force: true)));
        await AssertDone(rig);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task AStoppedOrCutOffRobotKeepsTheTaskWhoseShelfItLifts(bool isStopped)
    {
        using var rig = new Rig(_robots);
        await HoldUpOnItsWay(rig, _near);
        var stations = Rig.Floor.StationCells.Select(Rig.Floor.Grid.Locate).ToList();
        await rig.Do(isStopped ? () => rig.Service.Fleet.BreakDown(0) : () => stations.ForEach(rig.Service.Fleet.Close));
        rig.Restart();
        rig.Demo.Robots[0].IsHeldUp = false;
        await rig.Until(() => rig.Lifts == 1, "it lifts");
        await rig.RunOn(steps: 90);
        await rig.Do(isStopped ? () => rig.Service.Fleet.Repair(0) : () => stations.ForEach(rig.Service.Fleet.Reopen));
        await AssertDone(rig);
    }

    [Fact]
    public async Task ARobotThatAnswersButGetsNowhereIsShown()
    {
        using var rig = new Rig(_robots, silenceSeconds: 1);
        await HoldUpOnItsWay(rig, _near);
        await rig.Until(() => rig.Service.Snapshot.Attention is [("a", "is not getting on with its order", _)], "it is shown");
        await AssertDone(rig);
    }

    [Fact]
    public async Task ACellThatIsClosedBeforeItIsReleasedIsNotEntered()
    {
        using var rig = new Rig(_robots);
        await rig.UntilRunning();
        await rig.Do(() => rig.Service.Clock.IsPaused = true);
        await rig.Service.Add([new PickTask("t", new(_near.X + 2, _near.Y))]);
        await rig.Do(() =>
        {
            while (rig.Service.Fleet.PositionOf(0) == _robots[0].Start) rig.Service.Step();
            var closed = rig.Service.Fleet.PositionOf(0);
            rig.Service.Fleet.Close(closed);
            rig.Ticked = () =>
            {
                if (rig.CellOf(0) == closed) rig.Mishaps.Enqueue("it enters the closed cell");
            };
            rig.Service.Clock.IsPaused = false;
        });
        await AssertDone(rig);
    }

    [Fact]
    public async Task TheOperatorsPauseReachesTheRobotsAndOutlastsARestart()
    {
        using var rig = new Rig(_robots);
        await HoldUpOnItsWay(rig, _near);
        await rig.Do(() => rig.Service.SetPaused(true));
        await rig.Until(() => rig.Demo.Robots.All(robot => robot.State.IsPaused), "the robots pause");
        rig.Restart();
        await rig.Until(() => rig.Service.Snapshot.Attention.Length == 0, "both have been heard");
        Assert.All(rig.Demo.Robots, robot => Assert.True(robot.State.IsPaused));
        await rig.Do(() => rig.Service.SetPaused(false));
        await AssertDone(rig);
    }

    [Fact]
    public async Task ASlowRobotIsNoStall()
    {
        using var rig = new Rig(_robots, speed: 100_000);
        await HoldUpOnItsWay(rig, _near);
        // More than the longest lull that a run puts up with.
        await rig.RunOn(steps: 4 * Limits.PickTime);
        Assert.Null(await rig.Service.Do(() => rig.Service.Fleet.Stall, changesFleet: false));
        await AssertDone(rig);
    }
}
