using Aisleway.Dispatch;
using Aisleway.Model;
using Aisleway.Simulation.State;
using Aisleway.Simulation.Trips;
using Aisleway.Traffic.Contracts;

namespace Aisleway.Simulation.Faults;

/// <summary>
/// Stops robots and lets them go on. A trace reports events after the next step's moves, so whatever stops a robot takes
/// effect at once, and whatever frees it only after that step.
/// </summary>
internal sealed class Breakdowns(
    FaultSchedule schedule, FloorState state, ChargingErrands? errands, TripWork work, Obstructions obstructions,
    ITrafficPlanner planner)
{
    // Steps after which a stopped robot counts as an obstacle. The planner's window copes with shorter delays.
    private const int Patience = 4;

    // It is renewed in every step, and must not run out in between.
    private const int BrakingHold = 2;

    private readonly RobotStates _robots = state.Robots;
    private readonly int _patience = state.Clock.TicksIn(Patience);
    private readonly Tick[] _downSince = new Tick[state.Robots.Count];
    private readonly bool[] _isStuck = new bool[state.Robots.Count];

    public FaultSchedule Schedule => schedule;

    public void Update(Tick now)
    {
        schedule.BeginDue(now);
        foreach (int robot in schedule.Faulty)
        {
            if (IsStopping(robot, now)) Follow(robot, now);
            else schedule.Faulty.Remove(robot);
        }
    }

    public void Break(int robot, Tick end, Tick now)
    {
        schedule.Break(robot, end);
        Follow(robot, now);
    }

    /// <summary>Stops a real robot that cannot move, for as long as nobody can tell.</summary>
    public void MarkStuck(int robot, Tick now)
    {
        _isStuck[robot] = true;
        schedule.Faulty.Add(robot);
        Follow(robot, now);
    }

    /// <summary>Stops a robot that was down before a restart, with no event.</summary>
    public void Restore(int robot, Tick end, Tick now)
    {
        schedule.Break(robot, end);
        SetDown(robot, true, now);
    }

    /// <summary>Whether a robot is down, or will be once it has braked.</summary>
    public bool IsStopping(int robot, Tick now) => schedule.Until[robot] > now || _robots.Is(robot, Absence.Down);

    /// <summary>Whether a robot is down, and either will recover or has yet to be planned round.</summary>
    public bool IsUnsettled(int robot, Tick now) =>
        _robots.Is(robot, Absence.Down) && (!_robots.Is(robot, Absence.Dead) || now - _downSince[robot] <= _patience);

    private void Follow(int robot, Tick now)
    {
        bool isDown = schedule.Until[robot] > now || _isStuck[robot];
        if (isDown && !_isStuck[robot] && !_robots.Is(robot, Absence.Down) && !planner.IsAtRest(robot))
        {
            planner.Hold(robot, BrakingHold);
            schedule.Postpone(robot);
            return;
        }
        _robots.SetAbsence(robot, Absence.Dead, schedule.Until[robot] == Tick.Never || _isStuck[robot]);
        if (!isDown) obstructions.StoppedBy.Remove(robot);
        if (isDown != _robots.Is(robot, Absence.Down))
        {
            _downSince[robot] = now;
            state.Events.Report(new() { Kind = isDown ? FleetEventKind.Fault : FleetEventKind.Recover, Robot = robot });
            SetDown(robot, isDown, now);
        }
        else if ((now - _downSince[robot]) % GoalSetter.LongestHold == GoalSetter.LongestHold / 2)
        {
            work.Goals.Update(robot, now);
        }
        obstructions.SetStopped(robot, _robots.Positions[robot], isDown && now - _downSince[robot] >= _patience);
    }

    private void SetDown(int robot, bool isDown, Tick now)
    {
        _robots.SetAbsence(robot, Absence.Down, isDown);
        state.Backlog.NeedsDispatch = true;
        errands?.Dismiss(robot);
        if (isDown && _robots.Trips[robot] is { IsLoaded: false } trip) work.Progress.TryAbandon(trip);
        if (isDown && _robots.Trips[robot] is { Stage: TripStage.Unloading } dropping) dropping.WorkEnd = null;
        if (isDown && _robots.Trips[robot] is { } picking) work.Progress.Interrupt(picking);
        if (_robots.Trips[robot] is { WorkEnd: { } end } working && end.Tick <= now) working.WorkEnd = new(now);
        work.Goals.Update(robot, now);
        // A pick may have ended meanwhile, and the robot would drive off before that was noted.
        work.Progress.Advance(robot, now);
    }
}
