using Aisleway.Common;
using Aisleway.Traffic.Guidance;
using Aisleway.Traffic.Progress;

namespace Aisleway.Traffic;

/// <summary>What every planner keeps: each robot's route, a timetable, a watch on progress, and escorts for the blocked.</summary>
internal abstract class ReservationPlanner : ITrafficPlanner
{
    protected ReservationPlanner(TrafficMap roads, int[] poses, int window, Navigator navigator, SeededRandom random, int patience)
    {
        (Roads, Navigator, Random) = (roads, navigator, random);
        Routes = [.. poses.Select(_ => new Route(roads))];
        Reservations = new(roads.Grid.Count, poses, window) { ForbidsRings = roads.ForbidsRings };
        Watch = new(Reservations, Routes, roads.Grid.Count);
        Escorts = new(roads.Grid, Reservations, Routes, Watch, random, patience);
    }

    public abstract int SolverCalls { get; }

    public abstract Rescues Rescues { get; }

    public int StepsWithoutProgress => Watch.StepsWithoutProgress;

    protected TrafficMap Roads { get; }

    protected Route[] Routes { get; }

    protected ReservationTable Reservations { get; }

    protected Navigator Navigator { get; }

    protected ProgressWatch Watch { get; }

    protected Escorts Escorts { get; }

    protected SeededRandom Random { get; }

    /// <summary>Robots whose plans may no longer fit, and must be looked at before the next step.</summary>
    protected List<int> Changed { get; } = [];

    public virtual void SetLegs(int robot, ReadOnlySpan<Leg> legs, int home, int hold)
    {
        Navigator.SetLegs(Routes[robot], CellOf(robot), legs);
        Routes[robot].Home = home;
        Hold(robot, hold);
        Routes[robot].LongStandEnds = hold > Reservations.Window ? Reservations.Now + hold : int.MinValue;
        Watch.StartLeg(robot);
        Escorts.StartLeg(robot);
    }

    public void Hold(int robot, int steps)
    {
        if (steps > 0 && Reservations.IsScripted[robot]) Escorts.CallOff(Changed);
        ref var here = ref Reservations.StopOf(robot, Reservations.Now);
        here = new(here.Pose, (ushort)steps, 0, 0);
        Changed.Add(robot);
    }

    public void SetUrgency(int robot, float urgency) => Routes[robot].Urgency = urgency;

    public void SetRange(int robot, int[] stepsToCharger, int range, int kept)
    {
        (Routes[robot].StepsToCharger, Routes[robot].Range) = (stepsToCharger, range - kept);
        Routes[robot].KeptRange = kept;
        if (Reservations.PlannedUntil[robot] > Reservations.Now && !Affords(robot, Reservations.StopOf(robot, Reservations.Now + 1).Pose))
            Changed.Add(robot);
    }

    public virtual void NoteShelfPlaced(int cell)
    {
        for (int time = Reservations.Now + 1; time <= Reservations.End; time++)
            if (Reservations.Occupant(cell, time) is var robot and not ReservationTable.Nobody) Changed.Add(robot);
    }

    public void NoteObstacles()
    {
        Escorts.CallOff(Changed);
        Navigator.AvoidObstacles();
        for (int robot = 0; robot < Routes.Length; robot++)
        {
            if (Navigator.Reroute(Routes[robot], CellOf(robot))) Watch.StartLeg(robot);
            Changed.Add(robot);
        }
    }

    public bool IsCommitted(int robot) => Reservations.IsScripted[robot];

    public abstract IEnumerable<int> RouteOf(int robot);

    public abstract void PlanStep(Span<int> poses);

    protected int CellOf(int robot) => Reservations.StopOf(robot, Reservations.Now).Cell;

    /// <summary>Gives blocked robots escorts, opens the timetable's new last time, and books the escorts' moves.</summary>
    protected void ArrangeEscorts()
    {
        LendKeptRange(+1);
        Escorts.Arrange();
        foreach (int robot in Escorts.Scripted)
        {
            if (Affords(robot, Escorts.PoseAt(robot, Reservations.Now + 1))) continue;
            Escorts.CallOff(Changed);
            break;
        }
        LendKeptRange(-1);
        Reservations.Lengthen();
        Escorts.BookScripts();
    }

    private void LendKeptRange(int sign)
    {
        if (Routes[0].StepsToCharger is null) return;
        foreach (var route in Routes) route.Range += sign * route.KeptRange;
    }

    private bool Affords(int robot, int pose) => pose == Reservations.StopOf(robot, Reservations.Now).Pose || Routes[robot].Affords(pose);
}
