using static Microsoft.Playwright.Assertions;

namespace Aisleway.Tests;

public sealed class ConsoleSiteTests : ConsoleWorkspace
{
    [NeedsProgramsFact(Browser)]
    public async Task ATransportIsAddedHeldUpByAClosedNodeAndDone()
    {
        AddPlant();
        await File.WriteAllTextAsync(PathOf("robots"), "id,node\nal,a\nbo,e");
        await Open("plant.json --robots robots --speed 0");
        await Page.ExpectPixels("idle", least: 100);
        await Page.Keyboard.PressAsync("a");
        await Page.Locator("#add-from").FillAsync("Goods in");
        await Page.Locator("#add-to").FillAsync("Nowhere");
        await Page.Press("Add task");
        await Expect(Page.Locator("#add-dialog .problem")).ToContainTextAsync("no station or node 'Nowhere'");
        await Page.Locator("#add-to").FillAsync("Press");
        await Page.Press("Add task");
        await Expect(Page.Locator("#waiting li")).ToContainTextAsync("Goods in → Press");
        await Page.ExpectPixels("load", least: 20);

        await Page.Press("Close a node c");
        await Page.Locator("#node-id").FillAsync("press");
        await Page.Press("Close node press");
        await Page.ExpectPixels("fault", least: 20);
        await Page.Locator("#speed").SelectOptionAsync("100 × real time");
        await Page.Press("Play");
        await Expect(Page.Locator("#waiting li")).ToContainTextAsync("blocked");

        await Page.Press("Close a node c");
        await Page.Locator("#node-id").FillAsync("press");
        await Page.Press("Open node press");
        await Server.UntilIdle();
        await Expect(Page.Locator("#figures")).ToContainTextAsync("Tasks done" + "1");
    }
}
