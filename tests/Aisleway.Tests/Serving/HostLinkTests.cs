using System.Diagnostics;
using System.Text.Json.Nodes;

namespace Aisleway.Tests;

/// <summary>What a warehouse management system relies on.</summary>
public sealed class HostLinkTests : ShopWorkspace
{
    [Fact]
    public async Task LinesKeepTheirIdsThroughAPickThatServesSeveralAndThroughARestart()
    {
        const string Lines =
            """{"id":"a","sku":"nut","units":2},{"id":"b","sku":"cap","units":1},{"id":"c","sku":"nut","units":3}""";
        using (var first = Serve("--speed 0")) Assert.Equal(201, await Order(first, "o", Lines));
        using var server = new Served(this, "--data data --speed 0");
        Assert.Equal((200, 409), (await Order(server, "o", Lines), await Order(server, "o", Lines.Replace("\"c\"", "\"d\""))));
        Assert.Equal(400, await Order(server, "twice", Lines.Replace("\"c\"", "\"a\"")));

        var order = await StepUntilState(server, "/api/orders/o", "done");
        Assert.Equal(["a, 2", "b, 1", "c, 3"], order["lines"]!.AsArray().Select(line => Values(line, "id", "picked")));
        Assert.Equal(
            ["a, o, nut, 2, A-02", "b, o, cap, 1, B-01", "c, o, nut, 3, A-02"],
            (await Changes(server, "picked")).Select(change => Values(change, "line", "order", "sku", "units", "location"))
                .Order());
        Assert.Equal("o, done", Values(Assert.Single(await Changes(server, "orderEnded")), "order", "state"));
    }

    [Fact]
    public async Task ChangesComeInPagesAndOnTheEventStream()
    {
        using var server = Serve("--speed 1000");
        await Order(server, "o", Line("nut", 2));
        await Wait.Until(async () => (await Changes(server, "orderEnded")).Length > 0, "the order ends");
        var page = await server.Get("/api/changes?after=2&limit=2");
        Assert.Equal(
            ["3, stockChanged", "4, orderAdded"], page["changes"]!.AsArray().Select(each => Values(each, "number", "type")));
        Assert.Equal((4, 6), ((int)page["last"]!, (int)(await server.Get("/api/changes?after=6"))["last"]!));
        Assert.Equal(410, await server.Status("GET", "/api/changes?after=7"));

        using var stream = new StreamReader(await server.Http.GetStreamAsync("/api/events?after=1"));
        List<string> streamed = [];
        while (streamed.Count < 2 && await stream.ReadLineAsync() is { } line)
            if (line == "event: change")
                streamed.Add(Values(JsonNode.Parse((await stream.ReadLineAsync())![5..]), "number", "type"));
        Assert.Equal(["5, picked", "6, orderEnded"], streamed);
    }

    [Fact]
    public async Task DatesGoByTheWallClockWhileTheFleetRests()
    {
        using var server = Serve("--speed 1000");
        var soon = DateTimeOffset.UtcNow.AddSeconds(2);
        await Order(server, "tomorrow", Line("nut", 1), $",\"release\":\"{soon.AddDays(1):O}\"");
        await Order(server, "soon", Line("nut", 1), $",\"release\":\"{soon:O}\",\"due\":\"{soon.AddHours(1):O}\"");
        await server.Send(
            "POST", "/api/orders/file", "order,sku,units,release,due\nold,cap,1,2026-03-02 08:00+01:00,2026-03-02 09:00+01:00");
        await Wait.Until(async () => (await Changes(server, "orderEnded")).Length == 2, "two orders end");

        Assert.InRange((DateTimeOffset)(await Changes(server, "picked"))
            .Single(each => (string?)each["order"] == "soon")["time"]!, soon, soon.AddDays(1));
        Assert.Equal("2026-03-02T09:00:00+01:00", (string?)(await server.Get("/api/orders/old"))["due"]);
        Assert.Equal("1, 1", Values((await server.Get("/api/figures"))["orders"], "late", "waiting"));
        Assert.Equal(400, await Order(server, "unclear", Line("nut", 1), ",\"due\":\"03/04/2026\""));
    }

