using Aisleway.Common;

namespace Aisleway.Formats;

/// <summary>Reads tables of robots, tasks, faults and pickers. The fleet checks them against the layout.</summary>
internal static class WorkloadReader
{
    private static readonly Table _robots = new("robots", ["id", "x", "y"], [], Limits.Robots);
    private static readonly Table _tasks =
        new("tasks", ["id", "x", "y"], ["location", "station_x", "station_y", "release", "priority", "pick_time"], Limits.Tasks);
    private static readonly Table _tasksByLocation =
        _tasks with { Required = ["id", "location"], Optional = ["x", "y", .. _tasks.Optional[1..]] };
    private static readonly Table _faults = new("faults", ["robot", "start", "duration"], [], Limits.Tasks);
    private static readonly Table _pickers = new("pickers", ["x", "y", "pick_time"], [], Limits.Cells);

    public static Table[] Tables => [_robots, _tasks, _faults, _pickers];

    public static Robot[] Robots(TextFile file)
    {
        Robot[] robots = [.. _robots.Read(file).Select(row => new Robot(row.Text("id"), CellOf(row)) { Origin = row.Origin })];
        return robots.Length > 0 ? robots : throw file.Refuse("the file lists no robot");
    }

    /// <summary>With a layout, a task may name its shelf by its location.</summary>
    public static PickTask[] Tasks(TextFile file, Layout? layout = null)
    {
        bool Fits(Table table, TextFile sheet) => table.FindHeader(sheet) is { Missing: [] };
        var sheet = file.Sheet(_tasks.Title, sheet => Fits(_tasks, sheet) || Fits(_tasksByLocation, sheet));
        var table = !Fits(_tasks, sheet) && Fits(_tasksByLocation, sheet) ? _tasksByLocation : _tasks;
        return [.. table.Read(sheet).Select(row => TaskOf(row, layout))];
    }

    private static Cell ShelfOf(TableRow row, Layout? layout)
    {
        bool hasCell = row.Text("x").Length + row.Text("y").Length > 0;
        if (row.Text("location") is not [_, ..] name)
            return hasCell || row.Header.Has("x") ? CellOf(row) : throw row.Missing("location");
        var named = layout?.Locate(name);
        if (hasCell && named is { } shelf && shelf != CellOf(row))
            throw row.Refuse(
                "location", $"'{Quote.Shorten(name)}' is the shelf at {layout!.Describe(shelf)}, but x and y give {CellOf(row)}");
        if (hasCell) return CellOf(row);
        string cause = $"the layout has no location named '{Quote.Shorten(name)}'";
        return named ?? throw row.Refuse("location", layout is { Labels.Locations: [var example, ..] }
            ? $"{cause}; its names are such as '{example.Name}'"
            : $"{cause}, nor any other; write the names on its shelves, or give x and y");
    }

    private static PickTask TaskOf(TableRow row, Layout? layout) => new(row.Text("id"), ShelfOf(row, layout))
    {
        Station = (row.OptionalNumber("station_x"), row.OptionalNumber("station_y")) switch
        {
            (null, null) => null,
            ({ } x, { } y) => new Cell(x, y),
            _ => throw row.Origin.Refuse("a station needs both 'station_x' and 'station_y'"),
        },
        Release = row.OptionalNumber("release") ?? 0,
        Priority = row.OptionalNumber("priority"),
        PickTime = row.OptionalNumber("pick_time"),
        Origin = row.Origin,
    };

    public static Fault[] Faults(TextFile file) => [.. _faults.Read(file)
        .Select(row => new Fault(row.Text("robot"), row.Number("start"), row.OptionalNumber("duration")) { Origin = row.Origin })];

    public static Picker[] Pickers(TextFile file) => [.. _pickers.Read(file)
        .Select(row => new Picker(CellOf(row), row.Number("pick_time")) { Origin = row.Origin })];

    private static Cell CellOf(TableRow row) => new(row.Number("x"), row.Number("y"));
}
