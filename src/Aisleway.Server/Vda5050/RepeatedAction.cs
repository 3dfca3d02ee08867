namespace Aisleway.Server.Vda5050;

/// <summary>An instant action that is sent until its effect shows, but sparingly, as the robot keeps a state for each.</summary>
internal sealed class RepeatedAction(string type, RobotChannel channel)
{
    private const int MostEndedTries = 3, MostIdsKept = 20, MostDoublings = 3;

    private readonly List<string> _ids = [];
    private TimeSpan _nextSend;

    public int Sends => _ids.Count;

    public bool IsFinishedIn(StateReport report) => StatesIn(report).Any(state => state.IsFinished);

    /// <summary>Whether the robot has got it so often that another try would be of no use.</summary>
    public bool IsExhaustedIn(StateReport report) => StatesIn(report).Count(state => state.HasEnded) >= MostEndedTries;

    /// <summary>Sends it if it is due, and says whether it did.</summary>
    public bool TrySend(StateReport report, TimeSpan now)
    {
        if (now < _nextSend || IsExhaustedIn(report) || StatesIn(report).Any(state => !state.HasEnded)) return false;
        _nextSend = now + TimeSpan.FromSeconds(1 << Math.Min(Sends, MostDoublings)) + channel.Factsheet.StateInterval;
        if (_ids.Count == MostIdsKept) _ids.RemoveAt(0);
        _ids.Add(channel.SendInstantAction(type));
        return true;
    }

    /// <summary>The same while it is wanted. Once it is not, it starts afresh.</summary>
    public bool TrySendWhile(bool isWanted, StateReport report, TimeSpan now)
    {
        if (!isWanted) Reset();
        return isWanted && TrySend(report, now);
    }

    public void Reset()
    {
        _ids.Clear();
        _nextSend = TimeSpan.Zero;
    }

    private IEnumerable<ActionState> StatesIn(StateReport report) => _ids.Select(report.ActionWith).OfType<ActionState>();
}
