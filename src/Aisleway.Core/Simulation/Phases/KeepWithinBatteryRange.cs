using Aisleway.Dispatch;
using Aisleway.Model;
using Aisleway.Traffic.Contracts;

namespace Aisleway.Simulation.Phases;

/// <summary>Tells the planner how far each battery goes, so that no robot is moved beyond the reach of a charger.</summary>
internal sealed class KeepWithinBatteryRange(
    Batteries batteries, ChargingErrands errands, RobotStates robots, ITrafficPlanner planner)
    : IPhase
{
    public void Run(int now)
    {
        for (int robot = 0; robot < robots.Count; robot++)
        {
            // A low robot in the queue could only be pushed towards the charger, where it would shut in the one that is there.
            bool mustStand = errands.StageOf(robot) == ChargingStage.Queueing && batteries.IsLow(robot);
            int kept = mustStand ? batteries.StepsLeft(robot) : Math.Clamp(batteries.Slack(robot), 0, batteries.Needs.KeptSlack);
            planner.SetRange(robot, batteries.Needs.StepsToCharger(robots.IsLoaded(robot)), batteries.StepsLeft(robot) - 1, kept);
        }
    }
}
