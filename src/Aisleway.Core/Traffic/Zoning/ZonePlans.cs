using Aisleway.Common;
using Aisleway.Pathfinding.Approach;
using Aisleway.Topology;

namespace Aisleway.Traffic.Zoning;

/// <summary>Gives an optimal plan, or null if it runs out of time. It is called from several threads at once.</summary>
internal delegate int[][]? ZoneSolver(ApproachProblem problem);

/// <summary>Turns the robots of a zone into an approach problem, and has the stale zones solved side by side.</summary>
internal sealed class ZonePlans(TrafficMap roads, Traveller[] robots, ReservationTable reservations, ZoneSolver? solver, int threads)
{
    // In search states: some milliseconds. Counting work and not time keeps runs repeatable.
    private const int Work = 30_000;

    // Robots wait this many cells short of a goal on which another must stand, which leaves that one a way out.
    private const int QueueGap = 2;

    private readonly ZoneSolver _solver = solver ?? (problem => GroupSearch.Solve(problem, Work));
    private readonly List<Zone> _stale = [];
    private readonly HashSet<Zone> _isStale = [];
    private readonly WorkerPool _pool = new();
    private int _limitsReached;

    public int SolverCalls { get; private set; }

    public int Traps { get; private set; }

    public int LimitsReached => _limitsReached;

    public void MarkStale(Zone? zone)
    {
        if (zone is not null && _isStale.Add(zone)) _stale.Add(zone);
    }

    /// <summary>Sends a robot to a free cell nearby: under a shelf if it can, and off the gates.</summary>
    public void StepAside(Zone zone, Traveller robot, IReadOnlySet<int>? wanted = null)
    {
        bool IsTaken(int cell) => zone.Robots.Exists(other => robots[other].Cell == cell || robots[other].Aside == cell);
        bool IsGate(int cell) => zone.Exits.Exists(gate => gate.From == cell) || zone.Entrances.Exists(gate => gate.To == cell);
        robot.Aside = zone.Cells
            .Where(cell => roads.Grid.Manhattan(cell, robot.Cell) <= 6 && wanted?.Contains(cell) != true && !IsTaken(cell))
            .Where(cell => !(robot.IsLoaded && roads.ShelfHomes[cell])
                && zone.Steps(robot.Cell, cell, robot.IsLoaded) < Graph.Unreachable)
            .OrderBy(cell => zone.Steps(robot.Cell, cell, robot.IsLoaded)
                + (roads.ShelfHomes[cell] ? 0 : 2) + (IsGate(cell) || roads.NoParking[cell] ? 3 : 0))
            .Cast<int?>().FirstOrDefault();
        MarkStale(zone);
    }

    public void Renew()
    {
        if (_stale.Count == 0) return;
        var problems = _stale.Select(Pose).OfType<Posed>().ToArray();
        _stale.Clear();
        _isStale.Clear();
        SolverCalls += problems.Length;
        _pool.Run(problems.Length, threads, index => Solve(problems[index]));
    }

    private void Solve(Posed posed)
    {
        int[][]? plan = _solver(posed.Problem);
        if (plan is null) Interlocked.Increment(ref _limitsReached);
        foreach (var (robot, path) in posed.Robots.Zip(plan ?? Rollout.Of(posed.Problem)))
            (robot.Path, robot.PathStart) = (Array.ConvertAll(path, place => posed.Zone.Cells[place]), reservations.Now);
    }

    private Posed? Pose(Zone zone)
    {
        var members = zone.Robots.Select(robot => robots[robot]).ToList();
        foreach (var robot in members) (robot.Path, robot.Pull) = ([], robot.Cell);
        var free = members.Where(robot => !robot.IsFrozen).OrderBy(robot => (robot.Leg is null, robot.LegStart)).ToArray();
        var frozen = members.Where(robot => robot.IsFrozen).Select(robot => robot.Cell)
            .Concat(zone.Cells.Where(cell => roads.Shut[cell] || reservations.ClosedUntil[cell] > reservations.Now)).ToHashSet();
        ChoosePulls(zone, free, frozen);
        if (Array.TrueForAll(free, robot => robot.Pull == robot.Cell)) return null;

        HashSet<int> Obstacles(bool loaded) => [.. zone.Obstacles(loaded), .. frozen.Select(zone.PlaceOf)];
        var (unloaded, loaded) = (Obstacles(false), Obstacles(true));
        int longest =
            free.Select(robot => zone.Steps(robot.Cell, robot.Pull, robot.IsLoaded)).Max(steps => steps % Graph.Unreachable);
        ApproachRobot[] posed = [.. free.Select(robot =>
            new ApproachRobot(zone.PlaceOf(robot.Cell), zone.PlaceOf(robot.Pull), robot.IsLoaded ? loaded : unloaded))];
        return new(zone, free, new(zone.Grid, posed, Zone.HorizonFor(longest), IsSquared: false));
    }

    // Working robots come first, so that the idle ones know which cells to leave.
    private void ChoosePulls(Zone zone, Traveller[] free, HashSet<int> frozen)
    {
        HashSet<int> wanted = [];
        foreach (var robot in free)
        {
            if (robot.Leg is null && robot.Aside is null && (wanted.Contains(robot.Cell) || roads.NoParking[robot.Cell]))
                StepAside(zone, robot, wanted);
            int goal = robot.Aside ?? (robot.Leg is null ? robot.Cell : robot.Aim!.Value.Goal);
            int[] route = [robot.Cell, .. zone.Route(robot.Cell, goal, robot.IsLoaded)];
            robot.Pull = PullAlong(zone, robot, frozen.Contains(goal) ? route[..Math.Max(1, route.Length - QueueGap)] : route);
            if (robot.Leg is not null) wanted.UnionWith(robot.IsLoaded ? route : [goal, robot.Pull]);
        }
    }

    /// <summary>The route's end; or, if its pull would trap the robot, the last cell to which the route leads straight.</summary>
    private int PullAlong(Zone zone, Traveller robot, int[] route)
    {
        bool isTrapped = zone.Traps(robot.Cell, route[^1], robot.IsLoaded);
        if (isTrapped && !robot.IsOnDetour) Traps++;
        robot.IsOnDetour = isTrapped;
        return isTrapped ? route.Where((cell, steps) => roads.Grid.Manhattan(robot.Cell, cell) == steps).Last() : route[^1];
    }

    private sealed record Posed(Zone Zone, Traveller[] Robots, ApproachProblem Problem);
}
