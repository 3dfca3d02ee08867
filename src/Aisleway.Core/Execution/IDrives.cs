namespace Aisleway.Execution;

/// <summary>
/// Real robots, which follow a fleet's plan some moves behind. The plan waits for them at every lift, pick and drop, so a
/// task's state is never ahead of what has happened on the floor.
/// </summary>
internal interface IDrives
{
    /// <summary>Many robots report a little under 100% for long, as the last of a charge trickles in.</summary>
    const double FullShare = 0.95;

    /// <summary>Passes on a move of the plan, or the start of a charge.</summary>
    void Send(int robot, Motion motion);

    /// <summary>Whether a robot has caught up and, for a lift or drop, done it. The first call asks for that.</summary>
    bool Confirm(int robot, Motion motion);

    /// <summary>Whether a robot may be lifting or dropping, or has done so without the fleet's having taken note.</summary>
    bool IsActing(int robot);

    /// <summary>Whether the plan is as far ahead of a robot as it should get.</summary>
    bool IsBehind(int robot);

    bool IsCharging(int robot);

    /// <summary>From 0 to 1, as last reported, and the moves that the robot has yet to make from there.</summary>
    (double Share, int MovesAhead) ChargeOf(int robot);
}
