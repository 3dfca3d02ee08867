using static Aisleway.Checking.BrokenRuleException;

namespace Aisleway.Checking;

/// <summary>The rule that no two robots' discs overlap, nor those of the shelves that they carry. It sweeps along a line.</summary>
internal sealed class DiscClearance(TimelineRobot[] robots, double shelfRadius)
{
    // The line is aslant, as robots queue in aisles that follow the axes and would else all be level with one another.
    private static readonly (double Sin, double Cos) _slant = Math.SinCos(1);

    private readonly double _widest = 2 * robots.Select(robot => robot.Type.Radius).Append(shelfRadius).Max();
    private readonly double[] _positions = new double[robots.Length];
    private readonly int[] _order = [.. Enumerable.Range(0, robots.Length)];

    public void Check()
    {
        if (_widest == 0) return;
        SortAlongLine();
        for (int rank = 0; rank < _order.Length; rank++)
        {
            var pose = robots[_order[rank]].Pose;
            for (int next = rank + 1; next < _order.Length && _positions[next] - _positions[rank] < _widest; next++)
            {
                if (pose.DistanceTo(robots[_order[next]].Pose.At) < _widest)
                    CheckGap(robots[Math.Min(_order[rank], _order[next])], robots[Math.Max(_order[rank], _order[next])]);
            }
        }
    }

    private void CheckGap(TimelineRobot first, TimelineRobot second)
    {
        bool haveShelves = first.Shelf is not null && second.Shelf is not null;
        double least = Math.Max(first.Type.Radius + second.Type.Radius, haveShelves ? 2 * shelfRadius : 0);
        double gap = first.Pose.DistanceTo(second.Pose.At);
        if (gap < least - 2 * TimelineTolerance.Metres && first.Pose.Level == second.Pose.Level)
            throw first.Offence($"and {second} collide (their centres are {Text(gap)} m apart, and need {Text(least)})");
    }

    private void SortAlongLine()
    {
        for (int rank = 0; rank < _order.Length; rank++)
        {
            var pose = robots[_order[rank]].Pose;
            _positions[rank] = pose.X * _slant.Cos + pose.Y * _slant.Sin;
        }
        Array.Sort(_positions, _order);
    }
}
