using Aisleway.League.Matching;
using Aisleway.Model;
using Aisleway.Simulation.Phases;
using Aisleway.Simulation.State;

namespace Aisleway.League;

/// <summary>Matches robots and tasks, where the rules leave that to the entrant, and tells the planner the new goals.</summary>
internal sealed class GiveLeagueGoals(
    TaskMatcher? matcher, ActiveRobotLimit active, RobotPoses poses, LeagueRecord record, StepStopwatch stopwatch) : IPhase
{
    // New goals need distance fields. At the start, when all are new, the rest wait so that the step still ends in time.
    private const double ShareForGoals = 0.6;

    public void Run(int now)
    {
        active.CountJammedRobots();
        active.RestFutileRobots(record.Moves.Count, record.StepsLeft);
        matcher?.BeginStep(record.StepsLeft);
        // Matching more robots than can be given their goals would only waste the time.
        for (int round = 0; round <= poses.Count / TaskMatcher.MostRobots; round++)
        {
            if (!active.IsBehind) matcher?.Match(poses.Present);
            active.Update(record.Moves.Count, record.StepsLeft, HasTime);
            if (matcher is not { HasIdle: true } || !HasTime()) return;
        }
    }

    private bool HasTime() => stopwatch.Timer is not { ShareUsed: >= ShareForGoals };
}
