using System.Collections.Concurrent;
using System.CommandLine;
using System.Diagnostics;
using System.Net.Http.Json;
using System.Text.Json.Nodes;

namespace Aisleway.Bench;

/// <summary>A live warehouse on loopback: how soon a host system and the pickers get their answers.</summary>
internal sealed class HostBenchmark : Command
{
    private const int Robots = 200, Pickers = 20, HostRequestsASecond = 50, Seconds = 60, Skus = 2000, PlacesOfASku = 3;

    // The floor runs at so many times true speed, so that it is busy for most of the minute.
    private const int Haste = 4;

    private readonly ConcurrentDictionary<string, ConcurrentBag<double>> _times = [];
    private readonly Stopwatch _clock = new();

    public HostBenchmark()
        : base("host", "200 robots, 20 pickers who confirm, and a host at 50 requests a second.") =>
        SetAction(_ => Scratch.WithProgram((aisleway, scratch) => Measure(aisleway, scratch).GetAwaiter().GetResult()));

    private async Task Measure(string aisleway, string scratch)
    {
        var (layout, random, stock) = (Layout.Blocks(Pickers, 12), new Random(1), Path.Combine(scratch, "stock.csv"));
        var bins = Enumerable.Range(0, Skus * PlacesOfASku).Select(bin => (bin, layout.Shelves[random.Next(layout.Shelves.Count)]));
        await File.WriteAllLinesAsync(
            stock, ["x,y,sku,units", .. bins.Select(each => $"{each.Item2.X},{each.Item2.Y},s{each.bin % Skus},100")]);
        using var server = new Server(
            aisleway, Path.Combine(scratch, "host"), layout,
            $"--robots {Robots} --stock {stock} --confirm-picks --real-time --reslot --speed {5 * Haste}");
        await server.Figure("step");

        _clock.Start();
        await Task.WhenAll([Host(server.Http, random), .. layout.Stations.Select(station => Pick(server.Http, station))]);
        Markdown.Header("Request", "Count", "Median", "99th percentile", "Slowest");
        foreach (var (name, times) in _times.OrderBy(each => each.Key)) Row(name, times);
        Row("All", _times.Values.SelectMany(times => times));
        Console.WriteLine($"\n{await server.Figure("step") / _clock.Elapsed.TotalSeconds / 5:N1} times true speed, "
            + $"{await server.Figure("robotsBusy")} robots busy, {server.Now.PeakWorkingSet64 >> 20} MB");
    }

    private static void Row(string name, IEnumerable<double> all)
    {
        double[] times = [.. all.Order()];
        Markdown.Row(
            name, $"{times.Length:N0}", $"{times[times.Length / 2]:N1} ms", $"{times[times.Length * 99 / 100]:N1} ms",
            $"{times[^1]:N0} ms");
    }

    private async Task<JsonNode> Time(string name, Task<HttpResponseMessage> request, TimeSpan sent)
    {
        using var answer = await request;
        var body = await answer.EnsureSuccessStatusCode().Content.ReadFromJsonAsync<JsonNode>();
        _times.GetOrAdd(name, _ => []).Add((_clock.Elapsed - sent).TotalMilliseconds);
        return body!;
    }

    // No request waits for the one before, so that a slow answer cannot hide the delay of those behind it.
    private async Task Host(HttpClient http, Random random)
    {
        List<Task> requests = [];
        long last = Skus * PlacesOfASku / 2;
        async Task Follow(TimeSpan sent) =>
            last = (long)(await Time("Host: changes", http.GetAsync($"/api/changes?after={last}"), sent))["last"]!;
        using var pace = new PeriodicTimer(TimeSpan.FromSeconds(1.0 / HostRequestsASecond));
        while (await pace.WaitForNextTickAsync() && _clock.Elapsed.TotalSeconds < Seconds)
        {
            while (requests.Count < _clock.Elapsed.TotalSeconds * HostRequestsASecond)
            {
                var (sent, due) = (_clock.Elapsed, DateTimeOffset.UtcNow.AddMinutes(5));
                var lines = Enumerable.Range(1, random.Next(1, 4))
                    .Select(line => new { id = $"{line}", sku = $"s{random.Next(Skus)}", units = 1 });
                requests.Add((requests.Count % 5) switch
                {
                    0 => Follow(sent),
                    1 => Time("Host: stock of a SKU", http.GetAsync($"/api/stock?sku=s{random.Next(Skus)}"), sent),
                    _ => Time("Host: new order", http.PostAsJsonAsync("/api/orders", new { lines = lines.ToList(), due }), sent),
                });
            }
        }

        await Task.WhenAll(requests);
    }

    private async Task Pick(HttpClient http, Cell station)
    {
        while (_clock.Elapsed.TotalSeconds < Seconds)
        {
            var picks = await Time("Picker: what waits", http.GetAsync("/api/picks"), _clock.Elapsed);
            var own = picks.AsArray().FirstOrDefault(pick => (int)pick!["station"]!["y"]! == station.Y);
            await Task.Delay(TimeSpan.FromSeconds(own is null ? 0.25 : 6.0 / Haste));
            if (own is not null) await Time("Picker: confirm", http.PostAsync($"/api/picks/{own["id"]}", null), _clock.Elapsed);
        }
    }
}
