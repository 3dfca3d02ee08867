using Aisleway.Common;
using Aisleway.Execution;
using Aisleway.Traffic.Timed;

namespace Aisleway.Traffic.Sites;

/// <summary>
/// Finds and books paths on a site. A path takes in all of a robot's goals and then a place to stay, so whoever stands at the end
/// of a path is empty, and can be pushed. The exceptions are a robot at a charger, and one whose path has been taken away.
/// </summary>
internal sealed class SitePathfinder(SiteMap map, VisitSchedule schedule, SimulatedDrives drives, double stopSeconds)
    : IReplanning
{
    private static readonly SearchLimits Usual = new(0.1, 600), Greedier = new(1, 3000), ForParking = new(0, 400);

    // A second more to a path's end counts for this much of one to its last stop, as the end is seldom driven.
    private const double EndWeight = 0.05;

    private readonly TimeToGoal _estimates = new(map.Timed);
    private RunSearch? _search;

    public int Searches { get; private set; }

    public long Work => Search.Work;

    /// <inheritdoc cref="PushFloor.Work"/>
    public long EscortWork { get; private set; }

    private RunSearch Search => _search ??= new(map.Timed, schedule, _estimates);

    public bool TryReplan(int robot, TimedRoute route) => TryGoals(robot, route, Usual);

    public int LegsPlannedFor(TimedRoute route) => route.Legs.Count;

    public void NoteShutTracks() => _estimates.NoteShutTracks();

    public double CostOf(int robot)
    {
        var path = schedule.PathOf(robot);
        int last = path.Length - 1;
        while (last > 0 && !path[last].IsStop) last--;
        return (last > 0 ? path[last - 1].Release : drives.Now) + EndWeight * path[^1].Ready;
    }

    /// <summary>
    /// Books a new end for a path that has been cut, round the other robots' paths and the places where they end.
    /// </summary>
    public bool TryGoals(int robot, TimedRoute route) =>
        TryGoals(robot, route, Usual) || (Search.GaveUp && TryGoals(robot, route, Greedier));

    /// <summary>The same for a robot with no goals. It goes to a parking place or, if need be, anywhere.</summary>
    public bool TryPark(int robot, bool mayGoAnywhere) =>
        TryBook(robot, [], vertex => map.Timed.IsParking[vertex], ForParking)
        || (mayGoAnywhere && TryBook(robot, [], vertex => map.MayStay[vertex], ForParking));

    /// <summary>
    /// Lengthens the paths of a robot and of those in its way, each move after all others that need the same place.
    /// </summary>
    public bool TryEscort(int leader, TimedRoute[] routes, int effort, SeededRandom random)
    {
        var ends = Enumerable.Range(0, routes.Length).Select(robot => schedule.PathOf(robot)[^1].Vertex);
        var floor = new PushFloor(map, ends, routes);
        bool isFound = new PushSearch(map, floor, random).TryFind(leader, routes[leader].Legs, effort);
        EscortWork += floor.Work;
        if (!isFound) return false;
        var moves = floor.Moves;
        for (int first = 0; first < moves.Count;)
        {
            var (robot, edge) = moves[first];
            if (edge == PushMove.Stop)
            {
                schedule.PathOf(robot)[^1].IsStop = true;
                first++;
                continue;
            }
            int[] run = RunFrom(moves, first);
            BookRun(robot, run);
            first += run.Length;
        }
        return true;
    }

    private bool TryGoals(int robot, TimedRoute route, SearchLimits limits)
    {
        PathGoal[] goals = [.. route.Legs.Select(leg => new PathGoal(leg.Goal, stopSeconds, leg.Loaded))];
        foreach (var goal in goals) _estimates.Table(goal.Vertex, goal.Loaded);
        if (route.Home >= 0) return TryDock(robot, goals[0], limits);
        return TryBook(robot, goals, vertex => map.Timed.IsParking[vertex], limits)
            || TryBook(robot, goals, vertex => map.MayStay[vertex], limits);
    }

    private bool TryDock(int robot, PathGoal charger, SearchLimits limits)
    {
        if (WouldJam(robot, charger.Vertex) || !TryBook(robot, [charger], mayStay: null, limits)) return false;
        schedule.PathOf(robot)[^1].IsStop = true;
        return true;
    }

    private bool WouldJam(int robot, int vertex)
    {
        if (!map.Graph.EdgesFrom(vertex).All(edge => map.Zones.Footprint(edge).Any(near => schedule.RestingOn(near) is not null)))
            return false;
        var ends = Enumerable.Range(0, schedule.Granted.Length)
            .Select(other => other == robot ? vertex : schedule.PathOf(other)[^1].Vertex);
        return new PushFloor(map, ends).IsJammed;
    }

    private bool TryBook(int robot, PathGoal[] goals, Func<int, bool>? mayStay, SearchLimits limits)
    {
        Searches++;
        var (start, heading) = drives.LastRest(robot);
        var request = new PathRequest(robot, start, heading, goals)
        {
            MayPark = mayStay is null ? null : vertex => mayStay(vertex) && !WouldJam(robot, vertex),
        };
        if (Search.Find(request, limits) is not { } runs) return false;
        PathRun.Book(schedule, robot, runs);
        return true;
    }

    private int[] RunFrom(List<PushMove> moves, int first)
    {
        bool RollsOn(int next) => next < moves.Count && moves[next].Robot == moves[first].Robot && moves[next].Edge != PushMove.Stop
            && map.Graph.RollsInto(moves[next - 1].Edge, moves[next].Edge)
            && map.Timed.TimesOn(moves[next].Edge) == map.Timed.TimesOn(moves[first].Edge);
        int end = first + 1;
        while (RollsOn(end)) end++;
        return [.. moves[first..end].Select(move => move.Edge)];
    }

    private void BookRun(int robot, int[] edges)
    {
        var times = map.Timed.TimesOn(edges[0]);
        var (arrival, heading) = drives.LastRest(robot);
        double free = arrival + (schedule.PathOf(robot)[^1].IsStop ? stopSeconds : 0);
        double ready = free + times.Turn(heading, map.Graph.Heading(edges[0]));
        double depart = ready, driven = 0;
        foreach (int edge in edges)
        {
            depart = Math.Max(depart, LastUseByOthers(robot, edge) - times.ToBrakeFor(driven));
            driven += map.Graph.Length(edge);
        }
        PathRun.Book(schedule, robot, [new(edges, times, free, ready, depart, depart + times.Run(driven))]);
    }

    private double LastUseByOthers(int robot, int edge)
    {
        int vertex = map.Graph.Target(edge);
        var holds = map.Zones.OfEdge(edge).Concat(map.Zones.OfVertex(vertex)).SelectMany(schedule.Zones!.HoldsOn);
        return holds.Select(hold => hold.Releaser).Concat(schedule.VisitsTo(vertex).ToArray())
            .Where(visit => visit.Robot != robot).Select(visit => visit.Release).DefaultIfEmpty().Max();
    }
}
