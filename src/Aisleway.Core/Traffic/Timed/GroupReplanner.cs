using Aisleway.Common;
using Aisleway.Execution;
using Aisleway.Model;

namespace Aisleway.Traffic.Timed;

/// <summary>
/// Large neighbourhood search (Li et al., 2021) on the schedule. A robot that has to wait is planned again ahead of those that
/// it waits for, and the new paths are kept if the group is done sooner. Effort is counted in work, so runs repeat.
/// </summary>
internal sealed class GroupReplanner(
    VisitSchedule schedule, SimulatedDrives drives, TimedRoute[] routes, TimedPathfinder pathfinder, RunClock clock,
    SeededRandom random)
{
    // Search states for each second of the run, at most. A shelf that must keep its turn spends much of its gain in the queue.
    private const double MostWork = 300, MostWorkKeepingTurns = 120;

    // Tries are earned, so a quiet floor costs none: by each lift, pick and drop, and by each second that a try has gained. These
    // were chosen on order books, batches and sites of 7 to 300 robots, where ten times as many gained about 1%.
    private const double TriesPerStop = 1.5, TriesPerStopWithSlack = 0.1, TriesPerGain = 20;

    // The tries that can be saved for each robot, and the share that is made each second, as the floor must change in between.
    private const double TriesSaved = 20, SharePerSecond = 0.1;

    // The work of this many seconds can be saved up.
    private const double SecondsSaved = 10;

    // A robot that comes within this many seconds of another's leaving is probably held up by it.
    private const double CloseBehind = 0.5;

    // In seconds: what a halt counts for besides its wait, and the least gain worth a change.
    private const double HaltCost = 1, LeastGain = 0.01;

    // In seconds. Orders were given their slots for the order in which shelves are booked, and may lose them in another.
    private const double CostOfChangedTurn = 60;

    // The robot that waits longest of a few drawn leads a group.
    private const int Tournament = 3, LargestGroup = 3;

    private readonly IndexSet _suggested = new(routes.Length);
    private readonly List<int> _group = [], _blockers = [], _turns = [];
    private readonly List<PathTail> _tails = [];

    // The groups that have gained nothing since a path last changed, by the halts from which they were planned.
    private readonly HashSet<(Visit?, Visit?, Visit?)> _failed = [];
    private double _workLeft, _triesSaved, _triesDue;
    private int _stops, _searchesSeen;

    /// <summary>
    /// Whether a transport's stop is certain once its robot has been given it, as a real robot is then told to work there.
    /// </summary>
    public bool KeepsGivenStops { get; init; }

    /// <summary>Whether shelves should keep their turns at the stations.</summary>
    public bool KeepsTurns { get; set; }

    /// <summary>Has a robot looked at first, as its path no longer suits it.</summary>
    public void Suggest(int robot) => _suggested.Add(robot);

    /// <summary>A robot has begun a lift, pick or drop.</summary>
    public void NoteStop() => _stops++;

    /// <summary>A quicker path is worth little while there is slack.</summary>
    public void Improve(bool hasSlack)
    {
        Earn(hasSlack ? TriesPerStopWithSlack : TriesPerStop);
        if (pathfinder.Searches != _searchesSeen || _suggested.Count > 0) _failed.Clear();
        while ((_triesDue > 0 || _suggested.Count > 0) && _workLeft > 0 && NextRobot() is { } robot)
        {
            long before = pathfinder.Work;
            ChooseGroup(robot);
            double gain = _failed.Add((HaltOf(0), HaltOf(1), HaltOf(2))) ? Replan() : 0;
            if (gain > 0) _failed.Clear();
            _triesDue = Math.Max(-1, _triesDue - 1);
            _workLeft -= 1 + pathfinder.Work - before;
            if (!hasSlack) _triesSaved += TriesPerGain * gain;
        }
        _searchesSeen = pathfinder.Searches;
    }

    private void Earn(double triesPerStop)
    {
        double workPerSecond = KeepsTurns ? MostWorkKeepingTurns : MostWork;
        _workLeft = Math.Min(SecondsSaved * workPerSecond, _workLeft + workPerSecond * clock.TickSeconds);
        _triesSaved = Math.Min(TriesSaved * routes.Length, _triesSaved + triesPerStop * _stops);
        _stops = 0;
        double released = _triesSaved * SharePerSecond * clock.TickSeconds;
        _triesSaved -= released;
        _triesDue = Math.Min(routes.Length, _triesDue + released);
    }

    private Visit? HaltOf(int member) =>
        member < _group.Count ? schedule.PathOf(_group[member])[schedule.NextHalt(_group[member])] : null;

    private int? NextRobot()
    {
        while (_suggested.Count > 0)
        {
            int suggested = _suggested.Members[^1];
            _suggested.Remove(suggested);
            if (MayReplan(suggested)) return suggested;
        }
        int? worst = null;
        double longest = 0;
        for (int draw = 0; draw < Tournament; draw++)
        {
            int robot = random.Next(routes.Length);
            double wait = MayReplan(robot) ? WaitOf(robot) : 0;
            if (wait <= longest) continue;
            worst = robot;
            longest = wait;
        }
        return worst;
    }

    private bool MayReplan(int robot)
    {
        var path = schedule.PathOf(robot);
        if (KeepsGivenStops && routes[robot].IsTransport && schedule.LastGranted(robot).IsStop) return false;
        return routes[robot].LegsPlanned > 0 && !path[0].IsStop && schedule.NextHalt(robot) < path.Length - 1;
    }

    private double WaitOf(int robot)
    {
        double wait = 0;
        foreach (var visit in schedule.PathOf(robot)[schedule.Granted[robot]..^1])
            if (visit.Halts) wait += HaltCost + visit.Depart - Math.Max(visit.Ready, drives.Now);
        return wait;
    }

    private void ChooseGroup(int first)
    {
        _group.Clear();
        _group.Add(first);
        _blockers.Clear();
        foreach (var visit in schedule.PathOf(first)[(schedule.NextHalt(first) + 1)..])
        {
            var visitors = schedule.VisitsTo(visit.Vertex);
            int place = schedule.PlaceOf(visit);
            if (place > 0 && visit.Claim - visitors[place - 1].Release < CloseBehind) _blockers.Add(visitors[place - 1].Robot);
        }
        for (int draws = random.Next(LargestGroup); draws > 0 && _blockers.Count > 0; draws--)
        {
            int blocker = _blockers[random.Next(_blockers.Count)];
            if (!_group.Contains(blocker) && MayReplan(blocker)) _group.Add(blocker);
        }
    }

    /// <summary>How many stop before a robot on its next goal, where that matters.</summary>
    private int TurnOf(int robot)
    {
        if (!KeepsTurns || routes[robot] is not { IsTransport: false, IsLoaded: true, Legs.Count: > 0 }) return 0;
        int turn = 0;
        foreach (var visit in schedule.VisitsTo(routes[robot].Legs[0].Goal))
        {
            if (visit.IsStop && visit.Robot == robot) break;
            if (visit.IsStop) turn++;
        }
        return turn;
    }

    /// <summary>Returns the seconds gained.</summary>
    private double Replan()
    {
        double gain = 0;
        _tails.Clear();
        _turns.Clear();
        foreach (int robot in _group) _turns.Add(TurnOf(robot));
        foreach (int robot in _group)
        {
            gain += pathfinder.CostOf(robot, routes[robot]);
            _tails.Add(schedule.CutAfter(robot, schedule.NextHalt(robot)));
        }
        int planned = 0;
        foreach (int robot in _group)
        {
            if (!pathfinder.TryGoals(robot, routes[robot], SearchEffort.Glance)) break;
            gain -= pathfinder.CostOf(robot, routes[robot]);
            planned++;
        }
        for (int member = 0; member < planned; member++)
            if (TurnOf(_group[member]) != _turns[member]) gain -= CostOfChangedTurn;
        if (planned == _group.Count && gain > LeastGain)
        {
            foreach (int robot in _group) routes[robot].LegsPlanned = routes[robot].LegsInOnePath;
            return gain;
        }
        for (int member = 0; member < planned; member++) schedule.CutAfter(_group[member], _tails[member].Place);
        foreach (var tail in _tails) schedule.Restore(tail);
        return 0;
    }
}
