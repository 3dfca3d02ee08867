using Microsoft.Playwright;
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

    [NeedsProgramsFact(Browser)]
    public async Task LoadPlacesItAddsBothKindsOfTaskAndAnOrderIsPicked()
    {
        this.AddShop();
        await Open("shop.json --places places.csv --stock stock.csv --confirm-picks --robots 2 --speed 0");
        await Page.ExpectPixels("shelf", least: 200);
        await Page.Keyboard.PressAsync("a");
        await Page.Locator("#add-shelf").SelectOptionAsync(new SelectOptionValue { Label = "3_1" });
        await Page.Press("Add task");
        await Expect(Page.Locator("#waiting li")).ToContainTextAsync("3_1");
        await Page.Keyboard.PressAsync("a");
        await Page.GetByText("A transport").ClickAsync();
        await Page.Locator("#add-from").FillAsync("1_4");
        await Page.Locator("#add-to").FillAsync("6_0");
        await Page.Press("Add task");
        await Expect(Page.Locator("#waiting li").Last).ToContainTextAsync("1_4 → 6_0");

        await Server.Send("POST", "/api/orders", """{"id":"o1","lines":[{"sku":"nut","units":2}]}""");
        await Server.Send("PATCH", "/api/clock", """{"paused":false,"speed":500}""");
        await Page.Locator("#stations li", new() { Has = Page.Locator("strong") }).Locator("a").ClickAsync();
        await Expect(Page.Locator("#pick-where")).ToHaveTextAsync("from shelf 3_3, for order o1");
        await Wait.Until(
            async () =>
            {
                await Page.EvaluateAsync("document.querySelector('#picker-dialog form').requestSubmit()");
                return (string?)(await Server.Get("/api/orders/o1"))["state"] == "done";
            },
            "the pick is confirmed");
        await Page.Keyboard.PressAsync("Escape");
        await Page.Keyboard.PressAsync("s");
        await Page.Locator("#stock-search").FillAsync("3_3");
        await Expect(Page.Locator("#stock")).ToHaveTextAsync("nut" + "3_3" + "23" + "Correct…");
    }

    [NeedsProgramsFact(Browser)]
    public async Task RobotsOneAboveTheOtherAreDrawnApart()
    {
        const string Columns = """
            () => {
              const canvas = document.getElementById("floor");
              const hex = parseInt(getComputedStyle(canvas).getPropertyValue("--idle").slice(1), 16);
              const { data, width } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
              const halves = new Set();
              for (let at = 0; at < data.length; at += 4)
                if ((data[at] << 16 | data[at + 1] << 8 | data[at + 2]) === hex) halves.add((at / 4) % width < width / 2);
              return halves.size;
            }
            """;
        ServedSites.Write(ServedSites.Tower, PathOf("tower.json"));
        await File.WriteAllTextAsync(PathOf("robots"), "id,node\nlow,b0\nhigh,b1");
        await Open("tower.json --robots robots --speed 0");
        await Wait.Until(async () => await Page.EvaluateAsync<int>(Columns) == 2, "each half of the floor has a robot");
        await Page.GetByTitle("Follow high").ClickAsync();
        await Expect(Page.Locator("#detail")).ToContainTextAsync("Robot high at b1 on level 1");
    }
}
