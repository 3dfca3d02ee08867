using Aisleway.Server.Running;
using Aisleway.Server.Storage;
using Aisleway.Server.Vda5050;

namespace Aisleway.Tests;

/// <summary>What the virtual robots cannot be made to do, with the demo's own.</summary>
[Trait("Category", "Vda5050")]
public sealed class RobotTroubleTests : IDisposable
{
    private static readonly Layout _floor = Layout.Blocks(2, 2, chargers: 2);

    private readonly Store _store = new(null);
    private readonly DemoRobots _demo;
    private readonly Observer _observer;
    private readonly FleetService _service;
    private volatile bool _haveMet, _areAllIdle;

    public RobotTroubleTests()
    {
        Robot[] robots = [new("a", new(1, 1)), new("b", new(6, 4)), new("c", new(11, 7))];
        _demo = new(_floor, robots, timeLapse: 8);
        _demo.Ticked = () =>
        {
            _haveMet |= _demo.Robots.DistinctBy(robot => _demo.File.CellAt(new(robot.State.At.X, robot.State.At.Y))).Count() < 3;
            _areAllIdle = _demo.Robots.All(robot => robot.State.IsIdle);
        };
        _observer = new(_demo.Address);
        var options = new FleetOptions { DrivesRobots = true, Battery = new(1000) };
        _service = new(_store, new(_floor, robots, [], options), new() { Speed = 60, Link = (_demo.File, _demo.Address) });
    }

    public void Dispose()
    {
        _service.Dispose();
        _observer.Dispose();
        _demo.Dispose();
        _store.Dispose();
    }

    private Task Until(Func<bool> holds, string what) =>
        Wait.Until(() => _service.Running.IsFaulted ? throw _service.Running.Exception : holds(), what);

    private Task UntilNeeded(string robot, string problem) => Until(
        () => _service.Snapshot.Attention
            .Any(entry => entry.Robot == robot && entry.Problem.Contains(problem, StringComparison.Ordinal)),
        problem);

    private Task<bool> Resolve(int robot, Cell? cell = null) => _service.Do(() =>
    {
        _service.Link!.Resolve(robot, cell is { } at ? _floor.Grid.Number(at) : null);
        return true;
    });

    private async Task Begin(int tasks)
    {
        await Until(() => _observer.IsListening && _service.Snapshot.Figures.Trouble is null, "the robots have regrouped");
        await _service.Add(PickTask.AtRandom(_floor, tasks));
    }

    private async Task AssertFinished(int tasks)
    {
        await Until(() => _service.Snapshot.Figures.TasksDone == tasks, "every task is done");
        await Until(() => _observer.Finished("drop").Count() >= tasks, "the observer has heard of it");
        Assert.Equal((tasks, tasks, false), (_observer.Finished("pick").Count(), _observer.Finished("drop").Count(), _haveMet));
        _observer.AssertSentValidMessages();
    }

    [Fact]
    public async Task AFailedPickIsTriedOnceMoreAndThenGoesToAnotherRobot()
    {
        (_demo.Robots[0].PicksToFail, _demo.Robots[1].PicksToFail) = (2, 1);
        await Begin(8);
        await UntilNeeded("a", "has failed to pick");
        await Until(() => _service.Snapshot.Figures.TasksDone >= 2, "the others go on");
        await Resolve(0);
        await AssertFinished(8);
        Assert.Empty(_service.Snapshot.Attention);
    }

    [Fact]
    public async Task ARobotThatRejectsItsOrderIsShownUntilItTakesIt()
    {
        await Begin(8);
        _demo.Robots[1].RejectsOrders = true;
        await UntilNeeded("b", "rejects its order");
        _demo.Robots[1].RejectsOrders = false;
        await AssertFinished(8);
    }

    [Fact]
    public async Task AllWaitForARobotInManualAndGoOnFromWhereItIsPut()
    {
        await Begin(10);
        await Until(() => _service.Snapshot.Figures.TasksDone >= 2, "work is under way");
        _demo.Robots[0].State.IsManual = true;
        await UntilNeeded("a", "MANUAL");
        Assert.True(_service.Snapshot.Attention[0].HoldsAll);
        await Until(() => _areAllIdle, "the others have stopped");
        _demo.Robots[0].State.At = _demo.File.Metres(_floor.Grid.Locate(_floor.ChargerCells[0]));
        _demo.Robots[0].State.IsManual = false;
        await AssertFinished(10);
    }

    [Fact]
    public async Task ARobotThatTurnsUpElsewhereOrIsSwitchedOffIsPlannedFromThere()
    {
        await Begin(0);
        _demo.Robots[0].State.At = _demo.File.Metres(new(1, 7));
        await Until(() => _service.Snapshot.Robot(0).Y == 7 && _service.Snapshot.Figures.Trouble is null, "it is found");
        _demo.Robots[1].State.IsManual = true;
        await UntilNeeded("b", "MANUAL");
        await Resolve(1, new(6, 4));
        await _service.Add(PickTask.AtRandom(_floor, 4).Select(task => new PickTask(task.Id, new(task.Shelf.X, 2))).ToList());
        await AssertFinished(4);
        Assert.Equal(_demo.File.Metres(new(6, 4)), _demo.Robots[1].State.At);
    }

    [Fact]
    public async Task RobotsChargeByWhatTheyReport()
    {
        await Begin(70);
        await AssertFinished(70);
        await Until(() => _observer.Finished("startCharging").Any(), "a robot charges");
        Assert.All(_observer.Finished("startCharging"), cell => Assert.Equal('C', _floor.Rows[cell.Y][cell.X]));
    }
}
