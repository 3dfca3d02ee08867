using Aisleway.Dispatch;
using Aisleway.Execution;

namespace Aisleway.Simulation;

/// <summary>Reads a fleet's steps as motions, and has them carried out on a <see cref="TimedFloor"/> a little behind.</summary>
internal sealed class RealTime(TimedFloor floor, Desk desk, ChargingRota? rota)
{
    // Robots drift apart from the plan's steps, and each must know enough of its future not to brake for nothing.
    private const int Lag = 64;

    private readonly int[] _pickTimes = new int[desk.Jobs.Length];

    public TimedFloor Floor => floor;

    /// <summary>To be called as soon as the robots have moved, while their errands are those of the step.</summary>
    public void TakeMoves(int step, ReadOnlySpan<char> moves)
    {
        for (int robot = 0; robot < moves.Length; robot++)
        {
            // A wait for another robot takes no time of its own: precedence says how long it is.
            bool takesTime = desk.Is(robot, Absence.Down) || rota?.Errands[robot] == Errand.Charging;
            if (moves[robot] == '.' && !takesTime) continue;
            var kind = moves[robot] switch
            {
                '.' => MotionKind.Stand,
                'L' => MotionKind.TurnLeft,
                'R' => MotionKind.TurnRight,
                _ => MotionKind.Drive,
            };
            if (kind != MotionKind.Stand || IsNeeded(robot)) Append(robot, kind, step, kind == MotionKind.Stand ? 1 : 0);
        }
    }

    public void TakeEvents(int step, ReadOnlySpan<FleetEvent> events)
    {
        foreach (var happening in events)
        {
            if (happening.Robot is not { } robot) continue;
            switch (happening.Kind)
            {
                case FleetEventKind.Assign when desk.Jobs[robot] is { Release: > 0 } job:
                    Append(robot, MotionKind.AwaitRelease, step, job.Release);
                    break;
                case FleetEventKind.Arrive:
                    _pickTimes[robot] = happening.PickTime;
                    break;
                case FleetEventKind.Pick:
                    Append(robot, MotionKind.Pick, step, _pickTimes[robot]);
                    _pickTimes[robot] = 0;
                    break;
                case FleetEventKind.Lift or FleetEventKind.Drop:
                    Append(robot, happening.Kind == FleetEventKind.Lift ? MotionKind.Lift : MotionKind.Drop, step, 0);
                    break;
            }
        }
        floor.RunThrough(step - Lag - floor.Lookahead);
    }

    public void CatchUp() => floor.RunThrough(int.MaxValue);

    // A robot that will never move again must not keep the clock running.
    private bool IsNeeded(int robot) => !desk.Is(robot, Absence.Dead);

    private void Append(int robot, MotionKind kind, int step, int steps) =>
        floor.Append(robot, new(kind, desk.RobotCells[robot], step, steps));
}
