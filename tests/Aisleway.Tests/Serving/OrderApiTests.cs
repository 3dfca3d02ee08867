using System.Text.Json.Nodes;

namespace Aisleway.Tests;

public sealed class OrderApiTests : Workspace
{
    private const string TwoOfA = """{"id":"o/1","lines":[{"sku":"A","units":2}]}""";

    public OrderApiTests()
    {
        File.WriteAllText(PathOf("floor"), ".......\n.S.S..P\n.......\n.S.S..R\n.......");
        File.WriteAllText(PathOf("stock"), "x,y,sku,units\n3,1,A,5\n1,3,A,4\n1,1,B,3");
    }

    private Served Serve(string flags) => new(this, $"floor --robots 2 --stock stock --unit-time 1 --data data {flags}");

    private static Task UntilState(Served server, string path, string state) =>
        Wait.Until(async () => (string?)(await server.Get(path))["state"] == state, $"{path} is {state}");

    private static async Task<JsonNode> NextPick(Served server)
    {
        await Wait.Until(async () => (await server.Get("/api/picks")).AsArray().Count > 0, "a pick waits");
        return (await server.Get("/api/picks"))[0]!;
    }

    private static async Task<int> UnitsOf(Served server, string query) =>
        (await server.Get($"/api/stock?{query}"))["stock"]!.AsArray().Sum(entry => (int)entry!["units"]!);

    [Fact]
    public async Task EachRequestGetsItsStatusAndARefusalItsCause()
    {
        using var server = Serve("--speed 0 --shelf-capacity 20");
        foreach (var (method, path, body, status, cause) in ((string, string, string?, int, string?)[])[
            ("POST", "/api/orders", TwoOfA, 201, null),
            ("POST", "/api/orders", """{"id":"o/1","lines":[{"sku":"A","units":1},{"sku":"A","units":1}]}""", 200, null),
            ("POST", "/api/orders", """{"id":"o/1","lines":[{"sku":"A","units":3}]}""", 409, "another order"),
            ("POST", "/api/orders", """{"id":"o2"}""", 400, "lacks"),
            ("POST", "/api/orders", """{"id":"o2","lines":[]}""", 400, "no lines"),
            ("POST", "/api/orders", """{"id":"o2","lines":[null]}""", 400, "null"),
            ("POST", "/api/orders", """{"id":"o2","lines":[{"sku":"A","units":0}]}""", 400, "from 1"),
            ("POST", "/api/orders", """{"lines":[{"sku":"A","units":1,"location":{"x":0,"y":0}}]}""", 400, "no shelf"),
            ("POST", "/api/orders/batch", """[{"id":"o2","lines":[{"sku":"A","units":1}]},{"lines":[]}]""", 400, "no lines"),
            ("GET", "/api/orders/o2", null, 404, "no order"),
            ("POST", "/api/orders/file", "order,sku,units\nf1,A,1\nf1,B,1\nf2,B,1", 201, null),
            ("POST", "/api/orders/file", "order,sku,units\nf3,A,many", 400, "many"),
            ("GET", "/api/orders?state=lost", null, 400, "awaitingGoods"),
            ("DELETE", "/api/orders/o%2F1", null, 204, null),
            ("DELETE", "/api/orders/o%2F1", null, 204, null),
            ("POST", "/api/orders", TwoOfA, 200, null),
            ("POST", "/api/receipts", """{"id":"g1","sku":"C","units":4}""", 201, null),
            ("POST", "/api/receipts", """{"id":"g1","sku":"C","units":4}""", 200, null),
            ("POST", "/api/receipts/batch", """[{"id":"g1","sku":"C","units":5}]""", 409, "another receipt"),
            ("POST", "/api/receipts", """{"sku":"","units":5}""", 400, "no SKU"),
            ("PUT", "/api/stock", """{"x":3,"y":1,"sku":"A","units":7,"expected":5}""", 200, null),
            ("PUT", "/api/stock", """{"x":3,"y":1,"sku":"A","units":7,"expected":5}""", 200, null),
            ("PUT", "/api/stock", """{"x":3,"y":1,"sku":"A","units":6,"expected":5}""", 409, "now has 7"),
            ("PUT", "/api/stock", """{"x":3,"y":1,"sku":"B","units":14}""", 400, "capacity"),
            ("PUT", "/api/stock", """{"x":99,"y":1,"sku":"A","units":1}""", 400, "no shelf"),
            ("POST", "/api/picks/p-1", null, 409, "--confirm-picks"),
            ("PUT", "/api/floor", """{"layout":["S..P"]}""", 409, "stock")])
        {
            var answer = await server.Send(method, path, body);
            Assert.Equal((path, body, status), (path, body, (int)answer.Status));
            if (cause is not null) Assert.Contains(cause, (string)answer.Body!["detail"]!);
        }
        var first = await server.Get("/api/orders?state=waiting&limit=1");
        Assert.Equal("f2", (string?)(await server.Get((string)first["next"]!))["orders"]![0]!["id"]);
        Assert.Equal((11, 7), (await UnitsOf(server, "sku=A"), await UnitsOf(server, "x=3&y=1")));
        Assert.NotNull((await server.Get("/openapi.json"))["paths"]!["/api/picks/{id}"]!["post"]!["requestBody"]);
    }

