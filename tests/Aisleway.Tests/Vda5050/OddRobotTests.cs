using System.Text.Json.Nodes;
using Aisleway.Server.Vda5050;

namespace Aisleway.Tests;

/// <summary>Robots that read the standard in another way than the simulated ones, or leave out what it lets them.</summary>
[Trait("Category", "Vda5050")]
public sealed class OddRobotTests
{
    private static JsonObject Features(string json) => new() { ["protocolFeatures"] = JsonNode.Parse(json) };

    private static void PauseAndPlay(VirtualFloor floor, int times)
    {
        for (int turn = 0; turn < 2 * times; turn++)
        {
            floor.Link.IsPaused = turn % 2 == 0;
            floor.Run(3);
        }
    }

    [Fact]
    public void ARobotThatDoesNotCountAnOrdersFirstNodeWorks()
    {
        using var floor = new VirtualFloor(robots: 1, tasks: 2);
        (string Id, long Sequence) last = ("", 0);
        floor.Tamper = state =>
        {
            if (floor.Robots[0].State.LastNode.Sequence > 0) last = floor.Robots[0].State.LastNode;
            state["lastNodeId"] = last.Id;
            state["lastNodeSequenceId"] = last.Sequence;
            return true;
        };
        floor.Finish();
        PauseAndPlay(floor, times: 6);
        Assert.True(floor.Link.IsRunning);
        Assert.Null(floor.Problem);
    }

    [Fact]
    public void ARobotThatNeverNamesOurNodesIsShownAndNotFlooded()
    {
        using var floor = new VirtualFloor(robots: 1) { Tamper = state => (state["lastNodeId"] = "tag7") is not null };
        floor.Run(60);
        Assert.Contains("lastNodeId", floor.Problem);
        Assert.InRange(floor.Orders.Count(), 1, 40);
        floor.Tamper = _ => true;
        floor.Finish();
        Assert.Null(floor.Problem);
    }

    [Theory]
    [InlineData("noRouteError")]
    [InlineData("MakersOwnError")]
    public void ARobotWithATightToleranceOfItsOwnIsStartedWhereItStands(string errorType)
    {
        using var floor = new VirtualFloor(robots: 1, tasks: 1);
        var robot = floor.Robots[0];
        robot.Factsheet = Features("""{"optionalParameters":[]}""");
        robot.State.At = (robot.State.At.X + 0.1, robot.State.At.Y);
        floor.Reaches = message =>
        {
            if ((int?)message["orderUpdateId"] == 0)
                robot.RejectsOrders = Math.Abs((double)message["nodes"]![0]!["nodePosition"]!["x"]! - robot.State.At.X) > 0.02;
            return true;
        };
        floor.Tamper = state =>
        {
            foreach (var error in state["errors"]!.AsArray()) error!["errorType"] = errorType;
            return true;
        };
        floor.Finish();
    }

    [Fact]
    public void APickThatIsFinishedBeforeItsLoadShowsIsNotRepeated()
    {
        using var floor = new VirtualFloor(robots: 1, tasks: 1);
        floor.Tamper = state => (state["loads"] = new JsonArray()) is not null;
        floor.Run(120);
        Assert.Single(floor.Nodes, node => node["actions"]!.AsArray().Count > 0);
        Assert.Equal("has finished its pick, and reports no load", floor.Problem);
        floor.Tamper = _ => true;
        floor.Finish();
    }

    [Fact]
    public void ARobotThatCannotTellItsLoadAndRebootsInALiftWaitsForAPerson()
    {
        using var floor = new VirtualFloor(robots: 1, tasks: 1) { Tamper = state => state.Remove("loads") };
        floor.RunUntil(() => floor.Robots[0].State.Actions is [{ Status: "RUNNING" }]);
        floor.Reboot(0);
        floor.Run(60);
        Assert.Equal(0, floor.Shelves.Lifts);
        Assert.Equal("has lost its order during a pick, and does not report its load", floor.Problem);
        floor.Link.Resolve(0, cell: null);
        floor.Finish();
    }

