using System.Globalization;
using System.Text.Json.Nodes;

namespace Aisleway.Tests;

/// <summary>
/// Writes a timeline from shorthand. Robot 0 starts at (0, 0), facing east, and robot 1 stands at (2, 2). The words are F, L
/// and R, which take two frames; a dot for one frame of standing; @x,y,heading for one frame; and an event in the last frame,
/// as type:task:robot:time, of which the end may be left off. For an add, the third part is the shelf's column.
/// An event may also be written out, as a JSON object with no spaces and no time.
/// </summary>
internal sealed class TimelineScript
{
    public const string Lifted = "add:a:0 . . lift::0";
    public const string AtStation = Lifted + " R F L F F F L F";
    public const string WholeTrip = AtStation + " . . . pick:a:0 L L F R F F F R F . . drop::0";

    public const string WithStock = """{"unitTime":0.6,"orderSlots":1,"stock":[{"x":0,"y":0,"sku":"mug","units":5}]}""";
    public const string OneMug = """{"type":"take","robot":0,"order":"o","sku":"mug","units":1}""";
    public const string OrderAtStation = """{"type":"order","order":"o","lines":{"mug":2}} """
        + """{"type":"open","order":"o","x":3,"y":0} . . lift::0 R F L F F F L F""";

    private const double Tick = 0.2;
    private const string Header = """
        {"format":"aisleway-timeline","version":1,"tick":0.2,"topSpeed":2.5,"acceleration":25,"turnRate":225,"liftTime":0.4,
        "robots":["r0","r1"],"layout":["SSOP","....","C<.P"],"cellSize":1,"pickTime":0.6}
        """;

    private readonly List<JsonObject> _frames = [];
    private double _x, _y, _heading;

    /// <summary>The keys of <paramref name="changes"/> replace those of the usual header.</summary>
    public static string Write(string words, string changes = "{}")
    {
        var header = JsonNode.Parse(Header)!.AsObject();
        foreach (var (key, value) in JsonNode.Parse(changes)!.AsObject()) header[key] = value?.DeepClone();
        var script = new TimelineScript();
        script.AddFrame(0, 0, 0);
        foreach (string word in words.Split(' ', StringSplitOptions.RemoveEmptyEntries)) script.Add(word);
        return string.Join('\n', script._frames.Prepend(header).Select(line => line.ToJsonString()));
    }

    private void Add(string word)
    {
        if (word is "F" or "L" or "R")
        {
            AddHalfOf(word);
            AddHalfOf(word);
        }
        else if (word == ".") AddFrame(_x, _y, _heading);
        else if (word[0] == '@' && word[1..].Split(',') is [var x, var y, var to]) AddFrame(Number(x), Number(y), Number(to));
        else if (word[0] == '{') AddEvent(JsonNode.Parse(word)!.AsObject());
        else AddEvent(word.Split(':'));
    }

    private void AddHalfOf(string move)
    {
        var (sin, cos) = double.SinCosPi(_heading / 180);
        if (move == "F") AddFrame(_x + cos / 2, _y + sin / 2, _heading);
        else AddFrame(_x, _y, (_heading + (move == "R" ? 45 : 315)) % 360);
    }

    private void AddFrame(double x, double y, double heading)
    {
        _x = x;
        _y = y;
        _heading = heading;
        _frames.Add(new()
        {
            ["s"] = Math.Round(_frames.Count * Tick, 4),
            ["at"] = new JsonArray(new JsonArray(x, y, heading), new JsonArray(2, 2, 0)),
        });
    }

    private void AddEvent(string[] parts)
    {
        JsonObject happening = new() { ["type"] = parts[0] };
        if (parts.Length > 3) happening["s"] = Number(parts[3]);
        if (parts[1] != "") happening["task"] = parts[1];
        if (parts.Length > 2) happening[parts[0] == "add" ? "x" : "robot"] = Number(parts[2]);
        if (parts[0] == "arrive") happening["pickTime"] = 1;
        if (parts[0] == "add")
        {
            happening["y"] = 0;
            happening["station"] = new JsonObject { ["x"] = 3, ["y"] = 0 };
        }
        AddEvent(happening);
    }

    private void AddEvent(JsonObject happening)
    {
        var frame = _frames[^1];
        if (!happening.ContainsKey("s")) happening.Insert(1, "s", (double)frame["s"]!);
        (frame["events"] ??= new JsonArray()).AsArray().Add(happening);
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
