using System.Text.Json.Nodes;

namespace Aisleway.Tests;

/// <summary>A folder with a small drawing whose shelves have names, and its stock.</summary>
public abstract class ShopWorkspace : Workspace
{
    protected ShopWorkspace()
    {
        File.WriteAllText(
            PathOf("floor.csv"), ".,.,.,.,.,.,P\n.,A-01,.,A-02,.,.,.\n.,.,.,.,.,.,P\n.,B-01,.,B-02,.,.,.\n.,.,.,.,.,.,R");
        File.WriteAllText(PathOf("stock"), "location,sku,units\nA-01,Bolt,500\nA-02,nut,25\nB-01,cap,9");
    }

    protected Served Serve(string flags) => new(this, $"floor.csv --robots 2 --stock stock --unit-time 1 --data data {flags}");

    protected static Task<int> Order(Served server, string id, string lines, string rest = "") =>
        server.Status("POST", "/api/orders", $$"""{"id":"{{id}}","lines":[{{lines}}]{{rest}}}""");

    protected static string Line(string sku, int units) => $$"""{"sku":"{{sku}}","units":{{units}}}""";

    /// <summary>Runs single steps, so that no time-out depends on the machine.</summary>
    protected static async Task<JsonNode> StepUntil(Served server, string path, Func<JsonNode, bool> holds)
    {
        for (int step = 0; step < 2000; step++, await server.Send("POST", "/api/clock/step"))
            if (await server.Get(path) is var answer && holds(answer)) return answer;
        throw new TimeoutException($"{path} stays {await server.Get(path)}");
    }

    protected static async Task<JsonNode> NextPick(Served server, string path = "/api/picks") =>
        (await StepUntil(server, path, picks => picks.AsArray().Count > 0))[0]!;

    protected static Task<JsonNode> StepUntilState(Served server, string path, string state) =>
        StepUntil(server, path, thing => (string?)thing["state"] == state);

    protected static async Task<JsonNode[]> Changes(Served server, string type) =>
        [.. (await server.Get("/api/changes"))["changes"]!.AsArray().Where(change => (string?)change!["type"] == type)!];

    /// <summary>The values of some keys, and a dash for null.</summary>
    protected static string Values(JsonNode? row, params string[] keys) =>
        string.Join(", ", keys.Select(key => row![key]?.ToString() ?? "-"));
}
