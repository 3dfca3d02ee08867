using System.Text.Json.Nodes;
using Aisleway.Server.Vda5050;

namespace Aisleway.Tests;

/// <summary>What the operator is told of a robot that is in trouble, and that it stops being told.</summary>
[Trait("Category", "Vda5050")]
public sealed class TrueCauseTests
{
    private static Func<JsonObject, bool> Setting(string key, string json) => state =>
    {
        state[key] = JsonNode.Parse(json);
        return true;
    };

    [Theory]
    [InlineData("timestamp", "\"yesterday\"", "its timestamp 'yesterday' is not a time")]
    [InlineData("timestamp", "\"01.03.2026 11:40\"", "its timestamp '01.03.2026 11:40' is not a time")]
    [InlineData("timestamp", "1772365203", "its timestamp '1772365203' is not a time")]
    [InlineData("timestamp", "null", "it has no timestamp")]
    [InlineData("driving", "\"yes\"", "its driving is not valid")]
    [InlineData("operatingMode", "null", "it has no operatingMode")]
    [InlineData("operatingMode", "\"SERVICE\"", "is in SERVICE mode")]
    [InlineData("agvPosition", """{"x":1,"y":-1,"mapId":"hall2"}""",
        "is on the map 'hall2', and the fleet file's mapId is 'floor'")]
    [InlineData("agvPosition", """{"x":1,"y":90}""", "is off the floor, at x = 1 m, y = 90 m")]
    [InlineData("agvPosition", """{"x":1,"y":"NaN"}""", "does not know its place")]
    [InlineData("agvPosition", """{"positionInitialized":true}""", "does not know its place")]
    [InlineData("agvPosition", """{"x":1,"y":-1,"localized":false}""", "does not know its place")]
    [InlineData("agvPosition", "null", "reports no position")]
    [InlineData("errors", """[{"errorType":"NODE_UNREACHABLE","errorLevel":"CRITICAL"}]""", "reports: NODE_UNREACHABLE")]
    [InlineData("safetyState", """{"activeEmergencyStop":"REMOTE"}""", "has an emergency stop on")]
    public void TheCauseIsNamedUntilItIsMended(string key, string json, string cause)
    {
        using var floor = new VirtualFloor(robots: 1, tasks: 1) { Tamper = Setting(key, json) };
        floor.Run(60);
        Assert.Contains(cause, floor.Problem);
        floor.Tamper = _ => true;
        floor.Finish();
        Assert.Null(floor.Problem);
    }

    [Theory]
    [InlineData("timestamp", "\"2026-03-01T11:40:03Z\"")]
    [InlineData("timestamp", "\"2026-03-01 12:40:03.123456789+01:00\"")]
    [InlineData("headerId", "0")]
    [InlineData("errors",
        """[null,{"errorType":"orderError","errorReferences":[null,{"referenceKey":"orderId","referenceValue":7}]}]""")]
    public void AHarmlessOddityStopsNothing(string key, string json)
    {
        using var floor = new VirtualFloor(robots: 1, tasks: 2) { Tamper = Setting(key, json) };
        floor.Finish();
        Assert.Empty(floor.Instants("stateRequest"));
    }

    [Fact]
    public void AReferenceThatIsNotValidUnicodeThrowsNothing()
    {
        var report = StateReport.Parse("""
            {"timestamp":"2026-03-01T11:40:03Z","operatingMode":"AUTOMATIC",
             "errors":[{"errorReferences":[{"referenceKey":"orderUpdateId","referenceValue":"\ud800"}]}]}
            """u8);
        Assert.True(report.Errors[0].NamesOther("orderUpdateId", "1"));
    }

    [Fact]
    public void AClockThatIsSetBackCostsNoTime()
    {
        using var floor = new VirtualFloor(robots: 1, tasks: 2);
        floor.RunUntil(() => floor.Shelves.Lifts == 1);
        floor.Tamper = Setting("timestamp", "\"1970-01-01T00:00:00Z\"");
        floor.Finish();
        Assert.Empty(floor.Instants("stateRequest"));
    }

    [Fact]
    public void AWrongVersionInTheFleetFileIsNamed()
    {
        using var floor = new VirtualFloor(robots: 1) { Tamper = Setting("version", "\"3.0.0\"") };
        floor.Run(5);
        Assert.Equal("speaks version 3.0.0, and the fleet file says 2.1.0", floor.Problem);
    }

    [Fact]
    public void ARobotThatRejectsItsFirstOrderIsShownWithoutABreak()
    {
        using var floor = new VirtualFloor(robots: 1, tasks: 1);
        floor.Robots[0].RejectsOrders = true;
        floor.Run(5);
        floor.RunUntil(() => floor.Seconds > 60 || floor.Problem != "rejects its order: orderError");
        Assert.True(floor.Seconds > 60, floor.Problem);
        floor.Robots[0].RejectsOrders = false;
        floor.Finish();
    }

    [Fact]
    public void NoRobotIsBlamedForABrokerThatIsAway()
    {
        using var floor = new VirtualFloor(tasks: 6);
        floor.RunUntil(() => floor.Shelves.Lifts >= 2);
        floor.State = new("virtual", Connected: false, "no connection");
        floor.Run(120);
        Assert.Equal(("no connection", null), (floor.Link.Trouble, floor.Problem));
        floor.State = new("virtual", Connected: true, null);
        floor.Finish();
    }

    [Fact]
    public void NothingIsSentToARobotInManualModeOrToOneThatHibernates()
    {
        using var floor = new VirtualFloor(robots: 2, tasks: 4);
        floor.RunUntil(() => floor.Robots.All(robot => robot.State.Ahead.Count > 1));
        floor.Robots[0].State.IsManual = true;
        floor.Tamper = state => (string)state["serialNumber"]! == "demo1";
        floor.Announce(1, "HIBERNATING");
        int sent = floor.Sent.Count;
        floor.Run(100);
        Assert.Equal(sent, floor.Sent.Count);
        Assert.Equal(["is in MANUAL mode", "is hibernating"], floor.Link.Attention.Select(entry => entry.Problem));
    }

    [Theory]
    [InlineData(true, 2)]
    [InlineData(false, 15)]
    public void ARobotThatWasSwitchedOffRejoinsWhenItIsBack(bool announcesItself, double secondsOff)
    {
        using var floor = new VirtualFloor(robots: 1);
        floor.RunUntil(() => floor.Link.IsRunning);
        floor.Tamper = _ => false;
        if (announcesItself) floor.Announce(0, "OFFLINE");
        floor.Link.Resolve(0, VirtualFloor.Layout.Grid.Number(new(1, 1)));
        floor.Run(secondsOff);
        Assert.StartsWith("is switched off at", floor.Problem);
        floor.Tamper = _ => true;
        if (announcesItself) floor.Announce(0, "ONLINE");
        floor.RunUntil(() => floor.Problem is null && floor.Link.IsRunning, 35);
    }

    [Fact]
    public void ARobotThatIsSaidToBeOffDoesNotRejoinMerelyByAnswering()
    {
        using var floor = new VirtualFloor(robots: 1);
        floor.RunUntil(() => floor.Link.IsRunning);
        floor.Link.Resolve(0, VirtualFloor.Layout.Grid.Number(new(1, 1)));
        floor.Run(120);
        Assert.StartsWith("is switched off at", floor.Problem);
    }
}
