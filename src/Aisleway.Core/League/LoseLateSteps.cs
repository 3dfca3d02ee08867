using Aisleway.Model;
using Aisleway.Simulation.Phases;
using Aisleway.Simulation.State;

namespace Aisleway.League;

/// <summary>Each whole time limit that the planning overruns is a step in which nobody moves.</summary>
internal sealed class LoseLateSteps(LeagueRecord record, RobotPoses poses, StepStopwatch stopwatch, TimeSpan? limit) : IPhase
{
    public void Run(int now)
    {
        record.StepSeconds.Add(stopwatch.LastStep.TotalSeconds);
        for (var late = stopwatch.LastStep; late > limit && !record.IsOver; late -= limit.Value) record.RecordLostStep(poses);
    }
}
