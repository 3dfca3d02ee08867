using Aisleway.Floors.Graphs;
using static Aisleway.Tests.SmallSites;

namespace Aisleway.Tests;

public sealed class TransportTests
{
    [Fact]
    public void ARobotRollsThroughNodesAndKeepsToSpeedLimits()
    {
        const string nodes = "a:0,0 b:5,0 c:10,0";
        // The lift begins after the first tick. Then 10 m, a second for speeding up and braking, and the drop.
        Assert.Equal(0.2 + 1 + 10 + 1 + 1, SecondsFor(SiteOf(nodes, "a-b b-c"), "a", "ac"), 0.25);
        Assert.Equal(
            0.2 + 1 + 20 + 0.5 + 1, SecondsFor(SiteOf(nodes, "a-b b-c", edge => edge with { MaxSpeed = 0.5 }), "a", "ac"), 0.25);
    }

    [Fact]
    public void BackingOutOfASpurSavesTheTurn()
    {
        Site Spur(bool reverses) => SiteOf("a:0,0 b:4,0", "a-b", edge => edge with { IsReversing = reverses && edge.Id == "ba" });
        Assert.Equal(180.0 / 90, SecondsFor(Spur(false), "a", "ba") - SecondsFor(Spur(true), "a", "ba"), 0.01);
    }

    [Fact]
    public void ALoadedRobotGoesRoundAnEdgeThatIsClosedToIt()
    {
        var site = SiteOf("a:0,0 b:4,0 c:2,9", "a-b a-c c-b", edge => edge with { TakesLoaded = edge.Id != "ab" });
        var fleet = FleetOn(site, "a", new TransportTask("t", "a", "b"));
        Assert.Equal(2 * new Point(0, 0).DistanceTo(new(2, 9)), Runs.ToEnd(fleet).Summary.Metres!.Value, 0.001);
    }

    [Theory]
    [InlineData("a:0,0 b:8,0 c:4,-4 d:4,4", false, true)]
    [InlineData("a:0,0 b:8,0 c:0,0.7 d:8,0.7", false, null)]
    [InlineData("a:0,0 b:8,0 c:0,3 d:8,3", true, true)]
    [InlineData("a:0,0 b:8,0 c:0,3 d:8,3", false, false)]
    public void LanesThatCrossOrShareABlockTakeOneRobotAtATime(string nodes, bool isBlock, bool? takeTurns)
    {
        var site = SiteOf(nodes + " e:30,30 f:-30,30", "a-b c-d b-e d-e e-f f-a f-c");
        site = new(site.Plan with { Blocks = isBlock ? [new("block", [], [0, 2])] : [] });
        if (takeTurns is null)
        {
            Assert.Contains("too close to robot 'ra'", Assert.Throws<InputException>(() => FleetOn(site, "ac")).Message);
            return;
        }
        var drops = EventsOf(FleetEventKind.Drop, FleetOn(site, "ac", new("t1", "a", "b"), new("t2", "c", "d")));
        Assert.Equal(takeTurns, drops[1].Seconds - drops[0].Seconds > 5);
    }

    [Theory]
    [InlineData("a:0,0 b:3,0 c:6,0 d:6,3 e:3,3 f:0,3", "a>b b>c c>d d>e e>f f>a", "abcde")]
    [InlineData("a:0,0 b:3,0 c:6,0 d:9,0 e:3,3 f:12,0", "a-b b-c c-d b-e d-f", "af")]
    public void IdleRobotsMakeWayWhereThereIsNoParkingPlace(string nodes, string edges, string starts)
    {
        var fleet = FleetOn(SiteOf(nodes, edges), starts, new TransportTask("t", "a", "f"));
        Assert.Equal(1, Runs.ToEnd(fleet).Summary.TasksDone);
    }

    [Fact]
    public void TasksWaitForTheirReleaseAndGoByPriority()
    {
        var events = EventsOf(FleetEventKind.Lift, FleetOn(
            SiteOf("a:0,0 b:3,0 c:6,0", "a-b b-c"), "a",
            new("near", "a", "b"), new("late", "b", "c") { Release = 100, Priority = 1 },
            new("urgent", "c", "b") { Priority = 2 }));
        Assert.Equal(["urgent", "near", "late"], events.Select(lift => lift.TaskId));
        Assert.InRange(events[2].Seconds!.Value, 101, 110);
    }

