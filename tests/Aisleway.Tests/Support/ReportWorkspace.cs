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
}
