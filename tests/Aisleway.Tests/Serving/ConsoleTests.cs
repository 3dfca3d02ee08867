using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Aisleway.Tests;

public sealed class ConsoleTests : Workspace, IAsyncLifetime
{
    private const string Browser = WatchedBrowser.Program;

    private WatchedBrowser _browser = null!;
    private IPage _page = null!;
    private Served _server = null!;

    public async Task InitializeAsync()
    {
        await File.WriteAllTextAsync(PathOf("floor"), Layout.Blocks(2, 2).ToString());
        await File.WriteAllTextAsync(PathOf("robots"), "id,x,y\n<i>r</i>,1,1");
        _server = new(this, "floor --robots robots --data data --speed 0");
        _browser = await WatchedBrowser.Start();
        _page = await _browser.NewPage(_server.Address);
        await _page.GotoAsync(_server.Address.ToString());
        await Expect(_page.Locator("#clock")).ToHaveTextAsync("Step 0");
    }

    public async Task DisposeAsync()
    {
        _server.Dispose();
        await _browser.DisposeAsync();
    }

    private ILocator Queue => _page.Locator("#waiting li b");

    private Task Press(string name) => _page.Press(name);

    private Task ClickCell(string canvas, (int Width, int Height) size, int x, int y) => _page.ClickCell(canvas, size, new(x, y));

    [NeedsProgramsFact(Browser)]
    public async Task AnOrderIsAddedAndPickedShortAndTheStockCorrected()
    {
        await File.WriteAllTextAsync(PathOf("stock"), "x,y,sku,units\n2,2,<b>A</b>,5");
        _server.Dispose();
        _server = new(this, "floor --stock stock --confirm-picks --speed 300", _server.Address.Port);
        await Press("Order o");
        await _page.GetByLabel("SKU", new() { Exact = true }).FillAsync("<b>A</b>");
        await _page.GetByLabel("Units", new() { Exact = true }).FillAsync("3");
        await Press("Add order");
        await _page.Clock.InstallAsync();
        await _page.Locator("#stations li:has(strong) a").ClickAsync();
        await Expect(_page.Locator("#pick-what")).ToHaveTextAsync("3 × <b>A</b>");
        await Expect(_page.Locator("#orders li")).ToContainTextAsync("0 of 3");

        await _page.Locator("#pick-taken").FillAsync("2");
        // A press that comes the moment a pick appears is passed over.
        await _page.Clock.FastForwardAsync(500);
        await Press("Confirm: the shelf has no more");
        await Expect(_page.Locator("#pick-idle")).ToHaveTextAsync("Nothing to pick now.");
        await Press("Close");
        await Expect(_page.Locator("#figures div").Nth(2)).ToContainTextAsync("Units picked2");

        await _server.Send("PUT", "/api/stock", """{"x":2,"y":2,"sku":"B","units":1}""");
        _page.Dialog += (_, prompt) => prompt.AcceptAsync("9");
        await Press("Stock s");
        await Press("Correct: B at (2, 2)");
        await Expect(_page.Locator("#stock td")).ToHaveTextAsync(
            ["<b>A</b>", "(2, 2)", "3to be counted", "Correct…", "B", "(2, 2)", "9", "Correct…"]);
    }

    [NeedsProgramsFact(Browser)]
    public async Task TasksAreAddedAndDeletedByKeyboard()
    {
        async Task Type(params string[] keys)
        {
            foreach (string key in keys) await _page.Keyboard.PressAsync(key);
        }
        await Type("a", "Tab", "Tab", "x", "Enter");
        await Expect(Queue).ToHaveTextAsync(["x"]);
        await Expect(_page.Locator("#add-dialog")).ToBeHiddenAsync();
        await Type("a", "ArrowDown", "ArrowDown", "Tab", "1", "Tab", "y", "Enter");
        await Expect(Queue).ToHaveTextAsync(["y", "x"]);
        await Expect(_page.Locator("#add-dialog")).ToBeHiddenAsync();

        await Type("d");
        await Expect(_page.Locator("#delete-task")).ToBeFocusedAsync();
        await Type("ArrowDown");
        await Expect(_page.Button("Delete task x")).ToBeVisibleAsync();
        await Type("Enter");
        await Expect(Queue).ToHaveTextAsync(["y"]);
        Assert.Equal("cancelled", await _server.StateOf("x"));
    }

