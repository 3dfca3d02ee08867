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
    public const double UsualWorkPerSecond = 300;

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
    private double _credit;

    /// <summary>Search states for each second of the run.</summary>
    public double WorkPerSecond { get; init; } = UsualWorkPerSecond;

    /// <summary>
    /// Whether a transport's stop is certain once its robot has been given it, as a real robot is then told to work there.
    /// </summary>
    public bool KeepsGivenStops { get; init; }

    /// <summary>Whether shelves should keep their turns at the stations.</summary>
    public bool KeepsTurns { get; set; }

    /// <summary>Has a robot looked at first, as its path no longer suits it.</summary>
    public void Suggest(int robot) => _suggested.Add(robot);

    public void Improve()
    {
        _credit = Math.Min(SecondsSaved * WorkPerSecond, _credit + WorkPerSecond * clock.TickSeconds);
        while (_credit > 0 && NextRobot() is { } robot)
        {
            long before = pathfinder.Work;
            ChooseGroup(robot);
            Replan();
            _credit -= 1 + pathfinder.Work - before;
        }
    }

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
            int place = 0;
            while (visitors[place] != visit) place++;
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

    private void Replan()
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
            return;
        }
        for (int member = 0; member < planned; member++) schedule.CutAfter(_group[member], _tails[member].Place);
        foreach (var tail in _tails) schedule.Restore(tail);
    }
}
