using System.Text.Json.Nodes;
using Aisleway.Server.Vda5050;

namespace Aisleway.Tests;

/// <summary>What a release stored must open, whole, for good. The files in Released never change.</summary>
public sealed class ReleasedFormatTests : Workspace
{
    public ReleasedFormatTests() => AddReleased("1");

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
    public void TheRunOnASiteReplaysAndIsDrawn()
    {
        File.Copy(Path.Combine(AppContext.BaseDirectory, "Released", "site-timeline-1", "timeline.jsonl"), PathOf("site.jsonl"));
        var verdict = Answer("check site.jsonl");
        Assert.Equal((3, 168.66), ((int)verdict["tasksDone"]!, (double)verdict["metres"]!));
        Assert.Equal(0, Aisleway("view site.jsonl").Status);
    }

    [Fact]
    public void TheRunWithLevelsAndPlacesReplaysAndIsDrawn()
    {
        File.Copy(Path.Combine(AppContext.BaseDirectory, "Released", "timeline-2", "timeline.jsonl"), PathOf("store.jsonl"));
        var verdict = Answer("check store.jsonl");
        Assert.Equal((3, 3), ((int)verdict["ordersDone"]!, (int)verdict["lifts"]!));
        Assert.Equal(0, Aisleway("view store.jsonl").Status);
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
        Assert.Equal(["2.1.0", "2.0.0"], FleetFileReader.Load(PathOf("fleet.json")).Vehicles.Select(robot => $"{robot.Version}"));

    [Fact]
    public void TheSweepMerges() =>
        Assert.Equal(19.23, (double)Answer("sweep --merge sweep")["cases"]![0]!["sizes"]![1]!["throughput"]!, 2);

    [Fact]
    public async Task TheDataFolderOfASiteCarriesOnInMidCarry()
    {
        Directory.CreateDirectory(PathOf("site"));
        File.Copy(Path.Combine(AppContext.BaseDirectory, "Released", "data-3", "aisleway.db"), PathOf("site/aisleway.db"));
        using var server = new Served(this, "--data site --speed 0");
        var (stopped, carrier) = (await server.Get("/api/robots/al"), await server.Get("/api/robots/bo"));
        Assert.Equal(("press", true, 95.7), ((string?)stopped["node"], (bool)stopped["down"]!, (double)stopped["charge"]!));
        Assert.Equal(("delivering", "third"), ((string?)carrier["state"], (string?)carrier["task"]));
        Assert.Equal("""["charge"]""", (await server.Get("/api/closed")).ToJsonString());

        await server.Send("DELETE", "/api/robots/al/fault");
        await server.Send("PATCH", "/api/clock", """{"paused":false,"speed":5000}""");
        await server.UntilIdle();
        Assert.Equal(["first", "second", "third", "late"], await server.Ids("/api/tasks?state=done"));
        Assert.Equal(300, (double)(await server.Get("/api/tasks/late"))["releasedAt"]!, 0.2);
        var figures = await server.Get("/api/figures");
        Assert.Equal((4, 1), ((int)figures["tasksDone"]!, (int)figures["tasksCancelled"]!));
    }

    [Fact]
    public async Task TheDataFolderWithOrdersCarriesOnInMidPick()
    {
        const string Confirmed = "/api/picks/p-02d443b3cdf64440bb03d5439bf1ee15";
        const string Waiting = "/api/picks/p-a0719e26bcac48db9ce1fbcd9fda46b3";
        Directory.CreateDirectory(PathOf("orders"));
        File.Copy(Path.Combine(AppContext.BaseDirectory, "Released", "data-2", "aisleway.db"), PathOf("orders/aisleway.db"));
        using var server = new Served(this, "--data orders --speed 0");
        async Task<string[]> States() =>
            [.. (await server.Get("/api/orders"))["orders"]!.AsArray().Select(order => (string)order!["state"]!)];
        Assert.Equal(["done", "open", "cancelled", "awaitingGoods", "waiting", "waiting"], await States());
        Assert.Equal((200, 200), (await server.Status("POST", Confirmed), await server.Status("POST", Waiting)));

        await server.Send("PATCH", "/api/clock", """{"paused":false,"speed":2000}""");
        async Task<bool> PickAndSeeIfDone()
        {
            foreach (var pick in (await server.Get("/api/picks")).AsArray()) await server.Send("POST", $"/api/picks/{pick!["id"]}");
            return (await States()).Count(state => state == "done") == 5;
        }
        await Wait.Until(PickAndSeeIfDone, "the orders are done");
        await server.UntilIdle();
        int left = (await server.Get("/api/stock"))["stock"]!.AsArray().Sum(entry => (int)entry!["units"]!);
        var figures = await server.Get("/api/figures");
        Assert.Equal((443, 15, 2), (left, (int)figures["orders"]!["unitsPicked"]!, (int)figures["tasksDone"]!));
    }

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
        Assert.Empty((await server.Get("/api/orders"))["orders"]!.AsArray());
        Assert.Equal((12, "cancelled"), ((await server.Ids("/api/tasks?state=done")).Length, await server.StateOf("t12")));
    }
}
