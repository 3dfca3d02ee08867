using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Aisleway.Tests;

/// <summary>A report under the eye, the finger and the keys.</summary>
public sealed class ReportUseTests : ReportWorkspace
{
    private const string Browser = WatchedBrowser.Program;

    // The labels of each colour that stands for more than one thing in the page's legends.
    private const string Clashes = """
        () => {
          const swatches = [...document.querySelectorAll(".legend i:empty, .swatch")];
          const byColour = Object.groupBy(swatches, (swatch) => getComputedStyle(swatch).background);
          const labelsOf = (alike) => new Set(alike.map((swatch) => swatch.nextSibling.data));
          return Object.values(byColour).map(labelsOf).filter((labels) => labels.size > 1).map((labels) => [...labels].join());
        }
        """;

    // The colours of the floor's robots that a chart of throughput has too.
    private const string Borrowed = """
        () => {
          const canvas = document.querySelector("#charts canvas");
          const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
          const painted = new Set();
          for (let at = 0; at < data.length; at += 4) painted.add(`rgb(${data[at]}, ${data[at + 1]}, ${data[at + 2]})`);
          return [...document.querySelectorAll("#legend i")]
            .map((swatch) => getComputedStyle(swatch).backgroundColor).filter((colour) => painted.has(colour));
        }
        """;

    private void ReportATrip()
    {
        File.WriteAllText(PathOf("t.jsonl"), OrderScript.Write(OrderScript.WholeRun));
        Report("view t.jsonl");
    }

    private static async Task Swipe(IPage page, (float X, float Y) from, int up)
    {
        var screen = await page.Context.NewCDPSessionAsync(page);
        Task Touch(string type, params float[] heights) => screen.SendAsync("Input.dispatchTouchEvent", new()
        {
            ["type"] = type,
            ["touchPoints"] = heights.Select(y => new { x = from.X, y }).ToArray(),
        });
        await Touch("touchStart", from.Y);
        for (int part = 1; part <= 5; part++) await Touch("touchMove", from.Y - up * part / 5f);
        await Touch("touchEnd");
        await page.AwaitDrawing();
    }

    [NeedsProgramsFact(Browser)]
    public async Task AColourMeansOneThing()
    {
        await File.WriteAllTextAsync(PathOf("site.jsonl"), MixedTimeline.On(MixedTimeline.Nodes + ""","parking":["3,0,1"]"""));
        (string Command, string[] Files)[] reports =
        [
            ("run --blocks 2x2 --robots 6 --tasks 30 --pick-time 3", []), ("view site.jsonl", []),
            ("show", [Example("store.lif.json"), "--places", Example("store-places.csv")]),
        ];
        foreach (var (command, files) in reports)
        {
            Report(command, files);
            foreach (var scheme in (ColorScheme[])[ColorScheme.Light, ColorScheme.Dark])
            {
                var page = await OpenIn(new() { ColorScheme = scheme });
                Assert.Empty(await page.EvaluateAsync<string[]>(Clashes));
                if (command != "show") Assert.Empty(await page.EvaluateAsync<string[]>(Borrowed));
            }
        }
    }

    [NeedsProgramsFact(Browser)]
    public async Task OnAPhoneATapShowsAShelfAndASecondTheShelfOverARobot()
    {
        ReportATrip();
        var phone = await OpenIn(WatchedBrowser.Phone);
        async Task Tap(Cell cell, string description)
        {
            await phone.Locator("#floor").ScrollIntoViewIfNeededAsync();
            var (x, y) = await phone.PlaceOf("#floor", (4, 2), cell);
            await phone.Touchscreen.TapAsync(x, y);
            await Expect(phone.Locator("#detail")).ToHaveTextAsync(description);
        }

        await Tap(new(0, 1), "(0, 1) shelf slot · holds nothing");
        await Tap(new(0, 0), "Robot r0 at (0, 0) · fetching · shelf (0, 0)");
        await Tap(new(0, 0), "(0, 0) shelf slot · holds 3 × mug, 1 × pen");
    }

    [NeedsProgramsFact(Browser)]
    public async Task OnAPhoneThePageScrollsPastTheFloorUnlessThereIsMoreOfItToSee()
    {
        Report("run --blocks 4x4 --robots 2 --tasks 2");
        var phone = await OpenIn(WatchedBrowser.Phone);
        async Task<double> ScrolledBySwipe()
        {
            var middle = await phone.Locator("#floor").AimAt();
            double before = await phone.EvaluateAsync<double>("scrollY");
            await Swipe(phone, middle, up: 100);
            return await phone.EvaluateAsync<double>("scrollY") - before;
        }

        for (int times = 0; times < 4; times++) await phone.Keyboard.PressAsync("+");
        await phone.AwaitDrawing();
        Assert.Equal(0, await ScrolledBySwipe());

        await phone.Press("Fit");
        await phone.AwaitDrawing();
        Assert.InRange(await ScrolledBySwipe(), 30, 2000);
    }

    [NeedsProgramsFact(Browser)]
    public async Task KeysStepAndPlayAfterAClickOnAnyControl()
    {
        ReportATrip();
        var page = await OpenIn(new());
        await page.Locator("#speed").SelectOptionAsync("2");
        foreach (string control in (string[])["#zoom-in", "#layers label >> nth=1", "#scrub", "#speed", "#play"])
        {
            foreach (string key in (string[])["ArrowLeft", " "])
            {
                await page.Locator("#scrub").FillAsync("3");
                // A second click shuts the list of speeds, and stops what the first has started.
                await page.Locator(control).ClickAsync();
                await page.Locator(control).ClickAsync();
                await page.AwaitDrawing();
                int step = await page.Locator("#scrub").EvaluateAsync<int>("(scrub) => scrub.valueAsNumber");

                await page.Keyboard.PressAsync(key);

                if (key == " ") await page.Press("Pause");
                else await Expect(page.Locator("#scrub")).ToHaveValueAsync($"{step - 1}");
            }
        }
        await Expect(page.Locator("#speed")).ToHaveValueAsync("2");
        await Expect(page.GetByLabel("Traffic")).ToBeCheckedAsync();
    }

    [NeedsProgramsFact(Browser)]
    public async Task AControlThatIsReachedByTabKeepsItsKeys()
    {
        ReportATrip();
        var page = await OpenIn(new());
        await page.Locator("h1").ClickAsync();

        await page.Keyboard.PressAsync("Tab");
        await page.Keyboard.PressAsync("ArrowRight");

        await Expect(page.GetByLabel("Traffic")).ToBeCheckedAsync();
        await Expect(page.Locator("#scrub")).ToHaveValueAsync("0");
    }
}
