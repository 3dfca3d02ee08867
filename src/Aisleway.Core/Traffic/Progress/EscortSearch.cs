using System.Runtime.InteropServices;
using Aisleway.Common;
using Aisleway.Topology;

namespace Aisleway.Traffic.Progress;

/// <summary>
/// Finds moves that bring one robot, the leader, nearer its goal, with all others as obstacles that can be shunted: motion
/// planning on a graph with movable obstacles (Papadimitriou et al., 1994), by best-first search. The leader may step in
/// any direction, or stand while a robot is shunted off its way. Backing out of a dead end, letting a corridor empty and
/// waiting in a bay are all sequences of those two, so none needs a rule.
/// </summary>
internal sealed class EscortSearch(Grid grid, Shunting floor, Route[] routes, SeededRandom random)
{
    // Rates a robot on the leader's way against the steps that remain.
    private const int BlockerCost = 3 * Route.StepCost;

    private readonly bool[] _isOnWay = new bool[grid.Count];
    private readonly List<int> _way = [];
    private readonly List<(int Parent, int FirstMove, int MoveCount)> _nodes = [];
    private readonly List<Shunt> _moves = [];
    private readonly List<int> _ancestors = [];
    private readonly PriorityQueue<int, (int Repeats, int Estimate)> _open = new();
    private readonly Dictionary<(int Cell, int Blockers), int> _timesSeen = [];
    private int _leader, _target, _repeatsAllowed;

    /// <summary>On success, leaves the moves in <see cref="Shunting.Moves"/>.</summary>
    /// <param name="leader">The robot to escort.</param>
    /// <param name="target">The remaining cost to which it must come down.</param>
    /// <param name="effort">From 0 upwards; each level allows more work and more variations on a situation.</param>
    public bool TryFind(int leader, int target, int effort)
    {
        (_leader, _target, _repeatsAllowed) = (leader, target, 1 << effort);
        _nodes.Clear();
        _moves.Clear();
        _open.Clear();
        _timesSeen.Clear();
        floor.UndoTo(0);
        if (Remaining(floor.CellOf(leader)) >= Graph.Unreachable) return false;
        TraceWay();
        foreach (int cell in _way)
            if (floor.IsFrozen(cell)) return false;
        long workLimit = floor.Work + (20_000L << effort) + 8L * _way.Count * _way.Count;
        Record(parent: -1, firstMove: 0);
        while (floor.Work < workLimit && _open.TryDequeue(out int node, out _))
        {
            Replay(node);
            if (Remaining(floor.CellOf(leader)) <= target) return true;
            Expand(node, effort);
        }
        return false;
    }

    private void Expand(int node, int effort)
    {
        int before = floor.Moves.Count, here = floor.CellOf(_leader);
        foreach (int direction in grid.Exits[here])
        {
            if (!floor.MayMove(_leader, here, direction)) continue;
            int next = grid.Neighbour(here, direction);
            if (floor.Occupant(next) != ReservationTable.Nobody && !floor.TryClear(next, _leader, [])) continue;
            floor.Move(_leader, next);
            Record(node, before);
        }
        if (TryShuntBlocker()) Record(node, before);
        if (effort > 1 && TryShuntBystander(here, effort)) Record(node, before);
    }

    private bool TryShuntBlocker()
    {
        TraceWay();
        foreach (int cell in _way)
            if (floor.Occupant(cell) != ReservationTable.Nobody && !floor.IsFrozen(cell) && floor.TryClear(cell, _leader, _isOnWay))
                return true;
        return false;
    }

    /// <summary>Moves some nearby robot somewhere, for the tight spots in which room must first be made elsewhere.</summary>
    private bool TryShuntBystander(int cell, int effort)
    {
        for (int walk = 0; walk < 16; walk++)
        {
            int direction = random.Next(4);
            if (grid.Exits[cell].Contains(direction) || grid.Entries[cell].Contains(direction))
                cell = grid.Neighbour(cell, direction);
            if (floor.Occupant(cell) is var robot and not ReservationTable.Nobody && robot != _leader && !floor.IsFrozen(cell))
                return floor.TryClear(cell, _leader, [], skip: random.Next(2 * effort));
        }
        return false;
    }

    /// <summary>Queues the floor's present state, unless enough like it have been, and takes its last moves back.</summary>
    private void Record(int parent, int firstMove)
    {
        TraceWay();
        int here = floor.CellOf(_leader), blockers = 0;
        foreach (int cell in _way) blockers += floor.Occupant(cell) == ReservationTable.Nobody ? 0 : 1;
        // States that differ only in where bystanders stand are countless, so the unfamiliar ones go first.
        int repeats = CollectionsMarshal.GetValueRefOrAddDefault(_timesSeen, (here, blockers), out _)++;
        if (repeats < _repeatsAllowed)
        {
            int estimate = Math.Max(Remaining(here), _target) + BlockerCost * blockers + 2 * floor.Moves.Count;
            _open.Enqueue(_nodes.Count, (repeats, estimate));
            _nodes.Add((parent, _moves.Count, floor.Moves.Count - firstMove));
            _moves.AddRange(CollectionsMarshal.AsSpan(floor.Moves)[firstMove..]);
        }
        floor.UndoTo(firstMove);
    }

    private void Replay(int node)
    {
        floor.UndoTo(0);
        _ancestors.Clear();
        for (; node >= 0; node = _nodes[node].Parent) _ancestors.Add(node);
        for (int index = _ancestors.Count - 1; index >= 0; index--)
        {
            var (_, first, count) = _nodes[_ancestors[index]];
            foreach (var move in CollectionsMarshal.AsSpan(_moves).Slice(first, count)) floor.Move(move.Robot, move.To);
        }
    }

    /// <summary>Lists the cells that the leader would drive over from here to the target, were the floor empty.</summary>
    private void TraceWay()
    {
        foreach (int cell in _way) _isOnWay[cell] = false;
        _way.Clear();
        for (int cell = floor.CellOf(_leader); Remaining(cell) is var left and < Graph.Unreachable && left > _target;)
        {
            _way.Add(cell = routes[_leader].Downhill(cell));
            _isOnWay[cell] = true;
        }
    }

    private int Remaining(int cell) => routes[_leader].RemainingFrom(cell);
}
