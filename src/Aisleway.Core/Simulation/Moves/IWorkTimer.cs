using Aisleway.Model;
using Aisleway.Traffic.Timed;

namespace Aisleway.Simulation.Moves;

/// <summary>Says when a lift, pick or drop that begins now will end.</summary>
internal interface IWorkTimer
{
    /// <summary>Whether a robot leaves the moment that its pick ends, and so must know its slot as that begins.</summary>
    bool NeedsSlotInAdvance { get; }

    /// <summary>Returns the exact second at which the work began, in real time, and its end.</summary>
    (double? Start, Moment End) Begin(int robot, double? pickSteps, Tick now);

    /// <summary>The end of the first so many steps of work that began now, at an exact second in real time.</summary>
    Moment After(double? start, double steps, Tick now);

    /// <summary>Ends a robot's work before its time.</summary>
    void Interrupt(int robot);
}

/// <summary>In steps, lifting and dropping take no time.</summary>
internal sealed class StepWorkTimer : IWorkTimer
{
    public bool NeedsSlotInAdvance => false;

    public (double? Start, Moment End) Begin(int robot, double? pickSteps, Tick now) => (null, new(now + (int)(pickSteps ?? 0)));

    public Moment After(double? start, double steps, Tick now) => new(now + (int)steps);

    public void Interrupt(int robot) { }
}

internal sealed class RealTimeWorkTimer(DrivenPlanner planner, RunClock clock, double liftTime) : IWorkTimer
{
    public bool NeedsSlotInAdvance => true;

    public (double? Start, Moment End) Begin(int robot, double? pickSteps, Tick now)
    {
        double seconds = pickSteps * clock.StepSeconds ?? liftTime;
        double start = planner.BeginWork(robot, seconds);
        return (start, EndAt(start + seconds, now));
    }

    public Moment After(double? start, double steps, Tick now) => EndAt(start!.Value + steps * clock.StepSeconds, now);

    public void Interrupt(int robot) => planner.Drives.Work(robot, planner.Drives.Now);

    private Moment EndAt(double seconds, Tick now) => new(Tick.Later(now, clock.TickOfSeconds(seconds)), seconds);
}
