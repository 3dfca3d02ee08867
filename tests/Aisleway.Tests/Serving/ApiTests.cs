using System.Net.ServerSentEvents;
using System.Text.Json.Nodes;

namespace Aisleway.Tests;

public sealed class ApiTests : Workspace
{
    private static readonly Layout _floor = Layout.Blocks(2, 2);

    private Served Serve(string flags = "--speed 0")
    {
        File.WriteAllText(PathOf("floor"), _floor.ToString());
        return new(this, $"floor --robots 1 --pick-time 3 --data data {flags}");
    }

    [Fact]
    public async Task ATaskIsAddedOnceAndItsIdIsItsOwn()
    {
        using var server = Serve();
        foreach (string id in (string[])["t1", "a/b", "a%2Fb", "<b>货架 ?#</b>"])
        {
            Assert.Equal(
                (201, 200, 409),
                (await server.Add(id, new(2, 2)), await server.Add(id, new(2, 2)), await server.Add(id, new(3, 2))));
            Assert.Equal(id, (string)(await server.Get($"/api/tasks/{Uri.EscapeDataString(id)}"))["id"]!);
        }
        Assert.Equal((204, 409), (await server.Status("DELETE", "/api/tasks/t1"), await server.Status("DELETE", "/api/tasks/t1")));
        Assert.Equal((404, 404), (await server.Status("GET", "/api/tasks/none"), await server.Status("DELETE", "/api/tasks/none")));
        Assert.Equal("cancelled", await server.StateOf("t1"));
    }

