using Aisleway.Common;
using Aisleway.Floors.Graphs;
using Aisleway.Pathfinding.Approach;
using Aisleway.Traffic.Contracts;
using Aisleway.Traffic.Steps.Reservations;

namespace Aisleway.Traffic.Zones;

/// <summary>Gives an optimal plan, or null if it runs out of time. It is called from several threads at once.</summary>
internal delegate int[][]? ZoneSolver(ApproachProblem problem);

/// <summary>Turns the robots of a zone into an approach problem, and has the stale zones solved side by side.</summary>
internal sealed class ZoneReplanner(
    TrafficMap roads, ZoneRobot[] robots, ReservationTable reservations, ZoneSolver? solver, int threads)
{
    // Robots wait this many cells short of a goal on which another must stand, which leaves that one a way out.
    private const int QueueGap = 2;

    // In steps: how far a robot steps aside at most, and how much further it goes to keep out of an aisle and off a gate.
    private const int FarthestSidestep = 6, AislePenalty = 2, GatePenalty = 3;

    private readonly HashSet<Zone> _stale = [];
    private readonly WorkerPool _pool = new();
    private int _limitsReached;

    public int SolverCalls { get; private set; }

    public int Traps { get; private set; }

    public int LimitsReached => _limitsReached;

    public void MarkStale(Zone? zone)
    {
        if (zone is not null) _stale.Add(zone);
    }

    /// <summary>Sends a robot to a free cell nearby: under a shelf if it can, and off the gates.</summary>
    public void StepAside(Zone zone, ZoneRobot robot, IReadOnlySet<int>? wanted = null)
    {
        bool IsTaken(int cell) => zone.Robots.Exists(other => robots[other].Cell == cell || robots[other].Sidestep == cell);
        bool IsGate(int cell) => zone.Exits.Exists(gate => gate.From == cell) || zone.Entrances.Exists(gate => gate.To == cell);
        int StepsTo(int cell) => zone.RoutesOf(robot).Steps(robot.Cell, cell);
        int Penalty(int cell) =>
            (roads.ShelfHomes[cell] ? 0 : AislePenalty) + (IsGate(cell) || roads.NoParking[cell] ? GatePenalty : 0);
        robot.Sidestep = zone.Cells
            .Where(cell => roads.Grid.Manhattan(cell, robot.Cell) <= FarthestSidestep)
            .Where(cell => wanted?.Contains(cell) != true && !IsTaken(cell))
            .Where(cell => !(robot.IsLoaded && roads.ShelfHomes[cell]) && StepsTo(cell) < Graph.Unreachable)
            .OrderBy(cell => StepsTo(cell) + Penalty(cell))
            .Cast<int?>().FirstOrDefault();
        MarkStale(zone);
    }

    public void Renew()
    {
        if (_stale.Count == 0) return;
        var problems = _stale.Select(BuildProblem).OfType<ZoneProblem>().ToArray();
        _stale.Clear();
        SolverCalls += problems.Length;
        _pool.Run(problems.Length, threads, index => Solve(problems[index]));
    }

    private void Solve(ZoneProblem problem)
    {
        var plan = PlanFor(problem.Approach);
        if (!plan.IsProven) Interlocked.Increment(ref _limitsReached);
        foreach (var (robot, path) in problem.Robots.Zip(plan.Paths))
        {
            robot.Path = Array.ConvertAll(path, place => problem.Zone.Cells[place]);
            robot.PathStart = reservations.Now;
        }
    }

    private ApproachPlan PlanFor(ApproachProblem problem)
    {
        if (solver is null) return ZoneSearch.Solve(problem);
        return solver(problem) is { } paths ? new(paths, IsProven: true) : new(Rollout.Of(problem), IsProven: false);
    }

    private ZoneProblem? BuildProblem(Zone zone)
    {
        var members = zone.Robots.Select(robot => robots[robot]).ToList();
        foreach (var robot in members)
        {
            robot.Path = [];
            robot.Target = robot.Cell;
        }
        var free = members.Where(robot => !robot.IsFrozen).OrderBy(robot => (robot.Leg is null, robot.LegStart)).ToArray();
        var frozen = members.Where(robot => robot.IsFrozen).Select(robot => robot.Cell)
            .Concat(zone.Cells.Where(cell => roads.Shut[cell] || reservations.ClosedUntil[cell] > reservations.Now)).ToHashSet();
        ChooseTargets(zone, free, frozen);
        if (Array.TrueForAll(free, robot => robot.Target == robot.Cell)) return null;

        var obstacles = free.Select(zone.RoutesOf).Distinct()
            .ToDictionary(routes => routes, routes => routes.Obstacles.Concat(frozen.Select(zone.PlaceOf)).ToHashSet());
        int longest = free.Max(robot => zone.RoutesOf(robot).Steps(robot.Cell, robot.Target) % Graph.Unreachable);
        ApproachRobot[] movers = [.. free.Select(robot =>
            new ApproachRobot(zone.PlaceOf(robot.Cell), zone.PlaceOf(robot.Target), obstacles[zone.RoutesOf(robot)]))];
        return new(zone, free, new(zone.Grid, movers, Zone.HorizonFor(longest), IsSquared: false));
    }

    // Working robots come first, so that the idle ones know which cells to leave.
    private void ChooseTargets(Zone zone, ZoneRobot[] free, HashSet<int> frozen)
    {
        HashSet<int> wanted = [];
        foreach (var robot in free)
        {
            if (robot.Leg is null && robot.Sidestep is null && (wanted.Contains(robot.Cell) || roads.NoParking[robot.Cell]))
                StepAside(zone, robot, wanted);
            int goal = robot.LocalGoal;
            int[] route = [robot.Cell, .. zone.RoutesOf(robot).Route(robot.Cell, goal)];
            robot.Target = TargetAlong(zone, robot, frozen.Contains(goal) ? route[..Math.Max(1, route.Length - QueueGap)] : route);
            if (robot.Leg is not null) wanted.UnionWith(robot.IsLoaded ? route : [goal, robot.Target]);
        }
    }

    /// <summary>The route's end; or, if its pull would trap the robot, the last cell to which the route leads straight.</summary>
    private int TargetAlong(Zone zone, ZoneRobot robot, int[] route)
    {
        bool isTrapped = zone.Traps(robot, route[^1]);
        if (isTrapped && !robot.IsOnDetour) Traps++;
        robot.IsOnDetour = isTrapped;
        return isTrapped ? route.Where((cell, steps) => roads.Grid.Manhattan(robot.Cell, cell) == steps).Last() : route[^1];
    }

    private sealed record ZoneProblem(Zone Zone, ZoneRobot[] Robots, ApproachProblem Approach);
}
