using Aisleway.Common;

namespace Aisleway.Formats;

/// <summary>Reads a Moving AI map, or a roadmap (docs/formats.md).</summary>
internal static class RouteMapReader
{
    private const int MostExits = 1000;
    private const double LargestCoordinate = 1e15;

    public static bool IsOne(TextFile file) => OctileMap.IsOne(file) || Statements(file).FirstOrDefault().Words is ["roadmap", _];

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
        if (!OctileMap.IsOne(file)) return ReadRoadmap(file);
        var map = OctileMap.Read(file, known: ".GSE@TOW");
        return new(map.Convert((x, y) => map[x, y] is '@' or 'T' or 'O' or 'W' ? RouteMap.Wall : '.'));
    }

    /// <summary>The words of each line that is neither blank nor a comment.</summary>
    public static IEnumerable<(int Line, string[] Words)> Words(TextFile file) => file.Lines()
        .Where(line => line.Text[0] != '#')
        .Select(line => (line.Number, line.Text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)));

    private static IEnumerable<(int Line, string[] Words)> Statements(TextFile file) =>
        Words(file).Select(entry => (entry.Line, (string[])[entry.Words[0].ToLowerInvariant(), .. entry.Words[1..]]));

    private static RouteMap ReadRoadmap(TextFile file)
    {
        var (firstLine, header) = Statements(file).First();
        if (Numbers.Whole(header[1]) != 1)
            throw file.Refuse($"the roadmap's version is {Quote.Shorten(header[1])}; this program reads version 1", firstLine);
        var numbers = new Dictionary<string, int>();
        var points = new List<(double, double)>();
        foreach (var (line, words) in Statements(file).Where(entry => entry.Words[0] == "vertex"))
        {
            if (words.Length is not (2 or 4)) throw file.Refuse("a vertex is 'vertex NAME' or 'vertex NAME X Y'", line);
            if (!numbers.TryAdd(words[1], numbers.Count)) throw file.Refuse($"duplicate vertex '{Quote.Shorten(words[1])}'", line);
            if (numbers.Count > Limits.Cells) throw file.Refuse($"too many vertices: the limit is {Limits.Cells}", line);
            if (words.Length == 4) points.Add((Coordinate(file, line, words[2]), Coordinate(file, line, words[3])));
        }
        return new(numbers, ReadEdges(file, numbers), points.Count == numbers.Count ? [.. points] : null);
    }

    private static List<(int, int)> ReadEdges(TextFile file, Dictionary<string, int> numbers)
    {
        var edges = new HashSet<(int, int)>();
        var exits = new int[numbers.Count];
        foreach (var (line, words) in Statements(file).Skip(1).Where(entry => entry.Words[0] != "vertex"))
        {
            int Vertex(string name) =>
                numbers.TryGetValue(name, out int vertex)
                    ? vertex
                    : throw file.Refuse($"there is no vertex '{Quote.Shorten(name)}'", line);
            void Add(int from, int to)
            {
                if (from == to) throw file.Refuse("an edge must join two different vertices", line);
                if (edges.Add((from, to))) exits[from]++;
                if (exits[from] > MostExits) throw file.Refuse($"a vertex may have at most {MostExits} edges", line);
            }

            if (words is not ["edge" or "oneway", var first, var second])
            {
                string guess = words[0] is "edge" or "oneway" ? "" : Spelling.Suggestion(words[0], ["vertex", "edge", "oneway"]);
                throw file.Refuse($"expected 'vertex NAME', 'edge A B' or 'oneway A B'{guess}", line);
            }
            Add(Vertex(first), Vertex(second));
            if (words[0] == "edge") Add(Vertex(second), Vertex(first));
        }
        return [.. edges];
    }

    private static double Coordinate(TextFile file, int line, string word) =>
        Numbers.Real(word) is > -LargestCoordinate and < LargestCoordinate and var value
            ? value
            : throw file.Refuse($"'{Quote.Shorten(word)}' is no coordinate; write numbers such as 2 or -0.5", line);
}
