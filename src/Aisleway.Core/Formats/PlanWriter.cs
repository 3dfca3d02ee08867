using System.Text.Json;

namespace Aisleway.Formats;

/// <summary>Writes a plan in Aisleway's format, or in one of the two that the field's viewers read.</summary>
internal static class PlanWriter
{
    public const string Format = "aisleway-plan";
    public const int Version = 1;

    public static void WriteJson(Stream output, RouteMap map, int[][] paths)
    {
        // A large plan names the same vertices millions of times, so each is encoded once.
        var encoded = new byte[map.VertexCount][];
        byte[] Encode(int vertex) => System.Text.Encoding.UTF8.GetBytes(
            map.Rows is null
                ? $"\"{JsonEncodedText.Encode(map.NameOf(vertex))}\""
                : $"[{map.CellOf(vertex).X},{map.CellOf(vertex).Y}]");

        output.Write(System.Text.Encoding.UTF8.GetBytes($"{{\"format\":\"{Format}\",\"version\":{Version},\"paths\":["));
        foreach (var (agent, path) in paths.Index())
        {
            output.Write(agent == 0 ? "\n["u8 : ",\n["u8);
            for (int step = 0; step < path.Length; step++)
            {
                byte[] place = encoded[path[step]] ??= Encode(path[step]);
                output.Write(place);
                output.WriteByte((byte)(step + 1 < path.Length ? ',' : ']'));
            }
        }
        output.Write("\n]}\n"u8);
    }

    /// <summary>A line a step, with cells as (x,y).</summary>
    public static void WriteSteps(Stream output, RouteMap map, int[][] paths)
    {
        using var text = new StreamWriter(output, leaveOpen: true) { NewLine = "\n" };
        var encoded = new string[map.VertexCount];
        int makespan = paths.Max(path => path.Length) - 1;
        void WriteLine(string label, int step)
        {
            text.Write(label);
            foreach (int vertex in paths.Select(path => path[Math.Min(step, path.Length - 1)]))
            {
                encoded[vertex] ??= $"({map.CellOf(vertex).X},{map.CellOf(vertex).Y}),";
                text.Write(encoded[vertex]);
            }
            text.WriteLine();
        }

        text.WriteLine(
            $"agents={paths.Length}\nsolver=aisleway\nsolved=1\nsoc={paths.Sum(path => path.Length - 1L)}\nmakespan={makespan}");
        WriteLine("starts=", 0);
        WriteLine("goals=", makespan);
        text.WriteLine("solution=");
        for (int step = 0; step <= makespan; step++) WriteLine($"{step}:", step);
    }

    /// <summary>A line an agent, with cells as (row,column).</summary>
    public static void WritePaths(Stream output, RouteMap map, int[][] paths)
    {
        using var text = new StreamWriter(output, leaveOpen: true) { NewLine = "\n" };
        var encoded = new string[map.VertexCount];
        foreach (var (agent, path) in paths.Index())
        {
            text.Write($"Agent {agent}: ");
            foreach (int vertex in path)
            {
                encoded[vertex] ??= $"({map.CellOf(vertex).Y},{map.CellOf(vertex).X})->";
                text.Write(encoded[vertex]);
            }
            text.WriteLine();
        }
    }
}
