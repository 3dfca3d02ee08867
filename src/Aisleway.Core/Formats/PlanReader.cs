using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Aisleway.Formats;

/// <summary>Reads a plan in any of the formats that <see cref="PlanWriter"/> writes.</summary>
internal static partial class PlanReader
{
    /// <summary>Stands for a place that is no vertex of the map.</summary>
    public const int OffTheMap = -1;

    private const string StepsMarker = "solution=", PathMarker = "Agent ";

    public static bool IsOne(TextFile file) => IsJson(file)
        || file.Lines().Any(line => line.Text == StepsMarker || line.Text.StartsWith(PathMarker, StringComparison.Ordinal));

    public static int[][] Read(TextFile file, RouteMap map)
    {
        int[][] paths = IsJson(file) ? ReadJson(file, map)
            : map.Rows is null ? throw file.Refuse("a plan on a roadmap must be in the JSON format")
            : file.Lines().Any(line => line.Text == StepsMarker) ? ReadSteps(file, map)
            : ReadPaths(file, map);
        return paths.Length > 0 && paths.All(path => path.Length > 0)
            ? paths
            : throw file.Refuse("a plan needs paths, each of at least one step");
    }

    private static bool IsJson(TextFile file) => file.Text.AsSpan().TrimStart().StartsWith('{');

    private static int[][] ReadJson(TextFile file, RouteMap map)
    {
        int Vertex(JsonElement place) => (map.Rows is null
            ? map.VertexNamed(place.GetString() ?? throw new FormatException())
            : map.VertexAt(place.GetArrayLength() == 2
                ? new(place[0].GetInt32(), place[1].GetInt32())
                : throw new FormatException())) ?? OffTheMap;

        try
        {
            using var document =
                JsonDocument.Parse(file.Text, new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
            var root = document.RootElement;
            if (!root.GetProperty("format").ValueEquals(PlanWriter.Format)) throw new FormatException();
            if (root.GetProperty("version").GetInt32() is var version and not PlanWriter.Version)
                throw file.Refuse($"the plan's version is {version}; this program reads version {PlanWriter.Version}");
            return [.. root.GetProperty("paths").EnumerateArray().Select(path => path.EnumerateArray().Select(Vertex).ToArray())];
        }
        catch (JsonException error)
        {
            throw file.Refuse($"this is not valid JSON, near character {error.BytePositionInLine + 1}", (int?)error.LineNumber + 1);
        }
        catch (Exception error) when (error is FormatException or InvalidOperationException or KeyNotFoundException)
        {
            throw file.Refuse($"a plan has \"format\":\"{PlanWriter.Format}\", a \"version\" and \"paths\": "
                + $"a list for each agent of {(map.Rows is null ? "vertex names" : "[x,y] cells")}");
        }
    }

    private static int[][] ReadSteps(TextFile file, RouteMap map)
    {
        var steps = new List<int[]>();
        foreach (var line in file.Lines().SkipWhile(line => line.Text != StepsMarker).Skip(1))
        {
            steps.Add(Places(file, line, $"{steps.Count}:", (x, y) => map.VertexAt(new(x, y))));
            if (steps[^1].Length != steps[0].Length)
                throw file.Refuse($"this step has {steps[^1].Length} agents, but the first has {steps[0].Length}", line.Number);
        }
        return steps.Count == 0 ? [] : [.. steps[0].Select((_, agent) => steps.Select(step => step[agent]).ToArray())];
    }

    private static int[][] ReadPaths(TextFile file, RouteMap map) =>
        [.. file.Lines()
            .Select((line, agent) => Places(file, line, $"{PathMarker}{agent}:", (row, column) => map.VertexAt(new(column, row))))];

    private static int[] Places(TextFile file, (int Number, string Text) line, string label, Func<int, int, int?> vertexAt)
    {
        if (!line.Text.StartsWith(label, StringComparison.Ordinal))
            throw file.Refuse($"the line should begin with '{label}'", line.Number);
        var places = new List<int>();
        int Number(Group digits) => int.Parse(digits.ValueSpan, CultureInfo.InvariantCulture);
        for (int at = label.Length; at < line.Text.Length;)
        {
            var match = Place().Match(line.Text, at);
            if (!match.Success) throw file.Refuse($"expected a cell such as (3,4) at character {at + 1}", line.Number);
            places.Add(vertexAt(Number(match.Groups[1]), Number(match.Groups[2])) ?? OffTheMap);
            at += match.Length;
        }
        return [.. places];
    }

    [GeneratedRegex(@"\G\s*\(\s*(-?[0-9]{1,9})\s*,\s*(-?[0-9]{1,9})\s*\)\s*(?:,|->|$)")]
    private static partial Regex Place();
}
