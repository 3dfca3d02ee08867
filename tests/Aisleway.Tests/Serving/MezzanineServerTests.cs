using System.Text.Json.Nodes;

namespace Aisleway.Tests;

/// <summary>A served layout with levels, robot types, batteries in hours and faces.</summary>
public sealed class MezzanineServerTests : Workspace
{
    private const string Upstairs = "x=1&y=1&level=1";

    public MezzanineServerTests() => this.AddMezzanine();

    private static async Task<string[]> StockOf(Served server, string filter) =>
    [
        .. (await server.Get($"/api/stock?{filter}"))["stock"]!.AsArray()
            .Select(entry => $"{entry!["units"]} {entry["sku"]} {entry["face"]}").Order(StringComparer.Ordinal),
    ];

    private static async Task<JsonNode> WaitingPick(Served server)
    {
        await Wait.Until(async () => (await server.Get("/api/picks")).AsArray().Count > 0, "a pick waits");
        return (await server.Get("/api/picks"))[0]!;
    }

    [Fact]
    public async Task CellsUpstairsHaveALevel()
    {
        using var server = new Served(this, $"{Mezzanine.Flags} --speed 0");
        Assert.Equal(Mezzanine.Layout.Split('\n'), (await server.Get("/api/floor"))["layout"]!.AsArray().GetValues<string>());
        Assert.Equal(201, await server.Status("POST", "/api/tasks", """{"id":"up","x":2,"y":1,"level":1}"""));
        Assert.Equal(409, await server.Status("POST", "/api/tasks", """{"id":"up","x":2,"y":1}"""));
        Assert.Equal(400, await server.Status("POST", "/api/tasks", """{"id":"roof","x":2,"y":1,"level":2}"""));
        Assert.Equal(["up"], await server.Ids("/api/tasks?x=2&y=1&level=1"));
        Assert.Empty(await server.Ids("/api/tasks?x=2&y=1"));
        Assert.Equal("""{"x":2,"y":1,"level":1}""", (await server.Get("/api/shelves/2/1?level=1")).ToJsonString());
        Assert.Equal(204, await server.Status("PUT", "/api/closed/7/3?level=1"));
        Assert.Equal("""[{"x":7,"y":3,"level":1}]""", (await server.Get("/api/closed")).ToJsonString());

        await server.Send("PATCH", "/api/clock", """{"paused":false,"speed":5000}""");
        await server.UntilIdle();
        Assert.Equal("done", await server.StateOf("up"));
    }

    [Fact]
    public async Task RobotsHaveTheirTypesLevelsAndCharges()
    {
        using var server = new Served(this, $"{Mezzanine.Flags} --speed 0");
        var robots = (await server.Get("/api/robots")).AsArray();
        Assert.Equal(["fast 0 80", "<i>slow 1 "], robots.Select(robot => $"{robot!["type"]} {robot["level"]} {robot["charge"]}"));
    }

    [Fact]
    public async Task ACountIsForOneFace()
    {
        using var server = new Served(this, $"{Mezzanine.Flags} --speed 0");
        Task<int> Count(string rest) => server.Status("PUT", "/api/stock", $$"""{"x":1,"y":1,"level":1,"sku":"pen",{{rest}}}""");
        Assert.Equal(409, await Count("\"face\":\"B\",\"units\":2,\"expected\":6"));
        Assert.Equal(200, await Count("\"face\":\"B\",\"units\":2,\"expected\":5"));
        Assert.Equal(200, await Count("\"face\":\"C\",\"units\":0"));
        Assert.Equal(200, await Count("\"face\":\"A\",\"units\":7"));
        Assert.Equal(400, await Count("\"face\":\"Z\",\"units\":1"));
        Assert.Equal(["2 pen B", "4 cap B", "7 pen A"], await StockOf(server, Upstairs));
    }

    [Fact]
    public async Task APickFromUpstairsOutlastsAKillAndABackup()
    {
        // The idle robot tops up meanwhile, and must not be full by the end however long the test takes.
        File.WriteAllText(PathOf("types.csv"), File.ReadAllText(PathOf("types.csv")).Replace("3,2,1\n", "3,1000,500\n"));
        string pick;
        using (var first = new Served(this, $"{Mezzanine.Flags} --confirm-picks --data data --speed 2000"))
        {
            await first.Send("POST", "/api/orders", """{"id":"o","lines":[{"sku":"cap","units":3}]}""");
            pick = (await WaitingPick(first)).ToJsonString();
            Assert.Contains("""
                "shelf":{"x":1,"y":1,"level":1}
                """, pick);
            Assert.Equal("B", (string?)JsonNode.Parse(pick)!["face"]);
            Assert.Equal(0, Aisleway("backup data copy").Status);
        }
        foreach (string folder in (string[])["data", "copy"])
        {
            using var server = new Served(this, $"--data {folder} --speed 2000");
            Assert.Equal(pick, (await WaitingPick(server)).ToJsonString());
            var fast = await server.Get("/api/robots/f");
            Assert.Equal("fast", (string?)fast["type"]);
            Assert.InRange((double)fast["charge"]!, 50, 99);
            string path = $"/api/picks/{JsonNode.Parse(pick)!["id"]}";
            await server.Send("POST", path);
            Assert.Equal("B", (string?)(await server.Send("POST", path)).Body!["face"]);
            await server.UntilIdle();
            Assert.Equal(["1 cap B", "1 pen C", "5 pen B"], await StockOf(server, Upstairs));
        }
    }

    [Fact]
    public void RealRobotsNeedItAsASite() =>
        Assert.Contains("aisleway export", Aisleway($"serve {Mezzanine.Flags} --demo-robots --port 0").Error);
}
