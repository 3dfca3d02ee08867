using Aisleway.Execution;
using Aisleway.Model;

namespace Aisleway.Traffic.Timed;

/// <summary>Tries transports in the schedule, and takes them out again.</summary>
internal sealed class TransportTrials(
    TimedMap map, VisitSchedule schedule, SimulatedDrives drives, TimedRoute[] routes, TimedPathfinder pathfinder, RunClock clock)
    : ITrialPaths
{
    // In seconds: what each robot that must make way counts for. It drives empty, and may pass its next load.
    private const double EvictionCost = 10;

    public required Evictions Evictions { private get; init; }

    public void ExpectLiftsAt(IEnumerable<int> vertices)
    {
        pathfinder.WaitingLoads.Clear();
        pathfinder.WaitingLoads.UnionWith(vertices);
    }

    public (double Waiting, double Moving) Traffic()
    {
        double robots = 0, waiting = 0;
        foreach (var (robot, route) in routes.Index())
        {
            if (route is not { IsTransport: true, Legs.Count: > 0 }) continue;
            robots++;
            waiting += route.LacksPath ? 1 : WaitingShareOf(robot);
        }
        return (waiting, robots - waiting);
    }

    public bool CanTry(int robot) => routes[robot] is { Legs: [], IsLoaded: false, IsHeld: false };

    public bool BlocksARoad(int robot)
    {
        int end = schedule.PathOf(robot)[^1].Vertex;
        var roads = map.Graph.Graph;
        bool isDeadEnd = roads.Exits(end) is [var exit] && roads.Entries(end) is [var entry] && exit == entry;
        return !isDeadEnd && !map.IsParking(robot, end);
    }

    public double? StepsFor(int robot, int from, int to)
    {
        var tail = schedule.CutTail(robot);
        bool isFound = Evictions.TryGoals(robot, TimedRoute.Transport(from, to), SearchEffort.Usual);
        double seconds = pathfinder.DropTimeOf(robot) - drives.Now + EvictionCost * Evictions.Count;
        schedule.CutTail(robot);
        Evictions.TakeBack();
        schedule.Restore(tail);
        return isFound ? seconds / clock.StepSeconds : null;
    }

    public void Book(int robot, int from, int to)
    {
        var route = TimedRoute.Transport(from, to);
        var tail = schedule.CutTail(robot);
        if (Evictions.TryGoals(robot, route, SearchEffort.Usual)) route.LegsPlanned = route.LegsInOnePath;
        else schedule.Restore(tail);
        route.GivenAt = drives.Now;
        routes[robot] = route;
    }

    private double WaitingShareOf(int robot)
    {
        double wait = 0, drop = pathfinder.DropTimeOf(robot);
        foreach (var visit in schedule.PathOf(robot)[schedule.Granted[robot]..^1])
            if (visit.Halts && visit.Depart < drop) wait += Math.Max(0, visit.Depart - Math.Max(visit.Ready, drives.Now));
        return wait > 0 ? wait / (drop - drives.Now) : 0;
    }
}
