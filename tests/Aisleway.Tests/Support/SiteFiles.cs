using Aisleway.Floors;
using Aisleway.Formats;
using Aisleway.Formats.Sites;

namespace Aisleway.Tests;

/// <summary>Small sites in each format, and the rules that every site that is read must keep.</summary>
internal static class SiteFiles
{
    public const string Lif = """
        {"metaInformation":{"lifVersion":"1.0.0"},"layouts":[{"layoutId":"hall","nodes":[
        {"nodeId":"a","mapId":"m","nodePosition":{"x":2,"y":0},"vehicleTypeNodeProperties":[
          {"vehicleTypeId":"fork"},{"vehicleTypeId":"tug","theta":1.5,"actions":[
            {"actionType":"pick","requirementType":"CONDITIONAL","blockingType":"HARD",
             "actionParameters":[{"key":"height","value":"0.2"}]}]}]},
        {"nodeId":"b","mapId":"m","nodePosition":{"x":0,"y":2},"vehicleTypeNodeProperties":[{"vehicleTypeId":"tug"}]},
        {"nodeId":"c","mapId":"m","nodePosition":{"x":-3,"y":2},"vehicleTypeNodeProperties":[
          {"vehicleTypeId":"tug","actions":[{"actionType":"startCharging","blockingType":"HARD"}]}]}],
        "edges":[
        {"edgeId":"arc","startNodeId":"a","endNodeId":"b","vehicleTypeEdgeProperties":[{"vehicleTypeId":"tug","maxSpeed":0.8,
          "trajectory":{"degree":2,"knotVector":[0,0,0,1,1,1],
            "controlPoints":[{"x":2,"y":0},{"x":2,"y":2,"weight":0.70710678},{"x":0,"y":2}]}}]},
        {"edgeId":"back","startNodeId":"b","endNodeId":"a","vehicleTypeEdgeProperties":[
          {"vehicleTypeId":"tug","vehicleOrientation":3.14,"actions":[
            {"actionType":"beep","requirementType":"REQUIRED","blockingType":"NONE"}]}]},
        {"edgeId":"spur","startNodeId":"b","endNodeId":"c","vehicleTypeEdgeProperties":[
          {"vehicleTypeId":"tug","loadRestriction":{"loaded":false,"unloaded":true}}]}],
        "stations":[{"stationId":"dock","interactionNodeIds":["a"]},{"stationId":"plug","interactionNodeIds":["c"]}]}]}
        """;

    public const string OpenTcs = """
        <?xml version="1.0" encoding="UTF-8"?>
        <!-- A hall -->
        <model version="7.0.0" name="hall">
        <point name="007" positionX="0" positionY="0" vehicleOrientationAngle="90" type="HALT_POSITION"/>
        <point name="b" positionX="4000" positionY="0" vehicleOrientationAngle="NaN" type="HALT_POSITION"/>
        <point name="c" positionX="4000" positionY="3000" type="PARK_POSITION"/>
        <path name="bow" sourcePoint="007" destinationPoint="b" length="5600" maxVelocity="1200" maxReverseVelocity="300">
          <pathLayout connectionType="BEZIER"><controlPoint x="0" y="40"/><controlPoint x="80" y="40"/></pathLayout></path>
        <path name="up" sourcePoint="b" destinationPoint="c" length="3000" maxVelocity="500" maxReverseVelocity="0">
          <property name="vda5050:action.01" value="beep"/><property name="vda5050:action.01.parameter.ms" value="80"/></path>
        <path name="home" sourcePoint="c" destinationPoint="007" length="5000" maxVelocity="500" locked="true"/>
        <vehicle name="v"><property name="vda5050:mapId" value="ground"/></vehicle>
        <locationType name="Transfer"><allowedOperation name="Load cargo"/><allowedOperation name="NOP"/></locationType>
        <location name="dock" type="Transfer"><link point="007"/></location>
        <location name="plug" type="Transfer"><link point="c"><allowedOperation name="Charging"/></link></location>
        <block name="gate" type="SINGLE_VEHICLE_ONLY"><member name="bow"/><member name="c"/><member name="home"/></block>
        <visualLayout name="drawing" scaleX="50.0" scaleY="50.0"/>
        </model>
        """;

    /// <summary>Its drawing shows the curve of <see cref="OpenTcs"/> elsewhere, at half the size.</summary>
    public const string OldOpenTcs = """
        <model version="0.0.2" name="hall">
        <point name="a" xPosition="0" yPosition="0" type="HALT_POSITION"/>
        <point name="b" xPosition="4000" yPosition="0" type="REPORT_POSITION"/>
        <path name="bow" sourcePoint="a" destinationPoint="b" length="5600" routingCost="1" maxVelocity="1000" locked="false"/>
        <visualLayout name="drawing" scaleX="10.0" scaleY="10.0">
        <modelLayoutElement visualizedObjectName="a">
          <property name="POSITION_X" value="1000"/><property name="POSITION_Y" value="0"/></modelLayoutElement>
        <modelLayoutElement visualizedObjectName="b">
          <property name="POSITION_X" value="3000"/><property name="POSITION_Y" value="0"/></modelLayoutElement>
        <modelLayoutElement visualizedObjectName="bow">
          <property name="CONN_TYPE" value="BEZIER"/><property name="CONTROL_POINTS" value="100,100;300,100"/></modelLayoutElement>
        </visualLayout></model>
        """;

