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
        // Matching more robots than can be given their goals would only waste the time.
        for (int round = 0; round <= poses.Count / TaskMatcher.MostRobots; round++)
        {
            if (!active.IsBehind) matcher?.Match(poses.Present, record.StepsLeft);
            active.Update(record.Moves.Count, HasTime);
            if (matcher is not { HasIdle: true } || !HasTime()) return;
        }
    }

    private bool HasTime() => stopwatch.Timer is not { ShareUsed: >= ShareForGoals };
}

/// <summary>Each whole time limit that the planning overruns is a step in which nobody moves.</summary>
internal sealed class LoseLateSteps(LeagueRecord record, RobotPoses poses, StepStopwatch stopwatch, TimeSpan? limit) : IPhase
{
    public void Run(int now)
    {
        record.StepSeconds.Add(stopwatch.LastStep.TotalSeconds);
        for (var late = stopwatch.LastStep; late > limit && !record.IsOver; late -= limit.Value) record.Lose(poses);
    }
}

/// <summary>Lets the task rules see where the robots have got to, unless lost steps have used the run up.</summary>
internal sealed class ScoreMoves(LeagueRecord record, RobotPoses poses) : IPhase
{
    public void Run(int now)
    {
        if (!record.IsOver) record.Play(poses);
    }
}
