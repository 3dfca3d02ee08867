using Aisleway.Execution;
using Aisleway.Model;

namespace Aisleway.Simulation.Phases;

/// <summary>Gives the step's moves to the simulated drives, while the robots' errands are still those of the step.</summary>
internal sealed class TimeMoves(TimedFloor floor, RobotPoses poses, RobotStates robots) : IPhase
{
    public void Run(int now)
    {
        for (int robot = 0; robot < poses.Count; robot++)
        {
            if (KindOf(robot) is { } kind)
                floor.Append(robot, new(kind, poses.Vertices[robot], now, Steps: kind == MotionKind.Stand ? 1 : 0));
        }
    }

    private MotionKind? KindOf(int robot) => poses.Moves[robot] switch
    {
        'L' => MotionKind.TurnLeft,
        'R' => MotionKind.TurnRight,
        not RobotPoses.Wait => MotionKind.Drive,
        // A robot that will never move again must not keep the clock running.
        _ when robots.Is(robot, Absence.Dead) => null,
        _ when robots.Is(robot, Absence.Down) || robots.IsPluggedIn[robot] => MotionKind.Stand,
        // A wait for another robot takes no time of its own: the dependency graph says how long it is.
        _ => null,
    };
}
