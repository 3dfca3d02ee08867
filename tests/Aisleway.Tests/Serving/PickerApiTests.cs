namespace Aisleway.Tests;

/// <summary>Pickers who are away, log off or find too little, and stock that is counted under them.</summary>
public sealed class PickerApiTests : ShopWorkspace
{
    private const string Confirming = "--speed 0 --confirm-picks --trace trace";

    private static Task<int> Count(Served server, string location, string sku, int units) =>
        server.Status("PUT", "/api/stock", $$"""{"location":"{{location}}","sku":"{{sku}}","units":{{units}}}""");

    private static async Task<string[]> Alarms(Served server) =>
        [.. (await server.Get("/api/alarms")).AsArray().Select(alarm => Values(alarm, "kind", "holdsAll", "cause"))];

    [Fact]
    public async Task AShortPickHoldsTheRestForACountThroughARestart()
    {
        using (var first = Serve(Confirming))
        {
            await Order(first, "o", Line("Bolt", 3));
            await first.Send("POST", $"/api/picks/{(await NextPick(first))["id"]}", """{"units":2}""");
        }

        using var server = new Served(this, "--data data --speed 0 --trace trace");
        var order = await server.Get("/api/orders/o");
        Assert.Equal(("short", "2, 1"), ((string?)order["state"], Values(order["lines"]![0], "picked", "missing")));
        Assert.Equal("498, 498", Values((await server.Get("/api/stock?held=true"))["stock"]![0], "units", "held"));
        await Order(server, "next", Line("Bolt", 1));
        Assert.Equal("Bolt", (string?)(await StepUntilState(server, "/api/orders/next", "awaitingGoods"))["lacks"]);
        Assert.Equal(["count, false, after a short pick, 'Bolt' on the shelf at A-01"], await Alarms(server));

        await Count(server, "A-01", "Bolt", 498);
        Assert.Equal("next", (string?)(await NextPick(server))["order"]);
        Assert.Empty(await Alarms(server));
        Assert.Equal(0, Aisleway("check trace").Status);
    }

    [Theory]
    [InlineData("", true)]
    [InlineData(",\"location\":\"A-02\"", true)]
    [InlineData("", false)]
    public async Task AnOpenOrderGoesWithoutOnlyIfALowCountStands(string location, bool isPutRight)
    {
        using var server = Serve(Confirming);
        await Order(server, "o", $$"""{"sku":"nut","units":5{{location}}}""");
        var shown = await NextPick(server);
        await Count(server, "A-02", "nut", 2);
        if (isPutRight) await Count(server, "A-02", "nut", 25);
        Assert.Equal(404, await server.Status("GET", $"/api/picks/{shown["id"]}"));
        Assert.Equal($"{shown["id"]}", $"{Assert.Single(await Changes(server, "pickWithdrawn"))["pick"]}");

        await server.Send("POST", $"/api/picks/{(await NextPick(server))["id"]}");
        await server.Send("PATCH", "/api/clock", """{"paused":false,"speed":5000}""");
        await Wait.Until(async () => (await Changes(server, "orderEnded")).Length > 0, "the order ends");
        var order = await server.Get("/api/orders/o");
        Assert.Equal(
            isPutRight ? "done, 5, 0" : "short, 2, 3", $"{order["state"]}, {Values(order["lines"]![0], "picked", "missing")}");
    }

    [Fact]
    public async Task OrdersThatAwaitGoodsHoldUpNoOthersAndRaiseNoAlarm()
    {
        using var server = Serve("--speed 0 --backlog 1 --trace trace");
        foreach (string id in (string[])["a", "b"]) await Order(server, id, Line("absent", 1));
        await Order(server, "c", Line("nut", 1));
        await StepUntilState(server, "/api/orders/c", "done");
        await StepUntil(server, "/api/figures", figures => (int)figures["robotsBusy"]! == 0);
        await server.Send("POST", "/api/clock/step");
        Assert.Empty(await Alarms(server));
        Assert.Equal(0, Aisleway("check trace").Status);
    }

    [Fact]
    public async Task AnAlarmNamesASilentStationAndLoggingOffMovesOnlyEmptyTotes()
    {
        using var first = Serve($"{Confirming} --picker-timeout 10");
        await Order(first, "o", $"{Line("nut", 1)},{Line("cap", 1)}");
        var station = (await NextPick(first))["station"]!;
        var alarm = (await StepUntil(first, "/api/alarms", alarms => alarms.AsArray().Count > 0))[0]!;
        Assert.Equal($"station, false, {station}", Values(alarm, "kind", "holdsAll", "station"));

        await first.Send("PUT", $"/api/pickers/{station["x"]}/{station["y"]}", """{"loggedOn":false}""");
        var moved = await NextPick(first);
        var other = moved["station"]!;
        Assert.NotEqual($"{station}", $"{other}");
        await first.Send("POST", $"/api/picks/{moved["id"]}");
        await first.Send("PUT", $"/api/pickers/{other["x"]}/{other["y"]}", """{"loggedOn":false}""");
        await first.Send("PUT", $"/api/pickers/{station["x"]}/{station["y"]}", """{"loggedOn":true}""");
        first.Kill();

        using var server = new Served(this, "--data data --speed 0 --trace trace");
        await StepUntil(server, "/api/figures", figures => (int)figures["robotsBusy"]! == 0);
        Assert.EndsWith("has no picker, and the totes of 1 begun order", Assert.Single(await Alarms(server)));
        await server.Send("PUT", $"/api/pickers/{other["x"]}/{other["y"]}", """{"loggedOn":true}""");
        await server.Send("POST", $"/api/picks/{(await NextPick(server))["id"]}");
        Assert.Equal($"done, {other}", Values(await server.Get("/api/orders/o"), "state", "station"));
        await server.Send("POST", "/api/clock/step");
        Assert.Equal(0, Aisleway("check trace").Status);
    }

    [Fact]
    public async Task AStopSaysWhoseItIsAndCallsOffThePickForGood()
    {
        using var first = Serve(Confirming);
        await Order(first, "o", Line("nut", 1));
        var shown = await NextPick(first);
        string robot = $"{(await first.Get("/api/robots")).AsArray().Single(each => (string?)each!["state"] == "picking")!["id"]}";
        await first.Send("PUT", $"/api/robots/{robot}/fault", """{"by":"Ann"}""");
        first.Kill();

        using var server = new Served(this, "--data data --speed 0 --trace trace");
        Assert.Contains("stopped, false, was stopped by Ann", await Alarms(server));
        await server.Send("DELETE", $"/api/robots/{robot}/fault");
        Assert.NotEqual($"{shown["id"]}", $"{(await NextPick(server))["id"]}");
        Assert.Equal(409, await server.Status("POST", $"/api/picks/{shown["id"]}"));
    }
}
