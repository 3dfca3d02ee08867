using Aisleway.Common;
using Aisleway.Floors.Graphs;
using Aisleway.Model;
using Aisleway.Traffic.Contracts;

namespace Aisleway.Traffic.Custom;

/// <summary>Holds a custom planner's step to the rules of motion, before any robot makes it.</summary>
internal sealed class MoveChecker(TrafficMap map)
{
    private readonly Grid _grid = map.Grid;

    /// <exception cref="PolicyException">The step breaks a rule.</exception>
    public int[] PosesAfter(int[] poses, IReadOnlyList<PlannedRobot> robots, string? moves)
    {
        if (moves?.Length != poses.Length)
            throw new PolicyException($"it gives {moves?.Length ?? 0} moves for {poses.Length} robots");
        int[] next = [.. poses.Select((pose, robot) => PoseAfter(pose, robot, robots[robot], moves[robot]))];
        CheckCollisions(Array.ConvertAll(poses, Poses.CellOf), Array.ConvertAll(next, Poses.CellOf));
        return next;
    }

    private int PoseAfter(int pose, int index, PlannedRobot robot, char move)
    {
        PolicyException Refuse(string offence) => new($"robot {index} at {robot.At} {offence}");
        if (move == RobotPoses.Wait) return pose;
        int direction = Directions.Letters.IndexOf(move), from = Poses.CellOf(pose);
        bool turns = move is 'L' or 'R';
        if (direction < 0 && !turns) throw Refuse($"is given the move {Quote.Character(move)}; the moves are N E S W . L R");
        if (robot.Held) throw Refuse($"is held, and must wait with '.', not move '{move}'");
        if (turns && !map.IsTurning) throw Refuse("is told to turn, but turning is off");
        if (turns) return Poses.Turned(pose, move == 'R' ? 1 : -1);

        if (map.IsTurning && move != robot.Heading) throw Refuse($"faces {robot.Heading}, and cannot move {move}");
        if (!_grid.Exits[from].Contains(direction)) throw Refuse($"cannot move {move}: a wall or a one-way cell is in the way");
        int to = _grid.Neighbour(from, direction);
        if (map.Shut[to]) throw Refuse($"cannot move {move}: the cell {_grid.Locate(to)} is closed");
        if (robot.Loaded && map.ShelfStands[to]) throw Refuse($"is loaded, and would hit the shelf at {_grid.Locate(to)}");
        return Poses.Of(to, Poses.HeadingOf(pose));
    }

    private void CheckCollisions(int[] from, int[] to)
    {
        var before = from.Index().ToDictionary(robot => robot.Item, robot => robot.Index);
        Dictionary<int, int> after = [];
        for (int robot = 0; robot < to.Length; robot++)
        {
            if (!after.TryAdd(to[robot], robot))
                throw new PolicyException($"robots {after[to[robot]]} and {robot} would collide at {_grid.Locate(to[robot])}");
        }
        for (int robot = 0; robot < to.Length; robot++)
        {
            if (to[robot] == from[robot] || !before.TryGetValue(to[robot], out int ahead)) continue;
            if (to[ahead] == from[robot]) throw new PolicyException($"robots {robot} and {ahead} would swap cells head-on");
            if (map.ForbidsRings && LeadsBackTo(robot, ahead))
                throw new PolicyException($"robot {robot} is in a ring that moves at once, which real drives cannot do");
        }

        bool LeadsBackTo(int robot, int ahead)
        {
            while (ahead != robot)
                if (!before.TryGetValue(to[ahead], out ahead)) return false;
            return true;
        }
    }
}
