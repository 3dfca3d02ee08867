using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Aisleway.Tests;

/// <summary>The page itself: on a phone, behind a proxy, with a token, and while the server is away.</summary>
public sealed class ConsolePageTests : ConsoleWorkspace
{
    // A notice may let clicks through and still hide a button, so this compares what is seen of each.
    private const string ButtonsUnderNotices = """
        () => {
          const seen = (node) => {
            const { left, right, top, bottom } = node.getBoundingClientRect();
            const box = { left, right, top, bottom };
            for (let outer = node.parentElement; outer; outer = outer.parentElement) {
              if (getComputedStyle(outer).overflowY === "visible") continue;
              box.top = Math.max(box.top, outer.getBoundingClientRect().top);
              box.bottom = Math.min(box.bottom, outer.getBoundingClientRect().bottom);
            }
            return box;
          };
          const overlap = (one, other) => Math.min(one.right, other.right) - Math.max(one.left, other.left) > 1
            && Math.min(one.bottom, other.bottom) - Math.max(one.top, other.top) > 1;
          const notices = [...document.querySelectorAll("#toast, #notice, #detail, #alarms p")].map(seen);
          return [...document.querySelectorAll("button, select")]
            .filter((button) => notices.some((notice) => overlap(notice, seen(button))))
            .map((button) => button.textContent);
        }
        """;

    private ILocator Notice => Page.Locator("#notice");

    [NeedsProgramsFact(Browser)]
    public async Task NoticesCoverNoButtonAtAnySize()
    {
        await Open();
        await Server.Add("t", new(2, 2));
        await Server.Send("PUT", "/api/robots/r/fault");
        await Expect(Queue).ToHaveTextAsync(["t"]);
        await Page.Keyboard.PressAsync("r");
        Server.Kill();
        await Expect(Notice).ToBeVisibleAsync();
        foreach (var (width, height) in ((int, int)[])[(1280, 720), (900, 600), (390, 760), (760, 390)])
        {
            await Page.SetViewportSizeAsync(width, height);
            await Page.Press("Step");
            await Expect(Page.Locator("#toast")).ToHaveTextAsync("Not done: the server cannot be reached");
            Assert.Empty(await Page.EvaluateAsync<string[]>(ButtonsUnderNotices));
        }
    }

    [NeedsProgramsFact(Browser)]
    public async Task OnAPhoneATapAddsATaskAndAnotherDeletesIt()
    {
        await Open(device: WatchedBrowser.Phone);
        var (x, y) = await Page.PlaceOf("#floor", FloorSize, new(8, 5));
        await Page.Touchscreen.TapAsync(x, y);
        await Expect(Page.Locator("#waiting li span")).ToHaveTextAsync("(8, 5)");
        Assert.Equal(390, await Page.EvaluateAsync<int>("Math.max(innerWidth, document.querySelector('.dashboard').scrollWidth)"));

        string id = Assert.Single(await Server.Ids("/api/queue"));
        var delete = Page.Button($"Delete: {id}");
        var box = (await delete.BoundingBoxAsync())!;
        Assert.True(Math.Min(box.Width, box.Height) >= 36, $"{box.Width} × {box.Height} is too small for a finger");
        await delete.TapAsync();
        await Page.Button($"Delete task {id}").TapAsync();
        await Expect(Queue).ToHaveCountAsync(0);
    }

    [NeedsProgramsFact(Browser)]
    public async Task APinchZoomsInOnWhatIsBetweenTheFingers()
    {
        await File.WriteAllTextAsync(PathOf("robots"), "id,x,y\nr,3,3");
        await Open(device: WatchedBrowser.Phone);
        var (x, y) = await Page.PlaceOf("#floor", FloorSize, new(3, 3));
        var screen = await Page.Context.NewCDPSessionAsync(Page);
        Task Touch(string type, params float[] offsets) => screen.SendAsync("Input.dispatchTouchEvent", new()
        {
            ["type"] = type,
            ["touchPoints"] = offsets.Select((offset, id) => new { id, x = x + offset, y }).ToArray(),
        });
        await Touch("touchStart", -20, 20);
        foreach (float reach in (float[])[30, 40, 50, 60]) await Touch("touchMove", -reach, reach);
        await Touch("touchEnd");

        // Before the pinch the robot had 1,000 pixels.
        await Page.ExpectPixels("idle", least: 6000);
        await Page.Touchscreen.TapAsync(x, y);
        await Expect(Page.Locator("#detail")).ToContainTextAsync("Robot r at (3, 3)");
        Assert.Empty(await Server.Ids("/api/tasks"));
    }

    [NeedsProgramsFact(Browser)]
    public async Task ThePageWaitsForAServerThatIsAwayAsItLoads()
    {
        await Serve(Paused);
        await Page.RouteAsync("**/api/**", route => route.FulfillAsync(new() { Status = 502, Body = "<h1>Bad Gateway</h1>" }));
        await Page.GotoAsync(Server.Address.ToString());
        await Expect(Notice).ToContainTextAsync("The server cannot be reached: a proxy answers 502");
        await Page.UnrouteAsync("**/api/**");
        await Expect(Page.Locator("#clock")).ToHaveTextAsync("Step 0");
        await Expect(Notice).ToBeHiddenAsync();
    }

    [NeedsProgramsFact(Browser)]
    public async Task ThePageCarriesOnIfTheServerGoesJustAsTheStreamOpens()
    {
        await Serve(Paused);
        int asked = 0;
        await Page.RouteAsync(
            "**/api/floor*", route => Interlocked.Increment(ref asked) == 2 ? route.AbortAsync() : route.ContinueAsync());
        await Visit();
        await Wait.Until(() => Volatile.Read(ref asked) > 2, "the page has asked again");
        await Server.Add("t", new(2, 2));
        await Expect(Queue).ToHaveTextAsync(["t"]);
        await Expect(Notice).ToBeHiddenAsync();
    }

    [NeedsProgramsFact(Browser)]
    public async Task ThePageWorksUnderAPathPrefix()
    {
        await Serve(Paused);
        await Page.RouteAsync("**/*", route => route.Request.Url.Split("/hall-2") is [var origin, var path]
            ? route.ContinueAsync(new() { Url = origin + path })
            : route.AbortAsync());
        await Visit("hall-2");
        await Page.ClickCell("#floor", FloorSize, new(8, 5));
        await Expect(Queue).ToHaveCountAsync(1);
    }

    [NeedsProgramsFact(Browser)]
    public async Task ATokenIsPastedIntoTheLinkAsItIs()
    {
        const string Token = "a+b/c=d&e%41f<g'h%zz==";
        await Serve($"{Paused} --token {Token}");
        Assert.Equal(401, await Server.Status("GET", $"/?token={Token.Replace('+', '-')}"));
        await Page.GotoAsync($"{Server.Address}?token=wrong");
        await Expect(Page.Locator(".problem")).ToHaveTextAsync("That is not the token.");
        await Page.GetByLabel("The server's token").FillAsync(Token);
        await Page.Press("Open the console");
        await Expect(Page.Locator("#clock")).Not.ToBeEmptyAsync();
        await Page.Context.ClearCookiesAsync();
        await Visit($"?token={Token}");
        await Page.Context.ClearCookiesAsync();
        await Visit($"?token={Uri.EscapeDataString(Token)}");
    }
}
