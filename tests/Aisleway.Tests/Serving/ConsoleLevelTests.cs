using static Microsoft.Playwright.Assertions;

namespace Aisleway.Tests;

/// <summary>The console on a layout with levels and a mixed fleet.</summary>
public sealed class ConsoleLevelTests : ConsoleWorkspace
{
    [NeedsProgramsFact(Browser)]
    public async Task TasksClosedCellsAndStockWorkUpstairs()
    {
        this.AddMezzanine();
        await Open($"{Mezzanine.Flags} --speed 0");
        await Expect(Page.Locator("#subtitle")).ToHaveTextAsync("8 × 4 cells of 1.1 × 1.35 m · Levels 2");
        await Expect(Page.Locator("#legend li")).ToContainTextAsync(["Elevator E1", "fast1", "<i>slow1"]);
        await Expect(Page.Locator("#robots small")).ToHaveTextAsync(["fast · 80%", "<i>slow"]);
        await Expect(Page.Locator("#edit")).ToBeHiddenAsync();

        await Page.Keyboard.PressAsync("a");
        await Page.Locator("#add-shelf").SelectOptionAsync("(2, 1) on level 1");
        await Page.Press("Add task");
        await Expect(Page.Locator("#waiting li span")).ToHaveTextAsync("(2, 1) on level 1");

        await Page.Keyboard.PressAsync("c");
        await Page.Locator("#cell-level").FillAsync("1");
        await Page.Press("Close cell (0, 0) on level 1");
        await Expect(Page.Locator("#toast")).ToContainTextAsync("is closed");
        Assert.Equal("""[{"x":0,"y":0,"level":1}]""", (await Server.Get("/api/closed")).ToJsonString());

        await Page.Keyboard.PressAsync("s");
        await Page.Locator("#stock-search").FillAsync("1, 1, 1");
        await Expect(Page.Locator("#stock tr")).ToHaveCountAsync(3);
        Page.Dialog += (_, prompt) => prompt.AcceptAsync("8");
        await Page.Press("Correct: pen at (1, 1) on level 1, face C");
        await Expect(Page.Locator("#stock")).ToContainTextAsync("face C8");
        await Expect(Page.Locator("#stock")).ToContainTextAsync("face B5");
    }
}
