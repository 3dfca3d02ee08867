using System.Text.Json.Nodes;

namespace Aisleway.Tests;

public sealed class OrderDurabilityTests : Workspace
{
    private const int Skus = 6, UnitsOnShelf = 40;

    private static readonly Layout _floor = Layout.Parse("..........\n.SS.SS...P\n.SS.SS....\n.........R\n.SS.SS....\n.........P");

    private readonly Random _random = new(1);
    private readonly List<string> _orders = [], _receipts = [];
    private readonly Dictionary<string, int> _confirmed = [];
    private string? _unanswered;

    public OrderDurabilityTests()
    {
        File.WriteAllText(PathOf("floor"), _floor.ToString());
        var stock = _floor.Shelves.Select((shelf, index) => $"{shelf.X},{shelf.Y},s{index % Skus},{UnitsOnShelf}");
        File.WriteAllLines(PathOf("stock"), ["x,y,sku,units", .. stock]);
    }

    [Theory]
    [InlineData("--confirm-picks")]
    [InlineData("--real-time --reslot --share-trips")]
    public async Task AfterKillsAtRandomMomentsEveryAcknowledgedOrderIsPickedAndUnitsAreConserved(string flags)
    {
        for (int life = 0; life < 4; life++)
        {
            string first = life == 0 ? $"floor --robots 4 --stock stock --order-slots 2 --unit-time 1 {flags} " : "";
            using var server = new Served(this, $"{first}--data data --trace trace --speed 300");
            int before = _orders.Count;
            var client = WorkUntilKilled(server, life);
            await Wait.Until(() => _orders.Count > before + 3 || client.IsCompleted, "orders are taken");
            await server.RunOn(new Random(life).Next(120));
            server.Kill();
            await client;
        }
        using var last = new Served(this, "--data data --trace trace --speed 3000");
        await Wait.Until(() => ConfirmAndSeeIfOver(last), "every order and receipt is over");
        await last.UntilIdle();

        var orders = (await last.Get("/api/orders?state=done&limit=1000"))["orders"]!.AsArray();
        var receipts = (await last.Get("/api/receipts?state=done&limit=1000"))["receipts"]!.AsArray();
        Assert.Empty(_orders.Except(orders.Select(order => (string)order!["id"]!)));
        Assert.Empty(_receipts.Except(receipts.Select(receipt => (string)receipt!["id"]!)));
        var lines = orders.SelectMany(order => order!["lines"]!.AsArray()).ToList();
        int picked = Sum(lines, "picked"), left = Sum((await last.Get("/api/stock?limit=1000"))["stock"]!.AsArray(), "units");
        Assert.Equal((Sum(lines, "units"), _floor.Shelves.Count * UnitsOnShelf + Sum(receipts, "units")), (picked, picked + left));
        if (flags == "--confirm-picks") Assert.Equal(picked, _confirmed.Values.Sum());
        await AssertBooksFollowFromChanges(last, lines);
        var verdict = JsonNode.Parse(Aisleway("check trace --json").Output)!;
        Assert.True((bool)verdict["valid"]! && (int)verdict["unitsPicked"]! == picked, verdict.ToJsonString());
    }

    private static async Task AssertBooksFollowFromChanges(Served server, List<JsonNode?> lines)
    {
        var changes = (await server.Get("/api/changes"))["changes"]!.AsArray();
        Assert.Equal(Enumerable.Range(1, changes.Count), changes.Select(change => (int)change!["number"]!));
        Dictionary<string, int> Totals(IEnumerable<JsonNode?> rows, string units, params string[] keys) => rows
            .AggregateBy(row => string.Join(' ', keys.Select(key => row![key])), 0, (sum, row) => sum + ((int?)row![units] ?? 0))
            .Where(total => total.Value != 0).ToDictionary();
        var stock = (await server.Get("/api/stock?limit=1000"))["stock"]!.AsArray();
        Assert.Equal(Totals(stock, "units", "x", "y", "sku"), Totals(changes, "difference", "x", "y", "sku"));
        Assert.Equal(
            Totals(lines, "picked", "id"), Totals(changes.Where(change => (string?)change!["type"] == "picked"), "units", "line"));
        Assert.Equal(lines.Count / 2, changes.Count(change => (string?)change!["type"] == "orderEnded"));
    }

    private static int Sum(IEnumerable<JsonNode?> rows, string key) => rows.Sum(row => (int)row![key]!);

    private async Task WorkUntilKilled(Served server, int life)
    {
        string Units() => $$""" "sku":"s{{_random.Next(Skus)}}","units":{{_random.Next(1, 3)}}""";
        try
        {
            for (int number = 0; ; number++, await server.RunOn(steps: 6))
            {
                await ConfirmPicks(server);
                string id = $"{life}-{number}";
                if (number >= 6) continue;
                string order = $$"""{"id":"{{id}}","lines":[{"id":"{{id}}a",{{Units()}}},{"id":"{{id}}b",{{Units()}}}]}""";
                Assert.Equal(201, await server.Status("POST", "/api/orders", order));
                _orders.Add(id);
                if (number % 5 > 0) continue;
                Assert.Equal(201, await server.Status("POST", "/api/receipts", $$"""{"id":"{{id}}",{{Units()}}}"""));
                _receipts.Add(id);
            }
        }
        catch (Exception error) when (error is HttpRequestException or IOException or System.Net.Sockets.SocketException)
        {
            // The server is gone, as intended.
        }
    }

    /// <summary>As a picker's terminal would, it sends a confirmation again until it has an answer, and old ones too.</summary>
    private async Task ConfirmPicks(Served server)
    {
        var waiting = (await server.Get("/api/picks")).AsArray().Select(pick => (string)pick!["id"]!);
        foreach (string id in new[] { _unanswered, _confirmed.Keys.LastOrDefault() }.OfType<string>().Concat(waiting))
        {
            _unanswered = id;
            var (status, answer) = await server.Send("POST", $"/api/picks/{id}");
            Assert.Equal(200, (int)status);
            _confirmed[id] = (int)answer!["taken"]!;
        }
        _unanswered = null;
    }

    private async Task<bool> ConfirmAndSeeIfOver(Served server)
    {
        await ConfirmPicks(server);
        var figures = (await server.Get("/api/figures"))["orders"]!;
        return new[] { "waiting", "awaitingGoods", "open", "receiptsOpen" }.Sum(key => (int)figures[key]!) == 0;
    }
}
