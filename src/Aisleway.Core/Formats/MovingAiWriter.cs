using Aisleway.Floors.Graphs;

namespace Aisleway.Formats;

/// <summary>The text of a grid problem's <c>.map</c> and <c>.scen</c> files.</summary>
internal static class MovingAiWriter
{
    // The benchmark sorts agents into buckets by the length of their paths.
    private const int BucketLength = 4;

    public static string Map(RouteMap map) => $"type octile\nheight {map.Rows!.Length}\nwidth {map.Rows[0].Length}\nmap\n"
        + string.Concat(map.Rows.Select(row => row.Replace(RouteMap.Wall, '@') + '\n'));

    /// <summary>The last column is the shortest path in side moves.</summary>
    public static string Scenario(RoutingProblem problem, string mapName)
    {
        var map = problem.Map;
        var (width, height) = (map.Rows![0].Length, map.Rows.Length);
        Spot[] spots = [.. Enumerable.Range(0, map.VertexCount).Select(map.CellOf).Select(cell => new Spot(cell.X, cell.Y))];
        var search = new PointToPointSearch(new(map.Graph, map.Graph, spots));
        return "version 1\n" + string.Concat(problem.Starts.Zip(problem.Goals, (start, goal) =>
        {
            var (from, to) = (map.CellOf(start), map.CellOf(goal));
            int length = search.Distance(start, goal);
            return $"{length / BucketLength}\t{mapName}\t{width}\t{height}\t{from.X}\t{from.Y}\t{to.X}\t{to.Y}\t{length}\n";
        }));
    }
}
