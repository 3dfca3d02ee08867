using Aisleway.Topology;
using Aisleway.Traffic.Guidance;
using Aisleway.Traffic.Improving;
using Aisleway.Traffic.Progress;

namespace Aisleway.Traffic;

/// <summary>
/// The default planner. It keeps a collision-free timetable of every robot's next steps. Each step it mends what events
/// have broken, escorts robots that are blocked, extends the timetable by PIBT and improves it by local search.
/// </summary>
internal sealed class WindowPlanner : ReservationPlanner
{
    private const int Patience = 12;
    private const float DensestForEscorts = 0.35f;
    private const int MostRobotsForEscorts = 4000, LargeFleet = 2000;

    // A robot's losses count for more the longer it has been stalled, and the more urgent it is.
    private const int PlainWeight = 16, WeightPerStalledStep = 2, LongestCountedStall = 64, UrgentWeightFactor = 16;

    private readonly Pibt _pibt;
    private readonly IImprover _improver;
    private readonly StepTimer? _timer;

    public WindowPlanner(TrafficMap roads, int[] poses, PlanningEffort effort)
        : base(
            roads, poses, WindowFor(roads, poses.Length, isTimed: effort.Timer is not null),
            new(roads, poses.Length, effort.Threads, followsTraffic: roads.IsTurning, seeksShortcuts: effort.Timer is not null),
            new(effort.Seed, stream: 3), roads.IsTurning ? 2 * Patience : Patience)
    {
        Escorts.WaitsForStandstill =
            roads.IsTurning && (roads.DensityOf(poses.Length) > DensestForEscorts || poses.Length > MostRobotsForEscorts);
        (_pibt, _timer) = (new(Reservations, Routes, Watch, Random), effort.Timer);
        _improver = _timer is null
            ? new BandImprover(roads.Grid, Reservations, Routes, effort)
            : new AnytimeImprover(Reservations, Routes, effort);
    }

    public override int SolverCalls => Reservations.Now;

    public override Rescues Rescues => new() { Deadlocks = Escorts.Granted };

    /// <summary>Does ahead of time what the first steps would otherwise have to.</summary>
    public void Prepare() => Navigator.Prepare();

    public int StepsStalled(int robot) => Watch.StepsStalled(robot);

    public override IEnumerable<int> RouteOf(int robot)
    {
        var (route, stop) = (Routes[robot], Reservations.StopOf(robot, Reservations.Now));
        if (route.IsIdle) yield break;
        Navigator.Prepare(route, stop.Cell);
        int until = Changed.Contains(robot) ? 0 : Reservations.PlannedUntil[robot];
        for (int time = Reservations.Now + 1; time <= until && stop.Cell != route.GoalOf(0); time++)
            yield return (stop = Reservations.StopOf(robot, time)).Cell;
        for (int cell = stop.Cell; route.RemainingFrom(cell) is > 0 and < Graph.Unreachable;)
            yield return cell = route.Downhill(cell);
    }

    public override void PlanStep(Span<int> poses)
    {
        Mend();
        Navigator.Adapt();
        Watch.Observe();
        Weigh();
        ArrangeEscorts();
        _pibt.FillGaps();
        _improver.Improve();
        _timer?.EndPlanning();

        Reservations.Advance();
        for (int robot = 0; robot < poses.Length; robot++) poses[robot] = Reservations.StopOf(robot, Reservations.Now).Pose;
        Escorts.ReleaseFinished(Changed);
    }

    // In a dense crowd of turning robots a long path is too hard to change, and nothing is foreseeable that far anyway.
    // A large fleet gets little search in one step, so it gains from a window in which each move is looked at more often.
    private static int WindowFor(TrafficMap roads, int robots, bool isTimed) => !roads.IsTurning ? 12 : roads.DensityOf(robots) switch
    {
        < 0.35f when isTimed && robots > LargeFleet => 14,
        < 0.55f => 10,
        < 0.8f => 8,
        _ => 6,
    };

    private void Mend()
    {
        for (int robot = 0; _timer is not null && robot < Routes.Length; robot++)
            if (Navigator.RenewShortcuts(Routes[robot])) Changed.Add(robot);
        foreach (int robot in Changed)
        {
            Navigator.Prepare(Routes[robot], Reservations.StopOf(robot, Reservations.Now).Cell);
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

    private void Weigh()
    {
        for (int robot = 0; robot < Routes.Length; robot++)
        {
            var route = Routes[robot];
            int stalled = route.IsIdle ? 0 : Math.Min(Watch.StepsStalled(robot), LongestCountedStall);
            // The queue behind a long pick has grown heavy with waiting, and must still let the picker out.
            if (!route.IsIdle && Reservations.Now < route.LongStandEnds + Patience) stalled = 8 * LongestCountedStall;
            route.Weight = (int)((PlainWeight + WeightPerStalledStep * stalled) * (1 + UrgentWeightFactor * route.Urgency));
        }
    }
}
