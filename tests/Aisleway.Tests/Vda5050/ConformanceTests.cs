using System.Text.Json.Nodes;

namespace Aisleway.Tests;

/// <summary>Orders, requests and pauses, with robots of all three versions that report no oftener than they must.</summary>
[Trait("Category", "Vda5050")]
public sealed class ConformanceTests
{
    [Fact]
    public void OverAThousandTasksNoRobotHoldsMoreThanTwentyActionStates()
    {
        using var floor = new VirtualFloor(tasks: 1000) { Referee = new() { JudgesStates = false } };
        foreach (var robot in floor.Robots) robot.Speed = 10;
        floor.Finish();
        Assert.InRange(floor.Referee.MostActionStates, 1, 20);
        Assert.Equal(["2.0.0", "2.1.0", "3.0.0"], floor.Orders.Select(order => (string)order["version"]!).Distinct().Order());
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(0.3)]
    public void LostMessagesLoseNoTaskAndPileUpNoStates(double lossRate)
    {
        using var floor = new VirtualFloor(tasks: 30) { LossRate = lossRate };
        floor.Finish();
        Assert.NotEmpty(floor.Instants("stateRequest"));
        Assert.InRange(floor.Referee.MostActionStates, 1, 20);
    }

    [Fact]
    public void TheRefereeCatchesAChangedStitchNode()
    {
        using var floor = new VirtualFloor(robots: 1, tasks: 1);
        floor.Finish();
        var referee = new ProtocolReferee();
        foreach (var (_, topic, message) in floor.Sent)
        {
            if ((int?)message["orderUpdateId"] == 2) message["nodes"]![0]!["nodePosition"]!["allowedDeviationXY"] = 1;
            referee.Hear(topic, message);
        }
        Assert.Contains(referee.Faults, fault => fault.StartsWith("an update begins with the same node", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(5, 1)]
    [InlineData(30, 0)]
    public void TheRefereeCatchesAStateThatNothingCalledFor(double secondsLater, int faults)
    {
        using var floor = new VirtualFloor(robots: 1);
        JsonNode? last = null;
        floor.Tamper = state => (last = state) is not null;
        floor.Finish();
        var referee = new ProtocolReferee();
        referee.Hear("uagv/v2/Aisleway/demo1/state", last!, seconds: 0);
        referee.Hear("uagv/v2/Aisleway/demo1/state", last!, secondsLater);
        Assert.Equal(faults, referee.Faults.Count);
    }

    [Fact]
    public void ASlowTaskAndAnIdleHourNeedNoStateRequests()
    {
        using var floor = new VirtualFloor(robots: 1, tasks: 1);
        (floor.Robots[0].Speed, floor.Robots[0].ActionSeconds) = (0.25, 8);
        floor.Finish();
        floor.Run(3600);
        Assert.Empty(floor.Instants("stateRequest"));
        Assert.Single(floor.Instants("factsheetRequest"));
        Assert.Null(floor.Problem);
    }

    [Fact]
    public void AnIdleRobotThatFallsSilentIsMissedAndGetsAtMostTwoRequestsInTwentySeconds()
    {
        using var floor = new VirtualFloor(robots: 1);
        floor.Run(5);
        floor.Tamper = _ => false;
        floor.RunUntil(() => floor.Problem == "does not answer", 45);
        floor.Run(300);
        var requests = floor.Instants("Request");
        Assert.True(requests.Count > 10);
        Assert.All(requests.Zip(requests.Skip(2)), pair => Assert.True(pair.Second - pair.First > 20));
    }

    [Fact]
    public void ARobotThatIsHeldUpForAnHourIsAskedAFewTimes()
    {
        using var floor = new VirtualFloor(robots: 1, tasks: 2);
        floor.RunUntil(() => floor.Shelves.Lifts == 1 && floor.Robots[0].State.Ahead.Count > 1);
        floor.Robots[0].IsHeldUp = true;
        floor.Run(3600);
        Assert.Equal("is not getting on with its order", floor.Problem);
        Assert.InRange(floor.Instants("stateRequest").Count, 1, 4);
        floor.Robots[0].IsHeldUp = false;
        floor.Finish();
    }

    [Fact]
    public void APauseStopsRobotsWhereTheyAreAndOutlastsARestart()
    {
        using var floor = new VirtualFloor(tasks: 6);
        floor.RunUntil(() => floor.Robots.All(robot => robot.State.Ahead.Count > 1));
        floor.Link.IsPaused = true;
        floor.Run(0.3);
        var places = floor.Robots.Select(robot => robot.State.At).ToList();
        floor.Run(100);
        floor.Restart();
        floor.Run(100);
        Assert.Equal(places, floor.Robots.Select(robot => robot.State.At));
        Assert.All(floor.Robots, robot => Assert.True(robot.State is { IsPaused: true, Ahead.Count: > 0 }));
        Assert.Equal((3, null), (floor.Instants("startPause").Count, floor.Problem));
        floor.Link.IsPaused = false;
        floor.Finish();
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(20, 0)]
    [InlineData(20, 0.2)]
    public void ManyPausesLeaveNoRobotPausedOrFullOfStates(int tasks, double lossRate)
    {
        using var floor = new VirtualFloor(tasks: tasks) { LossRate = lossRate };
        floor.RunUntil(() => floor.Link.IsRunning);
        for (int turn = 0; turn < 80; turn++)
        {
            floor.Link.IsPaused = turn % 2 == 0;
            floor.Run(0.1 + turn % 7);
        }
        floor.Finish();
        floor.Run(60);
        Assert.DoesNotContain(floor.Robots, robot => robot.State.IsPaused);
        Assert.InRange(floor.Referee.MostActionStates, 8, 20);
    }

    [Fact]
    public void APauseThatBeganAtTheRobotEndsOnlyWhenAPersonSaysSo()
    {
        using var floor = new VirtualFloor(robots: 1, tasks: 1);
        floor.RunUntil(() => floor.Link.IsRunning);
        floor.Robots[0].State.IsPaused = true;
        foreach (bool isPaused in (bool[])[false, true, false])
        {
            floor.Link.IsPaused = isPaused;
            floor.Run(5);
        }
        Assert.Equal("is paused", floor.Problem);
        floor.Link.Resolve(0, cell: null);
        floor.Finish();
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ARobotThatCannotTellItsLoadLiftsOnceWheneverTheServerRestarts(bool restartsTwice)
    {
        using var floor = new VirtualFloor(robots: 2, tasks: 8);
        floor.Tamper = state =>
        {
            state["actionStates"] =
                new JsonArray([.. state["actionStates"]!.AsArray().Reverse().Select(action => action!.DeepClone())]);
            return state.Remove("loads");
        };
        for (int restart = 0; restart < 8; restart++)
        {
            floor.RunUntil(() => floor.Link.IsRunning && !floor.Robots[0].State.Actions.TrueForAll(action => action.HasEnded));
            floor.Restart(secondsAway: 5);
            if (!restartsTwice) continue;
            // The new order wipes the finished action, before the fleet has taken note of it.
            int orders = floor.Orders.Count();
            floor.RunUntil(() => floor.Orders.Count() > orders);
            floor.Restart(secondsAway: 1);
            if (floor.Shelves.Lifts > 5) break;
        }
        floor.Finish();
    }

    [Fact]
    public void TheLastNodeOfTheOrderBeforeIsNotTakenForProgress()
    {
        using var floor = new VirtualFloor(robots: 1, tasks: 1);
        floor.RunUntil(() => floor.Shelves.Lifts == 1);
        floor.Robots[0].IsHeldUp = true;
        floor.Run(10);
        Assert.True(floor.Robots[0].State is { LastNode.Sequence: > 0, Ahead.Count: > 1 });
        Assert.True(floor.Link.IsRunning);
        Assert.Empty(floor.Instants("cancelOrder"));
        floor.Robots[0].IsHeldUp = false;
        floor.Finish();
    }

    [Fact]
    public void ARobotWithoutAVersionInTheFleetFileIsAnsweredInItsOwn()
    {
        using var floor = new VirtualFloor(
            tasks: 6, change: file =>
                file with { Vehicles = [.. file.Vehicles.Select(vehicle => vehicle with { Version = null })] });
        floor.Finish();
        Assert.Contains(floor.Sent, sent => sent.Topic == "vda5050/v3/Aisleway/demo2/order");
        Assert.All(floor.Subscriptions, topic =>
            Assert.Equal(topic.Filter.EndsWith("connection", StringComparison.Ordinal), topic.IsReliable));
    }

    [Fact]
    public void RobotsChargeWithoutBeingPolled()
    {
        using var floor = new VirtualFloor(tasks: 90, options: new() { Battery = new(1000) });
        floor.Finish();
        Assert.Contains(
            floor.Nodes, node => (string?)node["actions"]!.AsArray().FirstOrDefault()?["actionType"] == "startCharging");
        Assert.Empty(floor.Instants("stateRequest"));
    }
}
