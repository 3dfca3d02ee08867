using System.Globalization;
using System.Text.Json.Nodes;

namespace Aisleway.Tests;

/// <summary>
/// Writes a site's timeline from shorthand. Robot 0 starts on node a, facing +x, and robot 1 stands on d. The words are
/// x,y,heading for one frame; a dot for one frame of standing; and an event in the last frame, as add:task:from:to or
/// type:task:robot.
/// </summary>
internal static class SiteScript
{
    public const string Lifted = "add:t:a:dock . . lift:t:0";
    public const string AtDock = Lifted + " 0.5,0,0 1,0,0";
    public const string WholeTransport = AtDock + " . . drop:t:0";

    // The lane a-b is two-way. From b a slow one-way edge goes to c, and from a a bent one comes close to d.
    private const string Header = """
        {"format":"aisleway-timeline","version":1,"tick":0.2,"topSpeed":2.5,"acceleration":25,"turnRate":450,"liftTime":0.4,
        "robots":["r0","r1"],"radius":0.4,"site":{"nodes":{"a":[0,0],"b":[1,0],"c":[1,1],"d":[-1,1.5],"e":[-1,1]},
        "stations":{"dock":["c","b"]},"parking":["d"],"chargers":[],"edges":[{"from":"a","to":"b"},{"from":"b","to":"a"},
        {"from":"b","to":"c","maxSpeed":0.5},{"from":"a","to":"e","points":[[-1,0]]}]}}
        """;

    /// <summary>A small run with true speeds: r1 takes a load round a curve to the dock, and r2 backs onto a charger.</summary>
    public static string Fixture => Path.Combine(AppContext.BaseDirectory, "Fixtures", "site-timeline.jsonl");

    /// <summary>The keys of <paramref name="changes"/> replace those of the usual header.</summary>
    public static string Write(string words, string changes = "{}")
    {
        var header = JsonNode.Parse(Header)!.AsObject();
        foreach (var (key, value) in JsonNode.Parse(changes)!.AsObject()) header[key] = value?.DeepClone();
        List<JsonObject> frames = [];
        string pose = "0,0,0";
        foreach (string word in words.Split(' ', StringSplitOptions.RemoveEmptyEntries).Prepend("."))
        {
            if (word.Contains(':'))
            {
                AddEvent(frames[^1], word.Split(':'));
                continue;
            }
            if (word != ".") pose = word;
            frames.Add(new() { ["s"] = frames.Count / 5.0, ["at"] = JsonNode.Parse($"[[{pose}],[-1,1.5,0]]") });
        }
        return string.Join('\n', frames.Prepend(header).Select(line => line.ToJsonString()));
    }

    private static void AddEvent(JsonObject frame, string[] parts)
    {
        JsonObject happening = new() { ["type"] = parts[0], ["s"] = (double)frame["s"]! };
        if (parts[1] != "") happening["task"] = parts[1];
        if (parts is [_, _, var robot]) happening["robot"] = int.Parse(robot, CultureInfo.InvariantCulture);
        if (parts is [_, _, var from, var to])
        {
            happening["from"] = from;
            happening["to"] = to;
        }
        (frame["events"] ??= new JsonArray()).AsArray().Add(happening);
    }
}
