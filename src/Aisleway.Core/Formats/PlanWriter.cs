using System.Text.Json;

namespace Aisleway.Formats;

/// <summary>Writes a plan in Aisleway's format, or in one of the two that the field's viewers read.</summary>
internal static class PlanWriter
{
    public const string Format = "aisleway-plan";
    public const int Version = 1;

    public static void WriteJson(Stream output, RouteMap map, int[][] paths)
    {
        var place = Once(map, vertex => map.Rows is null
            ? $"\"{JsonEncodedText.Encode(map.NameOf(vertex))}\""
            : $"[{map.CellOf(vertex).X},{map.CellOf(vertex).Y}]");
        string Line(int[] path, int agent) => $"[{string.Join(',', path.Select(place))}]{(agent + 1 < paths.Length ? "," : "")}";
        Write(output, paths.Select(Line).Prepend($"{{\"format\":\"{Format}\",\"version\":{Version},\"paths\":[").Append("]}"));
    }

    /// <summary>A line a step, with cells as (x,y).</summary>
    public static void WriteSteps(Stream output, RouteMap map, int[][] paths)
    {
        var place = Once(map, vertex => $"({map.CellOf(vertex).X},{map.CellOf(vertex).Y}),");
        string Places(int step) => string.Concat(paths.Select(path => place(path[Math.Min(step, path.Length - 1)])));
        int makespan = paths.Max(path => path.Length) - 1;
        string header = $"agents={paths.Length}\nsolver=aisleway\nsolved=1\nsoc={paths.Sum(path => path.Length - 1L)}\n"
            + $"makespan={makespan}\nstarts={Places(0)}\ngoals={Places(makespan)}\nsolution=";
        Write(output, Enumerable.Range(0, makespan + 1).Select(step => $"{step}:{Places(step)}").Prepend(header));
    }

    /// <summary>A line an agent, with cells as (row,column).</summary>
    public static void WritePaths(Stream output, RouteMap map, int[][] paths)
    {
        var place = Once(map, vertex => $"({map.CellOf(vertex).Y},{map.CellOf(vertex).X})->");
        Write(output, paths.Select((path, agent) => $"Agent {agent}: {string.Concat(path.Select(place))}"));
    }

    // A large plan names the same vertices millions of times, so each is spelt once.
    private static Func<int, string> Once(RouteMap map, Func<int, string> spell)
    {
        var texts = new string[map.VertexCount];
        return vertex => texts[vertex] ??= spell(vertex);
    }

    private static void Write(Stream output, IEnumerable<string> lines)
    {
        using var text = new StreamWriter(output, bufferSize: 1 << 16, leaveOpen: true) { NewLine = "\n" };
        foreach (string line in lines) text.WriteLine(line);
    }
}
