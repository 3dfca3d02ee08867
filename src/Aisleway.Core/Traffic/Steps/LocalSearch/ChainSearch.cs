using System.Runtime.InteropServices;
using Aisleway.Common;
using Aisleway.Traffic.Steps.Reservations;

namespace Aisleway.Traffic.Steps.LocalSearch;

/// <summary>
/// Local search on the reserved paths, after the displacement chains of EPIBT (arXiv 2511.09193): a delayed robot takes a
/// better path, those it cuts off find new ones in turn, and the chain is kept if the weighted loss has fallen.
/// One search touches only one band of rows, so searches of different bands can run at the same time.
/// </summary>
internal sealed class ChainSearch(
    ReservationTable reservations, Route[] routes, SeededRandom random, int mostSearches, PathChangeLog? log = null)
{
    public const int LongestChain = 200;

    private const int LatestFirstCut = 6, WorkBetweenClockChecks = 500, MostCountedFailures = 5;

    // The annealing's random share is drawn in this many steps.
    private const int ShareSteps = 1024;

    private readonly WindowAStar _search =
        routes[0].IsTurning ? new TurningAStar(reservations, routes, random) : new StepAStar(reservations, routes, random);

    // Among robots that turn, chains are long, and more tries at one link leave too few searches for the others.
    private readonly int _triesPerRobot = routes[0].IsTurning ? 3 : 5;
    private readonly bool[] _hasLoss = new bool[routes.Length];
    private readonly int[] _failures = new int[routes.Length], _lastLosses = new int[routes.Length];
    private readonly IndexSet _delayed = new(routes.Length);
    private readonly List<int> _turns = new(routes.Length);
    private readonly List<int> _chain = [], _tried = [];
    private readonly Stop[] _oldPaths = new Stop[LongestChain * reservations.Window];
    private readonly Stop[] _newPaths = new Stop[LongestChain * reservations.Window];
    private int _entriesRead, _searchesLeft;

    public long Work => _search.Work;

    public bool HasDelayed => _delayed.Count > 0;

    /// <summary>Takes charge of the robots whose paths lie wholly within a range of cell numbers.</summary>
    public void Confine(int firstCell, int lastCell)
    {
        _search.Confine(firstCell, lastCell);
        Span<bool> isOutside = _search.IsFixed, hasLoss = _hasLoss;
        isOutside.Clear();
        hasLoss.Clear();
        for (int time = reservations.Now; time <= reservations.End; time++)
        {
            var stops = reservations.StopsAt(time);
            for (int robot = 0; robot < stops.Length; robot++)
            {
                isOutside[robot] |= (uint)(stops[robot].Cell - firstCell) > (uint)(lastCell - firstCell);
                hasLoss[robot] |= stops[robot].Loss > 0;
            }
        }
        _delayed.Clear();
        for (int robot = 0; robot < routes.Length; robot++)
        {
            isOutside[robot] |= reservations.IsScripted[robot];
            if (hasLoss[robot] && !isOutside[robot]) _delayed.Add(robot);
        }
    }

    /// <summary>Tries each delayed robot in turn, the urgent ones first, for at most some rounds and some work.</summary>
    public void Improve(int rounds, long work, bool onlyUrgent = false)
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
            {
                if (!routes[robot].IsUrgent) continue;
                (robot, turns[urgent]) = (turns[urgent], robot);
                urgent++;
            }
            int count = onlyUrgent ? urgent : turns.Length;
            for (int turn = 0; turn < count && _search.Work < workLimit; turn++)
            {
                if (!IsDelayed(turns[turn])) _delayed.Remove(turns[turn]);
                else if (turn < urgent || IsWorthATry(turns[turn])) TryChainFrom(turns[turn], slack: 0);
            }
        }
    }

    /// <summary>Tries a few chains at random. One may raise the weighted loss by about the heat, and still be kept.</summary>
    public void Anneal(double heat)
    {
        long workLimit = Work + WorkBetweenClockChecks;
        while (Work < workLimit && _delayed.Count > 0)
        {
            CatchUp();
            int robot = _delayed.Members[random.Next(_delayed.Count)];
            if (IsDelayed(robot)) TryChainFrom(robot, DrawSlack(heat));
            else _delayed.Remove(robot);
        }
    }

    /// <summary>Says that the reservations are up to date, and the log empty.</summary>
    public void Restart() => _entriesRead = 0;

    /// <summary>Takes over the other threads' changes.</summary>
    public void CatchUp()
    {
        if (log is null) return;
        for (int count = log.Count; _entriesRead < count; _entriesRead++)
        {
            int robot = log.RobotAt(_entriesRead);
            reservations.UnbookPath(robot);
            reservations.BookPath(robot, log.PathAt(_entriesRead));
            _delayed.Add(robot);
        }
    }

    // Exponentially distributed, which makes it the Metropolis rule with the dice thrown first.
    private long DrawSlack(double heat) => (long)(heat * -Math.Log((random.Next(ShareSteps) + 1) / (double)ShareSteps)) + 1;

    // A robot that stands with nothing to do is left alone until it is in someone's way, or on a station or charger.
    private bool IsDelayed(int robot)
    {
        int legs = routes[robot].LegCount;
        for (int time = reservations.Now + 1; time <= reservations.End; time++)
        {
            var (from, to) = (reservations.StopOf(robot, time - 1), reservations.StopOf(robot, time));
            if (to.Loss > 0 && (from.Leg < legs || from.Pose != to.Pose || to.Loss == Route.IdleOnStationLoss)) return true;
        }
        return false;
    }

    // Most losses, as in a queue, cannot be helped. So each failure halves a robot's chance of a try, until it loses more.
    // Among robots that turn, a chain seldom closes at the first try, and a failure says little.
    private bool IsWorthATry(int robot)
    {
        if (routes[robot].IsTurning) return true;
        int loss = reservations.Loss(robot);
        if (loss > _lastLosses[robot]) _failures[robot] = 0;
        _lastLosses[robot] = loss;
        return _failures[robot] == 0 || random.Next(1 << _failures[robot]) == 0;
    }

    private void TryChainFrom(int first, long slack)
    {
        _searchesLeft = mostSearches;
        // Robots that have to turn first can only make way later, and in a crowd a whole ring must move in the same step.
        _search.EarliestCut = 1 + (routes[first].IsTurning ? random.Next(LatestFirstCut) : 0);
        _failures[first] = Math.Min(MostCountedFailures, _failures[first] + 1);
        if (TryPlace(first, slack))
        {
            _failures[first] = 0;
            foreach (int robot in _chain) _delayed.Add(robot);
        }
        foreach (int robot in _tried) _search.IsFixed[robot] = false;
        _tried.Clear();
        _chain.Clear();
    }

    /// <summary>
    /// Gives a robot a new path, and in turn the one that this cuts off, losing less than the chain has gained so far.
    /// The link before is booked only now that this robot is out of its way. On failure everything is as it was.
    /// </summary>
    private bool TryPlace(int robot, long gain)
    {
        int weight = routes[robot].Weight;
        int link = _chain.Count;
        gain += (long)weight * reservations.Loss(robot);
        _chain.Add(robot);
        _tried.Add(robot);
        _search.IsFixed[robot] = true;
        reservations.CopyPath(robot, PathOf(_oldPaths, link));
        reservations.UnbookPath(robot);
        if (link > 0) reservations.BookPath(_chain[link - 1], PathOf(_newPaths, link - 1));

        // Robots that have been tried stay fixed, so each further search finds another way.
        var path = PathOf(_newPaths, link);
        int limit = (int)Math.Min((gain - 1) / weight, int.MaxValue);
        for (int tries = 0; gain > 0 && tries < _triesPerRobot && _searchesLeft > 0; tries++)
        {
            _searchesLeft--;
            if (!_search.TryFind(robot, limit, mayCut: _chain.Count < LongestChain, path, out int cut, out int loss)) break;
            bool isPlaced = cut == ReservationTable.Nobody ? TryClose(robot, path) : TryPlace(cut, gain - (long)weight * loss);
            if (isPlaced) return true;
        }
        if (link > 0) reservations.UnbookPath(_chain[link - 1]);
        reservations.BookPath(robot, PathOf(_oldPaths, link));
        _chain.RemoveAt(link);
        return false;
    }

    private bool TryClose(int robot, ReadOnlySpan<Stop> path)
    {
        reservations.BookPath(robot, path);
        if (!(reservations.ForbidsRings && HasRing()) && TryPublish()) return true;
        reservations.UnbookPath(robot);
        _searchesLeft = 0;
        return false;
    }

    private bool HasRing()
    {
        foreach (int robot in _chain)
        {
            for (int time = reservations.Now + 1; time <= reservations.End; time++)
            {
                var (from, to) = (reservations.StopOf(robot, time - 1).Cell, reservations.StopOf(robot, time).Cell);
                if (reservations.ClosesRing(from, to, time)) return true;
            }
        }
        return false;
    }

    /// <summary>Enters the chain in the log, unless it clashes with one that was entered while it was being found.</summary>
    private bool TryPublish()
    {
        if (log is null) return true;
        lock (log.Gate)
        {
            // Two chains that do not clash could still close a ring between them.
            if (!log.HasRoomFor(_chain.Count) || (reservations.ForbidsRings && _entriesRead < log.Count)) return false;
            for (int entry = _entriesRead; entry < log.Count; entry++)
                if (Clashes(log.RobotAt(entry), log.PathAt(entry))) return false;
            CatchUp();
            log.Add(_chain, reservations);
            _entriesRead = log.Count;
            return true;
        }
    }

    private bool Clashes(int robot, ReadOnlySpan<Stop> path)
    {
        int from = reservations.StopOf(robot, reservations.Now).Cell;
        for (int step = 0; step < path.Length; step++)
        {
            int time = reservations.Now + 1 + step;
            int to = path[step].Cell;
            if (_chain.Contains(reservations.Occupant(to, time))) return true;
            if (_chain.Contains(reservations.Oncoming(from, to, time))) return true;
            from = to;
        }
        return _chain.Contains(robot);
    }

    private Span<Stop> PathOf(Stop[] paths, int link) => paths.AsSpan(link * reservations.Window, reservations.Window);
}