    [Fact]
    public async Task AnOrderThatIsMadeUrgentGoesFirstAlsoAfterARestart()
    {
        using (var first = Serve("--speed 0 --order-slots 1 --order-rules first-come --stations 1"))
        {
            foreach (string sku in (string[])["Bolt", "nut", "cap"]) await Order(first, sku, Line(sku, 1), ",\"priority\":5");
            var (_, changed) = await first.Send("PATCH", "/api/orders/cap", """{"priority":1,"due":"2099-01-01T10:00Z"}""");
            Assert.Equal("1, 2099-01-01T10:00:00+00:00", Values(changed, "priority", "due"));
        }

        using var server = new Served(this, "--data data --speed 0");
        await StepUntilState(server, "/api/orders/cap", "done");
        Assert.Equal("cap", (string?)Assert.Single(await Changes(server, "picked"))["order"]);
        Assert.Equal(409, await server.Status("PATCH", "/api/orders/cap", """{"priority":2}"""));
    }

    [Fact]
    public async Task NamesAndIdsAreAsInFilesAlsoAfterARestart()
    {
        await File.WriteAllTextAsync(PathOf("shifts"), "start,end,station\n00:00,24:00,G3");
        Serve("--speed 0 --shifts shifts").Dispose();
        using var server = new Served(this, "--data data --speed 0");
        foreach (var (method, path, body, status) in ((string, string, string?, int)[])[
            ("POST", "/api/orders/file", "order,sku,units,location\nf,nut,1,A-02", 201),
            ("POST", "/api/orders", """{"id":"o ","lines":[{"sku":"Bolt ","units":1,"location":"a-01-B-02"}]}""", 201),
            ("GET", "/api/orders/o%20", null, 200),
            ("POST", "/api/orders", """{"id":"..","lines":[{"sku":"nut","units":1}]}""", 400),
            ("POST", "/api/orders/file", "order,sku,units\n.,nut,1", 400),
            ("POST", "/api/tasks", """{"id":".","location":"B-02"}""", 400),
            ("POST", "/api/tasks", """{"id":"t","location":"B-02","station":"g3"}""", 201),
            ("PUT", "/api/pickers/G1", """{"loggedOn":false}""", 204),
            ("POST", "/api/tasks", """{"location":"Z-99"}""", 400),
            ("POST", "/api/tasks", """{"location":"B-02","x":1,"y":1}""", 400),
            ("PUT", "/api/stock", """{"location":"B-02","sku":"pin","units":4}""", 200)])
        {
            Assert.Equal((path, body, status), (path, body, await server.Status(method, path, body)));
        }

        Assert.Equal("3, 3, B-02", Values(await server.Get("/api/tasks/t"), "x", "y", "location"));
        Assert.Equal("pin, 4", Values((await server.Get("/api/stock?location=b-02"))["stock"]![0], "sku", "units"));
        await StepUntilState(server, "/api/orders/o", "done");
    }

    [Fact]
    public async Task StockIsComparedAndLoadedInBulkAllOrNone()
    {
        const string Counted = "location,sku,units\nA-01,Bolt,490\nA-01,Bolt,8\nA-02,nut,25\nB-02,pin,3";
        using var server = Serve("--speed 0 --shelf-capacity 500");
        async Task<string[]> Differences(string query) =>
        [
            .. (await server.Send("POST", $"/api/stock/file?{query}", Counted)).Body!["differences"]!.AsArray()
                .Select(each => Values(each, "location", "sku", "units", "booked")),
        ];
        string[] all = ["A-01, Bolt, 498, 500", "B-02, pin, 3, 0", "B-01, cap, 0, 9"];
        Assert.Equal(all[..2], await Differences("compare=true"));
        Assert.Equal(400, await server.Status("POST", "/api/stock/file", $"{Counted}\nA-01,pin,3"));
        Assert.Equal(all, await Differences("whole=true"));
        Assert.Empty(await Differences("whole=true"));
        Assert.Equal(526, (await Changes(server, "stockChanged")).Sum(change => (int)change["difference"]!));
    }

