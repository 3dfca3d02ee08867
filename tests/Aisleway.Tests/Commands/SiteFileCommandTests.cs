using System.Text.Json.Nodes;

namespace Aisleway.Tests;

public sealed class SiteFileCommandTests : Workspace
{
    public SiteFileCommandTests()
    {
        File.WriteAllText(PathOf("hall.json"), SiteFiles.Changed(SiteFiles.Lif, "plug", "<plug>"));
        File.WriteAllText(PathOf("hall.xml"), SiteFiles.OpenTcs);
        File.WriteAllText(PathOf("floor.layout"), "S..P");
    }

    [Fact]
    public void ShowNamesTheStationsOutsideTheMainPart()
    {
        var (status, output, error) = Aisleway("show hall.json --report hall.html");
        Assert.Equal(0, status);
        Assert.Contains("Stations from which an empty robot has no way back: <plug>.", output, StringComparison.Ordinal);
        Assert.StartsWith("note: hall.json: the vehicle type 'tug' is used", error, StringComparison.Ordinal);
        string page = File.ReadAllText(PathOf("hall.html"));
        Assert.Contains(">&lt;plug&gt;</text>", page, StringComparison.Ordinal);
        Assert.DoesNotContain("<plug>", page, StringComparison.Ordinal);
    }

    [Fact]
    public void ShowPrintsASiteAsJson()
    {
        var json = JsonNode.Parse(Aisleway("show hall.xml --json").Output)!;
        Assert.Equal((3, 3, 1), ((int)json["nodes"]!, (int)json["edges"]!, (int)json["oneWayEdges"]!));
        Assert.Equal("""["plug"]""", json["outsideStations"]!.ToJsonString());
    }

    [Fact]
    public void TheExampleSiteNeedsNoMending()
    {
        var (site, notes) = SiteFiles.Read(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Shipped", "plant.lif.json")));
        Assert.Empty(notes);
        Assert.Equal(site.Nodes.Count, new Site(site).MainPart.Length);
    }

    [Theory]
    [InlineData("floor.layout --vehicle-type cart", 4, "cart")]
    [InlineData("hall.json", 3, "tug")]
    [InlineData("hall.xml", 3, "robot")]
    public void WhatIsExportedCanBeShown(string arguments, int nodes, string vehicleType)
    {
        Assert.Equal(nodes, (int)JsonNode.Parse(Aisleway($"export {arguments} --lif out.json --json").Output)!["nodes"]!);
        var shown = JsonNode.Parse(Aisleway("show out.json --json").Output)!;
        Assert.Equal((nodes, vehicleType), ((int)shown["nodes"]!, (string)shown["vehicleType"]!));
    }

    [Theory]
    [InlineData("levels.layout --cell-size 1.1x1.35")]
    [InlineData("levels.json")]
    public void AnExportedFloorKeepsItsLevelsAndTheSidesOfItsCells(string arguments)
    {
        File.WriteAllText(PathOf("levels.layout"), "P..E\nS...\n---\n...E\nS...");
        File.WriteAllText(
            PathOf("levels.json"), """{"format":"aisleway-scenario","version":1,"layout":"levels.layout","cellSize":"1.1x1.35"}""");
        Assert.Equal(0, Aisleway($"export {arguments} --lif out.json").Status);
        var site = Site.Load(PathOf("out.json"));
        var corner = site.Plan.Nodes[site.FindNode("3_1_1")!.Value];
        Assert.Equal((3.3, -1.35, 1), (corner.At.X, corner.At.Y, corner.Level));
        Assert.Single(site.Elevators);
    }

    [Theory]
    [InlineData("solve hall.json floor.layout", "a LIF file, which holds a site in metres. This command does not take sites")]
    [InlineData("show floor.layout --vehicle-type tug", "--vehicle-type is for LIF files")]
    [InlineData("export floor.layout", "export needs --lif FILE")]
    [InlineData("export floor.layout --lif out.json --cell-size 0", "cell size")]
    [InlineData("export hall.json --lif hall.json", "would overwrite")]
    [InlineData("export hall.xml --lif out.json --fleet floor.layout", "--fleet is for floor plans")]
    public void RefusesAndWritesNothing(string arguments, string cause)
    {
        var (status, _, error) = Aisleway(arguments);
        Assert.Equal(2, status);
        Assert.Contains(cause, error, StringComparison.Ordinal);
        Assert.Equal(["floor.layout", "hall.json", "hall.xml"], Files());
    }

    [Fact]
    public void AScenarioWithAKeyOfLifIsStillAScenario()
    {
        File.WriteAllText(PathOf("typo.json"), """{"format":"aisleway-scenario","version":1,"layouts":"floor.layout"}""");
        Assert.Contains("the key 'layouts' is unknown", Aisleway("show typo.json").Error, StringComparison.Ordinal);
    }
}
