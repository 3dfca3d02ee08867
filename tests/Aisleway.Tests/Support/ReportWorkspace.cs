using Microsoft.Playwright;

namespace Aisleway.Tests;

/// <summary>A workspace with a browser page in which to open its reports.</summary>
public abstract class ReportWorkspace : Workspace, IAsyncLifetime
{
    private protected WatchedBrowser Watched { get; private set; } = null!;

    protected IPage Page { get; private set; } = null!;

    public async Task InitializeAsync()
    {
        Watched = await WatchedBrowser.Start();
        // With reduced motion, a replay waits to be started.
        Page = await Watched.NewPage(server: null, new() { ReducedMotion = ReducedMotion.Reduce });
    }

    public async Task DisposeAsync() => await Watched.DisposeAsync();

    protected static string Example(string name) => Path.Combine(AppContext.BaseDirectory, "Shipped", name);

    /// <summary>Runs a command, with a report in r.html.</summary>
    protected string Report(string command, params string[] files)
    {
        var (status, output, error) = Aisleway($"{command} --report r.html", files);
        Assert.True(status == 0, error);
        return output;
    }

    /// <summary>Opens a report in a page of its own, and waits until it is drawn.</summary>
    protected async Task<IPage> OpenIn(BrowserNewPageOptions options, string file = "r.html")
    {
        options.ReducedMotion = ReducedMotion.Reduce;
        var page = await Watched.NewPage(server: null, options);
        await page.GotoAsync(new Uri(PathOf(file)).AbsoluteUri);
        if (await page.Locator("#clock").CountAsync() > 0) await Assertions.Expect(page.Locator("#clock")).Not.ToBeEmptyAsync();
        await page.AwaitDrawing();
        return page;
    }
}
