using Aisleway.Common;
using Aisleway.Traffic.Steps.Reservations;

namespace Aisleway.Traffic.Escorts;

/// <summary>One robot's move to a neighbouring free cell.</summary>
internal readonly record struct EscortMove(int Robot, int From, int To);

/// <summary>A scratch copy of the floor on which robots are moved one at a time, like pebbles, and moved back.</summary>
internal sealed class ScratchFloor(IEscortRules rules, SeededRandom random)
{
    private const int Nobody = ReservationTable.Nobody, GridSides = 4;

    // Cells searched for a free one before giving up; it keeps a push local on a large floor.
    private const int FarthestPush = 2048;

    private readonly int[] _occupants = [.. Enumerable.Repeat(Nobody, rules.CellCount)];
    private readonly int[] _cells = new int[rules.RobotCount];
    private readonly int[] _visits = new int[rules.CellCount];
    private readonly List<(int Cell, int Mover, int Parent)> _reached = [];
    private readonly List<int> _freeRun = [];
    private int _visit;

    /// <summary>The moves made since <see cref="Load"/>, in order.</summary>
    public List<EscortMove> Moves { get; } = [];

    /// <summary>Cells looked at so far: the measure of effort.</summary>
    public long Work { get; private set; }

    public int CellOf(int robot) => _cells[robot];

    public int Occupant(int cell) => _occupants[cell];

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

    /// <summary>Where a robot gets by leaving a cell on one side, if it may.</summary>
    public int? Step(int robot, int from, int side) =>
        rules.Beside(from, side) is { } to && rules.MayMove(robot, from, side) && !IsFrozen(to) ? to : null;

    public void Move(int robot, int to)
    {
        Work++;
        Moves.Add(new(robot, _cells[robot], to));
        Place(robot, to);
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
        _reached.Clear();
        _reached.Add((cell, _occupants[cell], -1));
        _visit++;
        _visits[cell] = _visit;
        _visits[_cells[standing]] = _visit;
        int firstSide = random.Next(GridSides);
        for (int index = 0; index < _reached.Count && index < FarthestPush; index++)
        {
            Work++;
            var (from, mover, _) = _reached[index];
            int sides = rules.Sides(from);
            for (int turn = 0; turn < sides; turn++)
            {
                if (Step(mover, from, (firstSide + turn) % sides) is not { } to || _visits[to] == _visit) continue;
                _visits[to] = _visit;
                // From a taken cell onwards it is that cell's robot that moves, under its own rules.
                _reached.Add((to, _occupants[to] == Nobody ? mover : _occupants[to], index));
                if (_occupants[to] != Nobody || (!keepFree.IsEmpty && keepFree[to])) continue;
                if (skip == 0)
                {
                    ShiftInto(_reached.Count - 1);
                    return true;
                }
                skip--;
            }
        }
        return false;
    }

    private void ShiftInto(int index)
    {
        _freeRun.Clear();
        for (; index >= 0; index = _reached[index].Parent)
        {
            int cell = _reached[index].Cell;
            int robot = _occupants[cell];
            if (robot != Nobody)
            {
                for (int along = _freeRun.Count - 1; along >= 0; along--) Move(robot, _freeRun[along]);
                _freeRun.Clear();
            }
            _freeRun.Add(cell);
        }
    }

    private void Place(int robot, int cell)
    {
        _occupants[_cells[robot]] = Nobody;
        _cells[robot] = cell;
        _occupants[cell] = robot;
    }
}
