using System.CommandLine;
using System.Diagnostics;
using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;

namespace Aisleway.Bench;

/// <summary>A server on loopback: answers under load, memory over a million steps, and the processor when idle.</summary>
internal sealed class ServeBenchmark : Command
{
    private const int Clients = 16, TasksPerSecond = 1000, LoadSeconds = 60, Viewers = 5;

    public ServeBenchmark()
        : base("serve", "The server under load, over a long run, and at rest.") =>
        SetAction(_ => Scratch.WithProgram((aisleway, scratch) =>
        {
            Markdown.Header(
                "Clients", "Acknowledged", "Stored", "Median answer", "99th percentile", "Slowest", "First second: median",
                "Slowest", "Steps a second", "Frames a viewer", "Memory");
            // Each run has a new server. In the first the clients are new too, and their own start-up counts as slow answers.
            foreach (string clients in (string[])["cold", "warm"]) Load(aisleway, scratch, clients).GetAwaiter().GetResult();
            Endure(aisleway, scratch).GetAwaiter().GetResult();
        }));

    private static async Task Load(string aisleway, string scratch, string clients)
    {
        var layout = Layout.Blocks(45, 45);
        using var server = new Server(aisleway, Path.Combine(scratch, clients), layout, "--robots 2000 --pick-time 2 --speed 10");
        using var ended = new CancellationTokenSource();
        var viewers = Enumerable.Range(0, Viewers).Select(_ => Watch(server.Http, ended.Token)).ToList();
        var clock = Stopwatch.StartNew();
        var byClient = await AddTasks(server.Http, layout, LoadSeconds, clock);
        double[] times = [.. byClient.SelectMany(client => client).Order()];
        double[] first = [.. byClient.SelectMany(client => client.Take(TasksPerSecond / Clients)).Order()];
        double seconds = clock.Elapsed.TotalSeconds, steps = await server.Figure("step");
        await ended.CancelAsync();
        int[] frames = await Task.WhenAll(viewers);
        int stored = 0;
        for (string? page = "/api/tasks?limit=1000"; page is not null;)
        {
            var answer = (await server.Http.GetFromJsonAsync<JsonNode>(page))!;
            (stored, page) = (stored + answer["tasks"]!.AsArray().Count, (string?)answer["next"]);
        }
        Markdown.Row(
            clients, $"{times.Length:N0} in {seconds:N0} s", $"{stored:N0}", $"{times[times.Length / 2]:N1} ms",
            $"{times[times.Length * 99 / 100]:N1} ms", $"{times[^1]:N0} ms", $"{first[first.Length / 2]:N1} ms",
            $"{first[^1]:N0} ms", $"{steps / seconds:N1}", $"{frames.Min():N0}", $"{server.Now.PeakWorkingSet64 >> 20} MB");
    }

    private static Task<List<double>[]> AddTasks(HttpClient http, Layout layout, int seconds, Stopwatch clock) =>
        Task.WhenAll(Enumerable.Range(0, Clients).Select(client => AddShare(http, layout, client, seconds, clock)));

    // Times count from when a request was due, so that one slow answer cannot hide the delay of those behind it.
    private static async Task<List<double>> AddShare(HttpClient http, Layout layout, int client, int seconds, Stopwatch clock)
    {
        var (random, times) = (new Random(client), new List<double>());
        for (int number = client; number < TasksPerSecond * seconds; number += Clients)
        {
            var due = TimeSpan.FromSeconds((double)number / TasksPerSecond);
            if (due - clock.Elapsed is { Ticks: > 0 } early) await Task.Delay(early);
            var sent = clock.Elapsed < due ? clock.Elapsed : due;
            var (x, y) = layout.Shelves[random.Next(layout.Shelves.Count)];
            using var answer = await http.PostAsJsonAsync("/api/tasks", new { id = $"t{number}", x, y });
            if (answer.StatusCode != HttpStatusCode.Created)
                throw new InvalidOperationException(await answer.Content.ReadAsStringAsync());
            times.Add((clock.Elapsed - sent).TotalMilliseconds);
        }
        return times;
    }

    /// <summary>Makes the console's requests, and counts its frames.</summary>
    private static async Task<int> Watch(HttpClient http, CancellationToken ended)
    {
        using var reader = new StreamReader(await http.GetStreamAsync("/api/live", CancellationToken.None));
        int frames = 0;
        for (var sinceLists = Stopwatch.StartNew(); !ended.IsCancellationRequested
            && await reader.ReadLineAsync(CancellationToken.None) is { } line;)
        {
            frames += line.StartsWith("data:", StringComparison.Ordinal) ? 1 : 0;
            if (sinceLists.ElapsedMilliseconds < 400) continue;
            foreach (string path in (string[])[
                "queue?limit=50", "tasks?state=fetching,delivering,picking,returning&limit=50", "history"])
                await http.GetStringAsync($"/api/{path}", CancellationToken.None);
            sinceLists.Restart();
        }
        return frames;
    }

    private static async Task Endure(string aisleway, string scratch)
    {
        var layout = Layout.Blocks(4, 4);
        using var server = new Server(aisleway, Path.Combine(scratch, "long"), layout, "--robots 5 --speed 1000000");
        Markdown.Header("Step", "Tasks done", "Memory");
        for (int mark = 200_000, seed = 0; mark <= 1_000_000; await Task.Delay(20))
        {
            if (await server.Figure("tasksWaiting") < 200)
                (await server.Http.PostAsJsonAsync("/api/tasks/batch", PickTask.AtRandom(layout, 200, seed++)
                    .Select(task => task.Shelf))).EnsureSuccessStatusCode();
            if (await server.Figure("step") < mark) continue;
            Markdown.Row($"{mark:N0}", $"{await server.Figure("tasksDone"):N0}", $"{server.Now.WorkingSet64 >> 20} MB");
            mark += 200_000;
        }
        await Task.Delay(3000);
        var (before, rest) = (server.Now.TotalProcessorTime, TimeSpan.FromSeconds(10));
        await Task.Delay(rest);
        Console.WriteLine($"\nIdle: {(server.Now.TotalProcessorTime - before) / rest:P2} of a core");
    }
}
