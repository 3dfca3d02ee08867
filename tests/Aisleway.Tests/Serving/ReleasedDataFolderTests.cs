using System.Text.Json.Nodes;

namespace Aisleway.Tests;

/// <summary>Data folders that a release left in the middle of its work, seen only through the command and the API.</summary>
public sealed class ReleasedDataFolderTests : Workspace
{
    private const string Play = """{"paused":false,"speed":5000}""";

    private Served Serve(string release, string flags = "")
    {
        AddReleased(release);
        return new(this, $"--data data {flags}");
    }

    /// <summary>A line for each row, with the values of some keys, and a dash for null.</summary>
    private static string[] Rows(JsonNode? rows, params string[] keys) =>
        [.. rows!.AsArray().Select(row => string.Join(", ", keys.Select(key => row![key]?.ToString() ?? "-")))];

    private static async Task<int> UnitsInStock(Served server) =>
        (await server.Get("/api/stock"))["stock"]!.AsArray().Sum(entry => (int)entry!["units"]!);

    [Fact]
    public async Task ASiteOpensWithItsTransportsRobotsAndClosedNode()
    {
        using var server = Serve("data-3-transports");
        Assert.Equal(
            [
                "done1, Dock, Press, done, al, -, 0",
                "done2, Press, Goods out, done, bo, -, 0",
                "late, Press, Dock, waiting, -, -, 400",
                "dropped, Dock, Press, cancelled, -, -, 0",
                "cut-off, Store, Dock, waiting, -, -, 0",
                "lifted, Dock, Goods out, delivering, bo, -, 0",
                "fetched, Dock, Press, fetching, al, -, 0",
                "plain, Press, b, waiting, -, -, 0",
                "rush, Goods out, Dock, waiting, -, 1, 0",
            ],
            Rows((await server.Get("/api/tasks"))["tasks"], "id", "from", "to", "state", "robot", "priority", "release"));
        Assert.Equal(37.53, (double)(await server.Get("/api/tasks/done1"))["closedAt"]!, 0.01);
        Assert.Equal(37.8, (double)(await server.Get("/api/tasks/lifted"))["releasedAt"]!, 0.01);
        Assert.Equal(["rush", "late", "cut-off", "plain"], await server.Ids("/api/queue"));
        Assert.Equal(
            [
                "al, c, 180, fetching, fetched, false, 91.2",
                "bo, a, 0, delivering, lifted, false, 89",
                "cy, bay3, 0, idle, -, true, 100",
            ],
            Rows(await server.Get("/api/robots"), "id", "node", "heading", "state", "task", "down", "charge"));
        Assert.Equal("""["store"]""", (await server.Get("/api/closed")).ToJsonString());

        var figures = await server.Get("/api/figures");
        Assert.Equal((true, 2, 1), ((bool)figures["paused"]!, (int)figures["tasksDone"]!, (int)figures["tasksCancelled"]!));
        Assert.Equal(64.6, (double)figures["seconds"]!, 0.01);
        Assert.Equal(69, (double)figures["totalDistance"]!, 0.5);
        Assert.Equal(32.15, (double)figures["taskTimeMean"]!, 0.01);
    }

    [Fact]
    public async Task ASiteCarriesOnAndOpensAgainAfterThat()
    {
        using (var server = Serve("data-3-transports"))
        {
            await server.Send("PATCH", "/api/clock", Play);
            await Wait.Until(async () => (await server.Ids("/api/tasks?state=done")).Length == 7, "all that can be done is done");
            Assert.Equal("bo", (string?)(await server.Get("/api/tasks/lifted"))["robot"]);
            Assert.Equal(400, (double)(await server.Get("/api/tasks/late"))["releasedAt"]!, 0.21);
            Assert.Contains("'store' is closed", (string?)(await server.Get("/api/tasks/cut-off"))["blocked"]);
            var stopped = await server.Get("/api/robots/cy");
            Assert.Equal(("bay3", true), ((string?)stopped["node"], (bool)stopped["down"]!));
        }
        using var again = new Served(this, "--data data --speed 5000");
        Assert.Equal(204, await again.Status("DELETE", "/api/closed/store"));
        await again.UntilIdle();
        Assert.Equal(("done", 8), (await again.StateOf("cut-off"), (int)(await again.Get("/api/figures"))["tasksDone"]!));
    }

