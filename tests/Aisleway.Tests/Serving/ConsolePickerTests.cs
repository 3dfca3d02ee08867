using System.Text.Json.Nodes;
using static Microsoft.Playwright.Assertions;

namespace Aisleway.Tests;

/// <summary>The picker's view books only what was taken.</summary>
public sealed class ConsolePickerTests : ConsoleWorkspace
{
    private async Task<int> UnitsPicked() => (int)(await Server.Get("/api/figures"))["orders"]!["unitsPicked"]!;

    /// <summary>Shows the first of three picks from one shelf.</summary>
    private async Task<JsonNode> OpenAtFirstPick()
    {
        await File.WriteAllTextAsync(PathOf("stock"), "x,y,sku,units\n2,2,A,50");
        await Open($"{Paused} --stock stock --confirm-picks");
        foreach (string id in (string[])["a", "b", "c"])
            await Server.Send("POST", "/api/orders", $$"""{"id":"{{id}}","lines":[{"sku":"A","units":2}]}""");
        await StepUntil(async () => (await Server.Get("/api/picks")).AsArray().Count > 0, "a pick waits");
        var pick = (await Server.Get("/api/picks"))[0]!;
        await Page.Locator("#stations li:has(strong) a").ClickAsync();
        await ExpectPickFor($"{pick["order"]}");
        return pick;
    }

    // What has only just appeared takes no answer.
    private static Task Settle() => Task.Delay(450);

    private async Task ExpectPickFor(string order)
    {
        await Expect(Page.Locator("#pick-where")).ToContainTextAsync($"for order {order}");
        await Settle();
    }

    private async Task ExpectNextPick() => await ExpectPickFor($"{(await Server.Get("/api/picks"))[0]!["order"]}");

    [NeedsProgramsFact(Browser)]
    public async Task AHeldKeyBooksOnePickAndBackClosesTheView()
    {
        await OpenAtFirstPick();
        await Page.Keyboard.DownAsync("Enter");
        await Wait.Until(async () => await UnitsPicked() == 2, "the pick is booked");
        await ExpectNextPick();
        for (int repeat = 0; repeat < 3; repeat++) await Page.Keyboard.DownAsync("Enter");
        await Page.Keyboard.UpAsync("Enter");
        await Page.GoBackAsync();
        await Expect(Page.Locator("#picker-dialog")).ToBeHiddenAsync();
        Assert.Equal(2, await UnitsPicked());
    }

    [NeedsProgramsFact(Browser)]
    public async Task APickThatIsCalledOffMustBePutBackAlsoAfterAReload()
    {
        var pick = await OpenAtFirstPick();
        await Server.Send("DELETE", $"/api/orders/{pick["order"]}?force=true");
        await Server.Send("POST", "/api/clock/step");
        await Expect(Page.Locator("#put-back")).ToContainTextAsync("2 × A was called off");
        await Page.ReloadAsync();
        await Expect(Page.Locator("#put-back")).ToBeVisibleAsync();
        await Settle();
        await Page.Keyboard.PressAsync("Enter");
        await Page.Press("Done");
        await ExpectNextPick();
        Assert.Equal(0, await UnitsPicked());
    }

    [NeedsProgramsFact(Browser)]
    public async Task AShortPickIsShownCountedAndFound()
    {
        var pick = await OpenAtFirstPick();
        await Page.GetByLabel("Units taken").FillAsync("1");
        await Page.Press("Confirm: the shelf has no more");
        await Expect(Page.Locator("#pick-idle")).ToHaveTextAsync("Nothing to pick now.");
        await Page.Press("Close");
        await Expect(Page.Locator("#orders")).ToContainTextAsync("A: 1 of 2, 1 missing");
        await Expect(Page.Locator("#orders")).ToContainTextAsync("too little of A");

        await Page.Press("Find orders…");
        await Page.Locator("#finder-filter").SelectOptionAsync("Short");
        await Expect(Page.Locator("#found b")).ToHaveTextAsync([$"{pick["order"]}"]);
        await Page.Press("Close");

        await Page.Press("Show: stock");
        await Expect(Page.Locator("#stock")).ToContainTextAsync("49to be counted");
        await Page.Press("Count what is not listed…");
        await Page.GetByLabel("Article").And(Page.Locator("input")).FillAsync("Ölfilter");
        await Page.GetByLabel("On the shelf").FillAsync("3, 2");
        await Page.GetByLabel("Units counted").FillAsync("4");
        await Page.Press("Book the count");
        await Page.GetByLabel("Only what is to be counted").UncheckAsync();
        await Page.Locator("#stock-search").FillAsync("öLF");
        await Expect(Page.Locator("#stock tr")).ToHaveTextAsync(["Ölfilter(3, 2)4Correct…"]);
    }

    [NeedsProgramsFact(Browser)]
    public async Task TheViewSaysWhenTheServerIsGone()
    {
        await OpenAtFirstPick();
        Server.Kill();
        await Expect(Page.Locator("#picker-notice")).ToContainTextAsync("What you see is old");
    }
}