    [Fact]
    public void AnotherRobotsTroubleDoesNotRepeatTheFailedPickOfOneThatCannotTellItsLoad()
    {
        using var floor = new VirtualFloor(robots: 2, tasks: 4) { Tamper = state => state.Remove("loads") };
        floor.Robots[0].PicksToFail = 1;
        floor.RunUntil(() => floor.Problem == "has failed to pick");
        floor.Link.Resolve(1, cell: null);
        floor.Run(30);
        Assert.Equal("has failed to pick", floor.Problem);
        floor.Link.Resolve(0, cell: null);
        floor.Finish();
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void ARobotThatIsOutOfReachWhenAPauseEndsGoesOnOnceItIsBack(bool showsPause)
    {
        using var floor = new VirtualFloor(robots: 1, tasks: 2) { Tamper = state => showsPause || state.Remove("paused") };
        floor.RunUntil(() => floor.Shelves.Lifts == 1);
        var tamper = floor.Tamper;
        floor.Tamper = _ => false;
        floor.Link.IsPaused = true;
        floor.Run(0.5);
        floor.Reaches = _ => false;
        floor.Link.IsPaused = false;
        floor.Run(60);
        floor.Reaches = _ => true;
        floor.Tamper = tamper;
        floor.Finish();
    }

    [Fact]
    public void TryAgainEndsAPauseThatARobotDoesNotShow()
    {
        using var floor = new VirtualFloor(robots: 1, tasks: 2) { Tamper = state => state.Remove("paused") };
        floor.RunUntil(() => floor.Shelves.Lifts == 1);
        floor.Robots[0].State.IsPaused = true;
        floor.RunUntil(() => floor.Problem is not null);
        floor.Link.Resolve(0, cell: null);
        floor.Finish();
    }

    [Fact]
    public void ARobotThatCannotBeAskedIsNotBlamedForNotAnswering()
    {
        using var floor = new VirtualFloor(robots: 1, tasks: 1);
        floor.Robots[0].Factsheet = Features("""{"agvActions":[{"actionType":"cancelOrder"}]}""");
        floor.Robots[0].ActionSeconds = 25;
        floor.RunUntil(() => (floor.Problem is not null && floor.Link.IsRunning) || floor.Fleet.OpenTasks == 0);
        Assert.Null(floor.Problem);
        floor.Tamper = _ => false;
        floor.RunUntil(() => floor.Problem == "does not answer", 45);
    }

    [Fact]
    public void ARobotThatRejectsItsOrderForLongIsNotFilledWithRequests()
    {
        using var floor = new VirtualFloor(robots: 1, tasks: 1);
        floor.RunUntil(() => floor.Link.IsRunning);
        floor.Robots[0].RejectsOrders = true;
        floor.Run(600);
        Assert.Equal("rejects its order: orderError", floor.Problem);
        floor.Robots[0].RejectsOrders = false;
        floor.Finish();
        Assert.InRange(floor.Referee.MostActionStates, 1, 20);
    }

    [Fact]
    public void AnOrderThatWasClearedUnseenIsReplaced()
    {
        using var floor = new VirtualFloor(robots: 1, tasks: 1);
        floor.RunUntil(() => floor.Link.IsRunning);
        floor.Robots[0].State.IsManual = true;
        floor.Robots[0].State.ClearOrder();
        floor.Robots[0].State.IsManual = false;
        floor.Finish();
    }

    [Fact]
    public void ASitesNodeIdMayBeTheNumberOfAnotherCell()
    {
        var location = new Location(new(1, 1)) { NodeId = $"{VirtualFloor.Layout.Grid.Number(new(6, 4))}" };
        using var floor = new VirtualFloor(robots: 2, tasks: 2, change: file => file with { Locations = [location] });
        floor.Finish();
    }

    [Fact]
    public void NumbersThatAreNotFiniteDoNotReachAnOrder()
    {
        using var floor = new VirtualFloor(robots: 1, tasks: 1);
        floor.Robots[0].Factsheet = Features("""
            {"optionalParameters":[{"parameter":"theta","support":"REQUIRED"},{"parameter":"maxSpeed","support":"REQUIRED"}]}
            """);
        floor.Robots[0].Factsheet["physicalParameters"] = JsonNode.Parse("""{"speedMax":1e999}""");
        floor.Tamper = state => (state["agvPosition"]!["theta"] = "NaN") is not null;
        floor.Finish();
    }

    [Theory]
    [InlineData("factsheet", """{"\ud800\ud800\ud800\ud800":1,"protocolLimi\ud800":1}""")]
    [InlineData("state", """{"\ud800":1,"orderId":"\ud800"}""")]
    [InlineData("connection", """{"\ud800":1,"connectionState":"\ud800"}""")]
    [InlineData("factsheet", "")]
    [InlineData("state", "")]
    [InlineData("connection", "")]
    public void AMessageThatIsNotValidStopsNothing(string topic, string payload)
    {
        using var floor = new VirtualFloor(robots: 1, tasks: 1);
        floor.Run(1);
        floor.Deliver($"uagv/v2/Aisleway/demo1/{topic}", payload);
        floor.Finish();
    }
}
