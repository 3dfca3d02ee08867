using Aisleway.Model;
using Aisleway.Simulation.State;
using Aisleway.Traffic.Contracts;

namespace Aisleway.Simulation.Phases;

/// <summary>Holds the plan back wherever the real floor has not kept up with it.</summary>
internal sealed class WaitForRealRobots(RealRobots real, RobotStates robots, ITrafficPlanner planner) : IPhase
{
    public void Run(int now)
    {
        if (real.Drives is not { } drives) return;
        real.ReadCharges();
        for (int robot = 0; robot < robots.Count; robot++)
        {
            if (robots.Is(robot, Absence.Down) || robots.Trips[robot] is { Stage: TripStage.Picking }) continue;
            // Holding an escorted robot would call the escort off.
            bool isBehind = drives.IsBehind(robot) && !planner.IsCommitted(robot);
            if (drives.IsActing(robot) || robots.IsPluggedIn[robot] || isBehind) real.WaitFor(robot, now);
        }
    }
}
