using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Aisleway.Tests;

public sealed class ReportTests : Workspace, IAsyncLifetime
{
    private const string Browser = "chromium";

    private readonly List<string> _complaints = [];
    private IPlaywright _playwright = null!;
    private IPage _page = null!;

    public async Task InitializeAsync()
    {
        _playwright = await Playwright.CreateAsync();
        var browser = await _playwright.Chromium.LaunchAsync(
            new() { ExecutablePath = NeedsProgramsFactAttribute.Locate(Browser), Args = ["--disable-quic"] });
        // With reduced motion, a replay waits to be started.
        _page = await browser.NewPageAsync(new() { ReducedMotion = ReducedMotion.Reduce });
        SetDefaultExpectTimeout(60_000);
        _page.PageError += (_, error) => _complaints.Add(error);
    }

    public async Task DisposeAsync()
    {
        await _page.Context.Browser!.CloseAsync();
        _playwright.Dispose();
        Assert.Empty(_complaints);
    }

    private async Task Open(string command)
    {
        Assert.Equal(0, Aisleway($"{command} --report r.html").Status);
        await _page.GotoAsync(new Uri(PathOf("r.html")).AbsoluteUri);
        await Expect(_page.Locator("#clock")).Not.ToBeEmptyAsync();
    }

    private async Task ExpectRobotAt(int frame, string description)
    {
        await _page.Locator("#scrub").FillAsync($"{frame}");
        await Expect(_page.Locator("#detail")).ToHaveTextAsync($"Robot r0 at {description}");
    }

    [NeedsProgramsFact(Browser)]
    public async Task AnyonesTimelineIsReplayedInSecondsAndMetres()
    {
        await File.WriteAllTextAsync(PathOf("t.jsonl"), TimelineScript.Write(TimelineScript.WholeTrip));
        await Open("view t.jsonl");
        await Expect(_page.Locator("#clock")).ToHaveTextAsync("0:00:00 of 0:00:08");
        await Expect(_page.Locator("#figures dd")).ToContainTextAsync(["8 s", "1of 1", "439picks an hour", "4 s", "10 m"]);

        await _page.Keyboard.PressAsync("r");
        await ExpectRobotAt(1, "(0, 0) · 0.0 m/s · fetching · task a · shelf (0, 0)");
        await ExpectRobotAt(19, "(3, 0) · 0.0 m/s · picking · task a · shelf (0, 0)");
        await ExpectRobotAt(10, "(1, 1) · 2.5 m/s · delivering · task a · shelf (0, 0)");

        await _page.Locator("#speed").SelectOptionAsync(new SelectOptionValue { Label = "1×" });
        await Expect(_page.Locator("#speed")).ToHaveValueAsync("5");
        await _page.Locator("#play").ClickAsync();
        await Expect(_page.Locator("#clock")).ToHaveTextAsync("0:00:08 of 0:00:08");
        await Expect(_page.Locator("#detail")).ToHaveTextAsync("Robot r0 at (0, 0) · 0.0 m/s · idle");
    }

    [NeedsProgramsFact(Browser)]
    public async Task ARunInRealTimeIsReplayedAsItsTimelineIs()
    {
        async Task<List<string>> Glimpses()
        {
            List<string> seen = [];
            await _page.Keyboard.PressAsync("r");
            foreach (int frame in (int[])[200, 40, 120])
            {
                await _page.Locator("#scrub").FillAsync($"{frame}");
                await Expect(_page.Locator("#clock")).ToContainTextAsync($"0:00:{frame / 5:00} of");
                seen.Add(await _page.Locator("#detail").InnerTextAsync() + await _page.Locator("#legend").InnerTextAsync());
            }
            return seen;
        }

        await Open("run --blocks 2x2 --chargers 1 --robots 3 --tasks 12 --pick-time 4 --battery 200 --reslot --timeline t");
        await Expect(_page.Locator("#figures")).ToContainTextAsync("picks an hour");
        await Expect(_page.Locator("#time-use")).ToContainTextAsync("Lifting");
        var recorded = await Glimpses();
        Assert.Contains("charge", recorded[0]);

        await Open("view t");
        Assert.Equal(recorded, await Glimpses());
    }

    [NeedsProgramsFact(Browser)]
    public async Task AReplayThatIsCutShortSaysSo()
    {
        string header = TimelineScript.Write("", """{"robots":["r0"]}""").Split('\n')[0];
        var frames = Enumerable.Range(0, 500_001).Select(frame => $$"""{"s":{{2 * frame}}e-1,"at":[[0,0,0]]}""");
        await File.WriteAllLinesAsync(PathOf("t.jsonl"), frames.Prepend(header));
        await Open("view t.jsonl");
        await Expect(_page.Locator("#notice")).ToContainTextAsync("hold the first 27:46:39");
    }

    [NeedsProgramsFact(Browser)]
    public async Task ARunInStepsShowsWhereTheTimeGoesAndWhatLimitsIt()
    {
        await Open("run --blocks 2x2 --robots 1 --tasks 5 --turning");
        await Expect(_page.Locator("#clock")).ToContainTextAsync("Step");
        await Expect(_page.Locator("#time-use figcaption")).ToContainTextAsync("The robots limit this run");
        await Expect(_page.Locator("#time-use li")).ToContainTextAsync(["Driving empty", "Driving loaded"]);
    }
}
