using System.Text.Json.Nodes;
using Aisleway.Floors;

namespace Aisleway.Tests;

/// <summary>What real robots of several types are told.</summary>
[Trait("Category", "Vda5050")]
public sealed class MixedFleetTests
{
    private static readonly Site _plant = Site.Load(Path.Combine(AppContext.BaseDirectory, "Shipped", "plant.lif.json"));
    private static readonly SiteAction _horn = new("horn", IsRequired: true, "NONE", []);
    private static readonly SiteAction _door = new("open", IsRequired: true, "HARD", []) { IsPeripheral = true };
    private static readonly RobotType[] _types = [new("fork") { Speed = 2, LoadedSpeed = 1 }, new("tug") { Speed = 0.7 }];

    private static IEnumerable<JsonNode> SentTo(VirtualSite site, string serial, string part) => site.Orders
        .Where(order => (string?)order["serialNumber"] == serial)
        .SelectMany(order => order[part]!.AsArray().Skip(part == "nodes" ? 1 : 0))!;

    private static string ActionsOf(JsonNode part) =>
        string.Join(' ', part["actions"]!.AsArray().Select(action => (string?)action!["actionType"]));

    private static double SpeedOn(JsonNode edge) => (double)(edge["maxSpeed"] ?? edge["maximumSpeed"])!;

    /// <summary>A fork and a tug on a ring. Only forks may cross it, and only they sound the horn and face north.</summary>
    private static VirtualSite Finished()
    {
        var tower = ServedSites.Tower;
        Dictionary<string, NodeRules> rules =
            new() { ["fork"] = new(Math.PI / 2, [_horn], false), ["tug"] = new(null, [], false) };
        var nodes = tower.Nodes.Take(6).Select(node => node with { ByType = rules });
        var edges = tower.Edges.Where(edge => Math.Max(edge.From, edge.To) < 6)
            .Select(edge => edge with { Actions = [_door], Types = edge.Id is "1-4" or "4-1" ? ["fork"] : null });
        var ring = new Site(new SitePlan([.. nodes], [.. edges]));
        Robot[] robots = [new("fork", new("a0")) { Type = "fork" }, new("tug", new("d0")) { Type = "tug" }];
        var options = new FleetOptions { RobotTypes = _types };
        var transports = Enumerable.Range(0, 8)
            .Select(task => task % 2 == 0 ? new TransportTask($"t{task}", "b0", "e0") : new($"t{task}", "e0", "b0"));
        var site = new VirtualSite(new(ring, robots, [], options) { Transports = [.. transports] });
        site.Finish();
        return site;
    }

    [Fact]
    public void EachGetsTheWaysAndRulesOfItsType()
    {
        using var site = Finished();
        static bool Crosses(JsonNode edge) => (string?)edge["edgeId"] is "1-4" or "4-1";
        Assert.Contains(SentTo(site, "demo1", "edges"), Crosses);
        Assert.DoesNotContain(SentTo(site, "demo2", "edges"), Crosses);
        Assert.Equal([1, 2], SentTo(site, "demo1", "edges").Select(SpeedOn).Distinct().Order());
        Assert.Equal([0.7], SentTo(site, "demo2", "edges").Select(SpeedOn).Distinct());
        Assert.All(SentTo(site, "demo1", "nodes"), node => Assert.Equal(Math.PI / 2, (double?)node["nodePosition"]!["theta"]));
        Assert.All(SentTo(site, "demo2", "nodes"), node => Assert.Null(node["nodePosition"]!["theta"]));
        Assert.Contains(SentTo(site, "demo1", "nodes"), node => ActionsOf(node) == "horn");
        Assert.DoesNotContain(SentTo(site, "demo2", "nodes"), node => ActionsOf(node).Contains("horn", StringComparison.Ordinal));
    }

    [Fact]
    public void WhatADeviceDoesIsSentToNoRobot()
    {
        using var site = Finished();
        Assert.Equal([""], site.Edges.Select(ActionsOf).Distinct());
    }

    [Fact]
    public void ATypeWithoutHoursAlsoChargesOnASite()
    {
        var options = new FleetOptions { RobotTypes = [new("fork") { RunHours = 8, ChargeHours = 1 }, new("tug")] };
        Robot[] robots = [new("fork", new("c")), new("tug", new("a")) { Type = "tug" }];
        using var site = new VirtualSite(new(_plant, robots, [], options) { Transports = TransportTask.AtRandom(_plant, 6) });
        site.Robots[1].State.Charge = 5;
        site.Finish();
        site.RunUntil(() => site.Robots[1].State.Charge > 50);
        Assert.Equal(6, site.Fleet.TasksDone);
    }

    [Fact]
    public void ABatteryInHoursGoesByTheReportedLevel()
    {
        var options = new FleetOptions { RobotTypes = [new("fork") { RunHours = 8, ChargeHours = 1 }] };
        foreach (var (level, charges) in ((int, bool)[])[(5, true), (95, false)])
        {
            Robot[] robots = [new("r", new("a")) { Charge = charges ? 1 : 0.05 }];
            using var site = new VirtualSite(new(_plant, robots, [], options) { Transports = TransportTask.AtRandom(_plant, 2) });
            site.Robots[0].State.Charge = level;
            site.Finish();
            Assert.Equal(charges, site.Nodes.Select(ActionsOf).First(actions => actions != "") == "startCharging");
        }
    }
}
