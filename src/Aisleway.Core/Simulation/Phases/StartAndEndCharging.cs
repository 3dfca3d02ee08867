using Aisleway.Dispatch;
using Aisleway.Dispatch.Policies;
using Aisleway.Execution;
using Aisleway.Model;
using Aisleway.Simulation.State;
using Aisleway.Traffic.Contracts;

namespace Aisleway.Simulation.Phases;

/// <summary>Plugs in the robots that have reached their chargers, frees the full ones, and has the low ones queue.</summary>
internal sealed class StartAndEndCharging(
    Batteries batteries, ChargingErrands errands, ChargerChooser chooser, RobotStates robots, TripProgress progress,
    RealRobots real, ITrafficPlanner planner, EventLog events) : IPhase
{
    public void Run(int now)
    {
        for (int robot = 0; robot < robots.Count; robot++)
        {
            if (robots.Is(robot, Absence.Down) || real.IsActing(robot)) continue;
            if (HasArrived(robot)) PlugIn(robot);
            if (HasFinished(robot)) errands.Dismiss(robot);
            if (errands.StageOf(robot) == ChargingStage.Driving && !chooser.CanStillArrive(robot)) errands.Enqueue(robot);
            if ((MustGo(robot) || CannotLift(robot)) && TryLeaveFetch(robot)) errands.Enqueue(robot);
        }
    }

    private bool HasArrived(int robot) => errands.StageOf(robot) == ChargingStage.Driving
        && robots.Positions[robot] == errands.ChargerOf(robot) && !planner.IsCommitted(robot);

    private void PlugIn(int robot)
    {
        errands.BeginCharging(robot);
        real.Drives?.Send(robot, new(MotionKind.Charge, robots.Positions[robot], 0));
        events.Report(new() { Kind = FleetEventKind.Charge, Robot = robot });
    }

    private bool HasFinished(int robot) =>
        robots.IsPluggedIn[robot] && (batteries.StepsToFill(robot) == 0 || real.Drives?.IsCharging(robot) == false);

    /// <summary>Whether a robot is so low that it must go now, whatever it is doing but a pick or a drop.</summary>
    private bool MustGo(int robot) => errands.StageOf(robot) == ChargingStage.None && batteries.IsLow(robot)
        && batteries.StepsToCharger(robot) >= 0 && batteries.StepsToFill(robot) > 0
        && robots.Trips[robot] is not { IsLoaded: true, WorkEnd: not null };

    private bool CannotLift(int robot) =>
        robots.Trips[robot] is { IsLoaded: false } trip && robots.Positions[robot] == trip.Origin && !batteries.MayLift(robot);

    private bool TryLeaveFetch(int robot) => robots.Trips[robot] is not { IsLoaded: false } trip || progress.TryAbandon(trip);
}
