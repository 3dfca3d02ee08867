using System.Text.Json.Nodes;
using Aisleway.Server.Vda5050;

namespace Aisleway.Tests;

/// <summary>What a release stored must open, whole, for good. The files in Released never change.</summary>
public sealed class ReleasedFormatTests : Workspace
{
    public ReleasedFormatTests()
    {
        string released = Path.Combine(AppContext.BaseDirectory, "Released", "1");
        foreach (string file in Directory.GetFiles(released, "*", SearchOption.AllDirectories))
        {
            string copy = PathOf(Path.GetRelativePath(released, file));
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.Copy(file, copy);
        }
    }

    private JsonNode Answer(string arguments)
    {
        var (status, output, error) = Aisleway($"{arguments} --json");
        Assert.Equal((0, ""), (status, error));
        return JsonNode.Parse(output)!;
    }

    [Fact]
    public void TheTraceReplays()
    {
        var verdict = Answer("check trace.jsonl");
        Assert.Equal((163, 12, 241), ((int)verdict["steps"]!, (int)verdict["tasksDone"]!, (int)verdict["totalDistance"]!));
    }

    [Theory]
    [InlineData("trace-2", "trace.jsonl")]
    [InlineData("timeline-1", "timeline.jsonl")]
    public void TheRunWithOrdersReplaysAndIsDrawn(string folder, string file)
    {
        File.Copy(Path.Combine(AppContext.BaseDirectory, "Released", folder, file), PathOf("orders.jsonl"));
        var verdict = Answer("check orders.jsonl");
        Assert.Equal((5, 12), ((int)verdict["ordersDone"]!, (int)verdict["unitsPicked"]!));
        Assert.Equal(0, Aisleway("view orders.jsonl").Status);
    }

    [Fact]
    public void ThePlanReplays() => Assert.Equal(19, (int)Answer("check plan.json plan.map plan.scen")["totalTime"]!);

    [Fact]
    public void TheRoadmapIsSolved() => Assert.Equal("optimal", (string?)Answer("solve yard.roadmap yard.agents")["status"]);

    [Fact]
    public void TheScenarioGivesTheSameSetUp()
    {
        Assert.Equal(12, (int)Answer("run scenario.json --trace now.jsonl")["tasksDone"]!);
        JsonNode? Header(string trace) => JsonNode.Parse(File.ReadLines(PathOf(trace)).First());
        Assert.All(Header("trace.jsonl")!.AsObject(), field => Assert
            .True(JsonNode.DeepEquals(field.Value, Header("now.jsonl")![field.Key])));
    }

    [Fact]
    public void TheFleetFileLoads() =>
        Assert.Equal(["2.1.0", "2.0.0"], FleetFile.Load(PathOf("fleet.json")).Vehicles.Select(vehicle => vehicle.Version));

    [Fact]
    public void TheSweepMerges() =>
        Assert.Equal(19.23, (double)Answer("sweep --merge sweep")["cases"]![0]!["sizes"]![1]!["throughput"]!, 2);

    [Fact]
    public async Task TheDataFolderCarriesOnInMidCarry()
    {
        using var server = new Served(this, "--data data --speed 0");
        var (robot, task) = (await server.Get("/api/robots/bo"), await server.Get("/api/tasks/late"));
        Assert.Equal(
            (11, 6, "W", 152, true, "t5"),
            (
                (int)robot["x"]!, (int)robot["y"]!, (string?)robot["heading"], (int)robot["charge"]!, (bool)robot["down"]!,
                (string?)robot["task"]));
        Assert.Equal((3, 12), ((int)task["priority"]!, (int)task["station"]!["x"]!));
        Assert.Equal("""[{"x":1,"y":7}]""", (await server.Get("/api/closed")).ToJsonString());
        Assert.Equal(["t1", "t3", "t4", "t6"], await server.Ids("/api/tasks?state=done"));

        await server.Send("PATCH", "/api/clock", """{"paused":false,"speed":10000}""");
        await server.UntilIdle();
        Assert.Equal((12, "cancelled"), ((await server.Ids("/api/tasks?state=done")).Length, await server.StateOf("t12")));
    }
}
