using static Aisleway.Tests.SmallSites;

namespace Aisleway.Tests;

public sealed class LevelTests
{
    private const double Ride = 10;

    [Theory]
    [InlineData("1999", 0)]
    [InlineData("4000", 1)]
    public void InAnOpenTcsModelAGapInHeightBeginsALevel(string millimetres, int level)
    {
        string text = SiteFiles.Changed(SiteFiles.OpenTcs, "positionY=\"3000\"", $"positionY=\"3000\" positionZ=\"{millimetres}\"");
        Assert.Equal([0, 0, level], SiteFiles.Read(text).Site.Nodes.Select(node => node.Level));
    }

    [Fact]
    public void InALifFileMapsSideBySideAreOneLevel()
    {
        string text = SiteFiles.Changed(SiteFiles.Lif, "\"c\",\"mapId\":\"m\"", "\"c\",\"mapId\":\"n\"");
        Assert.All(SiteFiles.Read(text).Site.Nodes, node => Assert.Equal(0, node.Level));
    }

    [Fact]
    public void RobotsOnDifferentLevelsNeverMeet()
    {
        var site = SiteOf("a:0,0 b:9,0 c:0,0,1 d:9,0,1", "a-b c-d");
        Assert.Equal(SecondsFor(site, "a", "ab"), SecondsFor(site, "ac", "ab", "cd"), 0.001);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void ARideTakesTheElevatorsTimeForEachLevel(int levels)
    {
        var site = SiteOf($"a:0,0 b:0,0,{levels}", "a-b");
        // The first tick, the lift and the drop.
        Assert.Equal(0.2 + 1 + levels * Ride + 1, SecondsFor(site, "a", "ab"), 0.25);
    }

    [Fact]
    public void AnElevatorTakesOneRobotAndComesBackEmpty()
    {
        var site = SiteOf("a:-3,0 b:0,-3 c:0,0 d:0,0,1 e:3,0,1 f:0,3,1", "a-c b-c c-d d-e d-f");
        var rides = EventsOf(FleetEventKind.Ride, FleetOn(site, "ab", new("t1", "a", "e"), new("t2", "b", "f")));
        Assert.Equal([new Cell("d"), new("d")], rides.Select(ride => ride.Cell));
        Assert.InRange(rides[1].Seconds!.Value - rides[0].Seconds!.Value, 2 * Ride - 0.001, 3 * Ride);
    }
}
