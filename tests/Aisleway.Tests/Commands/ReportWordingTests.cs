using System.Text.Json.Nodes;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Aisleway.Tests;

/// <summary>A report speaks in its reader's names, times and units.</summary>
public sealed class ReportWordingTests : ReportWorkspace
{
    private const string Browser = WatchedBrowser.Program;

    private const string KeepPaintedText = """
        window.painted = [];
        const { fillText } = CanvasRenderingContext2D.prototype;
        CanvasRenderingContext2D.prototype.fillText = function (text, ...rest) {
          painted.push(text);
          fillText.call(this, text, ...rest);
        };
        """;

    // Winds a replay on, and gives all that it says of the chosen robot.
    private const string Tooltips = """
        async () => {
          const [scrub, detail] = ["scrub", "detail"].map((id) => document.getElementById(id));
          const said = [];
          for (let step = 0; step < Math.min(scrub.max, 200); step += Math.ceil(Math.min(scrub.max, 200) / 40)) {
            scrub.value = step;
            scrub.dispatchEvent(new Event("input"));
            await new Promise(requestAnimationFrame);
            said.push(detail.textContent);
          }
          return said.join("\n");
        }
        """;

    private const string ColumnsOfFiguresWithoutAUnit = """
        () => [...document.querySelectorAll("th")]
          .filter((th) => /^[\d–]/.test(th.closest("table").rows[1].cells[th.cellIndex].textContent))
          .filter((th) => !th.querySelector("small") && th.textContent !== "Robots")
          .map((th) => th.textContent)
        """;

    private const string Run = "run f.csv --robots 1 --stock stock.csv --orders orders.csv --pick-time 5";

    public ReportWordingTests()
    {
        File.WriteAllText(PathOf("f.csv"), "A-01,A-02,A-03,.,P\n.,.,.,.,C");
        File.WriteAllText(PathOf("stock.csv"), "location,sku,units\nA-02,mug,9");
    }

    private void WriteOrders(params string[] rows) =>
        File.WriteAllLines(PathOf("orders.csv"), ["order,sku,units,release,due", .. rows]);

    private static async Task<string[]> PaintedOn(IPage page)
    {
        await page.AddInitScriptAsync(KeepPaintedText);
        await page.ReloadAsync();
        await Expect(page.Locator("#clock")).Not.ToBeEmptyAsync();
        await page.AwaitDrawing();
        return await page.EvaluateAsync<string[]>("painted");
    }

    private static async Task<string> TooltipsOn(IPage page)
    {
        await page.Keyboard.PressAsync("r");
        return await page.EvaluateAsync<string>(Tooltips);
    }

    private static Task<string> Figure(IPage page, string name) =>
        page.Locator($"#figures dt:text-is('{name}') + dd").InnerTextAsync();

    [NeedsProgramsFact(Browser)]
    public async Task PlacesHaveTheDrawingsNamesInStepsAndInRealTime()
    {
        WriteOrders("a,mug,1,0,");
        foreach (string clock in (string[])["--turning", "--real-time"])
        {
            Report($"{Run} {clock}");
            var page = await OpenIn(new());

            await Expect(page.Locator("#table td").First).ToHaveTextAsync("E1 (4, 0)");
            Assert.Superset(new HashSet<string> { "A-01", "E1", "E2" }, (await PaintedOn(page)).ToHashSet());
            Assert.Matches(@"at E1 \(4, 0\) .*picking · shelf A-02", await TooltipsOn(page));
        }
    }

    [NeedsProgramsFact(Browser)]
    public async Task DatedOrdersAreReplayedAtTheirTimesOfDayInAnyTimeZone()
    {
        WriteOrders("a,mug,1,2026-03-16 23:50,2026-03-17 00:30", "b,mug,1,2026-03-17 00:10,2026-03-17 00:30");
        Report($"{Run} --timeline t");
        var page = await OpenIn(new() { TimezoneId = "Asia/Tokyo" });

        await Expect(page.Locator("#clock")).ToHaveTextAsync("16 Mar 23:50:00");
        await Expect(page.Locator(".slider span")).ToHaveTextAsync(["23:50", "17 Mar 00:10"]);
        Assert.Superset(new HashSet<string> { "23:50", "17 Mar", "00:10" }, (await PaintedOn(page)).ToHashSet());
        Assert.Contains("open orders a (since 23:50, due 17 Mar 00:30)", await TooltipsOn(page));

        Report("view t");
        page = await OpenIn(new());
        await page.Locator("#scrub").FillAsync("3005");
        await Expect(page.Locator("#clock")).ToHaveTextAsync("17 Mar 00:00:01");
    }

    [NeedsProgramsFact(Browser)]
    public async Task WithShiftsAndShortOrdersThePageAgreesWithTheSummary()
    {
        WriteOrders("a,mug,1,08:00,", "b,mug,1,08:06,", "c,mug,1,08:06,", "c,cap,2,08:06,");
        await File.WriteAllTextAsync(PathOf("shifts.csv"), "start,end\n08:00,08:02\n08:10,09:00");
        var summary = JsonNode.Parse(Report($"{Run} --shifts shifts.csv --timeline t --json"))!;
        string rate = $"{(double)summary["orders"]!["ordersPerHour"]!:0}";
        string use = $"{100 * (double)summary["stationUse"]!:0}%";
        var page = await OpenIn(new());

        await Expect(page.Locator("#clock")).ToHaveTextAsync("08:00:00");
        Assert.Equal($"{rate}\n2 of 3 done, 1 short", await Figure(page, "Orders an hour"));
        await Expect(page.Locator("#table td").Nth(2)).ToHaveTextAsync(use);
        await Expect(page.Locator("#notice")).ToContainTextAsync("1 order ends short");

        Report("view t");
        page = await OpenIn(new());
        Assert.Equal($"{rate}\n2 of 3 done", await Figure(page, "Orders an hour"));
        Assert.Equal($"{use}\nof the open time picking", await Figure(page, "Station use"));
        await Expect(page.Locator("#notice")).ToContainTextAsync("1 order ends short");
    }

    [NeedsProgramsFact(Browser)]
    public async Task EveryColumnOfFiguresHasItsUnit()
    {
        async Task ExpectUnits(string file, int tables)
        {
            var page = await OpenIn(new(), file);
            await Expect(page.Locator("thead")).ToHaveCountAsync(tables);
            Assert.Empty(await page.EvaluateAsync<string[]>(ColumnsOfFiguresWithoutAUnit));
        }
        WriteOrders("a,mug,20,0,");
        string[] types = ["--robot-types", Example("robot-types.csv")];
        Report("run f.csv --robots fast=1+cheap=1 --stock stock.csv --orders orders.csv", types);
        await ExpectUnits("r.html", tables: 3);
        Report("compare --blocks 1x1 --robots 1 --tasks 2 --seeds 1");
        await ExpectUnits("r.html", tables: 1);
        Assert.Equal(0, Aisleway("sweep --blocks 1x1 --robots 1 --tasks 2 --seeds 1 --output s").Status);
        await ExpectUnits("s/report.html", tables: 1);
    }
}
