namespace Aisleway.Formats;

/// <summary>Reads a Moving AI map, or a roadmap (docs/formats.md).</summary>
internal static class RouteMapReader
{
    public static bool IsOne(TextFile file) => OctileMap.IsOne(file) || RoadmapReader.IsOne(file);

    public static RouteMap Read(TextFile file)
    {
        if (!IsOne(file))
        {
            ForeignFiles.Refuse(file, ForeignFiles.Wanted.Map);
            throw file.Refuse(
                YamlInstance.IsOne(file)
                    ? "this is a libMultiRobotPlanning instance, which holds its own agents; give it alone"
                    : "this is neither a map, which begins 'type octile' or 'height', nor a roadmap, which begins 'roadmap 1'",
                1);
        }
        if (!OctileMap.IsOne(file)) return new RoadmapReader(file).Read();
        var map = OctileMap.Read(file, known: ".GSE@TOW");
        return new(map.Convert((x, y) => map[x, y] is '@' or 'T' or 'O' or 'W' ? RouteMap.Wall : '.'));
    }

    /// <summary>The words of each line that is neither blank nor a comment.</summary>
    public static IEnumerable<(int Line, string[] Words)> Words(TextFile file) => file.Lines()
        .Where(line => line.Text[0] != '#')
        .Select(line => (line.Number, line.Text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)));
}
