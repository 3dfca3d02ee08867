using Aisleway.Dispatch;
using Aisleway.Dispatch.Policies;
using Aisleway.Model;

namespace Aisleway.Simulation.Trips;

/// <summary>
/// Gives a trip further stops. That is done as it begins and at each station, where its robot is planned anew anyway. In
/// between, a change would cost the robot its place in a queue.
/// </summary>
internal sealed class StopPlanning(TripSharing sharing, TripBook trips, IVisitWork? visits)
{
    /// <summary>Adds the demands that already wait for the trip's shelf.</summary>
    public void Share(Trip trip) => sharing.Share(trip, trips);

    /// <summary>Lets the orders' policy call a shelf that has reached its last stop to one more station.</summary>
    /// <remarks>Deciding that any sooner holds the other station's slots for too long.</remarks>
    public void Extend(Trip trip)
    {
        if (visits is null || trip.IsBlocked || !trip.IsLastStop) return;
        visits.Extend(trip);
        Share(trip);
    }
}
