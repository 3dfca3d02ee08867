using Aisleway.Model;
using Aisleway.Simulation.State;

namespace Aisleway.Simulation.Phases;

/// <summary>Gives the trips that have just begun their further stops.</summary>
internal sealed class ShareTrips(RobotStates robots, StopPlanning stops) : IPhase
{
    public void Run(int now)
    {
        foreach (int robot in robots.Reassigned.Members)
            if (robots.Trips[robot] is { IsLoaded: false } trip) stops.Share(trip);
    }
}
