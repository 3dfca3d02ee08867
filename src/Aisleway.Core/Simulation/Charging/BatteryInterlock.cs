using Aisleway.Dispatch;
using Aisleway.Execution;
using Aisleway.Model;
using Aisleway.Simulation.Moves;

namespace Aisleway.Simulation.Charging;

/// <summary>No robot lifts a load with which it could not reach a charger, unless it is a real one that may have begun.</summary>
internal sealed class BatteryInterlock(Batteries batteries, RealRobots real) : IInterlock
{
    public bool Allows(int robot, MotionKind action, Tick now) =>
        action != MotionKind.Lift || batteries.MayLift(robot) || real.IsActing(robot);
}
