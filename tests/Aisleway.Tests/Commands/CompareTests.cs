using System.Text.Json.Nodes;

namespace Aisleway.Tests;

public sealed class CompareTests : Workspace
{
    [Fact]
    public void EachPlannerGetsTheRunThatRunWouldGiveIt()
    {
        var (status, output, _) =
            Aisleway("compare --blocks 4x4 --robots 3 --tasks 10 --seeds 3 --csv c.csv --report c.html --json");
        var result = JsonNode.Parse(output)!;
        double[] paths = [.. result["planners"]!.AsArray().Select(means => (double)means!["totalDistance"]!)];
        Assert.Equal(0, status);
        Assert.StartsWith("auto finishes soonest, in ", (string)result["verdict"]!);
        Assert.True(paths[0] < paths[1] && paths[1] < paths[2], string.Join(' ', paths));
        Assert.Equal(10, File.ReadAllLines(PathOf("c.csv")).Length);
        Assert.Contains("viewer/reports/compare-report", File.ReadAllText(PathOf("c.html")));

        File.WriteAllText(PathOf("floor"), Aisleway("generate --blocks 4x4").Output);
        var alone = JsonNode.Parse(Aisleway("run floor --planner zones --robots 3 --tasks 10 --seed 1 --json").Output)!;
        Assert.Equal((int)alone["totalDistance"]!, (int)result["runs"]![4]!["totalDistance"]!);
    }

    [Theory]
    [InlineData("", "nearest")]
    [InlineData(" --dispatch auto", "auto")]
    public void AllPlannersGetTheSameDispatcher(string flag, string dispatcher)
    {
        const string Work = "--blocks 2x2 --robots 4 --tasks 12 --json";
        foreach (var run in JsonNode.Parse(Aisleway($"compare {Work} --seeds 1{flag}").Output)!["runs"]!.AsArray())
        {
            var alone = JsonNode.Parse(Aisleway($"run {Work} --planner {run!["planner"]} --dispatch {dispatcher}").Output)!;
            Assert.Equal((dispatcher, (int)alone["totalDistance"]!), ((string?)run["dispatch"], (int)run["totalDistance"]!));
        }
    }

    [Fact]
    public void TheRescuesAndTheProvenShareAreShown()
    {
        File.WriteAllText(PathOf("floor"), ".......P\n.SSSSSSS\n.SSSSSSS\n........");
        const string Command = "compare floor --robots 1 --tasks 6 --seeds 1";
        var zones = JsonNode.Parse(Aisleway($"{Command} --json").Output)!["planners"]![1]!;
        double traps = (double)zones["rescues"]!["traps"]!;
        Assert.True(traps > 0);
        Assert.Matches($@"Traps[^$]*zones\W+{traps:N1}\W.*100%", Aisleway(Command).Output);
    }

    [Fact]
    public void APlannerThatCannotTakeTheFloorSaysWhyAndTheOthersRun()
    {
        File.WriteAllText(PathOf("floor"), "S..P");
        var (status, output, _) = Aisleway("compare floor --robots 1 --tasks 2 --seeds 1");
        Assert.Equal(0, status);
        Assert.Contains("lanes: the lanes planner cannot lay one-way roads", output);
        Assert.Matches(@"zones\W+1\d", output);
    }
}
