using Aisleway.Dispatch;
using Aisleway.Model;

namespace Aisleway.Simulation.Phases;

internal sealed class DrainAndChargeBatteries(Batteries batteries, RobotPoses poses) : IPhase
{
    public void Run(int now)
    {
        for (int robot = 0; robot < poses.Count; robot++)
        {
            if (poses.Moves[robot] != RobotPoses.Wait) batteries.Drain(robot);
            else if (batteries.Needs.Chargers.Contains(poses.Vertices[robot])) batteries.Charge(robot);
        }
    }
}
