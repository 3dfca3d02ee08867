namespace Aisleway.Checking.Sites;

/// <summary>Finds robots whose discs overlap, by a sweep along a line.</summary>
internal sealed class DiscClearance(TimelineRobot[] robots, double radius)
{
    // The line is aslant, as robots queue in aisles that follow the axes and would else all be level with one another.
    private static readonly (double Sin, double Cos) _slant = Math.SinCos(1);

    private readonly double _leastGap = 2 * (radius - TimelineTolerance.Metres);
    private readonly double[] _positions = new double[robots.Length];
    private readonly int[] _order = [.. Enumerable.Range(0, robots.Length)];

    /// <summary>Two robots that overlap, in the header's order, if any do.</summary>
    public (TimelineRobot First, TimelineRobot Second)? FindOverlap()
    {
        SortAlongLine();
        for (int rank = 0; rank < _order.Length; rank++)
        {
            var pose = robots[_order[rank]].Pose;
            for (int next = rank + 1; next < _order.Length && _positions[next] - _positions[rank] < _leastGap; next++)
            {
                var other = robots[_order[next]].Pose;
                if (pose.DistanceTo(other.X, other.Y) < _leastGap)
                    return (robots[Math.Min(_order[rank], _order[next])], robots[Math.Max(_order[rank], _order[next])]);
            }
        }
        return null;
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
