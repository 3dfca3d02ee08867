using Aisleway.Simulation.Phases;
using Aisleway.Traffic.Sites;

namespace Aisleway.Simulation.Sites;

internal sealed class LiftAndDropLoads(
    RobotWork[] robots, TransportProgress progress, SitePlanner planner, RealSiteRobots real, double liftTime) : IPhase
{
    private const double Instant = 1e-9;

    public void Run(int now)
    {
        for (int robot = 0; robot < robots.Length; robot++)
        {
            EndIfDue(robot);
            if (robots[robot] is not { Ending: null, Transport: not null } || !MayBegin(robot, now)) continue;
            progress.BeginWork(robot, real.AreExpected ? 0 : liftTime);
            EndIfDue(robot);
        }
    }

    // A real robot may have done its work though it is stopped by now, or its path has been taken away.
    private bool MayBegin(int robot, int now)
    {
        bool isDue = planner.IsAtGoal(robot) && !robots[robot].IsStopped;
        bool isUnderWay = real.IsActing(robot) && planner.IsAtRest(robot) && planner.VertexOf(robot) == robots[robot].Goal;
        return (isDue || isUnderWay) && real.Confirm(robot, now);
    }

    private void EndIfDue(int robot)
    {
        if (robots[robot].Ending?.Seconds <= planner.Drives.Now + Instant) progress.EndWork(robot);
    }
}
