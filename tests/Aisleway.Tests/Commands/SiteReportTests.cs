using System.Text.Json.Nodes;
using Aisleway.Formats;
using Aisleway.Viewer;
using static Microsoft.Playwright.Assertions;

namespace Aisleway.Tests;

public sealed class SiteReportTests : ReportWorkspace
{
    private const string Browser = WatchedBrowser.Program;

    // Takes the name of a colour of the style sheet, and gives the left, top, width and height of the floor's patch of it.
    private const string BoxOfColour = """
        (name) => {
          const canvas = document.getElementById("floor");
          const wanted = parseInt(getComputedStyle(canvas).getPropertyValue(`--${name}`).slice(1), 16);
          const { data, width } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
          const [xs, ys] = [[], []];
          for (let at = 0; at < data.length; at += 4) {
            if ((data[at] << 16 | data[at + 1] << 8 | data[at + 2]) !== wanted) continue;
            xs.push(at / 4 % width);
            ys.push(Math.floor(at / 4 / width));
          }
          const [left, top] = [Math.min(...xs), Math.min(...ys)];
          return [left, top, Math.max(...xs) + 1 - left, Math.max(...ys) + 1 - top];
        }
        """;

    private async Task Open(string timeline)
    {
        await File.WriteAllTextAsync(PathOf("t.jsonl"), timeline);
        Assert.Equal(0, Aisleway("view t.jsonl --report r.html").Status);
        await Page.GotoAsync(new Uri(PathOf("r.html")).AbsoluteUri);
        await Expect(Page.Locator("#clock")).Not.ToBeEmptyAsync();
    }

    private async Task ExpectRobotAt(int frame, string description)
    {
        await Page.Locator("#scrub").FillAsync($"{frame}");
        await Expect(Page.Locator("#detail")).ToContainTextAsync(description);
    }

    private async Task<(float X, float Y, float Width)> PatchOf(string colour, int frame)
    {
        await Page.Locator("#scrub").FillAsync($"{frame}");
        await Page.AwaitDrawing();
        float[] box = await Page.EvaluateAsync<float[]>(BoxOfColour, colour);
        return (box[0] + box[2] / 2, box[1] + box[3] / 2, box[2]);
    }

    [NeedsProgramsFact(Browser)]
    public async Task TransportsAreCountedAndARobotIsFoundAndFollowed()
    {
        await Open(await File.ReadAllTextAsync(SiteScript.Fixture));
        await Expect(Page.Locator("#subtitle")).ToHaveTextAsync("Nodes 6 · Edges 7 · Robots 2, each 0.80 m across · Stations 2");
        await Expect(Page.Locator("#figures dd")).ToContainTextAsync(["11 s", "1of 2", "323transports an hour", "11 s", "10 m"]);
        await Expect(Page.Locator("#charts figcaption")).ToContainTextAsync(["transports an hour", "Robots by state"]);

        await Page.GetByLabel("Find a robot").FillAsync("r1");
        await Page.Keyboard.PressAsync("Enter");
        await ExpectRobotAt(25, "Robot r1 at (3.5, 0.1) m · 1.0 m/s · delivering · task t1 from inbound to dock");
        await ExpectRobotAt(0, "Robot r1 at (0.0, 0.0) m · 0.0 m/s · fetching · task t1 from inbound to dock");
        await Expect(Page.Locator("#legend li")).ToContainTextAsync(["Idle0", "Fetching2", "Parking place", "Charger"]);

        // The second task passes from r2 to r1.
        await ExpectRobotAt(56, "Robot r1 at (5.0, 4.0) m · 0.0 m/s · fetching · task t2 from dock to a");
        await Expect(Page.Locator("#legend li")).ToContainTextAsync(["Idle1", "Fetching1", "Delivering0"]);
    }

    [NeedsProgramsFact(Browser)]
    public async Task RobotsHaveTheirTrueSizeAndYPointsUp()
    {
        await Open(await File.ReadAllTextAsync(SiteScript.Fixture));
        var atInbound = await PatchOf("delivering", frame: 5);
        var atDock = await PatchOf("delivering", frame: 55);
        float pixelsPerMetre = (atDock.X - atInbound.X) / 5;
        Assert.Equal(4, (atInbound.Y - atDock.Y) / pixelsPerMetre, tolerance: 0.1);
        Assert.Equal(0.8, atDock.Width / pixelsPerMetre, tolerance: 0.08);

        await PatchOf("delivering", frame: 20);
        var canvas = (await Page.Locator("#floor").BoundingBoxAsync())!;
        await Page.Mouse.MoveAsync(canvas.X + atDock.X, canvas.Y + atDock.Y);
        await Expect(Page.Locator("#detail")).ToHaveTextAsync("(5.0, 4.0) m · station dock · node d · tasks waiting 1");
        await Page.GetByText("Traffic", new() { Exact = true }).ClickAsync();
        await Expect(Page.Locator("#scale")).ToContainTextAsync("visits a square of 0.8 m");
    }

