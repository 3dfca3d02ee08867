using Aisleway.Floors.Graphs;

namespace Aisleway.Execution;

internal enum MotionKind : byte { Drive, Lift, Pick, Drop, Charge }

/// <summary>One thing that a robot does.</summary>
/// <param name="Kind">What it is.</param>
/// <param name="Cell">The cell on which it ends.</param>
/// <param name="Edge">On a site, the edge that a drive takes.</param>
internal readonly record struct Motion(MotionKind Kind, int Cell, int Edge = MetricGraph.NoEdge);

/// <summary>
/// Executes a plan without its clock (Hönig et al., 2019): each cell takes its visitors in the plan's order, and a robot may
/// set off for a cell only when those before it have wholly left. However robots are delayed, no two then hold one cell; and
/// if the plan has no ring of robots that move at once, some robot can always go on. It knows nothing of time or of drives.
/// On a site a cell is a node, and the conflict zones take their visitors in order too.
/// </summary>
internal sealed class ActionDependencyGraph
{
    private readonly Queue<int>?[] _visitors;
    private readonly List<Motion>[] _motions;
    private readonly int[] _cells, _released;
    private readonly ZoneQueues? _zones;

    public ActionDependencyGraph(int cellCount, ReadOnlySpan<int> starts, ConflictZones? zones = null)
    {
        _zones = zones is null ? null : new(zones);
        _zones?.Reset(starts);
        _visitors = new Queue<int>?[cellCount];
        _cells = [.. starts];
        _released = new int[starts.Length];
        _motions = [.. _cells.Select(_ => new List<Motion>())];
        for (int robot = 0; robot < starts.Length; robot++) Visitors(starts[robot]).Enqueue(robot);
    }

    /// <summary>The cell on which a robot's last completed motion ended.</summary>
    public int CellOf(int robot) => _cells[robot];

    /// <summary>A robot's motions that are not complete, the released ones first.</summary>
    public IReadOnlyList<Motion> Pending(int robot) => _motions[robot];

    public IEnumerable<Motion> Unreleased(int robot) => _motions[robot].Skip(_released[robot]);

    /// <summary>The cells that a robot has been given: it may be on any of them.</summary>
    public IEnumerable<int> CellsHeld(int robot) =>
        _motions[robot].Take(_released[robot]).Select(motion => motion.Cell).Prepend(_cells[robot]);

    public IEnumerable<Motion> ReleasedDrives(int robot) =>
        _motions[robot].Take(_released[robot]).Where(motion => motion.Kind == MotionKind.Drive);

    /// <summary>Adds a motion. Those of one step must all be added before any of the next.</summary>
    public void Append(int robot, Motion motion)
    {
        _motions[robot].Add(motion);
        if (motion.Kind != MotionKind.Drive) return;
        Visitors(motion.Cell).Enqueue(robot);
        _zones?.Join(robot, motion);
    }

    /// <summary>Releases what a robot may safely do, up to a number of motions, and says how many are now released.</summary>
    public int Release(int robot, int most)
    {
        var motions = _motions[robot];
        ref int released = ref _released[robot];
        int limit = Math.Min(most, motions.Count);
        while (released < limit && (motions[released].Kind != MotionKind.Drive || IsTurnOf(robot, released))) released++;
        return released;
    }

    /// <summary>Notes that a robot's first released motion is done. Returns the robot to which that gives a cell, if any.</summary>
    public int? Complete(int robot)
    {
        if (_released[robot] == 0) throw new InvalidOperationException("A motion was completed that had not been released.");
        var motion = _motions[robot][0];
        var left = Visitors(_cells[robot]);
        _motions[robot].RemoveAt(0);
        _released[robot]--;
        if (motion.Kind != MotionKind.Drive) return null;
        _zones?.Leave(_cells[robot], motion.Edge);
        _cells[robot] = motion.Cell;
        left.Dequeue();
        return left.TryPeek(out int next) ? next : null;
    }

    /// <summary>
    /// Forgets every motion that has not been released, so that a new plan can start where the released ones end.
    /// </summary>
    public void Truncate()
    {
        for (int robot = 0; robot < _motions.Length; robot++)
        {
            foreach (var motion in _motions[robot]) _visitors[motion.Cell]?.Clear();
            _motions[robot].RemoveRange(_released[robot], _motions[robot].Count - _released[robot]);
        }
        _zones?.Reset(_cells);
        for (int robot = 0; robot < _motions.Length; robot++)
        {
            foreach (int cell in CellsHeld(robot))
                if (Visitors(cell).Count == 0) Visitors(cell).Enqueue(robot);
            foreach (var drive in ReleasedDrives(robot)) _zones?.Join(robot, drive);
        }
    }

    // A robot that comes back to a cell is at the head of its queue for the earlier visit, which gives it no right to the later.
    private bool IsTurnOf(int robot, int index)
    {
        int cell = _motions[robot][index].Cell;
        for (int earlier = 0; earlier < index; earlier++)
            if (_motions[robot][earlier].Cell == cell) return false;
        return cell != _cells[robot] && Visitors(cell).Peek() == robot
            && _zones?.IsTurnOf(robot, _cells[robot], ReleasedDrives(robot), _motions[robot][index]) != false;
    }

    private Queue<int> Visitors(int cell) => _visitors[cell] ??= new(2);
}
