using Aisleway.Dispatch;
using Aisleway.Dispatch.Orders;
using Aisleway.Dispatch.Policies;
using Aisleway.Model;

namespace Aisleway.Simulation.State;

/// <summary>
/// Gives a trip further stops. That is done as it begins and at each station, where its robot is planned anew anyway. In
/// between, a change would cost the robot its place in a queue.
/// </summary>
internal sealed class StopPlanning(TripSharing sharing, TripBook trips, IOrderPolicy? orders, VisitBook? visits)
{
    /// <summary>Adds the demands that already wait for the trip's shelf.</summary>
    public void Share(Trip trip) => sharing.Share(trip, trips);

    /// <summary>Lets the orders' policy call a shelf that has reached its last stop to one more station.</summary>
    /// <remarks>Deciding that any sooner holds the other station's slots for too long.</remarks>
    public void Extend(Trip trip)
    {
        if (orders is null || trip.IsBlocked || !trip.IsLastStop) return;
        orders.Extend(trip, visits!);
        foreach (var waiting in trip.Shelf.Waiting.ToArray())
            if (waiting.IsVisit) visits!.Resize(waiting);
        Share(trip);
    }
}
