using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Aisleway.Tests;

public sealed class ReportTests : ReportWorkspace
{
    private const string Browser = WatchedBrowser.Program;

    private async Task Open(string command)
    {
        Assert.Equal(0, Aisleway($"{command} --report r.html").Status);
        await Page.GotoAsync(new Uri(PathOf("r.html")).AbsoluteUri);
        await Expect(Page.Locator("#clock")).Not.ToBeEmptyAsync();
    }

    private async Task<List<string>> Glimpses()
    {
        List<string> seen = [];
        await Page.Keyboard.PressAsync("r");
        foreach (int frame in (int[])[200, 40, 120])
        {
            await Page.Locator("#scrub").FillAsync($"{frame}");
            await Expect(Page.Locator("#clock")).ToContainTextAsync($"0:00:{frame / 5:00} of");
            seen.Add(await Page.Locator("#detail").InnerTextAsync() + await Page.Locator("#legend").InnerTextAsync());
        }
        return seen;
    }

    private async Task ExpectRobotAt(int frame, string description)
    {
        await Page.Locator("#scrub").FillAsync($"{frame}");
        await Expect(Page.Locator("#detail")).ToHaveTextAsync($"Robot r0 at {description}");
    }

    [NeedsProgramsFact(Browser)]
    public async Task AnyonesTimelineIsReplayedInSecondsAndMetres()
    {
        await File.WriteAllTextAsync(PathOf("t.jsonl"), TimelineScript.Write(TimelineScript.WholeTrip));
        await Open("view t.jsonl");
        await Expect(Page.Locator("#clock")).ToHaveTextAsync("0:00:00 of 0:00:08");
        await Expect(Page.Locator("#figures dd")).ToContainTextAsync(["8 s", "1of 1", "439picks an hour", "4 s", "10 m"]);

        await Page.Keyboard.PressAsync("r");
        await ExpectRobotAt(1, "(0, 0) · 0.0 m/s · fetching · task a · shelf (0, 0)");
        await ExpectRobotAt(19, "(3, 0) · 0.0 m/s · picking · task a · shelf (0, 0)");
        await ExpectRobotAt(10, "(1, 1) · 2.5 m/s · delivering · task a · shelf (0, 0)");

        await Page.Locator("#speed").SelectOptionAsync(new SelectOptionValue { Label = "1×" });
        await Expect(Page.Locator("#speed")).ToHaveValueAsync("5");
        await Page.Locator("#play").ClickAsync();
        await Expect(Page.Locator("#clock")).ToHaveTextAsync("0:00:08 of 0:00:08");
        await Expect(Page.Locator("#detail")).ToHaveTextAsync("Robot r0 at (0, 0) · 0.0 m/s · idle");
    }

    [NeedsProgramsFact(Browser)]
    public async Task ARunWithOrdersIsReplayedAsItsTimelineIs()
    {
        await Open("run --blocks 2x2 --robots 3 --orders 20 --stock auto --timeline t");
        await Expect(Page.Locator("#figures dt")).ToContainTextAsync(["Orders an hour", "Metres a unit", "Late orders"]);
        string visits = await Page.Locator("#figures div", new() { HasText = "Units a shelf visit" }).InnerTextAsync();
        var recorded = await Glimpses();
        Assert.Contains(recorded, glimpse => glimpse.Contains("holds", StringComparison.Ordinal));

        await Open("view t");
        Assert.Equal(recorded, await Glimpses());
        Assert.Contains(visits, await Page.Locator("#figures").InnerTextAsync());
    }

    [NeedsProgramsFact(Browser)]
    public async Task ARunInRealTimeIsReplayedAsItsTimelineIs()
    {
        await Open("run --blocks 2x2 --chargers 1 --robots 3 --tasks 12 --pick-time 4 --battery 200 --reslot --timeline t");
        await Expect(Page.Locator("#figures")).ToContainTextAsync("picks an hour");
        await Expect(Page.Locator("#time-use")).ToContainTextAsync("Lifting");
        var recorded = await Glimpses();
        Assert.Contains("charge", recorded[0]);

        await Open("view t");
        Assert.Equal(recorded, await Glimpses());
    }

    [NeedsProgramsFact(Browser)]
    public async Task ATripForOrdersIsReplayedStopByStop()
    {
        await File.WriteAllTextAsync(PathOf("t.jsonl"), OrderScript.Write(OrderScript.WholeRun));
        await Open("view t.jsonl");
        await Expect(Page.Locator("#figures dd")).ToContainTextAsync(["4.51 of 2 done", "13.63 picked", "2.00in 2 visits"]);
        await Expect(Page.Locator("#figures")).Not.ToContainTextAsync("Tasks");
        await Expect(Page.Locator("#notice")).ToContainTextAsync("1 order ends short");
        await Expect(Page.Locator("#shortages td")).ToHaveTextAsync(["b", "pen", "2"]);
        await Expect(Page.Locator("#legend")).ToContainTextAsync("Replenishment station");

        const string Shelf = "shelf (0, 0) · holds";
        await Page.Keyboard.PressAsync("r");
        await ExpectRobotAt(17, $"(3, 0) · picking · {Shelf} 1 × pen, 2 × cap · open orders b");
        await ExpectRobotAt(0, "(0, 0) · fetching · shelf (0, 0)");
        await ExpectRobotAt(3, $"(1, 0) · stowing · {Shelf} 3 × mug, 1 × pen");
        await ExpectRobotAt(11, $"(2, 0) · delivering · {Shelf} 2 × mug, 1 × pen, 2 × cap");
        await ExpectRobotAt(20, $"(2, 0) · returning · {Shelf} 1 × pen, 1 × cap");
        await ExpectRobotAt(22, "(0, 0) · idle");
    }

