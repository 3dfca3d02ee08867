using Aisleway.Execution;
using Aisleway.Floors.Graphs;
using Aisleway.Model;
using Aisleway.Traffic.Contracts;

namespace Aisleway.Traffic.Timed;

/// <summary>How robots stand as a planner takes them over.</summary>
/// <param name="Poses">Their vertices and headings.</param>
/// <param name="ReportsTurns">Whether poses have headings, and a quarter turn counts as a move.</param>
/// <param name="Headings">In degrees, where a pose cannot tell.</param>
internal sealed record FleetStart(int[] Poses, bool ReportsTurns, double[]? Headings = null);

/// <summary>A planner whose robots move in seconds. A step of the loop runs their drives on by one tick.</summary>
internal abstract class DrivenPlanner : ITrafficPlanner
{
    // A robot that is this many seconds behind its forecast has that put right.
    private const double Lateness = 0.05;

    private readonly bool _reportsTurns;
    private Tick _tick;

    protected DrivenPlanner(TimedMap map, RunClock clock, FleetStart start)
    {
        Map = map;
        Clock = clock;
        Schedule = new(map.Graph, map.Zones, Array.ConvertAll(start.Poses, Poses.CellOf));
        double[] headings = start.Headings ?? Array.ConvertAll(start.Poses, pose => 90.0 * Poses.HeadingOf(pose));
        Drives = new(map.Graph, Schedule, headings, clock.Start.Seconds) { Elevators = map.Elevators };
        _reportsTurns = start.ReportsTurns;
        _tick = clock.Start.Tick;
    }

    public SimulatedDrives Drives { get; }

    public abstract int SolverCalls { get; }

    public abstract int StepsWithoutProgress { get; }

    public abstract Rescues Rescues { get; }

    protected TimedMap Map { get; }

    protected RunClock Clock { get; }

    public VisitSchedule Schedule { get; }

    protected double Now => Drives.Now;

    public virtual bool PlansInSteps => true;

    public abstract void SetLegs(int robot, ReadOnlySpan<Leg> legs, int home, int hold);

    public abstract void Hold(int robot, int steps);

    public virtual void SetRange(int robot, int[] stepsToCharger, int range, int kept) { }

    public abstract void NoteObstacles();

    public virtual void SetUrgency(int robot, float urgency) { }

    public virtual void NoteShelfPlaced(int cell) { }

    public abstract bool IsAtRest(int robot);

    public virtual bool IsAboutToEnter(int cell) =>
        Schedule.VisitsTo(cell) is [var first, ..] && Schedule.PathOf(first.Robot)[0] != first;

    public virtual bool IsCommitted(int robot)
    {
        // Work that ended within this tick has yet to be reported, though the robot may have begun to leave.
        if (Drives.WorkEndOf(robot) is var ends && double.IsFinite(ends) && Clock.TickOfSeconds(ends) >= _tick) return false;
        return Drives.IsMoving(robot) || Schedule.PathOf(robot) is not ([_] or [{ IsStop: true }, ..]);
    }

    public IEnumerable<int> RouteOf(int robot)
    {
        var path = Schedule.PathOf(robot).ToArray();
        int stop = Array.FindIndex(path, visit => visit.IsStop);
        return path[1..(stop < 0 ? path.Length : stop + 1)].Select(visit => visit.Vertex);
    }

    /// <summary>The seconds until a robot is to make a stop on a vertex; null if its path has none there.</summary>
    public double? SecondsToStop(int robot, int vertex)
    {
        foreach (var visit in Schedule.VisitsTo(vertex))
            if (visit.IsStop && visit.Robot == robot) return Math.Max(0, visit.Claim - Now);
        return null;
    }

    /// <summary>Leaves the poses of the robots that have not <see cref="SimulatedDrives.Moved"/> as they are.</summary>
    public void PlanStep(Span<int> poses)
    {
        Plan();
        _tick += 1;
        Drives.RunUntil(Clock.SecondsAt(_tick));
        foreach (int robot in Drives.Moved)
        {
            int heading = _reportsTurns ? (int)Math.Round(Drives.HeadingOf(robot) / 90) & 3 : Directions.East;
            poses[robot] = Poses.Of(Schedule.PathOf(robot)[0].Vertex, heading);
        }
    }

    /// <summary>When a lift, pick or drop would begin: on the robot's arrival, if that was in this tick.</summary>
    public double StartOfWork(int robot)
    {
        bool hasJustArrived = Schedule.PathOf(robot)[0].IsStop && Drives.ArrivalOf(robot) > Now - Clock.TickSeconds;
        return Math.Max(hasJustArrived ? Math.Max(Drives.ArrivalOf(robot), WorkGivenAt(robot)) : Now, Drives.WorkEndOf(robot));
    }

    /// <summary>The seconds in which a robot lifts a load where it stands, or puts one down.</summary>
    public double LiftTime(int robot, bool isDrop) => Map.Of(robot).LiftTime(Schedule.PathOf(robot)[0].Vertex, isDrop);

    /// <summary>Has a robot stand for such work. Returns when that began.</summary>
    public double BeginWork(int robot, double seconds)
    {
        var here = Schedule.PathOf(robot)[0];
        double start = StartOfWork(robot);
        Drives.Work(robot, start + seconds);
        NoteWork(robot, start + seconds);
        here.IsStop = false;
        return start;
    }

    /// <summary>Brings the schedule up to date, before the drives run on.</summary>
    protected abstract void Plan();

    protected virtual void NoteWork(int robot, double ends) { }

    /// <summary>No work begins before this. A robot may get a load's transport just after it has parked under that.</summary>
    protected virtual double WorkGivenAt(int robot) => 0;

    /// <summary>Brings the forecast into line with the true end of a robot's work. Returns whether that changed it.</summary>
    protected bool CorrectForWork(int robot, double ends)
    {
        if (Schedule.PathOf(robot) is not [var here, _, ..]) return false;
        double late = ends + here.TurnTime - here.Ready;
        if (late > VisitSchedule.Tolerance) Schedule.Delay(robot, here.Ready, late);
        if (late < 0) here.Ready += late;
        return Math.Abs(late) > VisitSchedule.Tolerance;
    }

    protected void CorrectForecast(int robot)
    {
        var path = Schedule.PathOf(robot);
        int next = Schedule.Granted[robot] + 1;
        double due = Math.Min(path[0].Release, next < path.Length ? path[next].Claim : double.PositiveInfinity);
        if (due >= Now - Lateness) return;
        Schedule.Delay(robot, due - RunClock.ShortestTick, Now - due + Clock.TickSeconds);
    }
}
