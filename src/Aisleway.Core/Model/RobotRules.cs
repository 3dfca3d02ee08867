using Aisleway.Common;
using Aisleway.Floors;
using Aisleway.Floors.Graphs;

namespace Aisleway.Model;

/// <summary>Checks a fleet's robots against its floor.</summary>
internal static class RobotRules
{
    public static int[] StartCells(Floor floor, IReadOnlyList<Robot> robots)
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
            cells[index] = floor.Require(robot.Start, tile => tile != Tile.Wall, Refuse);
            if (!occupants.TryAdd(cells[index], robot))
                throw robot.Origin.Refuse(
                    $"robots '{occupants[cells[index]].Id}' and '{robot.Id}' start on the same {floor.CellWord}, {robot.Start}");
        }
        if (robots.Count >= floor.OpenCells)
            throw robots[^1].Origin.Refuse($"too many robots: {robots.Count} fill every {floor.CellWord} of the {floor.Word}");
        return cells;
    }

    /// <summary>On a site, robots must also stand clear of each other, and be able to get to work.</summary>
    public static void CheckRoom(Site site, ConflictZones zones, IReadOnlyList<Robot> robots, RobotSpec[] types)
    {
        Dictionary<int, Robot> occupants = [];
        foreach (var (robot, type) in robots.Zip(types))
        {
            int start = site.VertexAt(robot.Start);
            string name = $"robot '{Quote.Shorten(robot.Id)}'";
            if (!site.For(type.Name).LeadsToWork[start])
                throw robot.Origin.Refuse($"{name} cannot get from {robot.Start} to the site's main part");
            if (zones.Around(start).Select(occupants.GetValueOrDefault).FirstOrDefault(near => near is not null) is { } other)
                throw robot.Origin.Refuse($"{name} on {robot.Start} is too close to robot '{other.Id}' on {other.Start}");
            occupants[start] = robot;
        }
    }

    /// <summary>A type must fit a layout's cells, and a site must have been read for it.</summary>
    public static void CheckTypes(Floor floor, RobotSpec[] types, Kinematics? scale)
    {
        foreach (var type in types)
        {
            if (floor is Site site && site.Plan.UnreadTypes.Contains(type.Name, StringComparer.OrdinalIgnoreCase))
                throw type.Refuse("is a vehicle type of the site's file, which was read for another; load the site with its types");
            if (floor is Layout && 2 * type.Type.Radius > scale?.ShortestSide)
            {
                throw type.Refuse(
                    $"is {2 * type.Radius:0.###} m across, too large for an aisle, as a cell is {scale!.ShortestSide} m wide");
            }
        }
    }

    public static void CheckId(string id, string owner, Origin origin)
    {
        if (string.IsNullOrWhiteSpace(id)) throw origin.Refuse($"a {owner} has no id");
        if (id.Length > Limits.IdLength)
            throw origin.Refuse($"a {owner}'s id has {id.Length} characters; the limit is {Limits.IdLength}");
    }
}
