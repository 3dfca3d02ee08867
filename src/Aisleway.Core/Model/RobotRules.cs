using Aisleway.Floors;

namespace Aisleway.Model;

/// <summary>Checks a fleet's robots against its layout.</summary>
internal static class RobotRules
{
    public static int[] StartCells(Layout layout, IReadOnlyList<Robot> robots)
    {
        Limits.CheckRobotCount(robots.Count, robots.Count > 0 ? robots[^1].Origin : default);
        var ids = new HashSet<string>();
        var occupants = new Dictionary<int, Robot>();
        var cells = new int[robots.Count];
        foreach (var (index, robot) in robots.Index())
        {
            CheckId(robot.Id, "robot", robot.Origin);
            if (!ids.Add(robot.Id)) throw robot.Origin.Refuse($"duplicate robot id '{robot.Id}'");
            InputException Refuse(string fact) => robot.Origin.Refuse($"robot '{robot.Id}' cannot start there: {fact}");
            cells[index] = layout.Require(robot.Start, tile => tile != Tile.Wall, Refuse);
            if (!occupants.TryAdd(cells[index], robot))
                throw robot.Origin.Refuse(
                    $"robots '{occupants[cells[index]].Id}' and '{robot.Id}' start on the same cell, {robot.Start}");
        }
        if (robots.Count >= layout.OpenCells)
            throw robots[^1].Origin.Refuse($"too many robots: {robots.Count} fill every cell of the layout");
        return cells;
    }

    public static void CheckId(string id, string owner, Origin origin)
    {
        if (string.IsNullOrWhiteSpace(id)) throw origin.Refuse($"a {owner} has no id");
        if (id.Length > Limits.IdLength)
            throw origin.Refuse($"a {owner}'s id has {id.Length} characters; the limit is {Limits.IdLength}");
    }
}
