using Aisleway.Graphs;

namespace Aisleway.Formats;

/// <summary>The text of a grid problem's <c>.map</c> and <c>.scen</c> files.</summary>
internal static class MovingAiWriter
{
    public static string Map(RouteMap map) => $"type octile\nheight {map.Rows!.Length}\nwidth {map.Rows[0].Length}\nmap\n"
        + string.Concat(map.Rows.Select(row => row.Replace(RouteMap.Wall, '@') + '\n'));

    /// <summary>The last column is the shortest path in side moves.</summary>
    public static string Scenario(RoutingProblem problem, string mapName)
    {
        var (map, width, height) = (problem.Map, problem.Map.Rows![0].Length, problem.Map.Rows.Length);
        bool IsOpen(int cell) => map.Rows![cell / width][cell % width] != RouteMap.Wall;
        var grid = new Grid(width, height, (from, _, to) => IsOpen(from) && IsOpen(to));
        var meter = new TravelMeter(grid);
        return "version 1\n" + string.Concat(problem.Starts.Zip(problem.Goals, (start, goal) =>
        {
            var (from, to) = (map.CellOf(start), map.CellOf(goal));
            int length = meter.Distance(grid.Number(from), grid.Number(to));
            return $"{length / 4}\t{mapName}\t{width}\t{height}\t{from.X}\t{from.Y}\t{to.X}\t{to.Y}\t{length}\n";
        }));
    }
}
