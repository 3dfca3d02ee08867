using Aisleway.Model;
using Aisleway.Traffic.Timed;

namespace Aisleway.Simulation.Moves;

/// <summary>
/// Says when a lift, pick or drop that begins now will end. In steps there are no drives, and lifting and dropping take no time.
/// </summary>
internal sealed class WorkTimer(DrivenPlanner? planner, RunClock clock, WorkCalendar calendar, bool timesLifts)
{
    /// <summary>Whether a robot leaves the moment that its pick ends, and so must know its slot as that begins.</summary>
    public bool NeedsSlotInAdvance => planner is not null;

    /// <summary>In real time, the exact second at which a robot's work would begin.</summary>
    public double? StartFor(int robot) => planner?.StartOfWork(robot);

    /// <summary>Has a robot stand for some steps. Returns their end.</summary>
    public Moment BeginStay(int robot, double steps, Tick now) =>
        planner is null ? After(null, steps, now) : Begin(robot, steps * clock.StepSeconds, now);

    /// <summary>Has a robot lift or drop. Returns the end of that.</summary>
    public Moment BeginLift(int robot, bool isDrop, Tick now) =>
        planner is null ? new(now) : Begin(robot, timesLifts ? planner.LiftTime(robot, isDrop) : 0, now);

    /// <summary>The end of the first so many steps of work that began now, at an exact second in real time.</summary>
    public Moment After(double? start, double steps, Tick now) =>
        planner is null ? new(now + (int)steps) : EndAt(start!.Value + steps * clock.StepSeconds, now);

    /// <summary>What work at a station must wait for its shift, if it could begin so many steps after an exact second.</summary>
    public double StepsUntilOpen(int station, double? start, double steps) =>
        calendar.HasShifts && start + steps * clock.StepSeconds is { } second
            ? (calendar.Of(station).NextOpening(second) - second) / clock.StepSeconds
            : 0;

    public double SecondsAt(Tick time) => clock.SecondsAt(time);

    /// <summary>The end of so many steps of work that begin with this tick.</summary>
    public Moment FromNow(double steps, Tick now) => After(SecondsAt(now), steps, now);

    /// <summary>Ends a robot's work before its time.</summary>
    public void Interrupt(int robot) => planner?.Drives.Work(robot, planner.Drives.Now);

    private Moment Begin(int robot, double seconds, Tick now) => EndAt(planner!.BeginWork(robot, seconds) + seconds, now);

    private Moment EndAt(double seconds, Tick now) => new(Tick.Later(now, clock.TickOfSeconds(seconds)), seconds);
}
