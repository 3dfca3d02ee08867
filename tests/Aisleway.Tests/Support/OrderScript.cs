using System.Globalization;
using System.Text.Json.Nodes;

namespace Aisleway.Tests;

/// <summary>
/// Writes a version 2 trace of one robot from shorthand. It starts under the shelf at (0, 0), with a replenishment station and
/// two pick stations to its east. A word is either moves, a step each, or an event in the last step, as its type and then its
/// values between colons. An assign with no task is written fetch. The first shelf holds 3 mugs and 1 pen.
/// </summary>
internal static class OrderScript
{
    /// <summary>One trip that stows caps, and then serves an order at each station.</summary>
    public const string WholeRun = "order:a:mug=1 order:b:mug=2,cap=1,pen=2 receipt:g:cap:2 open:a:2 open:b:3 fetch:0 . lift "
        + "E..... stow:g:2 E... take:a:mug:1 E..... take:b:mug:2 .. take:b:cap:1 shortage:b:pen:2 WWW drop";

    private const string Header = """
        {"format":"aisleway-trace","version":2,"layout":["SRPP","SO.C"],"robots":[{"id":"r0","x":0,"y":0}],"pickTime":1,
        "unitTime":2,"orderSlots":1,"backlog":2,"shelfCapacity":6,
        "stock":[{"x":0,"y":0,"sku":"mug","units":2},{"x":0,"y":0,"sku":"pen","units":1},{"x":0,"y":0,"sku":"mug","units":1}]}
        """;

    private static readonly Dictionary<string, string[]> _keys = new()
    {
        ["order"] = ["order", "lines"],
        ["open"] = ["order", "x"],
        ["take"] = ["order", "sku", "units"],
        ["shortage"] = ["order", "sku", "units"],
        ["cancelOrder"] = ["order"],
        ["receipt"] = ["receipt", "sku", "units"],
        ["stow"] = ["receipt", "units"],
        ["count"] = ["x", "sku", "units"],
        ["fetch"] = ["x"],
        ["close"] = ["x"],
    };

    /// <summary>The keys of <paramref name="changes"/> replace those of the usual header.</summary>
    public static string Write(string words, string changes = "{}")
    {
        var header = JsonNode.Parse(Header)!.AsObject();
        foreach (var (key, value) in JsonNode.Parse(changes)!.AsObject()) header[key] = value?.DeepClone();
        List<JsonObject> steps = [new() { ["t"] = 0 }];
        foreach (string word in words.Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            if (char.IsLower(word[0])) (steps[^1]["events"] ??= new JsonArray()).AsArray().Add(EventOf(word.Split(':')));
            else foreach (char move in word) steps.Add(new() { ["t"] = steps.Count, ["moves"] = $"{move}" });
        }
        return string.Join('\n', steps.Prepend(header).Select(line => line.ToJsonString()));
    }

    private static JsonObject EventOf(string[] parts)
    {
        JsonObject happening = new() { ["type"] = parts[0] == "fetch" ? "assign" : parts[0], ["robot"] = 0 };
        foreach (var (key, value) in _keys.GetValueOrDefault(parts[0], ["task", "x"]).Zip(parts.Skip(1)))
        {
            happening[key] = key switch
            {
                "lines" => new JsonObject(value.Split(',').Select(LineOf)),
                "x" or "units" => Number(value),
                _ => value,
            };
        }
        if (happening.ContainsKey("x")) happening["y"] = 0;
        return happening;
    }

    private static KeyValuePair<string, JsonNode?> LineOf(string line) => new(line.Split('=')[0], Number(line.Split('=')[1]));

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
