using System.Text.Json.Nodes;
using Aisleway.Cli;

namespace Aisleway.Tests;

public sealed class ScenarioTests : Workspace
{
    private static readonly string _shipped = Path.Combine(AppContext.BaseDirectory, "Shipped");

    private void Write(string name, string keys) =>
        File.WriteAllText(PathOf(name), $$"""{"format":"aisleway-scenario","version":1,{{keys}}}""");

    [Theory]
    [InlineData("small.json")]
    [InlineData("real-floor.json")]
    [InlineData("slow-picker.json")]
    public void TheExamplesRunToTheEndAndPassCheck(string name)
    {
        File.Copy(Path.Combine(_shipped, name), PathOf(name));
        Assert.Equal("finished", (string)JsonNode.Parse(Aisleway($"run {name} --trace t --json").Output)!["status"]!);
        Assert.Equal(0, Aisleway("check t").Status);
    }

    [Fact]
    public void TheExampleWithOrdersFillsThemAllAndPassesCheck()
    {
        var figures = JsonNode.Parse(Aisleway("run --timeline t --json", Path.Combine(_shipped, "orders.json")).Output)!;
        Assert.Equal((160, 297), ((int)figures["ordersDone"]!, (int)figures["unitsPicked"]!));
        Assert.Equal(0, Aisleway("check t").Status);
    }

    [Fact]
    public void TheSchemaHasEverySetting() => Assert.Equal(
        ScenarioFlag.Settings().Keys.Concat(["$schema", "format", "version", "description", "layout"]).Order(),
        JsonNode.Parse(File.ReadAllText(Path.Combine(_shipped, "scenario.schema.json")))!["properties"]!.AsObject()
            .Select(key => key.Key).Order());

    [Fact]
    public void AScenarioGivesTheRunOfItsFlagsAndFlagsOverrideIt()
    {
        Directory.CreateDirectory(PathOf("in"));
        File.WriteAllText(PathOf("in/floor"), Layout.Blocks(2, 2, chargers: 2).ToString());
        Write(
            "in/s.json",
            """ "layout":"floor", "robots":4, "tasks":30.0, "Pick Time":9, "turning":true, "battery":300, /* note */ "seed":3, """);
        Aisleway("run --scenario in/s.json --pick-time 2 --turning false --trace a");
        Aisleway("run in/floor --robots 4 --tasks 30 --pick-time 2 --battery 300 --seed 3 --trace b");
        Assert.Equal(File.ReadAllText(PathOf("b")), File.ReadAllText(PathOf("a")));
    }

    [Theory]
    [InlineData("\"batery\":100", "s.json: the key 'batery' is unknown; did you mean 'battery'?")]
    [InlineData("\"pickTime\":-1", "s.json: 'pickTime' is wrong")]
    [InlineData(
        "\"layout\":[\"S.P\"],\"robots\":[{\"id\":\"a\",\"x\":9,\"y\":0}]", "s.json#robots, line 2: robot 'a' cannot start there")]
    [InlineData("\"layout\":{\"blocks\":\"two\"}", "'blocks' must be such as 4x4")]
    [InlineData("\"faults\":[{\"robot\":\"nobody\",\"start\":1}]", "the robot 'nobody', which the fleet does not have")]
    public void ABadScenarioIsRefusedWithTheCause(string keys, string message)
    {
        Write("s.json", keys);
        var (status, _, error) = Aisleway("run s.json");
        Assert.Equal(2, status);
        Assert.Contains(message, error);
    }

    [Fact]
    public void ANewerScenarioIsRefused()
    {
        File.WriteAllText(PathOf("s.json"), """{"format":"aisleway-scenario","version":2}""");
        Assert.Contains("this program reads version 1", Aisleway("run s.json").Error);
    }
}
