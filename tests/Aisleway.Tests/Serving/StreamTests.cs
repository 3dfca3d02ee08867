namespace Aisleway.Tests;

public sealed class StreamTests : Workspace
{
    // With real robots the fleet publishes all the time, though no task changes.
    [Theory]
    [InlineData("/api/events", "--demo-robots")]
    [InlineData("/api/live", "--speed 0")]
    public async Task AQuietStreamIsKeptOpenThroughAProxy(string path, string flags)
    {
        using var server = new Served(this, $"--blocks 2x2 --robots 1 {flags}");
        using var response = await server.Http.GetAsync(path, HttpCompletionOption.ResponseHeadersRead);
        Assert.Equal(["no"], response.Headers.GetValues("X-Accel-Buffering"));

        using var patience = new CancellationTokenSource(Wait.Patience);
        using var reader = new StreamReader(await response.Content.ReadAsStreamAsync());
        string? line;
        do line = await reader.ReadLineAsync(patience.Token);
        while (line is not (null or [':', ..]));
        Assert.Equal(": keep-alive", line);
    }
}
