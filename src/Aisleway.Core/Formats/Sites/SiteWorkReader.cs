namespace Aisleway.Formats.Sites;

/// <summary>Reads tables of a site's robots and tasks. The fleet checks them against the site.</summary>
internal static class SiteWorkReader
{
    private static readonly Table _robots = new("robots", ["id", "node"], [], Limits.Robots);
    private static readonly Table _tasks = new("tasks", ["id", "from", "to"], ["release", "priority"], Limits.Tasks);

    public static SiteRobot[] Robots(TextFile file)
    {
        SiteRobot[] robots =
            [.. _robots.Read(file).Select(row => new SiteRobot(row.Text("id"), Place(row, "node")) { Origin = row.Origin })];
        return robots.Length > 0 ? robots : throw file.Refuse("the file lists no robot");
    }

    public static TransportTask[] Tasks(TextFile file) => [.. _tasks.Read(file).Select(TaskOf)];

    private static TransportTask TaskOf(TableRow row) => new(row.Text("id"), Place(row, "from"), Place(row, "to"))
    {
        Release = row.OptionalNumber("release") ?? 0,
        Priority = row.OptionalNumber("priority"),
        Origin = row.Origin,
    };

    private static string Place(TableRow row, string column) => row.Text(column) is [_, ..] id ? id : throw row.Missing(column);
}
