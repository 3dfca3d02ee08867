using Aisleway.Floors.Graphs;
using Aisleway.Traffic.Contracts;
using Aisleway.Traffic.Steps.Deadlocks;
using Aisleway.Traffic.Steps.Guidance;
using Aisleway.Traffic.Steps.LocalSearch;

namespace Aisleway.Traffic.Steps;

/// <summary>
/// The default planner. It keeps every robot's next steps in a reservation table, free of collisions. Each step it repairs
/// what events have broken, escorts robots that are blocked, extends the paths by PIBT and improves them by local search.
/// </summary>
internal sealed class WindowPlanner : ReservationPlanner
{
    private const int LongestWindow = 31;

    // Steps for which a robot may be blocked before it gets an escort.
    private const int Patience = 12;

    // Among more turning robots than this, escorts cause jams.
    private const float DensestForEscorts = 0.35f;
    private const int MostRobotsForEscorts = 4000;

    // A robot's losses count for more the longer it has been stalled, and the more urgent it is.
    private const int PlainWeight = 16, WeightPerStalledStep = 2, LongestCountedStall = 64, UrgentWeightFactor = 16;

    // A crowd of turning robots moves only in rings, so those with nowhere to go must join in cheaply.
    private const int IdleWeightWhenTurning = 6;

    // The queue behind a long pick has grown heavy with waiting, and must still let the picker out.
    private const int StallAfterLongPick = 8 * LongestCountedStall;

    private readonly ILocalSearch _localSearch;
    private readonly StepTimer? _timer;
    private Pibt _pibt;

    public WindowPlanner(TrafficMap roads, int[] poses, PlanningEffort effort)
        : base(
            roads,
            poses,
            WindowFor(roads, poses.Length, effort),
            new RouteHeuristics(roads, poses.Length, effort, followsTraffic: roads.IsTurning),
            EscortPolicyFor(roads, poses.Length),
            effort.Seed)
    {
        _pibt = new Pibt(Reservations, Routes, Watch, Random);
        _timer = effort.Timer;
        _localSearch = _timer is null
            ? new BandedLocalSearch(roads.Grid, Reservations, Routes, effort)
            : new AnytimeLocalSearch(Reservations, Routes, effort);
    }

    public override int SolverCalls => Reservations.Now;

    public override Rescues Rescues => new() { Deadlocks = Escorts.Granted };

    /// <summary>The steps that robots have lately taken to come one plain move closer to their goals.</summary>
    public float Pace => Watch.Pace;

    /// <summary>Does ahead of time what the first steps would otherwise have to.</summary>
    public TrafficForecast Prepare() => Heuristics.Prepare();

    public int StepsStalled(int robot) => Watch.StepsStalled(robot);

    public override IEnumerable<int> RouteOf(int robot)
    {
        var route = Routes[robot];
        if (route.IsIdle) yield break;
        int cell = CellOf(robot);
        Heuristics.Prepare(route, cell);
        int until = Changed.Contains(robot) ? 0 : Reservations.PlannedUntil[robot];
        for (int time = Reservations.Now + 1; time <= until && cell != route.GoalOf(0); time++)
        {
            cell = Reservations.StopOf(robot, time).Cell;
            yield return cell;
        }
        while (route.RemainingFrom(cell) is > 0 and < Graph.Unreachable)
        {
            cell = route.Downhill(cell);
            yield return cell;
        }
    }

    public override void PlanStep(Span<int> poses)
    {
        RepairPaths();
        Heuristics.Adapt();
        Watch.Observe();
        UpdateWeights();
        ArrangeEscorts();
        _pibt.FillGaps();
        _localSearch.Improve(HasAmpleRobots);
        _timer?.EndPlanning();

        Reservations.Advance();
        for (int robot = 0; robot < poses.Length; robot++) poses[robot] = Reservations.StopOf(robot, Reservations.Now).Pose;
        Escorts.Scripts.ReleaseFinished(Changed);
    }

    // In a dense crowd of turning robots a long path is too hard to change, and nothing is foreseeable that far anyway.
    private static int WindowFor(TrafficMap roads, int robots, PlanningEffort effort)
    {
        if (!roads.IsTurning) return 12;
        int usual = roads.DensityOf(robots) switch
        {
            < 0.35f when effort.Timer is not null => 15,
            < 0.55f => 10,
            < 0.8f => 8,
            _ => 6,
        };
        return (int)Math.Min(LongestWindow, usual * effort.ForesightFor(robots));
    }

    private static EscortPolicy EscortPolicyFor(TrafficMap roads, int robots) => roads.IsTurning
        ? new(2 * Patience, WaitsForStandstill: roads.DensityOf(robots) > DensestForEscorts || robots > MostRobotsForEscorts)
        : new(Patience, HeedsCrowds: true);

    private void RepairPaths()
    {
        if (_timer is not null)
        {
            for (int robot = 0; robot < Routes.Length; robot++)
                if (Heuristics.RenewShortcuts(Routes[robot])) Changed.Add(robot);
        }
        foreach (int robot in Changed)
        {
            Heuristics.Prepare(Routes[robot], CellOf(robot));
            if (!Reservations.IsScripted[robot]) Recheck(robot);
        }
        Changed.Clear();
    }

    /// <summary>Works out a robot's stops again under its present legs, and drops them from the first now forbidden.</summary>
    private void Recheck(int robot)
    {
        for (int time = Reservations.Now + 1; time <= Reservations.PlannedUntil[robot]; time++)
        {
            ref var stop = ref Reservations.StopOf(robot, time);
            if (Routes[robot].TryStep(Reservations.StopOf(robot, time - 1), stop.Pose, out var rechecked)) stop = rechecked;
            else Reservations.CutShort(robot, time);
        }
    }

    private void UpdateWeights()
    {
        for (int robot = 0; robot < Routes.Length; robot++)
        {
            var route = Routes[robot];
            int stalled = route.IsIdle ? 0 : Math.Min(Watch.StepsStalled(robot), LongestCountedStall);
            if (!route.IsIdle && Reservations.Now < route.LongStandEnds + Patience) stalled = StallAfterLongPick;
            int plain = route.IsIdle && route.IsTurning ? IdleWeightWhenTurning : PlainWeight;
            route.Weight = (int)((plain + WeightPerStalledStep * stalled) * (1 + UrgentWeightFactor * route.Urgency));
        }
    }
}
