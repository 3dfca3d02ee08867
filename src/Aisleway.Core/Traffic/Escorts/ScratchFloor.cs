using Aisleway.Common;

namespace Aisleway.Traffic.Escorts;

/// <summary>One robot's move to a neighbouring free cell, by a side of its own.</summary>
internal readonly record struct EscortMove(int Robot, int From, int To, int Side);

/// <summary>A scratch copy of the floor on which robots are moved one at a time, like pebbles, and moved back.</summary>
internal sealed class ScratchFloor(IEscortRules rules, SeededRandom random)
{
    public const int Nobody = -1;

    private const int GridSides = 4;

    // Cells searched for a free one before giving up; it keeps a push local on a large floor.
    private const int FarthestPush = 2048;

    // Where a move needs several cells, one push may call for others. A queue that cannot leave has countless ways to try.
    private const int MostWorkForOnePush = 400;

    private readonly int[] _occupants = [.. Enumerable.Repeat(Nobody, rules.CellCount)];
    private readonly int[] _cells = new int[rules.RobotCount];
    private readonly int[] _visits = new int[rules.CellCount];
    private readonly int[] _claims = new int[rules.CellCount];
    private readonly bool[] _isPushing = new bool[rules.RobotCount];
    private readonly List<Reached> _reached = [];
    private readonly List<(int Robot, int From, int Side)> _shifts = [];
    private readonly List<(int From, int Side)> _impassable = [];
    private int _visit, _pushers;
    private long _pushLimit;

    /// <summary>The moves made since <see cref="Load"/>, in order.</summary>
    public List<EscortMove> Moves { get; } = [];

    /// <summary>Cells looked at so far: the measure of effort.</summary>
    public long Work { get; private set; }

    public int CellOf(int robot) => _cells[robot];

    public int Occupant(int cell) => _occupants[cell];

    public bool IsJammed => rules.IsJammed(_cells);

    /// <summary>Copies the fleet's present positions.</summary>
    public void Load()
    {
        UndoTo(0);
        foreach (int cell in _cells) _occupants[cell] = Nobody;
        for (int robot = 0; robot < _cells.Length; robot++)
        {
            _cells[robot] = rules.CellOf(robot);
            _occupants[_cells[robot]] = robot;
        }
    }

    public bool IsFrozen(int cell) => rules.IsFrozen(cell, _occupants[cell]);

    /// <summary>Moves a robot out by a side of its cell, once it has pushed those in its way off it.</summary>
    /// <param name="robot">The robot.</param>
    /// <param name="side">The side.</param>
    /// <param name="keepFree">Cells that robots beside its way should be pushed off too, if they can be; may be empty.</param>
    public bool TryMove(int robot, int side, ReadOnlySpan<bool> keepFree)
    {
        int from = _cells[robot];
        if (Step(robot, from, side) is not { } to) return false;
        var swept = rules.Swept(from, side);
        bool hasRoom = swept.IsEmpty ? _occupants[to] == Nobody || TryClear(to, robot, []) : TrySweep(robot, side, keepFree);
        if (hasRoom) Move(new(robot, from, to, side));
        return hasRoom;
    }

    public void Move(EscortMove move)
    {
        Work++;
        Moves.Add(move);
        Place(move.Robot, move.To);
    }

    public void UndoTo(int moveCount)
    {
        while (Moves.Count > moveCount)
        {
            Place(Moves[^1].Robot, Moves[^1].From);
            Moves.RemoveAt(Moves.Count - 1);
        }
    }

    /// <summary>
    /// Empties a cell by shifting its robot, and any in its way, towards the nearest free cell. Of all other cells only
    /// that one changes from free to taken.
    /// </summary>
    /// <param name="cell">The cell to empty.</param>
    /// <param name="standing">A robot that stays where it is.</param>
    /// <param name="keepFree">Cells that may be driven through but not filled; may be empty.</param>
    /// <param name="skip">How many suitable free cells to pass over, for variety.</param>
    public bool TryClear(int cell, int standing, ReadOnlySpan<bool> keepFree, int skip = 0)
    {
        if (_pushers == 0) _pushLimit = Work + MostWorkForOnePush;
        int before = Moves.Count, impassable = _impassable.Count;
        bool wasPushing = _isPushing[standing], isClear = false;
        _isPushing[standing] = true;
        _pushers++;
        // The nearest way out may pass a robot that cannot give way, so others are tried.
        while (!isClear && FindWayOut(cell, standing, keepFree, skip) is { } end)
        {
            isClear = TryShiftInto(end, keepFree);
            if (!isClear) UndoTo(before);
            if (Work >= _pushLimit) break;
        }
        _pushers--;
        _isPushing[standing] = wasPushing;
        _impassable.RemoveRange(impassable, _impassable.Count - impassable);
        return isClear;
    }

