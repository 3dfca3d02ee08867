using Microsoft.Playwright;

namespace Aisleway.Tests;

public sealed class PrintTests : ReportWorkspace
{
    private const string Browser = WatchedBrowser.Program, Poppler = Printout.Program;

    // Every piece of text that a reader is meant to see, apart from the controls.
    private const string Texts = """
        () => [...document.querySelectorAll("h1, h2, dt, dd, th, td, li, figcaption, .findings p, #notice, #clock, svg text")]
          .filter((part) => part.checkVisibility())
          .map((part) => part.innerText ?? part.firstChild.data)
        """;

    // The plain colours of the legends' patches and of the bars.
    private const string Patches = """
        () => [...document.querySelectorAll(".swatch, .legend i, .bars b")]
          .filter((patch) => patch.checkVisibility())
          .map((patch) => getComputedStyle(patch).backgroundColor.match(/^rgb\((\d+), (\d+), (\d+)/))
          .filter(Boolean)
          .map(([, red, green, blue]) => red << 16 | green << 8 | blue)
        """;

    private const string ColourNamed =
        "(name) => parseInt(getComputedStyle(document.body).getPropertyValue(`--${name}`).slice(1), 16)";

    // Poppler may darken a picture's red, green and blue by one each.
    private static int CountOf(int colour, int[] pixels) => pixels.Count(pixel => ((colour - pixel) & ~0x010101) == 0);

    private async Task ExpectWholeOnPaper(string command, string[] files, string colour, int leastPixels)
    {
        Report(command, files);
        await ExpectWholeOnPaper("r.html", colour, leastPixels);
    }

    /// <summary>The colour is one that only the page's main drawing has much of.</summary>
    private async Task ExpectWholeOnPaper(string file, string colour, int leastPixels)
    {
        var page = await OpenIn(new(), file);
        string[] texts = await page.EvaluateAsync<string[]>(Texts);
        int[] patches = await page.EvaluateAsync<int[]>(Patches);
        int drawn = await page.EvaluateAsync<int>(ColourNamed, colour);

        var printout = await Printout.Of(page, PathOf("light.pdf"));
        string printed = printout.Text();
        Assert.NotEmpty(texts);
        Assert.All(texts, text => Assert.Contains(Printout.Squeezed(text), printed));
        int[] pixels = printout.Pixels();
        Assert.All(patches, patch => Assert.True(CountOf(patch, pixels) >= 20, $"#{patch:x6} is missing"));
        Assert.InRange(CountOf(drawn, pixels), leastPixels, int.MaxValue);
        Assert.All(printout.Densities(), density => Assert.Equal(density.Across, density.Down, tolerance: 3.0));

        var small = new ViewportSize { Width = 600, Height = 500 };
        var inTheDark = await OpenIn(new() { ColorScheme = ColorScheme.Dark, ViewportSize = small }, file);
        int[] fromTheDark = (await Printout.Of(inTheDark, PathOf("dark.pdf"))).Pixels();
        Assert.True(pixels.AsSpan().SequenceEqual(fromTheDark), "a small, dark window prints otherwise than a large, light one");
    }

    [NeedsProgramsFact(Browser, Poppler)]
    public Task ALayoutIsPrintedWithItsStations() => ExpectWholeOnPaper("show", [Example("hall.csv")], "station", 2000);

    [NeedsProgramsFact(Browser, Poppler)]
    public async Task AHallWhoseNamesWouldBeTooSmallIsAlsoPrintedInParts()
    {
        string names = string.Join(',', Enumerable.Range(10, 49).Select(shelf => $"A-{shelf}"));
        await File.WriteAllLinesAsync(PathOf("f.csv"), [$"{names},P", string.Join(',', Enumerable.Repeat('.', 50))]);
        Report("show f.csv");
        var page = await OpenIn(new());
        await Assertions.Expect(page.Locator("svg:visible")).ToHaveCountAsync(1);

        string printed = (await Printout.Of(page, PathOf("f.pdf"))).Text();

        Assert.Matches("ColumnsAtoY,rows1to2.*A-10.*A-34.*ColumnsZtoAX,rows1to2.*A-35.*A-58P", printed);
    }

    [NeedsProgramsFact(Browser, Poppler)]
    public Task EveryLevelIsPrinted() => ExpectWholeOnPaper("show", [Example("mezzanine.layout")], "elevator", 2000);

    [NeedsProgramsFact(Browser, Poppler)]
    public Task ASiteIsPrintedWhole() => ExpectWholeOnPaper("show", [Example("plant.lif.json")], "charger", 80);

    [NeedsProgramsFact(Browser, Poppler)]
    public async Task ARunIsPrintedWithAllOfALongTableOfLongIds()
    {
        var lacking = Enumerable.Range(0, 60).Select(order => $"{new string('o', 90)}{order},{new string('s', 90)},1");
        await File.WriteAllLinesAsync(PathOf("orders.csv"), ["order,sku,units", "a,mug,1", .. lacking]);
        await File.WriteAllTextAsync(PathOf("stock.csv"), "x,y,sku,units\n0,0,mug,1");
        await File.WriteAllTextAsync(PathOf("f"), "S...P\n.....");

        await ExpectWholeOnPaper("run f --robots 1 --orders orders.csv --stock stock.csv --real-time", [], "station", 3000);
    }

    [NeedsProgramsFact(Browser, Poppler)]
    public async Task ATraceIsPrinted()
    {
        await File.WriteAllTextAsync(PathOf("t.jsonl"), OrderScript.Write(OrderScript.WholeRun));
        await ExpectWholeOnPaper("view t.jsonl", [], "station", 3000);
    }

    [NeedsProgramsFact(Browser, Poppler)]
    public async Task ATimelineIsPrinted()
    {
        await File.WriteAllTextAsync(PathOf("t.jsonl"), MixedTimeline.TwoLevels);
        await ExpectWholeOnPaper("view t.jsonl", [], "elevator", 300);
    }

    [NeedsProgramsFact(Browser, Poppler)]
    public Task APlanIsPrinted() =>
        ExpectWholeOnPaper("solve --first", [Example("yard.roadmap"), Example("yard.agents")], "fetching", 1000);

    [NeedsProgramsFact(Browser, Poppler)]
    public async Task ASweepIsPrinted()
    {
        Assert.Equal(0, Aisleway("sweep --blocks 1x1 --robots 1,2 --tasks 4 --seeds 1 --output s").Status);
        await ExpectWholeOnPaper("s/report.html", "returning", 200);
    }

    [NeedsProgramsFact(Browser, Poppler)]
    public Task ASizingIsPrintedWithItsFloor() =>
        ExpectWholeOnPaper("size --robots cheap=3 --stations 1 --chargers 1 --seeds 1", [Example("hall.json")], "station", 100);

    [NeedsProgramsFact(Browser, Poppler)]
    public Task AComparisonIsPrintedWithItsBars() =>
        ExpectWholeOnPaper("compare --blocks 1x1 --robots 1 --tasks 2 --seeds 1", [], "returning", 10_000);

    [NeedsProgramsFact(Browser)]
    public async Task AfterPrintingThePageIsAsItWas()
    {
        await File.WriteAllTextAsync(PathOf("t.jsonl"), OrderScript.Write(OrderScript.WholeRun));
        Report("view t.jsonl");
        var page = await OpenIn(new() { ColorScheme = ColorScheme.Dark });
        await page.Keyboard.PressAsync("+");
        await page.AwaitDrawing();
        byte[] before = await page.ScreenshotAsync();

        await page.PdfAsync();
        await page.AwaitDrawing();

        Assert.Equal(before, await page.ScreenshotAsync());
    }
}
