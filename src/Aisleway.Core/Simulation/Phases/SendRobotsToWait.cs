using Aisleway.Model;
using Aisleway.Simulation.State;

namespace Aisleway.Simulation.Phases;

/// <summary>Runs the phases that choose waiting places, and tells the planner what they have changed.</summary>
internal sealed class SendRobotsToWait(RobotStates robots, WaitingPlaces waiting, GoalSetter goals, params IPhase?[] choosers)
    : IPhase
{
    public void Run(int now)
    {
        foreach (var chooser in choosers) chooser?.Run(now);
        waiting.NoteArrivals();
        foreach (int robot in robots.Diverted.Members) goals.Update(robot, now);
        robots.Diverted.Clear();
    }
}
