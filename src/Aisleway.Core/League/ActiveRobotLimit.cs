using Aisleway.Common;
using Aisleway.Floors.Graphs;
using Aisleway.League.Matching;
using Aisleway.League.Rules;
using Aisleway.Traffic.Contracts;
using Aisleway.Traffic.Steps;
using Aisleway.Traffic.Steps.Reservations;

namespace Aisleway.League;

/// <summary>
/// Tells the planner the goals of as many robots as the floor has capacity for: those with the least way left. The rest have
/// no goal for the planner, and merely keep out of the way.
/// </summary>
internal sealed class ActiveRobotLimit(
    TaskRules rules, WindowPlanner planner, TripTimes times, int[] poses, UsefulFleet capacity)
{
    // Turning about takes two steps, so a robot that gains nothing for longer is being held up.
    private const int StalledStepsInJam = 3;

    // Stuck robots would gather until nobody else was at work, so on a crowded floor one that gets nowhere takes a rest.
    private const int StalledStepsBeforeRest = 22, RestSteps = 10;

    // A robot that cannot finish before the run ends is only in the way. It may be quicker than expected, so it starts if there
    // is time for the first share of its way, and stops if there is none for the second.
    private const float ShareToStart = 0.8f, ShareToGoOn = 0.7f;
    private const int StepsBetweenChecks = 4;

    private readonly IndexSet _atWork = new(poses.Length), _waiting = new(poses.Length);
    private readonly List<int> _relieved = [];
    private readonly int[] _restsUntil = new int[poses.Length];

    /// <summary>Whether robots that could be at work are still without their goals.</summary>
    public bool IsBehind { get; private set; }

    public bool HasSurplus => poses.Length > capacity.WithoutJams;

    private bool HasRoom => _atWork.Count < capacity.Present;

    /// <summary>Has the capacity follow the jams, for one step.</summary>
    public void CountJammedRobots()
    {
        if (!HasSurplus) return;
        int jammed = 0;
        foreach (int robot in _atWork.Members)
            if (planner.StepsStalled(robot) >= StalledStepsInJam) jammed++;
        capacity.NoteJammed(jammed);
    }

    /// <summary>Takes robots off work that get nowhere, or cannot finish in time, if others could take their place.</summary>
    public void RestFutileRobots(int now, int stepsLeft)
    {
        if (!HasSurplus) return;
        foreach (int robot in _atWork.Members)
        {
            if (rules.Redirected.Contains(robot)) continue;
            bool isTooLate = (now + robot) % StepsBetweenChecks == 0 && ShareToGoOn * times.StepsFor(WayLeft(robot)) > stepsLeft;
            if (!isTooLate && planner.StepsStalled(robot) < StalledStepsBeforeRest) continue;
            _restsUntil[robot] = now + RestSteps;
            rules.Redirected.Add(robot);
        }
    }

    /// <summary>Passes new goals on while there is time, and at least one.</summary>
    public void Update(int now, int stepsLeft, Func<bool> hasTime)
    {
        TakeRedirectedOffWork();
        PutToWork(HasRoom ? NextInLine(now, stepsLeft) : [], hasTime);
        foreach (int robot in _relieved.Where(robot => !_atWork.Contains(robot))) planner.SetLegs(robot, [], home: -1, hold: 0);
        _relieved.Clear();
    }

    private void TakeRedirectedOffWork()
    {
        foreach (int robot in rules.Redirected.Members)
        {
            if (_atWork.Contains(robot)) _relieved.Add(robot);
            _atWork.Remove(robot);
            if (GoalsOf(robot).Any()) _waiting.Add(robot);
            else _waiting.Remove(robot);
        }
        rules.Redirected.Clear();
    }

    private int[] NextInLine(int now, int stepsLeft)
    {
        int[] rested = Array.FindAll(_waiting.Members.ToArray(), robot => _restsUntil[robot] <= now);
        if (!HasSurplus) return rested;
        float[] ways = Array.ConvertAll(rested, WayLeft);
        Array.Sort(ways, rested);
        return rested[..ways.Count(way => ShareToStart * times.StepsFor(way) <= stepsLeft)];
    }

    private void PutToWork(int[] next, Func<bool> hasTime)
    {
        // Each leg needs a distance field, so while others wait for theirs, a robot gets only the one that it needs now.
        int mostLegs = IsBehind ? 1 : Route.MostLegs;
        foreach (int robot in next.TakeWhile((_, index) => HasRoom && (index == 0 || hasTime())))
        {
            _waiting.Remove(robot);
            _atWork.Add(robot);
            var legs = GoalsOf(robot).Take(mostLegs).Select(goal => new Leg(goal, Loaded: false));
            planner.SetLegs(robot, [.. legs], home: -1, hold: 0);
        }
        IsBehind = HasRoom && Array.Exists(next, _waiting.Contains);
    }

    private IEnumerable<int> GoalsOf(int robot) =>
        rules.GoalsOf(robot).TakeWhile(goal => times.AreConnected(Poses.CellOf(poses[robot]), goal));

    private float WayLeft(int robot) => times.Length(Poses.CellOf(poses[robot]), GoalsOf(robot));
}
