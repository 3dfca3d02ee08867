using Aisleway.Execution;
using Aisleway.Model;
using Aisleway.Simulation.State;

namespace Aisleway.Simulation.Phases;

internal sealed class SendMovesToRealRobots(RealRobots real, RobotPoses poses) : IPhase
{
    public void Run(int now)
    {
        if (real.Drives is not { } drives) return;
        for (int robot = 0; robot < poses.Count; robot++)
            if (poses.HasDriven(robot)) drives.Send(robot, new(MotionKind.Drive, poses.Vertices[robot], now));
    }
}
