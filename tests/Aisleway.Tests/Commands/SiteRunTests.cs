using System.Text.Json.Nodes;

namespace Aisleway.Tests;

public sealed class SiteRunTests : Workspace
{
    public SiteRunTests()
    {
        AddPlant();
        File.WriteAllText(PathOf("tasks.csv"), "ID;From;To;Release\nt1;Goods in;Press;\nt2;Press;out;30\n");
        File.WriteAllText(PathOf("robots.csv"), "id,node\nann,charge\n");
    }

    private JsonNode Answer(string arguments)
    {
        var (status, output, error) = Aisleway($"{arguments} --json");
        Assert.Equal((0, ""), (status, error));
        return JsonNode.Parse(output)!;
    }

    [Fact]
    public void TablesRunToATimelineThatPassesTheCheckAndToAReport()
    {
        var run = Answer("run plant.json --robots robots.csv --tasks tasks.csv --timeline run.jsonl --report run.html");
        var verdict = Answer("check run.jsonl");
        Assert.Equal(("finished", 2), ((string)run["status"]!, (int)verdict["tasksDone"]!));
        Assert.Equal((double)run["seconds"]!, (double)verdict["seconds"]!, 0.001);
        Assert.Contains("plant.json", File.ReadAllText(PathOf("run.html")));
    }

    [Fact]
    public void ASeedGivesTheSameRunAndSecondsEndIt()
    {
        const string command = "run plant.json --robots 3 --tasks 200 --seconds 300 --seed ";
        var run = Answer(command + 1);
        Assert.Equal(("step-limit", 300), ((string)run["status"]!, (double)run["seconds"]!));
        Assert.True(JsonNode.DeepEquals(run, Answer(command + 1)));
        Assert.False(JsonNode.DeepEquals(run, Answer(command + 2)));
    }

    [Fact]
    public void ASweepNamesTheFleetThatMeetsATarget()
    {
        double ofOne = (double)Answer("run plant.json --robots 1 --tasks 30")["tasksPerHour"]!;
        var sweep = Answer($"sweep plant.json --robots 1..3 --tasks 30 --seeds 2 --target {(int)(1.3 * ofOne)}");
        Assert.Equal("tasks an hour", (string)sweep["unit"]!);
        Assert.StartsWith("2 robots meet the target", (string)sweep["answer"]!["headline"]!);
    }

    [Theory]
    [InlineData("run plant.json --robots 99", "99 robots of radius 0.4 m do not fit on this site")]
    [InlineData("sweep plant.json --robots 1,99", "99 robots of radius 0.4 m do not fit on this site")]
    [InlineData("run plant.json --reslot", "--reslot does not go with a site")]
    [InlineData("run plant.json --robot-radius 0", "a robot's radius must be from")]
    [InlineData("run plant.json --tasks robots.csv", "'from'")]
    [InlineData("run --blocks 1x1 --robot-radius 1", "--robot-radius is for sites")]
    [InlineData("run plant.json --timeline plant.json", "would overwrite")]
    public void BadInputIsRefusedWithItsCause(string arguments, string cause)
    {
        var (status, _, error) = Aisleway(arguments);
        Assert.Equal(2, status);
        Assert.Contains(cause, error);
        Assert.False(Directory.Exists(PathOf("aisleway-sweep")));
    }
}
