using Aisleway.Execution;
using Aisleway.Floors.Graphs;
using Aisleway.Model;
using Aisleway.Traffic.Contracts;

namespace Aisleway.Traffic.Timed;

/// <summary>Finds one robot a path, with as little search as will do, and enters it in the schedule.</summary>
internal sealed class TimedPathfinder(
    TimedMap map, RunClock clock, VisitSchedule schedule, SimulatedDrives drives, bool countsTurns) : IReplanning
{
    // Up to this many edges a table for each goal of a loaded robot costs less than searching without one.
    private const int SmallFloor = 20_000;

    // The first search is nearly exact, and each later one greedier. Tuned on block floors with 16 to 1,000 robots.
    private static readonly SearchLimits OnSmallFloor = new(0.1, 400), OnLargeFloor = new(0.25, 400), Greedier = new(0.6, 1000);
    private static readonly SearchLimits WithTables = new(1, 1500), LastResort = new(5, 20_000), ForParking = new(0, 400);

    // A robot that would wait anyway stays in its slot, and leaves in time to be this much early, in seconds and as a share.
    private const double SpareSeconds = 5, SpareShare = 0.1;

    // One that then arrives this many seconds after its station is free tries leaving at once.
    private const double Miss = 1.5;

    // A second more at a station counts for this many at the end of a path, as it holds up the queue.
    private const double StationWeight = 2;

    // The vertices round a charger that are looked at for a place to stand by.
    private const int MostStandbys = 80;

    private readonly TimeToGoal _estimates = new(map);
    private RunSearch? _search;

    public int Searches { get; private set; }

    /// <inheritdoc cref="RunSearch.Work"/>
    public long Work => Search.Work;

    /// <inheritdoc cref="RunSearch.GaveUp"/>
    public bool GaveUp => Search.GaveUp;

    private RunSearch Search => _search ??= new(map, schedule, _estimates);

    /// <summary>A path through a robot's next goals. A fetch is planned alone, as it may yet pass to another robot.</summary>
    public List<PathRun>? ToGoals(int robot, TimedRoute route, SearchEffort effort)
    {
        var legs = route.Legs.Take(LegsInOnePath(route));
        double DwellOf(Leg leg) => Math.Max(1, (double)leg.Dwell * clock.TicksPerStep) * clock.Tick;
        var request = RequestFor(robot, route, [.. legs.Select(leg => new PathGoal(leg.Goal, DwellOf(leg)))]);
        var path = request.Goals.Length > 1 ? FindWithWaitInSlot(request, effort) : Find(request, effort);
        // On a trip the fleet watches the battery, and has margins for traffic. On the way to a charger nothing is left over.
        bool isToCharger = route.Range is { } range && range.StepsToCharger[IndexOf(request.Goals[^1].Vertex, 0)] == 0;
        return path is null || (isToCharger && !IsAffordable(robot, route, EdgesOf(path), kept: 0)) ? null : path;
    }

    /// <summary>A path to where a robot is in nobody's way: its own slot if it is loaded, and else under any shelf.</summary>
    public List<PathRun>? ToParking(int robot, TimedRoute route, Func<int, bool>? mayPark = null)
    {
        var path = route.IsLoaded
            ? Find(RequestFor(robot, route, [new(route.Home, 0)]), SearchEffort.Full)
            : Search.Find(RequestFor(robot, route, []) with { MayPark = mayPark ?? IsParking }, ForParking);
        return path is [] || (path is not null && IsAffordable(robot, route, EdgesOf(path), route.Range?.Kept ?? 0)) ? path : null;
    }

    /// <summary>A path to the parking place nearest to a charger that is taken; null if the robot is as near already.</summary>
    public List<PathRun>? ToStandby(int robot, TimedRoute route)
    {
        int start = schedule.PathOf(robot)[^1].Vertex;
        List<int> near = [route.Legs[0].Goal];
        for (int index = 0; index < Math.Min(near.Count, MostStandbys) && near[index] != start; index++)
        {
            if (IsParking(near[index]) && schedule.RestingOn(near[index]) is null)
            {
                var path = Find(RequestFor(robot, route, [new(near[index], 0)]), SearchEffort.Usual);
                return path is not null && IsAffordable(robot, route, EdgesOf(path), route.Range?.Kept ?? 0) ? path : null;
            }
            near.AddRange(map.Graph.Graph.Entries(near[index]).ToArray().Except(near).ToArray());
        }
        return null;
    }

    public bool IsParking(int vertex) => map.IsParking[vertex];

    public static int LegsInOnePath(TimedRoute route)
    {
        int count = 1;
        while (route.IsLoaded && count < route.Legs.Count && route.Legs[count].Goal != route.Legs[count - 1].Goal) count++;
        return count;
    }

    /// <summary>Whether a robot could drive its path and some more edges, and still reach a charger with steps to spare.</summary>
    public bool IsAffordable(int robot, TimedRoute route, IEnumerable<int> more, int kept)
    {
        if (route.Range is not var (stepsToCharger, stepsLeft, _)) return true;
        var path = schedule.PathOf(robot).ToArray();
        double heading = drives.HeadingOf(robot);
        int vertex = path[0].Vertex;
        foreach (int edge in path.Skip(1).Select(visit => visit.Edge).Concat(more))
        {
            if (countsTurns) stepsLeft -= (int)Math.Round(Math.Abs(MetricGraph.TurnBetween(heading, map.Graph.Heading(edge))) / 90);
            stepsLeft--;
            heading = map.Graph.Heading(edge);
            vertex = map.Graph.Target(edge);
        }
        return stepsLeft - kept >= Math.Max(0, stepsToCharger[IndexOf(vertex, heading)]);
    }

    public void Book(int robot, List<PathRun> runs, bool endsInStop)
    {
        PathRun.Book(schedule, robot, runs);
        schedule.PathOf(robot)[^1].IsStop |= endsInStop;
    }

    public bool TryReplan(int robot, TimedRoute route)
    {
        if (ToGoals(robot, route, SearchEffort.Glance) is not { } runs) return false;
        Book(robot, runs, endsInStop: true);
        return true;
    }

    public int LegsPlannedFor(TimedRoute route) => LegsInOnePath(route);

    /// <summary>
    /// When a robot's path ends, and besides when it leaves its station, as the next robot may be waiting for that.
    /// </summary>
    public double CostOf(int robot)
    {
        var path = schedule.PathOf(robot);
        double cost = path[^1].Ready;
        foreach (var visit in path[..^1])
            if (visit.IsStop) cost += StationWeight * visit.Release;
        return cost;
    }

    private int IndexOf(int vertex, double heading) => countsTurns ? Poses.Of(vertex, (int)Math.Round(heading / 90) & 3) : vertex;

    private PathRequest RequestFor(int robot, TimedRoute route, PathGoal[] goals)
    {
        var (start, heading) = drives.LastRest(robot);
        if (route.IsLoaded && map.Graph.EdgeCount <= SmallFloor)
        {
            foreach (var goal in goals) _estimates.Table(goal.Vertex, loaded: true);
        }
        return new(robot, start, heading, goals) { IsLoaded = route.IsLoaded, Home = route.Home };
    }

    private List<PathRun>? FindWithWaitInSlot(PathRequest request, SearchEffort effort)
    {
        int start = schedule.PathOf(request.Robot)[^1].Vertex;
        if (!map.IsSlot[start] || schedule.VisitsTo(start).Length > 1) return Find(request, effort);
        var (drive, arrival) = Search.Forecast(request);
        double leave = arrival - (1 + SpareShare) * drive - SpareSeconds;
        if (!double.IsFinite(leave) || leave <= request.Start) return Find(request, effort);

        var late = Find(request with { Start = leave }, effort);
        if (late is null || FirstStopOf(late).Free <= arrival + Miss) return late;
        var early = Find(request, effort);
        return early is not null && FirstStopOf(early).Free < FirstStopOf(late).Free - Miss / 2 ? early : late;
    }

    private static PathRun FirstStopOf(List<PathRun> runs) => runs.FirstOrDefault(run => run.IsStop, runs[^1]);

    private List<PathRun>? Find(PathRequest request, SearchEffort effort)
    {
        Searches++;
        var path = Search.Find(request, map.Graph.EdgeCount <= SmallFloor ? OnSmallFloor : OnLargeFloor);
        if (!Search.GaveUp || effort == SearchEffort.Glance) return path;
        path = Search.Find(request, Greedier);
        if (!Search.GaveUp) return path;
        foreach (var goal in request.Goals) _estimates.Table(goal.Vertex, request.IsLoaded);
        path = Search.Find(request, WithTables);
        return Search.GaveUp && effort == SearchEffort.Full ? Search.Find(request, LastResort) : path;
    }

    private static IEnumerable<int> EdgesOf(List<PathRun> runs) => runs.SelectMany(run => run.Edges);
}
