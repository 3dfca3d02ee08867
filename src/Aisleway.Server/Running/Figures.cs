using Aisleway.Server.Vda5050;

namespace Aisleway.Server.Running;

/// <summary>The fleet's figures.</summary>
/// <param name="Step">The last step run.</param>
/// <param name="Paused">Whether the clock is stopped.</param>
/// <param name="Speed">Steps a second.</param>
/// <param name="Robots">Robots in the fleet.</param>
/// <param name="RobotsBusy">Robots on a trip.</param>
/// <param name="TasksWaiting">Tasks with no robot yet.</param>
/// <param name="TasksDone">Tasks done on this floor.</param>
/// <param name="TasksCancelled">Tasks cancelled on this floor.</param>
/// <param name="TotalDistance">Moves made on this floor; on a site, metres.</param>
/// <param name="TaskTimeMean">Mean steps from release to drop, since the server started; on a site, seconds, over all
/// tasks.</param>
/// <param name="Overruns">Steps that took longer than their budget, since the server started.</param>
/// <param name="TasksBlocked">Tasks that a broken robot or a closed cell makes impossible for now.</param>
/// <param name="PicksPerHour">In real time, if that is worked out; on a site, tasks.</param>
/// <param name="Trouble">Why the fleet cannot go on, if it cannot.</param>
internal sealed record Figures(
    int Step, bool Paused, double Speed, int Robots, int RobotsBusy, int TasksWaiting, int TasksDone, int TasksCancelled,
    long TotalDistance, double TaskTimeMean, int Overruns, int TasksBlocked, double? PicksPerHour, string? Trouble)
{
    /// <summary>On a site, the time for which the fleet has run.</summary>
    public double? Seconds { get; init; }

    /// <summary>Null unless the fleet has stock.</summary>
    public OrderCounts? Orders { get; init; }

    /// <summary>Null unless the server drives real robots.</summary>
    public BrokerState? Broker { get; init; }
}