    /// <summary>A one-way loop past two stations, with a pod and an empty slot beside it, and two more pods upstairs.</summary>
    public const string RawSimO = """
        <?xml version="1.0" encoding="utf-8"?>
        <Instance xmlns:xsd="http://www.w3.org/2001/XMLSchema" Name="small">
        <Bots>
          <Bot ID="0" X="2" Y="0" Tier="0" Radius="0.35" PodTransferTime="3"
            MaxVelocity="1" MaxAcceleration="0.5" MaxDeceleration="0.25" TurnSpeed="4"/>
          <Bot ID="1" X="5.8" Y="0.1" Tier="1" Radius="0.35" PodTransferTime="3"
            MaxVelocity="1" MaxAcceleration="0.5" MaxDeceleration="0.25" TurnSpeed="4"/></Bots>
        <Pods>
          <Pod ID="0" X="2" Y="-2" Tier="0" Radius="0.45"/>
          <Pod ID="1" X="6" Y="0" Tier="1" Radius="0.45"/>
          <Pod ID="2" X="4" Y="2" Tier="1" Radius="0.45"/></Pods>
        <Elevators><Elevator ID="0"><Waypoints><Waypoint>2</Waypoint><Waypoint>7</Waypoint></Waypoints>
          <Timings><Timing>2/7/8</Timing><Timing>7/2/12</Timing></Timings></Elevator></Elevators>
        <InputStations><InputStation ID="0" X="0" Y="2" Tier="0"/></InputStations>
        <OutputStations>
          <OutputStation ID="0" X="0" Y="0" Tier="0" Capacity="4" ItemTransferTime="10" ItemPickTime="3"/></OutputStations>
        <Tiers><Tier ID="0" RelativePositionZ="0"/><Tier ID="1" RelativePositionZ="4"/></Tiers>
        <Waypoints>
        <Waypoint ID="0" X="0" Y="0" Tier="0" OutputStation="0" Pod="-1">
          <Paths><Waypoint>1</Waypoint></Paths></Waypoint>
        <Waypoint ID="1" X="2" Y="0" Tier="0">
          <Paths><Waypoint>2</Waypoint><Waypoint>3</Waypoint><Waypoint>4</Waypoint></Paths></Waypoint>
        <Waypoint ID="2" X="4" Y="0" Tier="0" Elevator="0">
          <Paths><Waypoint>1</Waypoint><Waypoint>7</Waypoint></Paths></Waypoint>
        <Waypoint ID="3" X="2" Y="-2" Tier="0" Pod="0" PodStorageLocation="true">
          <Paths><Waypoint>1</Waypoint></Paths></Waypoint>
        <Waypoint ID="4" X="2" Y="2" Tier="0">
          <Paths><Waypoint>5</Waypoint><Waypoint>6</Waypoint></Paths></Waypoint>
        <Waypoint ID="5" X="0" Y="2" Tier="0" InputStation="0">
          <Paths><Waypoint>0</Waypoint></Paths></Waypoint>
        <Waypoint ID="6" X="2" Y="4" Tier="0" PodStorageLocation="true">
          <Paths><Waypoint>4</Waypoint></Paths></Waypoint>
        <Waypoint ID="7" X="4" Y="0" Tier="1" Elevator="0">
          <Paths><Waypoint>2</Waypoint><Waypoint>8</Waypoint><Waypoint>9</Waypoint></Paths></Waypoint>
        <Waypoint ID="8" X="6" Y="0" Tier="1" Pod="1" PodStorageLocation="true">
          <Paths><Waypoint>7</Waypoint></Paths></Waypoint>
        <Waypoint ID="9" X="4" Y="2" Tier="1" Pod="2" PodStorageLocation="true">
          <Paths><Waypoint>7</Waypoint></Paths></Waypoint>
        </Waypoints></Instance>
        """;

    /// <summary>A sample with a piece of its text replaced.</summary>
    public static string Changed(string sample, string old, string replacement)
    {
        Assert.Contains(old, sample, StringComparison.Ordinal);
        return sample.Replace(old, replacement, StringComparison.Ordinal);
    }

    public static (SitePlan Site, List<string> Notes) Read(string text, string? vehicleType = null)
    {
        var file = new TextFile("site", text);
        Assert.True(SiteReader.IsOne(file));
        var site = SiteReader.Read(file, vehicleType).Plan;
        AssertSound(site);
        return (site, file.Notes);
    }

    public static void AssertSound(SitePlan site)
    {
        Assert.NotEmpty(site.Nodes);
        Assert.Distinct(site.Nodes.Select(node => node.Id));
        Assert.Distinct(site.Edges.Select(edge => edge.Id));
        Assert.Distinct(site.Stations.Select(station => station.Id));
        Assert.All(site.Nodes, node => Assert.True(double.IsFinite(node.At.X + node.At.Y + (node.Theta ?? 0))));
        Assert.All(site.Stations, station => Assert.NotEmpty(station.Nodes));
        foreach (var edge in site.Edges)
        {
            Assert.NotEqual(edge.From, edge.To);
            Assert.True(edge.MaxSpeed is null or > 0);
            if (edge.Bends.Count == 0) continue;
            var line = site.LineOf(edge);
            var pieces = line.Zip(line.Skip(1)).ToArray();
            Assert.All(pieces, piece => Assert.InRange(piece.First.DistanceTo(piece.Second), 1e-9, 1e8));
            double[] headings = [.. pieces.Select(piece => piece.First.HeadingTo(piece.Second))];
            Assert.All(headings.Zip(headings.Skip(1)), turn =>
                Assert.InRange(Math.IEEERemainder(turn.Second - turn.First, 360), -5.1, 5.1));
        }
    }
}
