using Aisleway.Execution;
using Aisleway.Model;
using Aisleway.Simulation.State;

namespace Aisleway.Simulation.Phases;

/// <summary>Gives the step's lifts, picks and drops to the simulated drives, and runs those on to a little behind it.</summary>
internal sealed class TimeEvents(TimedFloor floor, RobotStates robots, EventLog events) : IPhase
{
    // Robots drift apart from the plan's steps, and each must know enough of its future not to brake for nothing.
    private const int Lag = 64;

    private readonly int[] _pickTimes = new int[robots.Count];

    public void Run(int now)
    {
        foreach (var happening in events.Unreported)
            if (happening.Robot is { } robot) Take(happening, robot, now);
        floor.RunThrough(now - Lag - floor.Lookahead);
    }

    private void Take(FleetEvent happening, int robot, int now)
    {
        void Append(MotionKind kind, int steps) => floor.Append(robot, new(kind, robots.Positions[robot], now, steps));
        switch (happening.Kind)
        {
            case FleetEventKind.Assign when robots.Trips[robot] is { Current.Release: > 0 and var release }:
                Append(MotionKind.AwaitRelease, release);
                break;
            case FleetEventKind.Arrive:
                _pickTimes[robot] = happening.PickTime;
                break;
            case FleetEventKind.Pick:
                Append(MotionKind.Pick, _pickTimes[robot]);
                _pickTimes[robot] = 0;
                break;
            case FleetEventKind.Lift:
                Append(MotionKind.Lift, 0);
                break;
            case FleetEventKind.Drop:
                Append(MotionKind.Drop, 0);
                break;
        }
    }
}