    /// <summary>Where a robot gets by leaving a cell on one side, if it may.</summary>
    private int? Step(int robot, int from, int side)
    {
        if (rules.Beside(from, side) is not { } to || !rules.MayMove(robot, from, side) || IsFrozen(to)) return null;
        foreach (int cell in rules.Swept(from, side))
            if (_occupants[cell] is not Nobody and var other && other != robot && (_isPushing[other] || IsFrozen(cell)))
                return null;
        return to;
    }

    private bool TrySweep(int robot, int side, ReadOnlySpan<bool> keepFree)
    {
        int before = Moves.Count;
        var swept = rules.Swept(_cells[robot], side);
        foreach (int cell in swept) _claims[cell]++;
        // One that is pushed away may push another back in.
        for (int pushes = 0; pushes <= swept.Length && FirstTaken(swept) is { } taken; pushes++)
        {
            bool hasWorkLeft = _pushers == 0 || Work < _pushLimit;
            if (!hasWorkLeft || !(TryClear(taken, robot, keepFree) || (!keepFree.IsEmpty && TryClear(taken, robot, [])))) break;
        }
        foreach (int cell in swept) _claims[cell]--;
        // The cells that must be free can depend on how their robots came.
        if (FirstTaken(rules.Swept(_cells[robot], side)) is null) return true;
        UndoTo(before);
        return false;
    }

    private int? FirstTaken(ReadOnlySpan<int> cells)
    {
        foreach (int cell in cells)
            if (_occupants[cell] != Nobody) return cell;
        return null;
    }

    /// <summary>Searches breadth first for a free cell, and returns its place among those reached.</summary>
    private int? FindWayOut(int cell, int standing, ReadOnlySpan<bool> keepFree, int skip)
    {
        _reached.Clear();
        _reached.Add(new(cell, _occupants[cell], Parent: -1, Side: -1));
        _visit++;
        _visits[cell] = _visit;
        _visits[_cells[standing]] = _visit;
        int firstSide = random.Next(GridSides);
        for (int index = 0; index < _reached.Count && index < FarthestPush; index++)
        {
            Work++;
            var (from, mover, _, _) = _reached[index];
            int sides = rules.Sides(from);
            for (int turn = 0; turn < sides; turn++)
            {
                int side = (firstSide + turn) % sides;
                if (Step(mover, from, side) is not { } to || _visits[to] == _visit || _impassable.Contains((from, side))) continue;
                _visits[to] = _visit;
                // From a taken cell onwards it is that cell's robot that moves, under its own rules.
                _reached.Add(new(to, _occupants[to] == Nobody ? mover : _occupants[to], index, side));
                bool isFree = _occupants[to] == Nobody && (keepFree.IsEmpty || !keepFree[to]) && _claims[to] == 0;
                if (isFree && rules.MayStay(to) && skip-- == 0) return _reached.Count - 1;
            }
        }
        return null;
    }

    /// <summary>Moves each robot on the way to a free cell up to the place of the next, the foremost first.</summary>
    private bool TryShiftInto(int end, ReadOnlySpan<bool> keepFree)
    {
        int first = _shifts.Count, firstOfRobot = first;
        for (var step = _reached[end]; step.Parent >= 0; step = _reached[step.Parent])
        {
            var (from, mover, _, _) = _reached[step.Parent];
            _shifts.Insert(firstOfRobot, (mover, from, step.Side));
            if (_occupants[from] != Nobody) firstOfRobot = _shifts.Count;
        }
        bool isDone = true;
        for (int index = first; isDone && index < _shifts.Count; index++)
        {
            var (robot, from, side) = _shifts[index];
            isDone = _cells[robot] == from && TryMove(robot, side, keepFree);
            if (!isDone) _impassable.Add((from, side));
        }
        _shifts.RemoveRange(first, _shifts.Count - first);
        return isDone;
    }

    private void Place(int robot, int cell)
    {
        _occupants[_cells[robot]] = Nobody;
        _cells[robot] = cell;
        _occupants[cell] = robot;
    }

    /// <summary>A cell on a way out, the robot that would leave it, and from which side of which other it is reached.</summary>
    private readonly record struct Reached(int Cell, int Mover, int Parent, int Side);
}
