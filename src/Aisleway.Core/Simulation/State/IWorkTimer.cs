using Aisleway.Model;
using Aisleway.Traffic.RealTime;

namespace Aisleway.Simulation.State;

/// <summary>Says when a lift, pick or drop that begins now will end.</summary>
internal interface IWorkTimer
{
    /// <summary>Whether a robot leaves the moment that its pick ends, and so must know its slot as that begins.</summary>
    bool NeedsSlotInAdvance { get; }

    /// <summary>Returns the exact second at which the work began, in real time, and its end.</summary>
    (double? Start, WorkEnd End) Begin(int robot, int? pickSteps, int now);
}

/// <summary>In steps, lifting and dropping take no time.</summary>
internal sealed class StepWorkTimer : IWorkTimer
{
    public bool NeedsSlotInAdvance => false;

    public (double? Start, WorkEnd End) Begin(int robot, int? pickSteps, int now) => (null, new(now + (pickSteps ?? 0)));
}

internal sealed class RealTimeWorkTimer(DrivenPlanner planner, RunClock clock, double liftTime) : IWorkTimer
{
    public bool NeedsSlotInAdvance => true;

    public (double? Start, WorkEnd End) Begin(int robot, int? pickSteps, int now)
    {
        double seconds = pickSteps * clock.StepSeconds ?? liftTime;
        double start = planner.BeginWork(robot, seconds);
        return (start, new(Math.Max(now, clock.TickOfSeconds(start + seconds)), start + seconds));
    }
}
