using Aisleway.Simulation.Phases;
using Aisleway.Traffic.Sites;

namespace Aisleway.Simulation.Sites;

/// <summary>Tells the planner who must stay where it is, and who must not go on for now.</summary>
internal sealed class HoldRobots(RobotWork[] robots, SitePlanner planner, RealSiteRobots real) : IPhase
{
    // One to brake in the coming step, and one so that a robot does not set off at its very end.
    private const int StepsToWait = 2;

    public void Run(int now)
    {
        foreach (var (robot, work) in robots.Index())
        {
            bool actsWithoutPath = real.IsActing(robot) && !planner.HasPathToGoal(robot);
            planner.SetHeld(robot, work.IsObstacle || work.IsPluggedIn || actsWithoutPath);
            if (work.IsStopped || real.Drives?.IsBehind(robot) == true) planner.Hold(robot, StepsToWait);
        }
    }
}
