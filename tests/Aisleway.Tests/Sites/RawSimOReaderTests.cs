using Aisleway.Floors;
using static Aisleway.Tests.SiteFiles;

namespace Aisleway.Tests;

public sealed class RawSimOReaderTests
{
    [Fact]
    public void WaypointsAreNodesWithTheirPodsAndStations()
    {
        var site = Read(RawSimO).Site;
        Assert.Equal("P..S.RO.SS".Replace('.', Tile.Floor), string.Concat(site.Nodes.Select(node => node.Tile)));
        Assert.Equal(["pod-0", "pod-1", "pod-2"], site.Nodes.Select(node => node.ShelfName).OfType<string>());
        Assert.Equal([0, 0, 0, 0, 0, 0, 0, 1, 1, 1], site.Nodes.Select(node => node.Level));
        Assert.Equal((true, 0.45), (site.HoldsNodes, site.ShelfRadius));
        Assert.Empty(new Site(site).Faults);
        Assert.Empty(Read(RawSimO).Notes);
    }

    [Fact]
    public void PathsGoOneWay()
    {
        var edges = Read(RawSimO).Site.Edges.Select(edge => edge.Id).ToList();
        Assert.Contains("0-1", edges);
        Assert.DoesNotContain("1-0", edges);
    }

    [Fact]
    public void TiersAreLevelsByTheirHeight() =>
        Assert.Equal(1, Read(Changed(RawSimO, "RelativePositionZ=\"4\"", "RelativePositionZ=\"-4\"")).Site.Nodes[0].Level);

    [Fact]
    public void EachRideKeepsItsOwnTime()
    {
        var site = Read(RawSimO).Site;
        Assert.Equal(8, site.ElevatorTime);
        Assert.Equal([("2-7", null), ("7-2", 1.5)], site.Edges.Where(site.IsRide).Select(edge => (edge.Id, edge.Storeys)));
    }

    [Theory]
    [InlineData("ItemPickTime=\"3\"", 10, 7)]
    [InlineData("", 10, 0)]
    [InlineData("ItemPickTime=\"12\"", 12, 0)]
    public void APodLeavesAfterThePickTime(string pickTime, double unitTime, double putTime) =>
        Assert.Equal(new(4, unitTime, putTime), Read(Changed(RawSimO, "ItemPickTime=\"3\"", pickTime)).Site.Picking);

    [Fact]
    public void StationsThatDifferAreAllTheWorstAndThatIsSaid()
    {
        const string Second = """<OutputStation ID="1" X="2" Y="2" Capacity="2" ItemTransferTime="6" ItemPickTime="5"/>""";
        string text = Changed(RawSimO, "</OutputStations>", $"{Second}</OutputStations>");
        var (site, notes) = Read(Changed(text, "<Waypoint ID=\"4\"", "<Waypoint ID=\"4\" OutputStation=\"1\""));
        Assert.Equal(new(2, 10, 5), site.Picking);
        Assert.Contains("output stations differ", Assert.Single(notes), StringComparison.Ordinal);
    }

    [Fact]
    public void BotsShareAMakeAndStartOnOrNearTheirPlaces()
    {
        var vehicles = Read(RawSimO).Site.Vehicles;
        Assert.Equal([("bot-0", 1), ("bot-1", 8)], vehicles.Select(vehicle => (vehicle.Id, vehicle.Start ?? -1)));
        Assert.Equal(
            new("bot-0") { Speed = 1, Acceleration = 0.5, Braking = 0.25, TurnRate = 90, LiftTime = 3, Radius = 0.35 },
            Assert.Single(vehicles.Select(vehicle => vehicle.Make).Distinct()));
    }

    [Fact]
    public void ABotDoesNotTakeTheWaypointThatAnotherStandsOn()
    {
        var site = Read(Changed(RawSimO, "X=\"5.8\" Y=\"0.1\" Tier=\"1\"", "X=\"2.3\" Y=\"0\" Tier=\"0\"")).Site;
        Assert.Equal([1, 2], site.Vehicles.Select(vehicle => vehicle.Start));
    }

    [Theory]
    [InlineData("<Waypoint>6</Waypoint>", "<Waypoint>66</Waypoint>", "Waypoint '4' names the waypoint '66', which is not there")]
    [InlineData("Pod=\"2\"", "Pod=\"9\"", "Waypoint '9' names the Pod '9', which is not there")]
    [InlineData("Pod=\"2\"", "Pod=\"1\"", "has the Pod '1', which is on the waypoint '8' too")]
    [InlineData("Pod=\"2\"", "Pod=\"-1\"", "line 11: Pod '2' is on no waypoint")]
    [InlineData("<Waypoint ID=\"6\"", "<Waypoint ID=\"5\"", "Waypoint '5' is given twice")]
    [InlineData("<Timing>7/2/12</Timing>", "", "Waypoint '7' leads to the waypoint '2' on another tier")]
    [InlineData("7/2/12", "7/2/soon", "line 13: Elevator '0' has the timing '7/2/soon'")]
    [InlineData("MaxVelocity=\"1\"", "MaxVelocity=\"0\"", "line 4: Bot '0' has 0 for 'MaxVelocity', which must be more than 0")]
    [InlineData("X=\"5.8\"", "X=\"5,8\"", "line 6: Bot '1' has '5,8' for 'X', which is no number")]
    [InlineData("Capacity=\"4\"", "Capacity=\"0\"", "OutputStation '0' has 0 for 'Capacity'")]
    [InlineData("<Tier ID=\"1\"", "<Tier ID=\"2\"", "names the Tier '1', which is not there")]
    [InlineData("</Instance>", "", "not valid XML")]
    public void RefusesWithTheLineAndTheCause(string old, string replacement, string cause)
    {
        var error = Assert.Throws<InputException>(() => Read(Changed(RawSimO, old, replacement)));
        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
        Assert.NotNull(error.Line);
    }
}
