using System.Diagnostics;
using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;

namespace Aisleway.Tests;

/// <summary>A server process on loopback. Disposing of it kills it, with no chance to tidy up.</summary>
public sealed class Served : IDisposable
{
    private readonly Process _process;

    public Served(Workspace workspace, string arguments, int port = 0, string[]? launcher = null)
    {
        _process = workspace.StartThrough(
            launcher ?? [], $"serve {arguments} --port {port} --json".Replace("  ", " ", StringComparison.Ordinal));
        string line = _process.StandardOutput.ReadLine() ?? throw new InvalidOperationException(_process.StandardError.ReadToEnd());
        Http = new(new HttpClientHandler { UseProxy = false }) { BaseAddress = new((string)JsonNode.Parse(line)!["url"]!) };
    }

    public HttpClient Http { get; }

    public Uri Address => Http.BaseAddress!;

    public StreamReader StandardError => _process.StandardError;

    public async Task<(HttpStatusCode Status, JsonNode? Body)> Send(string method, string path, string? body = null)
    {
        using var request = new HttpRequestMessage(new(method), path) { Content = body is null ? null : new StringContent(body) };
        using var response = await Http.SendAsync(request);
        string text = await response.Content.ReadAsStringAsync();
        if ((int)response.StatusCode >= 400)
            Assert.Equal("application/problem+json", response.Content.Headers.ContentType?.MediaType);
        return (response.StatusCode, text.Length == 0 ? null : JsonNode.Parse(text));
    }

    public async Task<int> Status(string method, string path, string? body = null) => (int)(await Send(method, path, body)).Status;

    public Task<int> Add(string id, Cell shelf, string query = "") =>
        Status("POST", $"/api/tasks{query}", new JsonObject { ["id"] = id, ["x"] = shelf.X, ["y"] = shelf.Y }.ToJsonString());

    public async Task<JsonNode> Get(string path) => (await Http.GetFromJsonAsync<JsonNode>(path))!;

    public async Task<string> StateOf(string id) => (string)(await Get($"/api/tasks/{Uri.EscapeDataString(id)}"))["state"]!;

    public async Task<string[]> Ids(string path) => [.. (await Get(path))["tasks"]!.AsArray().Select(task => (string)task!["id"]!)];

    public Task UntilIdle() => Wait.Until(
        async () => await Get("/api/figures") is var now && (int)now["tasksWaiting"]! + (int)now["robotsBusy"]! == 0
            && (await Ids("/api/tasks?state=waiting,fetching,delivering,picking,returning&limit=1")).Length == 0,
        "every task is over");

    /// <summary>Waits until the fleet has run so many more steps, or has no work to run them for.</summary>
    public async Task RunOn(int steps)
    {
        int end = (int)(await Get("/api/figures"))["step"]! + steps;
        await Wait.Until(
            async () => await Get("/api/figures") is var now && ((int)now["step"]! >= end || (int)now["robotsBusy"]! == 0),
            $"step {end}");
    }

    public void Kill()
    {
        _process.Kill();
        _process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        _process.Dispose();
        Http.Dispose();
    }
}
