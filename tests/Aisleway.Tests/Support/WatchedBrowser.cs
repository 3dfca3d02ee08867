using Microsoft.Playwright;

namespace Aisleway.Tests;

/// <summary>A browser that fails its test if a page has an unhandled error, or asks for anything from another server.</summary>
public sealed class WatchedBrowser(IPlaywright playwright, IBrowser browser) : IAsyncDisposable
{
    public const string Program = "chromium";

    // Only a failing test waits this long, so it can be generous to a busy machine.
    private const int PatienceMilliseconds = 120_000;

    private readonly List<string> _complaints = [];

    public static BrowserNewPageOptions Phone =>
        new() { ViewportSize = new() { Width = 390, Height = 760 }, IsMobile = true, HasTouch = true, DeviceScaleFactor = 2 };

    public static async Task<WatchedBrowser> Start()
    {
        var playwright = await Playwright.CreateAsync();
        Assertions.SetDefaultExpectTimeout(PatienceMilliseconds);
        return new(playwright, await playwright.Chromium.LaunchAsync(
            new() { ExecutablePath = NeedsProgramsFactAttribute.Locate(Program), Args = ["--disable-quic"] }));
    }

    /// <summary>An empty page, which may use only the given server.</summary>
    public async Task<IPage> NewPage(Uri? server, BrowserNewPageOptions? options = null)
    {
        var page = await browser.NewPageAsync(options);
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
        await browser.CloseAsync();
        playwright.Dispose();
        Assert.Empty(_complaints);
    }
}