    [NeedsProgramsFact(Browser)]
    public async Task WithNoAssignmentsARobotIsTakenToFetchWhatItLifts()
    {
        await Open(SiteScript.Write(". " + SiteScript.WholeTransport));
        await Page.Keyboard.PressAsync("r");
        await ExpectRobotAt(1, "fetching · task t from a to dock");
        await ExpectRobotAt(0, "idle");
        await ExpectRobotAt(3, "delivering");
    }

    [NeedsProgramsFact(Browser)]
    public async Task ShelvesOrdersAndChargesAreShownAndLevelsLieApart()
    {
        await Open(MixedTimeline.TwoLevels);
        await Expect(Page.Locator("#subtitle")).ToContainTextAsync("Levels 2");
        await Expect(Page.Locator("#legend li")).ToContainTextAsync(["Charging1", "Shelf", "Elevator E1"]);
        var upstairs = await PatchOf("delivering", frame: 50);
        var downstairs = await PatchOf("delivering", frame: 55);
        Assert.True(upstairs.X - downstairs.X > 4 * upstairs.Width);

        await Page.Keyboard.PressAsync("r");
        await ExpectRobotAt(46, "(1.2, 0.0) m on level 1 · in the elevator E1 to level 0 · delivering · shelf A-01");
        await ExpectRobotAt(80, "turning its shelf to face B · delivering · shelf A-01 · face A in front");
        await ExpectRobotAt(90, "picking · shelf A-01 · face B in front · holds 5 × pen on B · open orders o1 · charge 50%");
    }

    [NeedsProgramsFact(Browser)]
    public async Task ShelvesAndTransportsShareAReplayOnAnyFloor()
    {
        (string, string)[] cases = [(MixedTimeline.Grid, "<b>A-01</b> (0, 0)"), (MixedTimeline.Nodes, "0,0")];
        foreach (var (floor, shelf) in cases)
        {
            await Open(MixedTimeline.On(floor));
            await Expect(Page.Locator("#figures")).ToContainTextAsync("tasks an hour");
            await Page.Keyboard.PressAsync("r");
            await ExpectRobotAt(5, $"returning · task a · shelf {shelf}");
            await ExpectRobotAt(5, "holds 3 × mug, 1 × cap · charge 70%");
            await ExpectRobotAt(9, $"delivering · task t from {shelf}");
            await ExpectRobotAt(16, "on level 1 · 0.0 m/s · charging · charge 20%");
        }
    }

    [NeedsProgramsFact(Browser)]
    public async Task AReleasedTimelineShowsChargingFromItsEventUntilTheRobotLeaves()
    {
        string path = Path.Combine(AppContext.BaseDirectory, "Released", "site-timeline-1", "timeline.jsonl");
        await Open(await File.ReadAllTextAsync(path));
        foreach (var (frame, charging) in ((int, int)[])[(480, 0), (487, 1), (700, 0)])
        {
            await Page.Locator("#scrub").FillAsync($"{frame}");
            await Expect(Page.Locator("#legend li")).ToContainTextAsync([$"Charging{charging}"]);
        }
    }

    [NeedsProgramsFact(Browser)]
    public async Task ARunOfTransportsShowsTheFiguresAndTheStatusOfItsSummary()
    {
        TimelinePacker? packer = null;
        new TimelineReader(new(new StringReader(await File.ReadAllTextAsync(SiteScript.Fixture)), null))
            .Check((header, json) => packer = new(header, json), frame => packer!.Add(frame));
        var summary = JsonNode.Parse("""
            {"status":"step-limit","seconds":20,"robots":2,"tasks":2,"tasksDone":1,"tasksPerHour":162,"picksPerHour":0,"metres":10,
            "taskTimeMean":11,"taskTimeP95":11,"stationUse":0,"stations":[],"orders":null,"leastCharge":0.25,"escorts":3}
            """)!;
        await using (var page = File.Create(PathOf("r.html"))) packer!.WritePage(page, "run", summary.AsObject());
        await Page.GotoAsync(new Uri(PathOf("r.html")).AbsoluteUri);
        await Expect(Page.Locator("#figures dd")).ToContainTextAsync(["20 s", "162transports an hour", "25%", "3past"]);
        await Expect(Page.Locator("#figures")).Not.ToContainTextAsync("Station use");
        await Expect(Page.Locator("#notice")).ToHaveTextAsync("The run was stopped after 0:00:20, with work left.");
    }
}
