using Aisleway.League.Rules;
using Aisleway.Model;

namespace Aisleway.League;

/// <summary>The steps played so far, which it passes on to the task rules.</summary>
internal sealed class LeagueRecord(ITaskRules rules, int steps)
{
    /// <summary>For each step, a trace's letter for each robot; null for a lost step.</summary>
    public List<byte[]?> Moves { get; } = [];

    public List<double> StepSeconds { get; } = [];

    public List<int> LostSteps { get; } = [];

    public int StepsLeft => steps - Moves.Count;

    public bool IsOver => StepsLeft <= 0 || rules.IsOver;

    public void RecordMoves(RobotPoses poses)
    {
        Moves.Add(Array.ConvertAll(poses.Moves, move => (byte)move));
        rules.Apply(Moves.Count, poses.Present);
    }

    public void RecordLostStep(RobotPoses poses)
    {
        Moves.Add(null);
        LostSteps.Add(Moves.Count);
        rules.RecordLostStep(Moves.Count, poses.Present);
    }
}
