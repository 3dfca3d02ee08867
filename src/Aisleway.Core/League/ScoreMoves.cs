using Aisleway.Model;
using Aisleway.Simulation.Phases;

namespace Aisleway.League;

/// <summary>Lets the task rules see where the robots have got to, unless lost steps have used the run up.</summary>
internal sealed class ScoreMoves(LeagueRecord record, RobotPoses poses) : IPhase
{
    public void Run(int now)
    {
        if (!record.IsOver) record.RecordMoves(poses);
    }
}
