using Aisleway.Common;

namespace Aisleway.Formats;

/// <summary>Reads a roadmap (docs/formats.md). It may have millions of lines, so only the vertices' names become strings.</summary>
internal sealed class RoadmapReader(TextFile file)
{
    private const int MostExits = 1000;
    private const double LargestCoordinate = 1e15;

    // One more than any statement has.
    private const int MostWords = 5;

    private readonly Dictionary<string, int> _numbers = [];
    private readonly List<(double, double)> _points = [];
    private readonly List<(int From, int To)> _edges = [];

    private delegate void Statement(ReadOnlySpan<char> text, ReadOnlySpan<Range> words, int line);

    public static bool IsOne(TextFile file) =>
        RouteMapReader.Words(file).FirstOrDefault().Words is [var first, _] && Is(first, "roadmap");

    public RouteMap Read()
    {
        var (firstLine, header) = RouteMapReader.Words(file).First();
        if (Numbers.Whole(header[1]) != 1)
            throw file.Refuse($"the roadmap's version is {Quote.Shorten(header[1])}; this program reads version 1", firstLine);
        _numbers.EnsureCapacity(Math.Min(Limits.Cells, file.Text.AsSpan().Count("vertex ")));
        // An edge may come before its vertices.
        ForEachStatement(firstLine, ReadVertex);
        ForEachStatement(firstLine, ReadEdge);
        return new(_numbers, DistinctEdges(), _points.Count == _numbers.Count ? [.. _points] : null);
    }

    private static bool Is(ReadOnlySpan<char> word, string keyword) => word.Equals(keyword, StringComparison.OrdinalIgnoreCase);

    private void ForEachStatement(int afterLine, Statement read)
    {
        Span<Range> words = stackalloc Range[MostWords];
        int line = 0;
        foreach (var range in file.Text.AsSpan().Split('\n'))
        {
            line++;
            var text = file.Text.AsSpan(range).Trim();
            if (line <= afterLine || text is [] or ['#', ..]) continue;
            read(text, words[..text.SplitAny(words, ReadOnlySpan<char>.Empty, StringSplitOptions.RemoveEmptyEntries)], line);
        }
    }

    private void ReadVertex(ReadOnlySpan<char> text, ReadOnlySpan<Range> words, int line)
    {
        if (!Is(text[words[0]], "vertex")) return;
        if (words.Length is not (2 or 4)) throw file.Refuse("a vertex is 'vertex NAME' or 'vertex NAME X Y'", line);
        string name = text[words[1]].ToString();
        if (!_numbers.TryAdd(name, _numbers.Count)) throw file.Refuse($"duplicate vertex '{Quote.Shorten(name)}'", line);
        if (_numbers.Count > Limits.Cells) throw file.Refuse($"too many vertices: the limit is {Limits.Cells}", line);
        if (words.Length == 4) _points.Add((Coordinate($"{text[words[2]]}", line), Coordinate($"{text[words[3]]}", line)));
    }

    private void ReadEdge(ReadOnlySpan<char> text, ReadOnlySpan<Range> words, int line)
    {
        var keyword = text[words[0]];
        if (Is(keyword, "vertex")) return;
        bool isEdge = Is(keyword, "edge") || Is(keyword, "oneway");
        if (!isEdge || words.Length != 3)
        {
            string guess = isEdge ? "" : Spelling.Suggestion($"{keyword}", ["vertex", "edge", "oneway"]);
            throw file.Refuse($"expected 'vertex NAME', 'edge A B' or 'oneway A B'{guess}", line);
        }
        int from = Vertex(text[words[1]], line), to = Vertex(text[words[2]], line);
        if (from == to) throw file.Refuse("an edge must join two different vertices", line);
        _edges.Add((from, to));
        if (Is(keyword, "edge")) _edges.Add((to, from));
    }

    // Sorting each vertex's few exits is quicker than a set of all the edges, which would not fit the processor's cache.
    private List<(int, int)> DistinctEdges()
    {
        var graph = new Floors.Graphs.Graph(_numbers.Count, _edges);
        List<(int, int)> distinct = new(_edges.Count);
        foreach (var (name, from) in _numbers)
        {
            var exits = graph.Exits(from);
            int before = distinct.Count;
            for (int index = 0; index < exits.Length; index++)
                if (index == 0 || exits[index] != exits[index - 1]) distinct.Add((from, exits[index]));
            if (distinct.Count - before > MostExits)
                throw file.Refuse($"a vertex may have at most {MostExits} edges, and '{Quote.Shorten(name)}' has more");
        }
        return distinct;
    }

    private int Vertex(ReadOnlySpan<char> name, int line) =>
        _numbers.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out int vertex)
            ? vertex
            : throw file.Refuse($"there is no vertex '{Quote.Shorten($"{name}")}'", line);

    private double Coordinate(string word, int line) =>
        Numbers.Real(word) is > -LargestCoordinate and < LargestCoordinate and var value
        ? value
        : throw file.Refuse($"'{Quote.Shorten(word)}' is no coordinate; write numbers such as 2 or -0.5", line);
}
