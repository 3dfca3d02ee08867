using Aisleway.Dispatch;
using Aisleway.Model;

namespace Aisleway.Simulation.Phases;

internal sealed class DrainAndChargeBatteries(Batteries batteries, RobotPoses poses, RobotStates robots, RunClock clock) : IPhase
{
    public void Run(int now)
    {
        for (int robot = 0; robot < poses.Count; robot++)
        {
            if (poses.Moves[robot] != RobotPoses.Wait) batteries.Drain(robot);
            else if (IsCharged(robot, now)) batteries.Charge(robot);
        }
    }

    // In real time a robot may be rolling over the charger, and a charge comes once in each of the user's steps.
    private bool IsCharged(int robot, int now) => clock.IsRealTime
        ? robots.IsPluggedIn[robot] && now % clock.TicksPerStep == 0
        : batteries.Needs.Chargers.Contains(poses.Vertices[robot]);
}
