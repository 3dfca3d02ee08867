using System.Runtime.InteropServices;
using Aisleway.Graphs;

namespace Aisleway.Traffic;

/// <summary>
/// Local search on the timetable, after the displacement chains of EPIBT (arXiv 2511.09193): a delayed robot takes a
/// better path, those it cuts off find new ones in turn, and the chain is kept if the weighted loss has fallen.
/// An improver touches only one band of rows, so improvers of different bands can run at the same time.
/// </summary>
internal sealed class ChainImprover(Timetable timetable, Route[] routes, SeededRandom random)
{
    private const int LongestChain = 6;

    private readonly WindowSearch _search = new(timetable, routes, random);
    private readonly bool[] _hasLoss = new bool[routes.Length];
    private readonly IndexSet _delayed = new(routes.Length);
    private readonly List<int> _turns = new(routes.Length);
    private readonly List<int> _chain = [];
    private readonly Stop[] _oldPaths = new Stop[LongestChain * timetable.Window];
    private readonly Stop[] _path = new Stop[timetable.Window];
    private long _gain;

    public long Work => _search.Work;

    public bool HasDelayed => _delayed.Count > 0;

    /// <summary>Takes charge of the robots whose paths lie wholly within a range of cell numbers.</summary>
    public void Confine(int firstCell, int lastCell)
    {
        _search.Confine(firstCell, lastCell);
        Span<bool> isOutside = _search.IsFixed, hasLoss = _hasLoss;
        isOutside.Clear();
        hasLoss.Clear();
        for (int time = timetable.Now; time <= timetable.End; time++)
        {
            var stops = timetable.StopsAt(time);
            for (int robot = 0; robot < stops.Length; robot++)
            {
                isOutside[robot] |= (uint)(stops[robot].Cell - firstCell) > (uint)(lastCell - firstCell);
                hasLoss[robot] |= stops[robot].Loss > 0;
            }
        }
        _delayed.Clear();
        for (int robot = 0; robot < routes.Length; robot++)
        {
            isOutside[robot] |= timetable.IsScripted[robot];
            if (hasLoss[robot] && !isOutside[robot]) _delayed.Add(robot);
        }
    }

    /// <summary>Tries each delayed robot in turn, the urgent ones first, for at most some rounds and some work.</summary>
    public void Improve(int rounds, long work)
    {
        long workLimit = _search.Work + work;
        for (int round = 0; round < rounds && _search.Work < workLimit; round++)
        {
            _turns.Clear();
            _turns.AddRange(_delayed.Members);
            var turns = CollectionsMarshal.AsSpan(_turns);
            random.Shuffle(turns);
            int urgent = 0;
            foreach (ref int robot in turns)
                if (routes[robot].IsUrgent) (robot, turns[urgent]) = (turns[urgent++], robot);
            for (int turn = 0; turn < turns.Length && _search.Work < workLimit; turn++)
            {
                if (IsDelayed(turns[turn])) TryChainFrom(turns[turn]);
                else _delayed.Remove(turns[turn]);
            }
        }
    }

    // A robot that stands with nothing to do is left alone until it is in someone's way.
    private bool IsDelayed(int robot)
    {
        int legs = routes[robot].LegCount;
        for (int time = timetable.Now + 1; time <= timetable.End; time++)
        {
            var (from, to) = (timetable.StopOf(robot, time - 1), timetable.StopOf(robot, time));
            if (to.Loss > 0 && (from.Leg < legs || from.Cell != to.Cell)) return true;
        }
        return false;
    }

    private void TryChainFrom(int first)
    {
        _chain.Clear();
        _gain = 0;
        Lift(first);
        int placed = 0;
        while (placed < _chain.Count && TryPlace(_chain[placed])) placed++;
        if (placed < _chain.Count) Restore(placed);
        else foreach (int robot in _chain) _delayed.Add(robot);
        foreach (int robot in _chain) _search.IsFixed[robot] = false;
    }

    private bool TryPlace(int robot)
    {
        int weight = routes[robot].Weight;
        if (_gain <= 0) return false;
        int limit = (int)Math.Min((_gain - 1) / weight, int.MaxValue);
        if (!_search.TryFind(robot, limit, mayCut: _chain.Count < LongestChain, _path)) return false;
        int from = timetable.StopOf(robot, timetable.Now).Cell;
        for (int step = 0; step < _path.Length; step++)
        {
            int time = timetable.Now + 1 + step, to = _path[step].Cell;
            if (!TryLift(timetable.Occupant(to, time)) || !TryLift(timetable.Oncoming(from, to, time))) return false;
            from = to;
        }
        timetable.BookPath(robot, _path);
        _gain -= (long)weight * timetable.Loss(robot);
        return true;
    }

    private bool TryLift(int robot)
    {
        if (robot == Timetable.Nobody) return true;
        if (_chain.Count == LongestChain) return false;
        Lift(robot);
        return true;
    }

    private void Lift(int robot)
    {
        var oldPath = OldPath(_chain.Count);
        for (int step = 0; step < oldPath.Length; step++) oldPath[step] = timetable.StopOf(robot, timetable.Now + 1 + step);
        _gain += (long)routes[robot].Weight * timetable.Loss(robot);
        timetable.UnbookPath(robot);
        _search.IsFixed[robot] = true;
        _chain.Add(robot);
    }

    private void Restore(int placed)
    {
        for (int link = 0; link < placed; link++) timetable.UnbookPath(_chain[link]);
        for (int link = 0; link < _chain.Count; link++) timetable.BookPath(_chain[link], OldPath(link));
    }

    private Span<Stop> OldPath(int link) => _oldPaths.AsSpan(link * timetable.Window, timetable.Window);
}
