using Microsoft.Playwright;

namespace Aisleway.Tests;

/// <summary>
/// One test's pages in the browser that all tests share. It fails the test if a page has an unhandled error, or asks for
/// anything from another server.
/// </summary>
public sealed class WatchedBrowser(IBrowser browser) : IAsyncDisposable
{
    public const string Program = "chromium";

    // Playwright's driver closes it when the tests' process ends.
    private static readonly Lazy<Task<IBrowser>> _shared = new(() => Task.Run(Launch));

    private readonly List<IPage> _pages = [];
    private readonly List<string> _complaints = [];

    public static BrowserNewPageOptions Phone =>
        new() { ViewportSize = new() { Width = 390, Height = 760 }, IsMobile = true, HasTouch = true, DeviceScaleFactor = 2 };

    private static float PatienceMilliseconds => (float)Wait.Patience.TotalMilliseconds;

    public static async Task<WatchedBrowser> Start() => new(await _shared.Value);

    /// <summary>An empty page with cookies and storage of its own, which may use only the given server.</summary>
    public async Task<IPage> NewPage(Uri? server, BrowserNewPageOptions? options = null)
    {
        var page = await browser.NewPageAsync(options);
        _pages.Add(page);
        page.SetDefaultTimeout(PatienceMilliseconds);
        page.PageError += (_, error) => _complaints.Add(error);
        page.Request += (_, request) =>
        {
            if (request.Url.StartsWith("http", StringComparison.Ordinal) && server?.IsBaseOf(new(request.Url)) != true)
                _complaints.Add(request.Url);
        };
        return page;
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var page in _pages) await page.Context.CloseAsync();
        Assert.Empty(_complaints);
    }

    private static async Task<IBrowser> Launch()
    {
        var playwright = await Playwright.CreateAsync();
        Assertions.SetDefaultExpectTimeout(PatienceMilliseconds);
        return await playwright.Chromium.LaunchAsync(
            new() { ExecutablePath = NeedsProgramsFactAttribute.Locate(Program), Args = ["--disable-quic"] });
    }
}