    [Fact]
    public async Task BadRequestsAreRefusedWithTheCauseAndStoreNothing()
    {
        using var server = Serve();
        string many = $"[{string.Join(',', Enumerable.Repeat("""{"x":2,"y":2}""", 10_001))}]";
        foreach (var (method, path, body, status, cause) in ((string, string, string?, int, string)[])[
            ("POST", "/api/tasks", """{"id":"t","x":1,"y":1}""", 400, "is not on a shelf"),
            ("POST", "/api/tasks", """{"id":"t","x":2}""", 400, "lacks 'y'"),
            ("POST", "/api/tasks", """{"id":"t","x":"two","y":2}""", 400, "$.x has the wrong kind"),
            ("POST", "/api/tasks", """{"x":2,"y":2,"priorty":1}""", 400, "$.priorty is no known key"),
            ("POST", "/api/tasks", """{"x":2,"y":2,"station":{"x":1,"y":1}}""", 400, "names no station"),
            ("POST", "/api/tasks", """{"x":2,""", 400, "not valid JSON"),
            ("POST", "/api/tasks/batch", """[{"x":2,"y":2},{"x":0,"y":0}]""", 400, "a wall"),
            ("POST", "/api/tasks/batch", many, 413, "the limit is 10000"),
            ("POST", "/api/tasks/file", "id,x,y\na,2,2\nb,2,two", 400, "line 3"),
            ("GET", "/api/tasks?state=lost", null, 400, "no state"),
            ("GET", "/api/tasks?limit=many", null, 400, "limit"),
            ("PATCH", "/api/clock", """{"speed":-1}""", 400, "above 0"),
            ("PUT", "/api/floor", """{"layout":["S.."]}""", 400, "no pick station"),
            ("GET", "/api/nothing", null, 404, "openapi.json")])
        {
            var answer = await server.Send(method, path, body);
            Assert.Equal((path, status), (path, (int)answer.Status));
            Assert.Contains(cause, (string)answer.Body!["detail"]!);
        }
        server.Http.DefaultRequestHeaders.ExpectContinue = true;
        Assert.Equal(413, await server.Status("POST", "/api/tasks", new string(' ', 9 << 20)));
        Assert.Empty(await server.Ids("/api/tasks"));
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("nearest")]
    public async Task TasksAreServedInTheOrderOfTheQueueAsAPersonLeavesIt(string dispatch)
    {
        using var server = Serve($"--speed 0 --dispatch {dispatch}");
        await server.Send("POST", "/api/tasks/file", "id;x;y\na;2;2\nb;10;2\nc;3;6\nd;9;6");
        await server.Add("e", new(4, 3), "?position=2");
        await server.Send("PATCH", "/api/tasks/d", """{"position":1}""");
        await server.Send("PATCH", "/api/tasks/a", """{"position":9}""");
        await server.Send("PATCH", "/api/tasks/c", """{"priority":-50}""");
        string[] order = ["c", "d", "e", "b", "a"];
        Assert.Equal(order, await server.Ids("/api/queue"));

        await server.Send("PATCH", "/api/clock", """{"paused":false,"speed":5000}""");
        await server.UntilIdle();
        Assert.Equal(order, (await server.Get("/api/tasks"))["tasks"]!.AsArray()
            .OrderBy(task => (int)task!["closedAt"]!).Select(task => (string)task!["id"]!));
        Assert.Equal(409, await server.Status("PATCH", "/api/tasks/a", """{"priority":1}"""));
        Assert.Equal(["c", "d"], await server.Ids((string)(await server.Get("/api/tasks?state=done&limit=2"))["next"]!));
        Assert.Equal(["b"], await server.Ids("/api/tasks?x=10&y=2&robot=r1"));
        Assert.Contains("aisleway_tasks_done 5", await server.Http.GetStringAsync("/metrics"));
    }

    [Fact]
    public async Task AForcedCancelWorksInEveryPhaseAndTheShelfGoesBack()
    {
        using var server = Serve("--speed 0 --trace trace");
        foreach (string phase in (string[])["fetching", "delivering", "picking", "returning"])
        {
            await server.Add(phase, new(phase.Length - 5, 2));
            while (await server.StateOf(phase) != phase) await server.Send("POST", "/api/clock/step");
            Assert.Equal(phase == "fetching", (await server.Get("/api/robots/r1"))["route"]!.AsArray()
                .LastOrDefault()?.ToJsonString() == """{"x":3,"y":2}""");
            Assert.Equal(409, await server.Status("DELETE", $"/api/tasks/{phase}"));
            Assert.Equal(204, await server.Status("DELETE", $"/api/tasks/{phase}?force=true"));
            Assert.Equal("cancelled", await server.StateOf(phase));
        }
        await server.Send("PATCH", "/api/clock", """{"paused":false,"speed":5000}""");
        await server.UntilIdle();
        string trace = await File.ReadAllTextAsync(PathOf("trace"));
        Assert.Equal((3, 3), (trace.Split("\"lift\"").Length - 1, trace.Split("\"drop\"").Length - 1));
        Assert.Equal(0, Aisleway("check trace").Status);
    }

    [Fact]
    public async Task TheEventStreamResumesWhereItWasLeftEvenAfterARestart()
    {
        static async Task<List<SseItem<string>>> Read(Served server, string lastId, int count)
        {
            using var request = new HttpRequestMessage(HttpMethod.Get, "/api/events") { Headers = { { "Last-Event-ID", lastId } } };
            using var response = await server.Http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
            return await SseParser.Create(await response.Content.ReadAsStreamAsync()).EnumerateAsync()
                .Where(item => item.EventType == "message").Take(count).ToListAsync();
        }
        List<SseItem<string>> seen;
        using (var first = Serve("--speed 200"))
        {
            await first.Add("t", new(2, 2));
            seen = await Read(first, "0", 3);
        }
        using var second = new Served(this, "--data data --speed 200");
        seen.AddRange(await Read(second, seen[^1].EventId!, 3));
        Assert.Equal(
            ["waiting", "fetching", "delivering", "picking", "returning", "done"],
            seen.Select(item => (string)JsonNode.Parse(item.Data)!["state"]!));
        Assert.Equal(410, await second.Status("GET", "/api/events?after=99"));
    }

    [Fact]
    public async Task OtherOriginsForeignHostsAndCallersWithoutTheTokenAreRefused()
    {
        const string Token = "a-long-enough-secret";
        using var server = Serve($"--speed 0 --token {Token}");
        async Task<int> With(string header, string value)
        {
            using var request = new HttpRequestMessage(HttpMethod.Get, "/api/figures") { Headers = { { header, value } } };
            return (int)(await server.Http.SendAsync(request)).StatusCode;
        }
        Assert.Equal((200, 401), (await With("Authorization", $"Bearer {Token}"), await With("Authorization", "Bearer wrong")));
        Assert.Equal((401, "ok"), (await server.Add("t", new(2, 2)), await server.Http.GetStringAsync("/healthz")));
        Assert.Contains("viewer/console", await server.Http.GetStringAsync($"/?token={Token}"));

        // From here on the cookie carries the token.
        Assert.Equal(200, await With("Origin", server.Address.GetLeftPart(UriPartial.Authority)));
        Assert.Equal(403, await With("Origin", "http://elsewhere.example"));
        Assert.Equal(403, await With("Sec-Fetch-Site", "cross-site"));
        server.Http.DefaultRequestHeaders.Host = "elsewhere.example";
        Assert.Equal(403, await server.Status("GET", "/healthz"));
    }

    [Fact]
    public void AnAddressBeyondLoopbackNeedsAToken() => Assert.Contains("needs a token", Aisleway("serve --host 192.0.2.1").Error);

    [Fact]
    public async Task TheOpenApiDocumentDescribesTheRoutes()
    {
        using var server = Serve();
        var document = await server.Get("/openapi.json");
        Assert.Equal(["delete", "get", "patch"], document["paths"]!["/api/tasks/{id}"]!.AsObject()
            .Select(method => method.Key).Order());
        var schemas = document["components"]!["schemas"]!;
        Assert.Superset(
            new HashSet<string> { "x", "y", "location", "from", "to" },
            schemas["NewTask"]!["properties"]!.AsObject().Select(key => key.Key).ToHashSet());
        Assert.Equal("""["x","y"]""", schemas["Cell"]!["required"]!.ToJsonString());
    }

    [Fact]
    public async Task AnUnknownQueryIsRefusedAndAFormUploadTaken()
    {
        using var server = new Served(this, "--blocks 2x2 --speed 0");
        Assert.Contains("did you mean 'state'", (string?)(await server.Send("GET", "/api/tasks?stat=done")).Body!["detail"]);
        Assert.Equal(400, await server.Status("PUT", "/api/robots/r1/fault?steps=3"));
        using var form = new MultipartFormDataContent { { new StringContent("id,x,y,colour\na,2,2,red"), "file", "t.csv" } };
        using var answer = await server.Http.PostAsync("/api/tasks/file", form);
        Assert.Contains("columns ignored", await answer.Content.ReadAsStringAsync());
        Assert.Equal("waiting", await server.StateOf("a"));
    }

    [Fact]
    public async Task APauseOutlastsARestart()
    {
        using (var server = new Served(this, "--blocks 2x2 --tasks 50 --data data"))
            await server.Send("PATCH", "/api/clock", """{"paused":true}""");
        using var restarted = new Served(this, "--data data");
        Assert.True((bool)(await restarted.Get("/api/figures"))["paused"]!);
    }
}
