using System.Text.Json.Nodes;
using Aisleway.Floors;

namespace Aisleway.Tests;

/// <summary>What robots on a site are told.</summary>
[Trait("Category", "Vda5050")]
public sealed class SiteOrderTests
{
    private static readonly Site _plant = Site.Load(Path.Combine(AppContext.BaseDirectory, "Shipped", "plant.lif.json"));

    private static VirtualSite Start(Site site, string nodes, int tasks)
    {
        Robot[] robots = [.. nodes.Select(node => new Robot($"r{node}", new($"{node}")))];
        return new(new(site, robots, [], new()) { Transports = TransportTask.AtRandom(site, tasks) });
    }

    private static IEnumerable<string?> ActionsOf(JsonNode part) =>
        part["actions"]!.AsArray().Select(action => (string?)action!["actionType"]);

    [Fact]
    public void OrdersHaveTheSitesOwnIdsMapsHeadingsAndSpeeds()
    {
        using var site = Start(_plant, "ace", tasks: 12);
        site.Finish();
        foreach (var order in site.Orders)
        {
            var nodes = order["nodes"]!.AsArray().Select(node => (string)node!["nodeId"]!).ToList();
            foreach (var (index, sent) in order["edges"]!.AsArray().Index())
            {
                var edge = Assert.Single(_plant.Plan.Edges, edge => edge.Id == (string?)sent!["edgeId"]);
                Assert.Equal((_plant.NodeIds[edge.From], _plant.NodeIds[edge.To]), (nodes[index], nodes[index + 1]));
                Assert.Equal(edge.IsReversing, (double?)sent!["orientation"] == Math.PI);
                Assert.True((double)(sent["maxSpeed"] ?? sent["maximumSpeed"])! <= (edge.MaxSpeed ?? double.PositiveInfinity));
            }
        }
        Assert.All(site.Nodes, node => Assert.Equal("plant", (string?)node["nodePosition"]!["mapId"]));
        Assert.Contains(site.Edges, edge => edge["orientation"] is not null);
    }

    [Fact]
    public void AnActionThatTheSiteRequiresIsSentOnEveryPass()
    {
        SiteAction[] actions = [new("horn", IsRequired: true, "NONE", []), new("wave", IsRequired: false, "NONE", [])];
        SiteEdge WithHorn(SiteEdge edge) => _plant.NodeIds[edge.To] == "b" ? edge with { Actions = actions } : edge;
        using var site = Start(new(_plant.Plan with { Edges = [.. _plant.Plan.Edges.Select(WithHorn)] }), "a", tasks: 6);
        site.Finish();
        var byEnd = site.Edges.ToLookup(edge => (string?)edge["endNodeId"] == "b");
        Assert.True(byEnd[true].Count() > 1);
        Assert.All(byEnd[true], edge => Assert.Equal(["horn"], ActionsOf(edge)));
        Assert.All(byEnd[false], edge => Assert.Empty(ActionsOf(edge)));
    }

    [Fact]
    public void AnElevatorIsOneEdgeBetweenTwoMaps()
    {
        var tower = new Site(ServedSites.Tower);
        Robot[] robots = [new("below", new("b0")), new("above", new("b1")), new("third", new("f0"))];
        using var site = new VirtualSite(new(tower, robots, [], new()) { Transports = TransportTask.AtRandom(tower, 10) });
        site.Finish();
        var rides = site.Orders.Select(order => order["nodes"]!.AsArray()).SelectMany(nodes => nodes.Zip(nodes.Skip(1)))
            .Where(way => (string?)way.First!["nodePosition"]!["mapId"] != (string?)way.Second!["nodePosition"]!["mapId"]);
        Assert.Equal(["g0 g1", "g1 g0"], rides.Select(way => $"{way.First!["nodeId"]} {way.Second!["nodeId"]}").Distinct().Order());
    }

    [Fact]
    public void ShelvesGoToStationsAndBack()
    {
        var scenario = new Scenario(ServedSites.Furnished(ServedSites.Shop)) { RobotCount = 3, TaskCount = 8 };
        using var site = new VirtualSite(scenario.SetUp());
        site.Finish();
        Assert.Equal(8, site.Fleet.TasksDone);
    }

    [Fact]
    public void ALowRobotChargesAndThenWorks()
    {
        using var site = Start(_plant, "a", tasks: 2);
        site.Robots[0].State.Charge = 10;
        site.Finish();
        var first = site.Nodes.First(node => ActionsOf(node).Any());
        Assert.Equal(("charge", "startCharging"), ((string?)first["nodeId"], ActionsOf(first).Single()));
        Assert.True(site.Robots[0].State.Charge > 70);
    }

    [Fact]
    public void ARobotOffTheLanesHoldsUpAllAndIsToldWhere()
    {
        using var site = Start(_plant, "ac", tasks: 2);
        site.Robots[0].State.At = (3, 2);
        site.Run(5);
        Assert.StartsWith("is off the lanes that it can use, at x = 3 m, y = 2 m", site.Problem);
        Assert.False(site.Link.IsRunning);
        site.Robots[0].State.At = (3, 0.1);
        site.Finish();
    }
}