    [Fact]
    public void ALiftNeverBeginsBeforeItsRelease()
    {
        var plan = SiteOf("a:0,0 b:3,0 c:6.1,0", "a-b b-c").Plan;
        var site = new Site(plan with { Nodes = [.. plan.Nodes.Select(node => node with { IsParking = node.Id == "c" })] });

        // One of these releases falls in the tick in which the robot comes to rest on its parking place.
        foreach (double release in Enumerable.Range(25, 45).Select(ticks => ticks / 5.0))
        {
            var fleet = FleetOn(site, "a", new("first", "a", "b"), new("next", "c", "a") { Release = release });
            Assert.InRange(EventsOf(FleetEventKind.Lift, fleet)[1].Seconds!.Value, release + 1 - 1e-6, 30);
        }
    }

    [Fact]
    public void AFarTaskIsNotPassedOverForEver()
    {
        TransportTask[] near = [.. Enumerable.Range(0, 100).Select(index => new TransportTask($"t{index}", "a", "b"))];
        var lifts =
            EventsOf(FleetEventKind.Lift, FleetOn(SiteOf("a:0,0 b:2,0 c:60,0", "a-b b-c"), "a", [new("far", "c", "b"), .. near]));
        Assert.InRange(lifts.FindIndex(lift => lift.TaskId == "far"), 1, 25);
    }

    [Fact]
    public void EachIslandIsServedByItsOwnRobot()
    {
        var site = SiteOf("a:0,0 b:3,0 c:0,9 d:3,9", "a-b c-d");
        var drops = EventsOf(FleetEventKind.Drop, FleetOn(site, "ca", new("south", "b", "a"), new("north", "d", "c")));
        Assert.Equal([("north", 0), ("south", 1)], drops.Select(drop => (drop.TaskId, drop.Robot!.Value)).Order());
    }

    [Fact]
    public void TwoNodesOnOneSpotWorkAsIfTheyWereApart()
    {
        double Seconds(string x)
        {
            var site = SiteOf($"a:0,0 b:4,0 c:{x},0 d:8,0 e:8,4 f:0,4", "a>b b>c c>d d>e e>f f>a");
            return Runs.ToEnd(FleetOn(site, "ae", [.. TransportTask.AtRandom(site, 100)])).Summary.Seconds!.Value;
        }
        Assert.Equal(1, Seconds("4") / Seconds("4.01"), 0.1);
    }

    [Fact]
    public void ALowRobotMayStopOnAChargerThatIsOnTheWayOutOfAnother()
    {
        var plan = SiteOf("a:0,0 b:40,0 c:40,40 d:0,40 e:40,-2", "a>b b>c c>d d>a b-e").Plan;
        var site = new Site(plan with { Nodes = [.. plan.Nodes.Select(node => node with { IsCharger = node.Id is "b" or "e" })] });
        var fleet = new Fleet(site, [new("r", new("a"))], new() { Battery = new(1000) });
        fleet.Warehouse.Charging!.Batteries.Charges[0] = 60;
        fleet.Add(new TransportTask("t", "c", "d"));
        Assert.Equal(1, fleet.Run().TasksDone);
    }

    [Fact]
    public void ALayoutInRealTimeTakesTransportsBetweenItsCells()
    {
        var fleet = Runs.NewFleet("P....S/......", [(1, 1)], new() { Kinematics = new() });
        fleet.Add(new TransportTask("t", "1,0", "4,1"));
        Assert.Equal(1, fleet.Run().TasksDone);
        var inSteps = Runs.NewFleet("P....S/......", [(1, 1)]);
        Assert.Contains(
            "real time", Assert.Throws<InputException>(() => inSteps.Add(new TransportTask("t", "1,0", "4,1"))).Message);
    }

    [Theory]
    [InlineData("a", "a", "z", "the site has no station or node 'z'")]
    [InlineData("a", "A", "b", "did you mean 'a'?")]
    [InlineData("a", "a", "a", "'a' and 'a' are the same node")]
    [InlineData("a", "a", "d", "'a' and 'd' do not connect, as robots cannot get back from 'd'")]
    [InlineData("a", "e", "a", "'e' and 'a' do not connect, as robots cannot get to 'e'")]
    [InlineData("d", "a", "b", "robot 'rd' cannot get from 'd' to the site's main part")]
    [InlineData("ab", "a", "c", "2 robots do not fit on this floor: no way was found for one to get past the others")]
    public void WhatCannotBeDoneIsRefusedWithItsPlaces(string starts, string from, string to, string cause)
    {
        var site = SiteOf("a:0,0 b:3,0 c:6,0 d:9,0 e:0,3", "a-b b-c c>d e>a");
        Assert.Contains(
            cause, Assert.Throws<InputException>(() => FleetOn(site, starts, new TransportTask("t", from, to))).Message);
    }
}
