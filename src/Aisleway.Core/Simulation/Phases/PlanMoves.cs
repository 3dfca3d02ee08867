using Aisleway.Model;
using Aisleway.Traffic.Contracts;

namespace Aisleway.Simulation.Phases;

/// <summary>Asks the traffic planner for a step that is free of collisions.</summary>
internal sealed class PlanMoves(ITrafficPlanner planner, RobotPoses poses) : IPhase
{
    public void Run(int now) => planner.PlanStep(poses.Next);
}
