using System.Text.Json.Nodes;

namespace Aisleway.Tests;

public sealed class SiteServerTests : Workspace
{
    private const string Play = """{"paused":false,"speed":5000}""";

    public SiteServerTests()
    {
        AddPlant();
        File.WriteAllText(PathOf("robots"), "id,node\nal,a");
    }

    private static Task<int> Add(Served server, string id, string from = "Goods in", string to = "Press", string query = "") =>
        server.Status("POST", $"/api/tasks{query}", new JsonObject { ["id"] = id, ["from"] = from, ["to"] = to }.ToJsonString());

    private static Task StepUntil(Served server, string task, string state) => Wait.Until(
        async () => await server.Status("POST", "/api/clock/step") == 200 && await server.StateOf(task) == state, state);

    [Fact]
    public async Task TransportsAreAddedOrderedCancelledAndDone()
    {
        using var server = new Served(this, "plant.json --robots robots --speed 0");
        Assert.Equal((201, 200, 409), (await Add(server, "t1"), await Add(server, "t1"), await Add(server, "t1", to: "Goods out")));
        var (_, refusal) = await server.Send("POST", "/api/tasks", """{"from":"Goods In","to":"Press"}""");
        Assert.Contains("did you mean 'Goods in'", (string?)refusal!["detail"]);
        Assert.Equal(400, await server.Status("POST", "/api/tasks", """{"x":1,"y":1}"""));
        Assert.Equal(201, await server.Status("POST", "/api/tasks/file", "Id;From;To\r\nt2;Press;Goods out\r\nt3;b;f\r\n"));
        Assert.Equal(201, await Add(server, "rush", "Press", "Goods out", "?position=1"));
        Assert.Equal(204, await server.Status("DELETE", "/api/tasks/t2"));
        Assert.Equal(["rush", "t1", "t3"], await server.Ids("/api/queue"));

        await server.Send("PATCH", "/api/clock", Play);
        await server.UntilIdle();
        var done = (await server.Get("/api/tasks?state=done"))["tasks"]!.AsArray();
        Assert.Equal((3, "rush"), (done.Count, (string?)done.MinBy(task => (double)task!["closedAt"]!)!["id"]));
        Assert.Equal(["t2", "rush"], await server.Ids("/api/tasks?from=Press"));
        Assert.Equal(200, await Add(server, "t1"));
    }

    [Fact]
    public async Task ATaskBehindAClosedNodeWaitsUntilThatOpens()
    {
        using var server = new Served(this, "plant.json --robots robots --speed 5000");
        Assert.Equal((204, 400), (await server.Status("PUT", "/api/closed/press"), await server.Status("PUT", "/api/closed/zz")));
        await Add(server, "t1");
        await Wait.Until(async () => (await server.Get("/api/figures"))["trouble"] is not null, "nothing can be done");
        Assert.Contains("the node 'press' is closed", (string?)(await server.Get("/api/tasks/t1"))["blocked"]);
        await server.Send("DELETE", "/api/closed/press");
        Assert.Empty((await server.Get("/api/closed")).AsArray());
        await server.UntilIdle();
        Assert.Equal("done", await server.StateOf("t1"));
    }

    [Fact]
    public async Task ARobotRidesToAnotherLevelAndIsFoundThereAfterAKill()
    {
        ServedSites.Write(ServedSites.Tower, PathOf("tower.json"));
        await File.WriteAllTextAsync(PathOf("robots"), "id,node\nal,a0");
        using (var first = new Served(this, "tower.json --robots robots --data data --speed 0 --lift-time 0"))
        {
            await Add(first, "t1", "Dock", "Loft");
            await StepUntil(first, "t1", "delivering");
            await first.Send("POST", "/api/clock/step");
            var robot = await first.Get("/api/robots/al");
            Assert.Equal((0, "Loft"), ((int)robot["level"]!, (string?)robot["goal"]));
            Assert.Equal("[0,0,1]", robot["route"]!.AsArray()[^1]!.ToJsonString());
            await first.Send("PATCH", "/api/clock", Play);
            await first.UntilIdle();
        }
        using var server = new Served(this, "--data data");
        Assert.Equal(1, (int)(await server.Get("/api/robots/al"))["level"]!);
        Assert.Equal("""["b1",[4,0,1]]""", (await server.Get("/api/floor"))["site"]!["nodes"]![8]!.ToJsonString());
    }

    [Fact]
    public async Task ALayoutInRealTimeTakesTransportsAndDecimalsAndOneInStepsNeither()
    {
        const string Transport = """{"id":"t","from":"1,1","to":"6,4","release":1.5}""";
        using (var inSteps = new Served(this, "--blocks 2x2 --speed 0"))
        {
            Assert.Equal(400, await inSteps.Status("POST", "/api/tasks", """{"from":"1,1","to":"6,4"}"""));
            Assert.Equal(400, await inSteps.Status("POST", "/api/tasks", """{"x":2,"y":2,"release":1.5}"""));
            Assert.Equal(400, await inSteps.Status("PUT", "/api/robots/r1/fault", """{"steps":1.5}"""));
        }
        using var server = new Served(this, "--blocks 2x2 --real-time --speed 5000");
        Assert.Equal(204, await server.Status("PUT", "/api/robots/r1/fault", """{"steps":1.5}"""));
        const string Pick = """{"id":"p","x":2,"y":2,"pickTime":2.5}""";
        Assert.Equal(201, await server.Status("POST", "/api/tasks/batch", $"[{Transport},{Pick}]"));
        await server.UntilIdle();
        Assert.Equal(["t", "p"], await server.Ids("/api/tasks?state=done"));
        Assert.Equal(200, await server.Status("POST", "/api/tasks", Transport));
        Assert.Equal(2.5, (double)(await server.Get("/api/tasks/p"))["pickTime"]!);
    }

    [Fact]
    public async Task ALoadStaysOnItsRobotThroughAKillAndIsGivenUpOnlyOnceThatIsStopped()
    {
        using (var first = new Served(this, "plant.json --robots robots --data data --speed 0 --top-speed 4 --lift-time 0"))
        {
            await Add(first, "t1");
            await StepUntil(first, "t1", "delivering");
            await Add(first, "t2");
        }
        Assert.Contains("holds a fleet on a site", Aisleway("serve --blocks 2x2 --data data").Error);
        using var server = new Served(this, "--data data");
        Assert.Equal(("delivering", "waiting"), (await server.StateOf("t1"), await server.StateOf("t2")));
        Assert.Equal(409, await server.Status("DELETE", "/api/tasks/t1?force=true"));
        await server.Send("PUT", "/api/robots/al/fault");
        Assert.Equal(204, await server.Status("DELETE", "/api/tasks/t1?force=true"));
        await server.Send("DELETE", "/api/robots/al/fault");
        await server.Send("PATCH", "/api/clock", Play);
        await server.UntilIdle();
        Assert.Equal(("cancelled", "done"), (await server.StateOf("t1"), await server.StateOf("t2")));
    }
}
