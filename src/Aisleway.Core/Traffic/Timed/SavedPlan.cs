using Aisleway.Execution;

namespace Aisleway.Traffic.Timed;

/// <summary>All robots' paths as they stand, so that a change to many can be tried and taken back before any robot moves.</summary>
internal sealed class SavedPlan(VisitSchedule schedule, TimedRoute[] routes)
{
    private readonly PathTail[] _tails = [.. routes.Select((_, robot) => schedule.TailOf(robot))];
    private readonly TimedRoute[] _routes = Array.ConvertAll(routes, route => route.Copy());

    public void Restore()
    {
        for (int robot = 0; robot < routes.Length; robot++) schedule.CutTail(robot);
        foreach (var tail in _tails) schedule.Restore(tail);
        foreach (var (route, copy) in routes.Zip(_routes)) route.Resume(copy);
    }
}
