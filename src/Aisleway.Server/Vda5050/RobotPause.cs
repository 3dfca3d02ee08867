namespace Aisleway.Server.Vda5050;

/// <summary>Pauses a robot while the fleet is paused. A pause that somebody began at the robot is theirs to end.</summary>
internal sealed class RobotPause(RobotChannel channel, bool beginsPaused)
{
    // For a robot that never shows an instant action, and so may not show the end of a pause.
    private const int BlindSends = 3;

    private readonly RepeatedAction _start = new(ActionTypes.StartPause, channel), _stop = new(ActionTypes.StopPause, channel);
    private bool _wasSeenPaused, _showsActions;

    /// <summary>Whether the robot is paused on our word, or may be. A pause outlasts a restart.</summary>
    public bool IsOurs { get; private set; } = beginsPaused;

    /// <summary>Has a pause ended, whoever began it.</summary>
    public void TakeOver()
    {
        IsOurs = true;
        _stop.Reset();
    }

    /// <summary>Sends what is due, and says whether it did.</summary>
    public bool TrySend(bool isFleetPaused, StateReport report, TimeSpan now)
    {
        _wasSeenPaused = IsOurs && (_wasSeenPaused || report.Paused == true);
        _showsActions |= report.InstantStates.Any();
        return isFleetPaused ? TryPause(report, now) : TryResume(report, now);
    }

    private bool TryPause(StateReport report, TimeSpan now)
    {
        _stop.Reset();
        // The field is optional. Without it, only the action's state tells.
        if (report.Paused ?? _start.IsFinishedIn(report)) return false;
        IsOurs = true;
        _wasSeenPaused = false;
        return _start.TrySend(report, now);
    }

    private bool TryResume(StateReport report, TimeSpan now)
    {
        _start.Reset();
        // That a robot is not paused proves little while our startPause may still be on its way.
        bool hasResumed = _wasSeenPaused || _stop.IsFinishedIn(report) || (!_showsActions && _stop.Sends >= BlindSends);
        bool isOver = _stop.IsExhaustedIn(report) || (hasResumed && report.Paused != true);
        IsOurs &= !isOver;
        return _stop.TrySendWhile(IsOurs, report, now);
    }
}