    [NeedsProgramsFact(Browser)]
    public async Task ASharedTripGoesOnAfterAPickAndACancellation()
    {
        string words = "add:a:0 add:b:0 add:c:0 assign:a assign:b assign:c lift EE. pick:a cancel:b E. pick:c WWW drop";
        await File.WriteAllTextAsync(PathOf("t.jsonl"), OrderScript.Write(words, """{"stock":[]}"""));
        await Open("view t.jsonl");
        await Page.Keyboard.PressAsync("r");
        await ExpectRobotAt(2, "(2, 0) · picking · tasks a, b, c · shelf (0, 0)");
        await ExpectRobotAt(3, "(2, 0) · delivering · tasks a, c · shelf (0, 0)");
        await ExpectRobotAt(5, "(3, 0) · returning · tasks a, c · shelf (0, 0)");
    }

    [NeedsProgramsFact(Browser)]
    public async Task OnAVeryLargeFloorRobotsAreVisibleAndOneIsFoundAndFollowed()
    {
        Assert.Equal(0, Aisleway("generate --map 1491x656 --blocked 0.25 --robots 10 --output big").Status);
        await Open("solve big.map big.scen --first --time-limit 600");
        await Page.ExpectPixels("fetching", least: 10 * 30);

        await Page.GetByLabel("Find a robot").FillAsync("7");
        await Page.Keyboard.PressAsync("Enter");
        await Expect(Page.Locator("#detail")).ToContainTextAsync("Agent 7 at");
        foreach (int step in (int[])[60, 120])
        {
            await Page.Locator("#scrub").FillAsync($"{step}");
            await Expect(Page.Locator("#clock")).ToContainTextAsync($"{step} of");
            await Page.ExpectPixels("fetching", least: 80, side: 20);
        }
        await Page.Press("Fit");
        await Expect(Page.Button("Follow")).ToHaveAttributeAsync("aria-pressed", "false");
        await Page.ExpectPixels("fetching", least: 10 * 30);
    }

    [NeedsProgramsFact(Browser)]
    public async Task ARobotIsFoundByNameAndShownChargingInStepsAndInRealTime()
    {
        const string WindOnToCharging = """
            async () => {
              const scrub = document.getElementById("scrub");
              const isCharging = () => document.getElementById("detail").textContent.includes("· charging");
              for (let step = 0; step <= scrub.max && !isCharging(); step += Math.ceil(scrub.max / 200)) {
                scrub.value = step;
                scrub.dispatchEvent(new Event("input"));
                await new Promise(requestAnimationFrame);
              }
            }
            """;
        foreach (string clock in (string[])["--turning", "--real-time"])
        {
            await Open($"run --blocks 2x2 --chargers 1 --robots 1 --tasks 8 --battery 200 {clock}");
            await Page.GetByLabel("Find a robot").FillAsync("R1");
            await Page.Keyboard.PressAsync("Enter");
            await Page.EvaluateAsync(WindOnToCharging);
            await Expect(Page.Locator("#legend li")).ToContainTextAsync(["Idle0", "Charging1"]);
            await Page.ExpectPixels("charging", least: 30);
        }
    }

    [NeedsProgramsFact(Browser)]
    public async Task AReplayThatIsCutShortSaysSo()
    {
        string header = TimelineScript.Write("", """{"robots":["r0"]}""").Split('\n')[0];
        var frames = Enumerable.Range(0, 500_001).Select(frame => $$"""{"s":{{2 * frame}}e-1,"at":[[0,0,0]]}""");
        await File.WriteAllLinesAsync(PathOf("t.jsonl"), frames.Prepend(header));
        await Open("view t.jsonl");
        await Expect(Page.Locator("#notice")).ToContainTextAsync("hold the first 27:46:39");
    }

    [NeedsProgramsFact(Browser)]
    public async Task ARunInStepsShowsWhereTheTimeGoesAndWhatLimitsIt()
    {
        await Open("run --blocks 2x2 --robots 1 --tasks 5 --turning");
        await Expect(Page.Locator("#clock")).ToContainTextAsync("Step");
        await Expect(Page.Locator("#time-use figcaption")).ToContainTextAsync("The robots limit this run");
        await Expect(Page.Locator("#time-use li")).ToContainTextAsync(["Driving empty", "Driving loaded"]);
    }
}
