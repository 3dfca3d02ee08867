using System.Text.Json.Nodes;

namespace Aisleway.Tests;

/// <summary>
/// Version 2 timelines in which a robot moves a shelf for an order and a receipt, and then rides up with a transport's load. The
/// floor is a row of a slot, a pick station, a replenishment station and an elevator, given as a grid or as nodes and edges.
/// </summary>
internal static class MixedTimeline
{
    public const string Grid = """
        "levels":[["SPRE"],["..CE"]],"cellSize":[0.5,2],"names":{"0,0":"<b>A-01</b>"}
        """;

    public const string Nodes = """
        "nodes":{"0,0":[0,0,0],"1,0":[0.5,0,0],"2,0":[1,0,0],"3,0":[1.5,0,0],"3,0,1":[1.5,0,1],"2,0,1":[1,0,1]},
        "edges":[{"from":"0,0","to":"3,0"},{"from":"3,0","to":"0,0"},{"from":"3,0,1","to":"2,0,1"}],"slots":["0,0"],
        "shelves":{"0,0":"0,0"},"chargers":["2,0,1"],
        "stations":{"1,0":{"nodes":["1,0"],"kind":"pick"},"2,0":{"nodes":["2,0"],"kind":"replenish"}}
        """;

    private const string Rest = """
        "format":"aisleway-timeline","version":2,"tick":0.2,"orderSlots":1,"stock":[{"shelf":"0,0","sku":"mug","units":5}],
        "types":{"bot":{"speed":[2.5,2.5],"acceleration":[25,25],"braking":[25,25],"turnRate":[900,900],"liftTime":0}},
        "robots":[{"id":"r0","type":"bot"}],"battery":{"capacity":10},"elevators":{"up":{"nodes":["3,0","3,0,1"],"seconds":0.2}}
        """;

    // A line a frame: the robot's x, heading and level, its charge, and the events.
    private const string Frames = """
        0,0,0 10 {"type":"order","order":"o","lines":{"mug":2}} {"type":"open","order":"o","station":"1,0"} {"type":"lift"}
        0.5,0,0 9 {"type":"add","task":"a","shelf":"0,0","station":"1,0"} {"type":"receipt","receipt":"g","sku":"cap","units":1}
        0.5,0,0 9 {"type":"take","order":"o","sku":"mug","units":2} {"type":"pick","task":"a"}
        1,0,0 8 {"type":"add","task":"t","from":"0,0","to":"2,0,1"}
        1,180,0 8 {"type":"stow","receipt":"g","units":1}
        0.5,180,0 7
        0,180,0 6
        0,0,0 6 {"type":"drop"} {"type":"lift","task":"t"}
        0.5,0,0 5
        1,0,0 4
        1.5,0,0 3
        1.5,180,0 2.5
        1.5,180,0 2.5
        1.5,180,1 2.5 {"type":"ride","elevator":"up","to":"3,0,1"}
        1,180,1 1
        1,180,1 1 {"type":"drop","task":"t"} {"type":"charge"}
        1,180,1 2
        """;

    /// <summary>A robot fetches a shelf from upstairs, turns it, is picked from and returns it. Another charges.</summary>
    public static string TwoLevels => File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Fixtures", "two-levels.jsonl"));

    public static string On(string floor)
    {
        var frames = Frames.Split('\n').Select((line, number) => Frame(line.Split(' '), number / 5.0));
        return string.Join('\n', frames.Prepend(JsonNode.Parse($"{{{Rest},{floor}}}")!).Select(line => line.ToJsonString()));
    }

    private static JsonNode Frame(string[] words, double seconds)
    {
        var events = Array.ConvertAll(words[2..], word => JsonNode.Parse(word)!);
        foreach (var happening in events) (happening["robot"], happening["s"]) = (0, seconds);
        string[] pose = words[0].Split(',');
        return new JsonObject
        {
            ["s"] = seconds,
            ["at"] = JsonNode.Parse($"[[{pose[0]},0,{pose[1]},{pose[2]}]]"),
            ["charges"] = JsonNode.Parse($"[{words[1]}]"),
            ["events"] = new JsonArray(events),
        };
    }
}
