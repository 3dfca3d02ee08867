using Aisleway.Model;
using Aisleway.Traffic.Timed;

namespace Aisleway.Simulation.Moves;

/// <summary>
/// Says when a lift, pick or drop that begins now will end. In steps there are no drives, and lifting and dropping take no time.
/// </summary>
internal sealed class WorkTimer(DrivenPlanner? planner, RunClock clock, double liftTime)
{
    /// <summary>Whether a robot leaves the moment that its pick ends, and so must know its slot as that begins.</summary>
    public bool NeedsSlotInAdvance => planner is not null;

    /// <summary>Returns the exact second at which the work began, in real time, and its end.</summary>
    public (double? Start, Moment End) Begin(int robot, double? pickSteps, Tick now)
    {
        if (planner is null) return (null, After(null, pickSteps ?? 0, now));
        double seconds = pickSteps * clock.StepSeconds ?? liftTime;
        double start = planner.BeginWork(robot, seconds);
        return (start, EndAt(start + seconds, now));
    }

    /// <summary>The end of the first so many steps of work that began now, at an exact second in real time.</summary>
    public Moment After(double? start, double steps, Tick now) =>
        planner is null ? new(now + (int)steps) : EndAt(start!.Value + steps * clock.StepSeconds, now);

    /// <summary>Ends a robot's work before its time.</summary>
    public void Interrupt(int robot) => planner?.Drives.Work(robot, planner.Drives.Now);

    private Moment EndAt(double seconds, Tick now) => new(Tick.Later(now, clock.TickOfSeconds(seconds)), seconds);
}
