using Aisleway.Dispatch;
using Aisleway.Model;
using Aisleway.Simulation.State;
using Aisleway.Traffic.Contracts;

namespace Aisleway.Simulation.Phases;

/// <summary>Tells the planner whose delays matter, and where the robots with new trips or errands have to go.</summary>
internal sealed class GiveGoalsToPlanner(
    RobotStates robots, WorkForecast forecast, IErrands errands, ITrafficPlanner planner, GoalSetter goals, TripProgress progress,
    EventLog events) : IPhase
{
    public void Run(int now)
    {
        planner.HasAmpleRobots = robots.Count > forecast.AmpleRobots;
        for (int robot = 0; robot < robots.Count; robot++)
            planner.SetUrgency(robot, Math.Max(forecast.Urgency(robot), errands.Urgency(robot)));

        foreach (int robot in robots.Reassigned.Members)
        {
            goals.Update(robot, now);
            if (robots.Trips[robot] is not { } trip) continue;
            foreach (var demand in trip.Stops)
                if (demand.State < TaskState.Picking) events.Report(FleetEventKind.Assign, demand, robot);
            progress.Advance(robot, now);
        }
        robots.Reassigned.Clear();

        foreach (int robot in robots.Diverted.Members) goals.Update(robot, now);
        robots.Diverted.Clear();
    }
}