    [NeedsProgramsFact(Browser)]
    public async Task TasksAreAddedMovedAndDeletedByMouseAndNamesStayText()
    {
        const string Markup = "<img src=x onerror=alert(1)>";
        await _server.Add("first", new(2, 2));
        await _page.Keyboard.DownAsync("Shift");
        await ClickCell("#floor", (14, 9), 8, 5);
        await _page.Keyboard.UpAsync("Shift");
        await _page.Locator("#add-id").FillAsync(Markup);
        await Press("Add task");
        await Expect(Queue).ToHaveTextAsync(["first", Markup]);
        await Press($"Move up: {Markup}");
        await Expect(Queue).ToHaveTextAsync([Markup, "first"]);
        await Press("Delete: first");
        await Press("Delete task first");
        await Expect(Queue).ToHaveTextAsync([Markup]);

        await Press("Step");
        await Expect(_page.Locator("#active li")).ToContainTextAsync("<i>r</i> · fetching");
        await ClickCell("#floor", (14, 9), 1, 1);
        await Expect(_page.Locator("#detail"))
            .ToHaveTextAsync($"Robot <i>r</i> at (1, 1) · fetching · task {Markup} · shelf (8, 5)");
        await Press($"Cancel: {Markup}");
        await Press($"Cancel task {Markup}");
        await Expect(_page.Locator("#active li")).ToHaveCountAsync(0);

        await _page.Locator("#task-file")
            .SetInputFilesAsync(new FilePayload { Name = "t.csv", MimeType = "text/csv", Buffer = "id,x,y\nu,3,3"u8.ToArray() });
        await Expect(Queue).ToHaveTextAsync(["u"]);
    }

    [NeedsProgramsFact(Browser)]
    public async Task AFloorIsDrawnCheckedDownloadedAndRun()
    {
        async Task Paint(string brush, params (int X, int Y)[] cells)
        {
            await _page.Locator("#brushes").GetByText(brush, new() { Exact = true }).ClickAsync();
            foreach (var (x, y) in cells) await ClickCell("#sketch", (6, 3), x, y);
        }
        await Press("Draw a floor…");
        await _page.Locator("#blank-width").FillAsync("6");
        await _page.Locator("#blank-height").FillAsync("3");
        await Press("Start empty");
        await Paint("Shelf", (0, 0));
        await Paint("Wall", (1, 0), (0, 1));
        await Paint("Station", (5, 1));
        await Expect(_page.Locator("#verdict")).ToContainTextAsync("never get the shelf at (0, 0) out");
        await Paint("Floor", (0, 1));
        await Paint("Shelf", (1, 0));
        await Expect(_page.Locator("#verdict")).ToContainTextAsync("Every place can be reached");
        var download = await _page.RunAndWaitForDownloadAsync(() => Press("Download"));
        Assert.Equal("SS....\n.....P\n......\n", await File.ReadAllTextAsync(await download.PathAsync()));

        await _page.Locator("#new-tasks").FillAsync("3");
        await Press("Run this floor");
        await Press("Replace the running 14 × 9 floor");
        await Expect(_page.Locator("#subtitle")).ToHaveTextAsync("6 × 3 cells");
        await _page.Locator("#speed").SelectOptionAsync("100");
        await Press("Play");
        await Expect(_page.Locator("#figures dd").First).ToHaveTextAsync("3" + "0 cancelled");
    }

    [NeedsProgramsFact(Browser)]
    public async Task ARobotIsStoppedAndACellClosedAndTheBlockedTaskSaysWhy()
    {
        await _page.Keyboard.PressAsync("r");
        await _page.Button("Stop <i>r</i> f").DblClickAsync();
        await Expect(_page.Locator("#detail")).ToContainTextAsync("stopped");
        await _server.Send("POST", "/api/tasks", """{"id":"t","x":2,"y":2,"station":{"x":12,"y":4}}""");
        await ClickCell("#floor", (14, 9), 12, 4);
        await Press("Close cell (12, 4)");
        await Expect(_page.Locator("#cell-dialog")).ToBeHiddenAsync();
        await _page.Keyboard.PressAsync("r");
        await _page.Keyboard.PressAsync("f");
        await Expect(_page.Locator("#confirm-dialog")).ToBeVisibleAsync();
        await _page.Keyboard.PressAsync("Space");
        await Expect(_page.Locator("#confirm-dialog")).ToBeHiddenAsync();
        await _server.Send("POST", "/api/clock/step");
        Assert.True((bool)(await _server.Get("/api/robots"))[0]!["down"]!);
        await Press("Let <i>r</i> go on f");
        await Press("Let <i>r</i> go on");
        await Press("Play");
        await Expect(_page.Locator("#waiting p"))
            .ToHaveTextAsync("there is no way to the station at (12, 4); the cell (12, 4) is closed");

        await ClickCell("#floor", (14, 9), 12, 4);
        await Press("Open cell (12, 4)");
        await _page.Locator("#speed").SelectOptionAsync("100");
        await Expect(_page.Locator("#figures dd").First).ToHaveTextAsync("1" + "0 cancelled");
    }

    [NeedsProgramsFact(Browser)]
    public async Task TheConsoleReconnectsAfterARestart()
    {
        await _server.Add("kept", new(2, 2));
        await Expect(Queue).ToHaveTextAsync(["kept"]);
        int port = _server.Address.Port;
        _server.Kill();
        await Expect(_page.Locator("#notice")).ToContainTextAsync("cannot be reached");

        using var restarted = new Served(this, "--data data --speed 100", port);
        await Expect(_page.Locator("#notice")).ToBeHiddenAsync();
        await Expect(_page.Locator("#figures dd").First).ToHaveTextAsync("1" + "0 cancelled");
    }
}