    [Fact]
    public async Task ASiteWithPlacesOpensWithItsPickAndItsLoadAndCarriesOn()
    {
        const string Done = "p-6477e57f6800460490952789d28466a2", Waiting = "p-2c406190981643608b2a05fa31d2d497";
        using var server = Serve("data-4-places");
        Assert.Equal(
            ["moved, done, 1_4, -, -, 0, 22.5", "lifted, delivering, 6_0, -, -, 0, -", "count, waiting, -, 3_1, 7_3, 200.5, -"],
            Rows((await server.Get("/api/tasks"))["tasks"], "id", "state", "from", "location", "station", "release", "closedAt"));
        Assert.Equal(
            ["done, done, 7_3, -, 0", "open, open, 7_1, 300.5, 22.8"],
            Rows((await server.Get("/api/orders"))["orders"], "id", "state", "station", "due", "releasedAt"));
        Assert.Equal(
            ["al, 7_1, 270, 4_1, false, 95.6", "bo, 6_0, 270, -, false, 97.2", "cy, 0_4, 0, -, true, 100"],
            Rows(await server.Get("/api/robots"), "id", "node", "heading", "shelf", "down", "charge"));
        Assert.Equal("""["7_4"]""", (await server.Get("/api/closed")).ToJsonString());

        foreach (string pick in (string[])[Done, Waiting]) Assert.Equal(200, await server.Status("POST", $"/api/picks/{pick}"));
        await server.Send("PATCH", "/api/clock", Play);
        await Wait.Until(async () => (string?)(await server.Get("/api/receipts/goods"))["state"] == "done", "the goods are stowed");
        await server.UntilIdle();
        var changes = (await server.Get("/api/changes"))["changes"]!.AsArray();
        Assert.Equal(64, changes.Where(change => change!["location"] is not null).Sum(change => (int?)change!["difference"]));
        Assert.Equal((3, 64), ((int)(await server.Get("/api/figures"))["tasksDone"]!, await UnitsInStock(server)));
    }

    [Fact]
    public async Task ALiveWarehouseOpensWithItsChangesHoldsPickersAndDates()
    {
        using var server = Serve("data-5");
        var orders = (await server.Get("/api/orders"))["orders"]!;
        Assert.Equal(
            ["short, short, 0, -", "open, open, 0, 2099-01-01T10:00:00+01:00", "later, waiting, 2099-01-01T08:00:00+01:00, -"],
            Rows(orders, "id", "state", "release", "due"));
        Assert.Equal(["a, 2", "b, 1"], Rows(orders[1]!["lines"], "id", "units"));
        Assert.Equal(["A-01, 498, 498"], Rows((await server.Get("/api/stock?held=true"))["stock"], "location", "units", "held"));
        Assert.Equal(["off", "on"], Rows(await server.Get("/api/slots"), "picker"));
        Assert.Contains("was stopped by Ann", Rows(await server.Get("/api/alarms"), "cause"));

        foreach (string kind in (string[])["picks", "stows"])
            Assert.Equal(
                200, await server.Status("POST", $"/api/{kind}/{Assert.Single(Rows(await server.Get($"/api/{kind}"), "id"))}"));
        var changes = (await server.Get("/api/changes"))["changes"]!.AsArray();
        Assert.Equal((539, 539), (changes.Sum(change => (int?)change!["difference"]), await UnitsInStock(server)));
    }

    [Fact]
    public async Task OrdersInRealTimeOpenWithTheirTimesPicksAndRobots()
    {
        using var server = Serve("data-3-orders");
        var orders = (await server.Get("/api/orders"))["orders"]!;
        Assert.Equal(
            [
                "done, done, -, 0, -, 0, 182",
                "half, open, -, 0, 200, 183, -",
                "open, open, -, 0, -, 183, -",
                "queued, waiting, 2, 0, -, 418, -",
                "late, waiting, -, 300, 450, 3000, -",
                "short, awaitingGoods, -, 0, -, 418, -",
                "dropped, cancelled, -, 0, -, 418, 417",
            ],
            Rows(orders, "id", "state", "priority", "release", "due", "releasedAt", "closedAt"));
        Assert.Equal(["s1, 1, 0", "s2, 3, 3", "s3, 2, 2"], Rows(orders[1]!["lines"], "sku", "units", "picked"));
        Assert.Equal(
            ["count, waiting, 200, 3"], Rows((await server.Get("/api/tasks"))["tasks"], "id", "state", "release", "pickTime"));
        Assert.Equal(["goods, expected, 250"], Rows((await server.Get("/api/receipts"))["receipts"], "id", "state", "release"));
        Assert.Equal(
            ["al, 9, 1, picking, 333", "bo, 6, 1, returning, 376", "cy, 9, 5, picking, 365"],
            Rows(await server.Get("/api/robots"), "id", "x", "y", "state", "charge"));
        Assert.Equal(103, (await server.Get("/api/changes"))["changes"]!.AsArray().Sum(change => (int)change!["difference"]!));
        Assert.Equal((427, 103), ((int)(await server.Get("/api/figures"))["step"]!, await UnitsInStock(server)));
    }

    [Fact]
    public async Task OrdersInRealTimeCarryOnAndSoDoesTheirTrace()
    {
        using (var server = Serve("data-3-orders", "--trace trace.jsonl"))
        {
            await server.Send("PATCH", "/api/clock", Play);
            await Wait.Until(async () => (int)(await server.Get("/api/figures"))["orders"]!["done"]! == 6, "the orders are done");
            await server.UntilIdle();
            // Its release of 200 counts in the stored step time of 2 s, and a tick is 0.2 s.
            Assert.Equal(2000, (int)(await server.Get("/api/tasks/count"))["releasedAt"]!);
            Assert.Equal(95, await UnitsInStock(server));
        }
        var verdict = JsonNode.Parse(Aisleway("check trace.jsonl --json").Output)!;
        Assert.True((bool)verdict["valid"]!, verdict.ToJsonString());
        Assert.Equal((1, 6, 20), ((int)verdict["tasksDone"]!, (int)verdict["ordersDone"]!, (int)verdict["unitsPicked"]!));
    }
}
