using Aisleway.Dispatch;
using Aisleway.Model;
using Aisleway.Traffic.Contracts;

namespace Aisleway.Simulation.State;

/// <summary>
/// Stops robots and lets them go on. A trace reports events after the next step's moves, so whatever stops a robot takes
/// effect at once, and whatever frees it only after that step.
/// </summary>
internal sealed class Breakdowns(
    FaultSchedule schedule, RobotStates robots, Backlog backlog, IErrands errands, TripProgress progress, GoalSetter goals,
    Obstructions obstructions, EventLog events, ITrafficPlanner planner, RunClock clock)
{
    // Steps after which a stopped robot counts as an obstacle. The planner's window copes with shorter delays.
    private const int Patience = 4;

    // It is renewed in every step, and must not run out in between.
    private const int BrakingHold = 2;

    private readonly int _patience = clock.After(0, Patience);
    private readonly int[] _downSince = new int[robots.Count];
    private readonly bool[] _isStuck = new bool[robots.Count];

    public FaultSchedule Schedule => schedule;

    public void Update(int now)
    {
        schedule.BeginDue(now);
        for (int robot = 0; robot < robots.Count; robot++)
            if (schedule.Until[robot] > now || robots.Is(robot, Absence.Down)) Follow(robot, now);
    }

    public void Break(int robot, int end, int now)
    {
        schedule.Break(robot, end);
        Follow(robot, now);
    }

    /// <summary>Stops a real robot that cannot move, for as long as nobody can tell.</summary>
    public void MarkStuck(int robot, int now)
    {
        _isStuck[robot] = true;
        Follow(robot, now);
    }

    /// <summary>Stops a robot that was down before a restart, with no event.</summary>
    public void Restore(int robot, int end, int now)
    {
        schedule.Break(robot, end);
        SetDown(robot, true, now);
    }

    /// <summary>Whether a robot is down, and either will recover or has yet to be planned round.</summary>
    public bool IsUnsettled(int robot, int now) =>
        robots.Is(robot, Absence.Down) && (!robots.Is(robot, Absence.Dead) || now - _downSince[robot] <= _patience);

    private void Follow(int robot, int now)
    {
        bool isDown = schedule.Until[robot] > now || _isStuck[robot];
        if (isDown && !_isStuck[robot] && !robots.Is(robot, Absence.Down) && !planner.IsAtRest(robot))
        {
            planner.Hold(robot, BrakingHold);
            schedule.Postpone(robot);
            return;
        }
        robots.SetAbsence(robot, Absence.Dead, schedule.Until[robot] == FaultSchedule.ForGood || _isStuck[robot]);
        if (isDown != robots.Is(robot, Absence.Down))
        {
            _downSince[robot] = now;
            events.Report(new() { Kind = isDown ? FleetEventKind.Fault : FleetEventKind.Recover, Robot = robot });
            SetDown(robot, isDown, now);
        }
        else if ((now - _downSince[robot]) % GoalSetter.LongestHold == GoalSetter.LongestHold / 2)
        {
            goals.Update(robot, now);
        }
        obstructions.SetStopped(robot, robots.Positions[robot], isDown && now - _downSince[robot] >= _patience);
    }

    private void SetDown(int robot, bool isDown, int now)
    {
        robots.SetAbsence(robot, Absence.Down, isDown);
        backlog.NeedsDispatch = true;
        errands.Dismiss(robot);
        if (isDown && robots.Trips[robot] is { IsLoaded: false } trip) progress.TryAbandon(trip);
        if (isDown && robots.Trips[robot] is { Stage: TripStage.Returning } dropping) dropping.WorkEnd = null;
        if (isDown && robots.Trips[robot] is { } picking) progress.Interrupt(picking);
        if (robots.Trips[robot] is { WorkEnd: { } end } working && end.Step <= now) working.WorkEnd = new(now);
        goals.Update(robot, now);
        // A pick may have ended meanwhile, and the robot would drive off before that was noted.
        progress.Advance(robot, now);
    }
}
