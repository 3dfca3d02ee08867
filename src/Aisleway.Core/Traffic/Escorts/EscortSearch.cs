using System.Runtime.InteropServices;
using Aisleway.Common;
using Aisleway.Floors.Graphs;
using Aisleway.Traffic.Steps.Reservations;

namespace Aisleway.Traffic.Escorts;

/// <summary>
/// Finds moves that bring one robot, the leader, nearer its goal, with all others as obstacles that can be pushed: motion
/// planning on a graph with movable obstacles (Papadimitriou et al., 1994), by best-first search. The leader may step in
/// any direction, or stand while a robot is pushed off its way. Backing out of a dead end, letting a corridor empty and
/// waiting in a bay are all sequences of those two, so none needs a rule.
/// </summary>
internal sealed class EscortSearch(IEscortRules rules, ScratchFloor floor, SeededRandom random)
{
    // Rate a robot on the leader's way, and a move already made, against the cost that remains.
    private const int BlockerCost = 3 * Route.StepCost, MoveCost = 2;

    // The work allowed: so much at the least effort, doubling with each level, and more with the square of the way's length.
    private const long LeastWork = 20_000, WorkPerWaySquared = 8;

    // The steps of the random walk that looks for a bystander.
    private const int LongestWalk = 16;

    private readonly bool[] _isOnWay = new bool[rules.CellCount];
    private readonly List<int> _way = [];
    private readonly List<(int Parent, int FirstMove, int MoveCount)> _nodes = [];
    private readonly List<EscortMove> _moves = [];
    private readonly List<int> _ancestors = [];
    private readonly PriorityQueue<int, (int Repeats, int Estimate)> _open = new();
    private readonly Dictionary<(int Cell, int Blockers), int> _timesSeen = [];
    private int _leader, _target, _repeatsAllowed, _firstMove;

    /// <summary>Goes on from the floor as it is. On success, it has added the moves to <see cref="ScratchFloor.Moves"/>.</summary>
    /// <param name="leader">The robot to escort.</param>
    /// <param name="target">The remaining cost to which it must come down.</param>
    /// <param name="effort">From 0 upwards; each level allows more work and more variations on a situation.</param>
    public bool TryFind(int leader, int target, int effort)
    {
        _leader = leader;
        _target = target;
        _repeatsAllowed = 1 << effort;
        _nodes.Clear();
        _moves.Clear();
        _open.Clear();
        _timesSeen.Clear();
        _firstMove = floor.Moves.Count;
        if (Remaining(floor.CellOf(leader)) >= Graph.Unreachable) return false;
        TraceWay();
        foreach (int cell in _way)
            if (floor.IsFrozen(cell)) return false;
        long workLimit = floor.Work + (LeastWork << effort) + WorkPerWaySquared * _way.Count * _way.Count;
        Record(parent: -1, _firstMove);
        while (floor.Work < workLimit && _open.TryDequeue(out int node, out _))
        {
            Replay(node);
            if (Remaining(floor.CellOf(leader)) <= target && !floor.IsJammed) return true;
            Expand(node, effort);
        }
        return false;
    }

    private void Expand(int node, int effort)
    {
        int before = floor.Moves.Count;
        int here = floor.CellOf(_leader);
        for (int side = 0; side < rules.Sides(here); side++)
        {
            if (!rules.Swept(here, side).IsEmpty) TraceWay();
            if (floor.TryMove(_leader, side, _isOnWay)) Record(node, before);
        }
        if (TryPushBlocker()) Record(node, before);
        if (effort > 1 && TryPushBystander(here, effort)) Record(node, before);
    }

    private bool TryPushBlocker()
    {
        TraceWay();
        foreach (int cell in _way)
            if (floor.Occupant(cell) != ScratchFloor.Nobody && !floor.IsFrozen(cell) && floor.TryClear(cell, _leader, _isOnWay))
                return true;
        return false;
    }

    /// <summary>Moves some nearby robot somewhere, for the tight spots in which room must first be made elsewhere.</summary>
    private bool TryPushBystander(int cell, int effort)
    {
        for (int walk = 0; walk < LongestWalk; walk++)
        {
            cell = rules.Beside(cell, random.Next(rules.Sides(cell))) ?? cell;
            int robot = floor.Occupant(cell);
            if (robot != ScratchFloor.Nobody && robot != _leader && !floor.IsFrozen(cell))
                return floor.TryClear(cell, _leader, [], skip: random.Next(2 * effort));
        }
        return false;
    }

    /// <summary>Queues the floor's present state, unless enough like it have been, and takes its last moves back.</summary>
    private void Record(int parent, int firstMove)
    {
        TraceWay();
        int here = floor.CellOf(_leader);
        int blockers = 0;
        foreach (int cell in _way)
            if (floor.Occupant(cell) != ScratchFloor.Nobody) blockers++;
        // States that differ only in where bystanders stand are countless, so the unfamiliar ones go first.
        ref int timesSeen = ref CollectionsMarshal.GetValueRefOrAddDefault(_timesSeen, (here, blockers), out _);
        int repeats = timesSeen++;
        if (repeats < _repeatsAllowed)
        {
            int estimate = Math.Max(Remaining(here), _target) + BlockerCost * blockers + MoveCost * floor.Moves.Count;
            _open.Enqueue(_nodes.Count, (repeats, estimate));
            _nodes.Add((parent, _moves.Count, floor.Moves.Count - firstMove));
            _moves.AddRange(CollectionsMarshal.AsSpan(floor.Moves)[firstMove..]);
        }
        floor.UndoTo(firstMove);
    }

    private void Replay(int node)
    {
        floor.UndoTo(_firstMove);
        _ancestors.Clear();
        for (; node >= 0; node = _nodes[node].Parent) _ancestors.Add(node);
        for (int index = _ancestors.Count - 1; index >= 0; index--)
        {
            var (_, first, count) = _nodes[_ancestors[index]];
            foreach (var move in CollectionsMarshal.AsSpan(_moves).Slice(first, count)) floor.Move(move);
        }
    }

    /// <summary>
    /// Lists the cells that the leader would drive over, or too close to, from here to the target, were the floor empty.
    /// </summary>
    private void TraceWay()
    {
        foreach (int cell in _way) _isOnWay[cell] = false;
        _way.Clear();
        int at = floor.CellOf(_leader);
        while (Remaining(at) is var left and < Graph.Unreachable && left > _target)
        {
            int side = rules.Downhill(_leader, at);
            var swept = rules.Swept(at, side);
            at = rules.Beside(at, side)!.Value;
            foreach (int cell in swept.IsEmpty ? [at] : swept)
            {
                if (_isOnWay[cell] || cell == floor.CellOf(_leader) || (cell != at && floor.IsFrozen(cell))) continue;
                _way.Add(cell);
                _isOnWay[cell] = true;
            }
        }
    }

    private int Remaining(int cell) => rules.Remaining(_leader, cell);
}
