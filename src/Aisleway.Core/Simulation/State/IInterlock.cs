using Aisleway.Dispatch;
using Aisleway.Execution;

namespace Aisleway.Simulation.State;

/// <summary>A condition for a lift, pick or drop, beyond the robot's being in its place.</summary>
internal interface IInterlock
{
    /// <summary>It is asked again in every step until it agrees.</summary>
    bool Allows(int robot, MotionKind action, int now);
}

/// <summary>No robot lifts a shelf with which it could not reach a charger, unless it is a real one that may have begun.</summary>
internal sealed class BatteryInterlock(Batteries batteries, RealRobots real) : IInterlock
{
    public bool Allows(int robot, MotionKind action, int now) =>
        action != MotionKind.Lift || batteries.MayLift(robot) || real.IsActing(robot);
}
