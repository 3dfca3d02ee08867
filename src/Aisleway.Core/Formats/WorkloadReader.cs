using Aisleway.Formats.Orders;

namespace Aisleway.Formats;

/// <summary>Reads tables of robots, tasks, faults and pickers. The fleet checks them against the layout.</summary>
internal static class WorkloadReader
{
    private static readonly Table _robots = new("robots", ["id", "x", "y"], [], Limits.Robots);
    private static readonly Table _tasks =
        new("tasks", ["id", "x", "y"], ["station_x", "station_y", "release", "priority", "pick_time"], Limits.Tasks);
    private static readonly Table _faults = new("faults", ["robot", "start", "duration"], [], Limits.Tasks);
    private static readonly Table _pickers = new("pickers", ["x", "y", "pick_time"], [], Limits.Cells);

    public static Table[] Tables => [_robots, _tasks, _faults, _pickers, .. OrderTables.All];

    public static Robot[] Robots(TextFile file)
    {
        Robot[] robots = [.. _robots.Read(file).Select(row => new Robot(row.Text("id"), CellOf(row)) { Origin = row.Origin })];
        return robots.Length > 0 ? robots : throw file.Refuse("the file lists no robot");
    }

    public static PickTask[] Tasks(TextFile file) => [.. _tasks.Read(file).Select(TaskOf)];

    private static PickTask TaskOf(TableRow row) => new(row.Text("id"), CellOf(row))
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
