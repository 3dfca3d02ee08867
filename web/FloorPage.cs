using Aisleway.Floors;
using Aisleway.Formats.Drawings;
using static Aisleway.Viewer.PlanPage;

namespace Aisleway.Viewer;

/// <summary>Draws a floor as a page without scripts, which can be searched for a location's name, and printed.</summary>
internal static class FloorPage
{
    // Beyond this many cells, letters and names would be too small to read and too many to draw.
    private const int MostLetteredCells = 40_000, MostRulerMarks = 200;
    private const int LeastCellPixels = 14, LeastNamedCellPixels = 36, MostCellPixels = 60;

    // Of a cell's side: the font of a name, and the width of its letters in all.
    private const double NameSize = 0.36, NameWidth = 1.45;

    public static void Write(Stream output, string title, FloorSurvey survey)
    {
        var findings = survey.Findings().Concat(survey.Drawn.Notes.Select(note => $"Note: {note}."));
        if (survey.Fault is { } fault) findings = findings.Prepend($"This floor cannot be run: {fault}.");
        PlanPage.Write(output, title, survey.Size, Figures(survey), findings, Plan(survey));
    }

    private static string ColourOf(char tile) => tile switch
    {
        Tile.Wall => "wall",
        Tile.Shelf => "shelf",
        Tile.Station => "station",
        Tile.Replenishment => "fetching",
        Tile.Charger => "charger",
        Tile.Elevator => "elevator",
        _ => "floor",
    };

    private static string Figures(FloorSurvey survey) =>
        string.Concat(survey.Kinds.Select(kind => Figure(ColourOf(kind.Tile), kind.Name, kind.Count, kind.DrawnAs)))
        + Figure("fault", "Unreachable", survey.Unreachable.Length, "");

    private static string Plan(FloorSurvey survey) => survey.Layout.Levels == 1
        ? Plan(survey, level: 0)
        : "<div class='levels'>" + string.Concat(Enumerable.Range(0, survey.Layout.Levels)
            .Select(level => $"<section><h2>Level {level}</h2>{Plan(survey, level)}</section>")) + "</div>";

    private static string Plan(FloorSurvey survey, int level)
    {
        var layout = survey.Layout;
        bool isLettered = layout.Grid.Count <= MostLetteredCells;
        int leastPixels = !isLettered ? 1 : layout.HasNames ? LeastNamedCellPixels : LeastCellPixels;
        int step = Math.Max(layout.Width, layout.Height) / MostRulerMarks is > 0 and var times ? 10 * times : 1;
        var (width, height) = (layout.Width + step, layout.Height + step);
        bool IsOnLevel(int cell) => layout.Roadmap.LevelOf(cell) == level;
        int[] cells = [.. layout.Vertices.Where(IsOnLevel)];
        List<string> parts =
        [
            $"<svg role='img' aria-label='The floor' viewBox='{-step} {-step} {width} {height}' "
                + $"style='--least:{leastPixels * width}px;--most:{MostCellPixels * width}px'>",
            .. cells.GroupBy(cell => ColourOf(layout.TileAt(cell)))
                .Select(alike => Patch(layout, alike, $"fill='var(--{alike.Key})'")),
            Patch(layout, survey.Unreachable.Where(IsOnLevel), "fill='var(--fault)' opacity='.6'"),
            Rulers(survey, step, level),
        ];
        if (isLettered) parts.AddRange([GridLines(layout), .. Letters(layout, cells)]);
        return $"{string.Join('\n', parts)}</svg>";
    }

    /// <summary>Cells in reading order as one path, with a rectangle for each run of them in a row.</summary>
    private static string Patch(Layout layout, IEnumerable<int> cells, string paint)
    {
        var runs = cells.Index().GroupBy(cell => (cell.Item - cell.Index, cell.Item / layout.Width), cell => cell.Item)
            .Select(run => (At: layout.Roadmap.CellOf(run.First()), Length: run.Count()));
        string path = string.Concat(runs.Select(run => $"M{run.At.X} {run.At.Y}h{run.Length}v1h-{run.Length}z"));
        return $"<path {paint} shape-rendering='crispEdges' d='{path}'/>";
    }

    private static string GridLines(Layout layout) => "<path stroke='var(--muted)' stroke-width='.02' opacity='.4' d='"
        + string.Concat(Enumerable.Range(0, layout.Width + 1).Select(x => $"M{x} 0v{layout.Height}"))
        + string.Concat(Enumerable.Range(0, layout.Height + 1).Select(y => $"M0 {y}h{layout.Width}")) + "'/>";

    private static string Rulers(FloorSurvey survey, int step, int level)
    {
        int height = survey.Layout.Height;
        IEnumerable<int> Marks(int length) => Enumerable.Range(0, length).Where(place => place % step == 0);
        string Label(double x, double y, string name) => $"<text x='{x / step:0.##}' y='{y / step:0.##}'>{name}</text>";
        return $"<g class='ruler' transform='scale({step})'>"
            + string.Concat(Marks(survey.Layout.Width).Select(x => Label(x + 0.5, -0.5 * step, survey.ColumnName(x, level))))
            + string.Concat(Marks(height).Select(y => Label(-0.5 * step, y + 0.5, survey.RowName(level * height + y)))) + "</g>";
    }

    private static IEnumerable<string> Letters(Layout layout, int[] cells)
    {
        var names = layout.Labels.Locations.ToDictionary(place => place.Cell, place => place.Name);
        foreach (var elevator in layout.Elevators)
        {
            foreach (int stop in elevator.Nodes) names[layout.Roadmap.CellOf(stop)] = elevator.Name;
        }
        foreach (int vertex in cells)
        {
            var (cell, tile) = (layout.Roadmap.CellOf(vertex), layout.TileAt(vertex));
            if (tile is Tile.Wall or Tile.Floor) continue;
            string text = Tile.Arrows.IndexOf(tile) is >= 0 and var direction ? $"{"→↓←↑"[direction]}" : $"{tile}";
            string size = names.TryGetValue(cell, out string? name)
                ? $" style='font-size:{Math.Min(NameSize, NameWidth / name.Length):0.###}px'"
                : "";
            yield return $"<text x='{cell.X}.5' "
                + $"y='{cell.Y}.5'{size}>{Escaped(name ?? text)}<title>{layout.Describe(cell)}</title></text>";
        }
    }
}
