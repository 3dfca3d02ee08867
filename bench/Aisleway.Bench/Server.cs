using System.Diagnostics;
using System.Net.Http.Json;
using System.Text.Json.Nodes;

namespace Aisleway.Bench;

/// <summary>A running `serve`, on a free port of the loopback.</summary>
internal sealed class Server : IDisposable
{
    private readonly Process _process;

    public Server(string aisleway, string folder, Layout layout, string flags)
    {
        File.WriteAllText($"{folder}.layout", layout.ToString());
        _process = Process.Start(new ProcessStartInfo(
            aisleway, ["serve", $"{folder}.layout", "--data", folder, "--port", "0", "--json", .. flags.Split(' ')])
        {
            RedirectStandardOutput = true,
        })!;
        Http = new(new HttpClientHandler { UseProxy = false })
        {
            BaseAddress = new((string)JsonNode.Parse(_process.StandardOutput.ReadLine()!)!["url"]!),
        };
    }

    public HttpClient Http { get; }

    public Process Now
    {
        get
        {
            _process.Refresh();
            return _process;
        }
    }

    public async Task<double> Figure(string key) => (double)(await Http.GetFromJsonAsync<JsonNode>("/api/figures"))![key]!;

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
        Http.Dispose();
    }
}
