using Aisleway.Execution;
using Aisleway.Model;

namespace Aisleway.Simulation.Moves;

/// <summary>A condition for a lift, pick or drop, beyond the robot's being in its place.</summary>
internal interface IInterlock
{
    /// <summary>It is asked again in every step until it agrees.</summary>
    bool Allows(int robot, MotionKind action, Tick now);
}
