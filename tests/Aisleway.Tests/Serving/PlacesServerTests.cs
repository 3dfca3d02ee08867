using System.Text.Json.Nodes;

namespace Aisleway.Tests;

/// <summary>A served site that has shelves.</summary>
public sealed class PlacesServerTests : Workspace
{
    private const string Shop = "shop.json --places places.csv --stock stock.csv --robots 3";
    private const string Bolts = """{"id":"o1","lines":[{"sku":"bolt","units":3,"location":"2_1"}],"due":300.5}""";

    public PlacesServerTests() => this.AddShop();

    private static async Task<JsonNode> WaitingPick(Served server)
    {
        await Wait.Until(async () => (await server.Get("/api/picks")).AsArray().Count > 0, "a pick waits");
        return (await server.Get("/api/picks"))[0]!;
    }

    private static async Task<int> UnitsOf(Served server, string filter) =>
        (await server.Get($"/api/stock?{filter}"))["stock"]!.AsArray().Sum(entry => (int)entry!["units"]!);

    private static Task UntilDone(Served server, string path) =>
        Wait.Until(async () => (string?)(await server.Get(path))["state"] == "done", $"{path} is done");

    private static async Task AllKindsOfWorkAreDone(Served server)
    {
        Assert.Equal(201, await server.Status("POST", "/api/orders", Bolts));
        Assert.Equal(201, await server.Status("POST", "/api/receipts", """{"id":"g1","sku":"nut","units":2,"release":0.5}"""));
        Assert.Equal(201, await server.Status("POST", "/api/tasks", """{"id":"count","location":"3_1","station":"7_3"}"""));
        Assert.Equal(201, await server.Status("POST", "/api/tasks", """{"id":"box","from":"1_4","to":"6_0"}"""));
        foreach (string path in (string[])["orders/o1", "receipts/g1", "tasks/count", "tasks/box"])
            await UntilDone(server, $"/api/{path}");
        Assert.Equal((37, 27), (await UnitsOf(server, "sku=bolt"), await UnitsOf(server, "sku=nut")));
    }

    [Fact]
    public async Task OrdersReceiptsTasksAndTransportsRunTogether()
    {
        using var server = new Served(this, $"{Shop} --speed 5000");
        await AllKindsOfWorkAreDone(server);
        var task = await server.Get("/api/tasks/count");
        Assert.Equal(("3_1", "7_3", null), ((string?)task["location"], (string?)task["station"], task["x"]));
        Assert.Equal(["count"], await server.Ids("/api/tasks?location=3_1"));
        Assert.Equal(200, await server.Status("POST", "/api/orders", Bolts));
        Assert.Equal(201, await server.Status("POST", "/api/tasks/file", "id,location\nf1,2_3\n"));
    }

    [Fact]
    public async Task AndSoTheyDoWithDemoRobots()
    {
        using var server = new Served(this, $"{Shop} --demo-robots --top-speed 3 --acceleration 3 --turn-rate 360 --speed 20");
        await AllKindsOfWorkAreDone(server);
        Assert.Empty((await server.Get("/api/attention")).AsArray());
    }