    [Fact]
    public async Task AStowIsConfirmedThroughARestartAndTheRestOfItsReceiptCancelled()
    {
        JsonNode stow;
        using (var first = Serve("--speed 0 --confirm-stows --trace trace"))
        {
            await first.Send("POST", "/api/receipts", """{"id":"g","sku":"pin","units":10}""");
            stow = await NextPick(first, "/api/stows");
        }

        using var server = new Served(this, "--data data --speed 0 --trace trace");
        Assert.True(JsonNode.DeepEquals(stow, await NextPick(server, "/api/stows")));
        for (int times = 0; times < 2; times++)
            Assert.Equal(200, await server.Status("POST", $"/api/stows/{stow["id"]}", """{"units":6}"""));
        var rest = await NextPick(server, "/api/stows");
        for (int times = 0; times < 2; times++) Assert.Equal(204, await server.Status("DELETE", "/api/receipts/g"));

        Assert.Equal((4, 409), ((int)rest["units"]!, await server.Status("POST", $"/api/stows/{rest["id"]}")));
        Assert.Equal("cancelled, 6", Values(await server.Get("/api/receipts/g"), "state", "stowed"));
        Assert.Equal("g, 6", Values(Assert.Single(await Changes(server, "stowed")), "receipt", "difference"));
        await StepUntil(server, "/api/figures", figures => (int)figures["robotsBusy"]! == 0);
        Assert.Equal(0, Aisleway("check trace").Status);
    }

    [NeedsProgramsFact("prlimit")]
    public async Task ATraceThatMayGrowNoLargerIsAFullDisk()
    {
        // The runtime maps its code through a file unless it is told not to, and SQLite's log stays under this limit.
        string[] launcher = ["env", "DOTNET_EnableWriteXorExecute=0", "prlimit", "--fsize=6000000"];
        using var server =
            new Served(
                this, "--blocks 16x16 --robots 1000 --tasks 1 --pick-time 9000 --speed 100000 --trace trace", launcher: launcher);
        await Wait.Until(async () => (await server.Get("/api/alarms")).AsArray().Count > 0, "nothing can be stored");
        var (status, problem) = await server.Send("PUT", "/api/closed/1/1");
        Assert.Equal((507, 6_000_000), ((int)status, new FileInfo(PathOf("trace")).Length));
        Assert.Contains("largest size", (string?)problem!["detail"]);
    }

    [NeedsProgramsFact("python3")]
    public async Task TheExampleHostKeepsItsBooksThroughAKill()
    {
        using var first = Serve("--speed 0");
        string[] arguments = [Path.Combine(AppContext.BaseDirectory, "Shipped", "host.py"), $"{first.Address}", "30"];
        using var host = Process.Start(new ProcessStartInfo("python3", arguments)
        {
            RedirectStandardOutput = true,
            Environment = { ["no_proxy"] = "*" },
        })!;
        try
        {
            Assert.StartsWith("sent", await host.StandardOutput.ReadLineAsync());
            await StepUntil(first, "/api/figures", figures => (int)figures["orders"]!["unitsPicked"]! > 0);
            first.Kill();
            using var second = new Served(this, "--data data", first.Address.Port);
            await second.Send("PATCH", "/api/clock", """{"paused":false,"speed":1000}""");
            Assert.EndsWith(
                "30 orders done; 0 differences in stock\n", await host.StandardOutput.ReadToEndAsync().WaitAsync(Wait.Patience));
            Assert.Equal(30, (await Changes(second, "orderAdded")).Length);
        }
        finally
        {
            host.Kill();
        }
    }
}
