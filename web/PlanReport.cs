using System.Text.Json;
using System.Text.Json.Nodes;

namespace Aisleway.Viewer;

/// <summary>Writes a start-to-goal plan as a report. The viewer draws on cells, so a roadmap's vertices are given some.</summary>
internal static class PlanReport
{
    // A roadmap is drawn on a square with room for about this many cells between its vertices, within these sides.
    private const int VertexSpacing = 6, ShortestSide = 16, LongestSide = 1500;

    public static void Write(Stream output, string title, RouteMap map, int[][] paths, JsonObject summary)
    {
        var vertices = Enumerable.Range(0, map.VertexCount);
        Cell[] cells = map.Rows is null ? PlaceRoadmap(map) : [.. vertices.Select(map.CellOf)];
        string[] rows = map.Rows
            ?? [.. Enumerable.Repeat(new string('.', cells.Max(cell => cell.X) + 2), cells.Max(cell => cell.Y) + 2)];
        int Number(int vertex) => cells[vertex].Y * rows[0].Length + cells[vertex].X;
        var roadmap = map.Rows is null ? vertices : [];

        using var packed = new MemoryStream();
        using (var packer = ReportPage.Packer(packed))
        {
            JsonSerializer.Serialize(packer, new
            {
                layout = rows,
                paths = paths.Select(path => Array.ConvertAll(path, Number)),
                vertices = roadmap.Select(vertex => new
                {
                    name = map.NameOf(vertex),
                    cell = Number(vertex),
                    exits = Array.ConvertAll(map.Graph.Exits(vertex).ToArray(), Number),
                }),
            });
        }
        ReportPage.Write(output, "plan-report", title, summary, packed);
    }

    /// <summary>Scales the coordinates to cells, or without any sets the vertices in a ring. No two get the same cell.</summary>
    private static Cell[] PlaceRoadmap(RouteMap map)
    {
        var points = map.Points
            ?? [.. Enumerable.Range(0, map.VertexCount).Select(vertex => Math.SinCos(Math.Tau * vertex / map.VertexCount))];
        var (left, top) = (points.Min(point => point.X), points.Min(point => point.Y));
        double extent = points.Max(point => Math.Max(point.X - left, point.Y - top));
        int side = (int)Math.Clamp(VertexSpacing * Math.Sqrt(points.Length), ShortestSide, LongestSide);
        int Scaled(double offset) => 1 + (extent > 0 ? (int)Math.Round(offset / extent * side) : 0);
        var taken = new HashSet<Cell>();
        return Array.ConvertAll(points, point =>
        {
            var cell = new Cell(Scaled(point.X - left), Scaled(point.Y - top));
            while (!taken.Add(cell)) cell = cell.X <= side ? new(cell.X + 1, cell.Y) : new(1, cell.Y + 1);
            return cell;
        });
    }
}