    [Fact]
    public async Task AFleetWithoutStockSaysHowToGetSome()
    {
        using var server = new Served(this, "floor --speed 0");
        Assert.Contains("--stock", (string?)(await server.Send("POST", "/api/orders", TwoOfA)).Body!["detail"]);
        Assert.Contains("needs --stock", Aisleway("serve floor --confirm-picks --port 0").Error);
    }

    [Fact]
    public async Task AnOrderWaitsForItsGoodsAndIsCounted()
    {
        using var server = Serve("--speed 2000");
        await server.Send("POST", "/api/orders", """{"id":"o","lines":[{"sku":"B","units":1},{"sku":"C","units":2}]}""");
        await UntilState(server, "/api/orders/o", "awaitingGoods");
        await Wait.Until(async () => (int)(await server.Get("/api/figures"))["orders"]!["awaitingGoods"]! == 1, "it is counted");
        await server.Send("POST", "/api/receipts", """{"id":"g","sku":"C","units":5}""");
        await UntilState(server, "/api/orders/o", "done");
        await server.UntilIdle();

        Assert.Equal((3, "done"), (await UnitsOf(server, "sku=C"), (string?)(await server.Get("/api/receipts/g"))["state"]));
        Assert.Equal(409, await server.Status("DELETE", "/api/orders/o?force=true"));
        var figures = (await server.Get("/api/figures"))["orders"]!;
        string[] keys = ["done", "waiting", "open", "unitsPicked", "unitsStowed"];
        Assert.Equal([1, 0, 0, 3, 5], keys.Select(key => (int)figures[key]!));
        Assert.Matches(@"\naisleway_units_picked\S* 3\n", await server.Http.GetStringAsync("/metrics"));
    }

    [Fact]
    public async Task APickIsBookedOnceHoweverOftenAndLateItIsConfirmed()
    {
        JsonNode pick;
        using (var first = Serve("--speed 500 --confirm-picks"))
        {
            await first.Send("POST", "/api/orders", """{"id":"o","lines":[{"sku":"A","units":3}]}""");
            pick = await NextPick(first);
            Assert.Equal("o", (string?)(await first.Get("/api/slots"))[0]!["orders"]![0]);
            Assert.Equal(409, await first.Status("DELETE", "/api/orders/o"));
        }
        string path = $"/api/picks/{pick["id"]}", shelf = $"x={pick["shelf"]!["x"]}&y={pick["shelf"]!["y"]}";
        int elsewhere;
        using (var second = new Served(this, "--data data --speed 500"))
        {
            Assert.True(JsonNode.DeepEquals(pick, await NextPick(second)));
            elsewhere = 9 - await UnitsOf(second, shelf);
            Assert.Equal(400, await second.Status("POST", path, """{"units":4}"""));
            Assert.Equal(200, await second.Status("POST", path, """{"units":1}"""));
        }
        using var third = new Served(this, "--data data --speed 500");
        var rest = await NextPick(third);
        Assert.Equal((200, 409), (await third.Status("POST", path, """{"units":1}"""), await third.Status("POST", path)));
        Assert.Equal((8 - elsewhere, 2), (await UnitsOf(third, $"{shelf}&held=true"), (int)rest["units"]!));
        Assert.Equal(409, await third.Status("POST", "/api/picks/p-other"));

        int[] answers = await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => third.Status("POST", $"/api/picks/{rest["id"]}")));
        Assert.Equal([200, 200, 200, 200], answers);
        var order = await third.Get("/api/orders/o");
        Assert.Equal(("done", 3), ((string?)order["state"], (int)order["lines"]![0]!["picked"]!));
        Assert.Equal(6, await UnitsOf(third, "sku=A"));
    }
}
