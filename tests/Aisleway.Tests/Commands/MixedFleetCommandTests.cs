using System.Text.Json.Nodes;

namespace Aisleway.Tests;

/// <summary>Robot types, levels and pickers' times, as flags and in scenarios.</summary>
public class MixedFleetCommandTests : Workspace
{
    private const string Fleet = "two.layout --robot-types types.csv";

    public MixedFleetCommandTests()
    {
        File.WriteAllText(PathOf("two.layout"), "C......C\n.SS.SS.E\n........\nP......P\n---\n........\n.SS.SS.E\n........");
        File.WriteAllText(
            PathOf("types.csv"), "type,speed,loaded_speed,Battery life,Charging time\nfast,2,1.5,8 h,90 min\nG+ 2,1,,6 h,2 h");
    }

    private JsonNode Json(string arguments, params string[] withSpaces)
    {
        var (status, output, error) = Aisleway(arguments, [.. withSpaces, "--json"]);
        Assert.True(status == 0, error);
        return JsonNode.Parse(output)!;
    }

    private JsonNode Header() => JsonNode.Parse(File.ReadLines(PathOf("run.jsonl")).First())!;

    [Fact]
    public void TheFlagsAndAScenarioGiveTheSameRun()
    {
        var run = Json(
            $"run {Fleet} --orders 6 --cell-size 1.1x1.35 --line-time 3 --put-time 2 --elevator-time 7 --chargers 1",
            "--timeline", "run.jsonl", "--robots", "fast=1+G+ 2=2");
        Assert.Equal(["fast 1", "G+ 2 2"], run["types"]!.AsArray().Select(type => $"{type!["name"]} {type["robots"]}"));
        var header = Header();
        Assert.Equal("[1.1,1.35]", header["cellSize"]!.ToJsonString());
        Assert.Equal((3, 2, 7), ((int)header["lineTime"]!, (int)header["putTime"]!, (int)header["elevators"]!["E1"]!["seconds"]!));
        Assert.Equal(1, header["levels"]!.ToJsonString().Count('C'.Equals));

        File.WriteAllText(PathOf("all.json"), """
            {"format":"aisleway-scenario","version":1,"layout":"two.layout","orders":6,"robots":{"fast":1,"G+ 2":2},
             "cellSize":"1.1x1.35","lineTime":3,"putTime":2,"elevatorTime":7,"chargers":1,
             "robotTypes":[{"type":"fast","speed":"7.2 km/h","loadedSpeed":1.5,"runHours":8,"chargeHours":1.5},
                           {"type":"G+ 2","speed":1,"runHours":6,"chargeHours":"120 min"}]}
            """);
        Json("run all.json --timeline again.jsonl");
        Assert.Equal(File.ReadAllText(PathOf("run.jsonl")), File.ReadAllText(PathOf("again.jsonl")));
    }

    [Fact]
    public void ARunPrintsEachTypeAndItsRides()
    {
        string output = Aisleway($"run {Fleet} --robots 2 --tasks 8").Output;
        Assert.Matches(@"fast +│ +2 │ +8 │", output);
        Assert.Contains("Elevator rides", output);
    }

    [Fact]
    public void WithoutRobotTypesARobotsTypeIsIgnoredWithANote()
    {
        File.WriteAllText(PathOf("robots.csv"), "id,x,y,type\nr1,1,0,AMR");
        var (status, _, error) = Aisleway("run two.layout --robots robots.csv --tasks 1");
        Assert.Equal(0, status);
        Assert.Contains("columns ignored: 'type'", error);
    }

    [Fact]
    public void ShowGivesEachLevelAndTheElevators()
    {
        var floor = Json("show two.layout");
        Assert.Equal((2, 4), ((int)floor["levels"]!, (int)floor["height"]!));
        Assert.Equal("""[{"name":"E1","stops":[{"x":7,"y":1},{"x":7,"y":1,"level":1}]}]""", floor["elevators"]!.ToJsonString());
        Assert.Contains("Level 1\n  01234567\n0 ........\n1 .SS.SS.E", Aisleway("show two.layout").Output.ReplaceLineEndings("\n"));
    }

    [Fact]
    public void ASweepHasACurveForEachMixAndCarriesOn()
    {
        string[] mixes = ["--robots", "fast=1..3:2+G+ 2=1,G+ 2=1,2"];
        var sweep = Json($"sweep {Fleet} --orders 6 --seeds 1 --line-time 3 --target 1", mixes);
        var curves = sweep["cases"]!.AsArray();
        Assert.Equal(["robots fast=N+G+ 2=1", "robots G+ 2=N"], curves.Select(curve => $"{curve!["label"]}"));
        Assert.Equal([2, 4], curves[0]!["sizes"]!.AsArray().Select(size => (int)size!["robots"]!));
        Assert.StartsWith("1 robot (G+ 2=1) and 2 stations meet", $"{sweep["answer"]!["headline"]}");
        Assert.Contains("fast=3+G+ 2=1", File.ReadAllText(PathOf("aisleway-sweep/sizes.csv")));
        string assumed = string.Join(' ', curves[0]!["assumptions"]!.AsArray().Select(sentence => $"{sentence}"));
        foreach (string fact in (string[])["2 m/s (1.5 loaded)", "lasts 6 h at work", "3 s for each line", "10 s a level"])
            Assert.Contains(fact, assumed);
        Assert.Equal(sweep.ToJsonString(), Json("sweep --merge aisleway-sweep --target 1").ToJsonString());
    }

    [Theory]
    [InlineData("--trace t.jsonl", "--timeline writes its run")]
    [InlineData("--real-time false", "always runs in real time")]
    [InlineData("--planner zones", "need a layout of one level")]
    [InlineData("--chargers 3", "--chargers 3 is more than the layout's 2")]
    [InlineData("--robots fast=1,cheap=2", "such as fast=8+cheap=4")]
    [InlineData("--robots fast=1", "a mixed fleet needs --robot-types")]
    [InlineData("--action-time door=5", "--action-time is for sites")]
    public void WhatDoesNotFitIsRefused(string flags, string cause)
    {
        var (status, _, error) = Aisleway($"run two.layout {flags}");
        Assert.Equal(2, status);
        Assert.Contains(cause, error);
    }
}
