using Aisleway.Execution;
using Aisleway.Floors.Graphs;
using Aisleway.Model;
using Aisleway.Traffic.Contracts;

namespace Aisleway.Traffic.Timed;

/// <summary>
/// Lets a planner that knows only steps drive robots in seconds. Its plan runs a few moves ahead of them, and they keep to
/// its order on each vertex. It must make no ring of robots that move at once.
/// </summary>
internal sealed class StepPlannerOnDrives(ITrafficPlanner planner, TimedMap map, RunClock clock, FleetStart start)
    : DrivenPlanner(map, clock, start)
{
    // Beyond its braking distance, so that the planner seldom has to wait for the slowest robot.
    private const int SpareMoves = 5, LongestLead = 200;

    private const int UntilTold = 60_000;

    private readonly int[] _poses = [.. start.Poses];
    private readonly Leg?[] _legs = new Leg?[start.Poses.Length];
    private readonly int[] _homes = Array.ConvertAll(start.Poses, _ => -1);
    private readonly bool[] _hasArrived = new bool[start.Poses.Length];
    private readonly int _lead = SpareMoves
        + (int)Math.Min(LongestLead, TimesOf(map, start).Max(times => times.BrakingDistance) / map.Graph.ShortestEdge);
    private readonly int _ticksPerMove =
        Math.Max(1, (int)(map.Graph.ShortestEdge / TimesOf(map, start).Max(times => times.TopSpeed) / clock.TickSeconds));
    private int _ticksSinceStep = int.MaxValue / 2;

    public override int SolverCalls => planner.SolverCalls;

    public override int StepsWithoutProgress => planner.StepsWithoutProgress;

    public override Rescues Rescues => planner.Rescues;

    public override void SetLegs(int robot, ReadOnlySpan<Leg> legs, int home, int hold)
    {
        foreach (var visit in Schedule.PathOf(robot)) visit.IsStop = false;
        _legs[robot] = legs.IsEmpty ? null : legs[0];
        _homes[robot] = home;
        _hasArrived[robot] = false;
        int steps = hold / _ticksPerMove;
        // A robot with nowhere to go must not be sent away a moment before its wait is over.
        if (legs.IsEmpty && hold > 0) steps = Math.Min(UntilTold, steps + 2 * Clock.TicksPerStep);
        if (!legs.IsEmpty && hold > 0 && Drives.WorkEndOf(robot) < Now) Drives.Work(robot, Now + hold * Clock.TickSeconds);
        planner.SetLegs(robot, legs[..Math.Min(1, legs.Length)], home, steps);
    }

    public override void Hold(int robot, int steps)
    {
        if (!_hasArrived[robot]) planner.Hold(robot, steps);
    }

    public override void SetRange(int robot, int[] stepsToCharger, int range, int kept) =>
        planner.SetRange(robot, stepsToCharger, range - MovesAhead(robot), kept);

    public override void NoteObstacles() => planner.NoteObstacles();

    public override void SetUrgency(int robot, float urgency) => planner.SetUrgency(robot, urgency);

    public override void NoteShelfPlaced(int cell) => planner.NoteShelfPlaced(cell);

    public override bool IsAtRest(int robot) => MovesAhead(robot) == 0 && !Drives.IsMoving(robot);

    public override bool IsAboutToEnter(int cell) => base.IsAboutToEnter(cell) || Schedule.VisitsTo(cell).Length > 1;

    protected override void Plan()
    {
        StopArrivals();
        _ticksSinceStep++;
        if (_ticksSinceStep < _ticksPerMove || Enumerable.Range(0, _poses.Length).Any(robot => MovesAhead(robot) >= _lead)) return;
        _ticksSinceStep = 0;
        planner.PlanStep(_poses);
        for (int robot = 0; robot < _poses.Length; robot++)
        {
            var (from, to) = (Schedule.PathOf(robot)[^1].Vertex, Poses.CellOf(_poses[robot]));
            if (from != to) Append(robot, Map.Graph.EdgeBetween(from, to));
        }
        StopArrivals();
    }

    private static IEnumerable<DriveTimes> TimesOf(TimedMap map, FleetStart start) =>
        start.Poses.SelectMany((_, robot) => (DriveTimes[])[map.Of(robot).Empty.Times, map.Of(robot).Loaded.Times]);

    // With no times to go by, every new visit comes last.
    private void Append(int robot, int edge) => Schedule.Append(new(robot, Map.Graph.Target(edge), edge)
    {
        Claim = double.MaxValue,
        Times = Map.Of(robot).When(isLoaded: _legs[robot]?.Loaded ?? _homes[robot] >= 0).Times,
        Heading = Map.Graph.Heading(edge),
    });

    private int MovesAhead(int robot) => Schedule.PathOf(robot).Length - 1;

    private void StopArrivals()
    {
        for (int robot = 0; robot < _poses.Length; robot++)
        {
            var last = Schedule.PathOf(robot)[^1];
            if (_hasArrived[robot] || _legs[robot] is not { } leg || leg.Goal != last.Vertex || planner.IsCommitted(robot))
                continue;
            _hasArrived[robot] = true;
            last.IsStop = true;
            planner.SetLegs(robot, [leg], _homes[robot], UntilTold);
        }
    }
}