    [Fact]
    public async Task ShelvesAndStationsGoByTheirNodes()
    {
        using var server = new Served(this, $"{Shop} --speed 0");
        Assert.Equal(["7_1", "7_3"], (await server.Get("/api/slots")).AsArray().Select(station => (string?)station!["name"]));
        var first = (await server.Get("/api/stations"))[0]!;
        Assert.Equal(("7_1", null, null), ((string?)first["name"], first["x"], first["y"]));
        Assert.Equal("""{"location":"2_1"}""", (await server.Get("/api/shelves/2_1")).ToJsonString());
        Assert.Equal(200, await server.Status("PUT", "/api/stock", """{"location":"2_1","sku":"bolt","units":7,"expected":40}"""));
        Assert.Equal(7, await UnitsOf(server, "location=2_1"));
        foreach (var (method, path, body, status, cause) in ((string, string, string?, int, string)[])[
            ("GET", "/api/shelves/4_1", null, 404, "no shelf is in '4_1'"),
            ("POST", "/api/tasks", """{"x":2,"y":1}""", 400, "go by their ids"),
            ("POST", "/api/tasks", """{"location":"2_1","from":"1_4","to":"6_0"}""", 400, "or it is a transport"),
            ("POST", "/api/tasks", """{"location":"2_1","station":"1_4"}""", 400, "names no station"),
            ("PUT", "/api/stock", """{"sku":"bolt","units":7}""", 400, "'location'"),
            ("PUT", "/api/floor", """{"layout":["S.P"]}""", 409, "edited file")])
        {
            var answer = await server.Send(method, path, body);
            Assert.Equal((body, status), (body, (int)answer.Status));
            Assert.Contains(cause, (string)answer.Body!["detail"]!);
        }
    }

    [Fact]
    public async Task APickWaitsThroughAKillAndAnEditThatRenumbersTheNodes()
    {
        JsonNode pick, robots;
        string[] Places(JsonNode all) =>
            [.. all.AsArray().Select(robot => $"{robot!["node"]} {robot["heading"]} {robot["charge"]}")];
        const string Settings = "--confirm-picks --reslot --battery 900 --shelf-radius 0.45";
        using (var first = new Served(this, $"{Shop} {Settings} --data data --speed 5000"))
        {
            await first.Send("PUT", "/api/closed/0_4");
            await first.Send("POST", "/api/orders", Bolts);
            pick = await WaitingPick(first);
            await first.RunOn(500);
            await first.Send("PATCH", "/api/clock", """{"paused":true}""");
            robots = await first.Get("/api/robots");
        }
        File.Delete(PathOf("places.csv"));
        ServedSites.Write(ServedSites.Reversed(ServedSites.Shop), PathOf("edited.json"));
        new Served(this, "edited.json --data data --battery 1800").Dispose();

        using var server = new Served(this, "--data data");
        Assert.Equal(Places(robots), Places(await server.Get("/api/robots")));
        Assert.Equal("""["0_4"]""", (await server.Get("/api/closed")).ToJsonString());
        Assert.Equal(0.45, (double)(await server.Get("/api/floor"))["shelfRadius"]!);
        Assert.Equal((pick.ToJsonString(), "2_1"), ((await WaitingPick(server)).ToJsonString(), (string?)pick["shelf"]));
        Assert.Equal(200, await server.Status("POST", $"/api/picks/{pick["id"]}"));
        await server.Send("PATCH", "/api/clock", """{"paused":false,"speed":5000}""");
        await UntilDone(server, "/api/orders/o1");
        Assert.Equal(37, await UnitsOf(server, "sku=bolt"));
    }

    [Fact]
    public async Task PlacesThatTheWorkDoesNotFitAreRefusedAndTheFolderStaysAsItWas()
    {
        string station;
        using (var first = new Served(this, $"{Shop} --confirm-picks --data data --speed 5000"))
        {
            await first.Send("POST", "/api/orders", Bolts);
            station = (string)(await WaitingPick(first))["station"]!;
        }
        foreach (string row in (string[])["3_3,shelf\n", $"{station},pick\n"])
        {
            await File.WriteAllTextAsync(PathOf("fewer.csv"), ServedSites.Places.Replace(row, "", StringComparison.Ordinal));
            var (status, _, error) = Aisleway("serve --data data --places fewer.csv --port 0");
            Assert.Equal(2, status);
            Assert.Contains("does not fit this site", error);
            Assert.Contains($"'{row[..3]}'", error);
        }
        using var server = new Served(this, "--data data");
        Assert.Equal((station, 25), ((string?)(await WaitingPick(server))["station"], await UnitsOf(server, "location=3_3")));
    }
}
