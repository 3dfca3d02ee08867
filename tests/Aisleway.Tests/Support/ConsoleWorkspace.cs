using Microsoft.Playwright;

namespace Aisleway.Tests;

/// <summary>A folder with a small floor and one robot in it, a server, and its console in a browser.</summary>
public abstract class ConsoleWorkspace : Workspace, IAsyncLifetime
{
    protected const string Browser = WatchedBrowser.Program, Paused = "floor --robots robots --speed 0";

    private WatchedBrowser _browser = null!;
    private Served? _server;

    protected static (int Width, int Height) FloorSize => (14, 9);

    protected Served Server => _server!;

    protected IPage Page { get; private set; } = null!;

    protected ILocator Queue => Page.Locator("#waiting li b");

    public async Task InitializeAsync()
    {
        await File.WriteAllTextAsync(PathOf("floor"), Layout.Blocks(2, 2).ToString());
        await File.WriteAllTextAsync(PathOf("robots"), "id,x,y\nr,1,1");
        _browser = await WatchedBrowser.Start();
    }

    public async Task DisposeAsync()
    {
        _server?.Dispose();
        await _browser.DisposeAsync();
    }

    /// <summary>Starts the server, and opens an empty page.</summary>
    protected async Task Serve(string arguments, BrowserNewPageOptions? device = null)
    {
        _server = new(this, arguments);
        Page = await _browser.NewPage(Server.Address, device);
    }

    protected async Task Visit(string path = "")
    {
        await Page.GotoAsync($"{Server.Address}{path}");
        await Assertions.Expect(Page.Locator("#clock")).Not.ToBeEmptyAsync();
    }

    protected async Task Open(string arguments = Paused, BrowserNewPageOptions? device = null)
    {
        await Serve(arguments, device);
        await Visit();
    }

    protected async Task StepUntil(Func<Task<bool>> holds, string what) =>
        await Wait.Until(async () => await Server.Status("POST", "/api/clock/step") == 200 && await holds(), what);
}
