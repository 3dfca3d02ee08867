using Aisleway.Common;
using Aisleway.Traffic.Contracts;
using Aisleway.Traffic.Steps.Deadlocks;
using Aisleway.Traffic.Steps.Guidance;
using Aisleway.Traffic.Steps.Reservations;

namespace Aisleway.Traffic.Steps;

/// <summary>What every planner keeps: routes, reservations, a watch on progress, and escorts for blocked robots.</summary>
internal abstract class ReservationPlanner : ITrafficPlanner
{
    protected ReservationPlanner(
        TrafficMap roads, int[] poses, int window, RouteHeuristics heuristics, EscortPolicy escortPolicy, long seed)
    {
        Roads = roads;
        Heuristics = heuristics;
        Random = new SeededRandom(seed, RandomStreams.Planner);
        Routes = [.. poses.Select(_ => new Route(roads))];
        Reservations = new ReservationTable(roads.Grid.Count, poses, window, roads.ForbidsRings);
        Watch = new ProgressWatch(Reservations, Routes, roads.Grid.Count);
        Escorts = new StepEscorts(roads.Grid, Reservations, Routes, Watch, Random, escortPolicy);
    }

    public abstract int SolverCalls { get; }

    public abstract Rescues Rescues { get; }

    public int StepsWithoutProgress => Watch.StepsWithoutProgress;

    public bool HasAmpleRobots { protected get; set; }

    protected TrafficMap Roads { get; }

    protected Route[] Routes { get; }

    protected ReservationTable Reservations { get; }

    protected RouteHeuristics Heuristics { get; }

    protected ProgressWatch Watch { get; }

    protected StepEscorts Escorts { get; }

    protected SeededRandom Random { get; }

    /// <summary>Robots whose plans may no longer fit, and must be looked at before the next step.</summary>
    protected List<int> Changed { get; } = [];

    public virtual void SetLegs(int robot, ReadOnlySpan<Leg> legs, int home, int hold)
    {
        Heuristics.SetLegs(Routes[robot], CellOf(robot), legs);
        Routes[robot].Home = home;
        Hold(robot, hold);
        Routes[robot].LongStandEnds = hold > Reservations.Window ? Reservations.Now + hold : int.MinValue;
        Watch.StartLeg(robot);
        Escorts.StartLeg(robot);
    }

    public void Hold(int robot, int steps)
    {
        if (steps > 0 && Reservations.IsScripted[robot]) Escorts.Scripts.CallOff(Changed);
        ref var here = ref Reservations.StopOf(robot, Reservations.Now);
        here = new(here.Pose, Hold: (ushort)steps, Leg: 0, Loss: 0);
        Changed.Add(robot);
    }

    public void SetUrgency(int robot, float urgency) => Routes[robot].Urgency = urgency;

    public void SetRange(int robot, int[] stepsToCharger, int range, int kept)
    {
        Routes[robot].StepsToCharger = stepsToCharger;
        Routes[robot].Range = range - kept;
        Routes[robot].KeptRange = kept;
        int next = Reservations.Now + 1;
        if (Reservations.PlannedUntil[robot] >= next && !Affords(robot, Reservations.StopOf(robot, next).Pose)) Changed.Add(robot);
    }

    public virtual void NoteShelfPlaced(int cell)
    {
        for (int time = Reservations.Now + 1; time <= Reservations.End; time++)
        {
            int robot = Reservations.Occupant(cell, time);
            if (robot != ReservationTable.Nobody) Changed.Add(robot);
        }
    }

    public void NoteObstacles()
    {
        Escorts.Scripts.CallOff(Changed);
        Heuristics.AvoidObstacles();
        for (int robot = 0; robot < Routes.Length; robot++)
        {
            if (Heuristics.Reroute(Routes[robot], CellOf(robot))) Watch.StartLeg(robot);
            Changed.Add(robot);
        }
    }

    public bool IsCommitted(int robot) => Reservations.IsScripted[robot];

    public abstract IEnumerable<int> RouteOf(int robot);

    public abstract void PlanStep(Span<int> poses);

    protected int CellOf(int robot) => Reservations.StopOf(robot, Reservations.Now).Cell;

    /// <summary>Gives blocked robots escorts, opens the window's new last time, and books the escorts' moves.</summary>
    protected void ArrangeEscorts()
    {
        LendKeptRange(+1);
        Escorts.Arrange();
        foreach (int robot in Escorts.Scripts.Robots)
        {
            if (Affords(robot, Escorts.Scripts.PoseAt(robot, Reservations.Now + 1))) continue;
            Escorts.Scripts.CallOff(Changed);
            break;
        }
        LendKeptRange(-1);
        Reservations.Lengthen();
        Escorts.Scripts.Book();
    }

    private void LendKeptRange(int sign)
    {
        if (Routes[0].StepsToCharger is null) return;
        foreach (var route in Routes) route.Range += sign * route.KeptRange;
    }

    private bool Affords(int robot, int pose) =>
        pose == Reservations.StopOf(robot, Reservations.Now).Pose || Routes[robot].Affords(pose);
}
