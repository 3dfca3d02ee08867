using Aisleway.Dispatch;
using Aisleway.Floors.Graphs;
using Aisleway.Model;
using Aisleway.Simulation.Trips;

namespace Aisleway.Simulation.Queues;

/// <summary>
/// Gives a robot that still waits in its slot another station, if it would be done sooner there. Queues grow uneven when a
/// breakdown shuts a dead end for a few steps, as all its robots then turn to the next station.
/// </summary>
internal sealed class SwitchToShorterQueues(RobotStates robots, WaitingPlaces waiting, DispatchView view, TripBook trips)
{
    // In steps. A smaller saving is within the error of the estimate.
    private const int LeastSaving = 8;

    public void Run()
    {
        foreach (var trip in robots.Trips)
        {
            if (trip is not { Stage: TripStage.Delivering, IsBlocked: false, Current.NamesStation: false }) continue;
            if (waiting.PlaceOf(trip.Robot) == trip.Shelf.Slot && BetterStation(trip) is { } station)
                trips.Redirect(trip.Current, station);
        }
    }

    private int? BetterStation(Trip trip)
    {
        int slot = trip.Shelf.Slot, present = trip.Current.Station;
        int? best = null;
        float toBeat = view.Travel.RoundTrip(slot, present) + view.StopsAt(present) * view.ServiceTime(present) - LeastSaving;
        foreach (int station in view.Travel.Stations)
        {
            float wait = (view.StopsAt(station) + 1) * view.ServiceTime(station);
            if (2 * view.Travel.Manhattan(slot, station) + wait >= toBeat) continue;
            int roundTrip = view.Travel.RoundTrip(slot, station);
            if (roundTrip >= Graph.Unreachable || roundTrip + wait >= toBeat) continue;
            if (!view.Rules.Serves(slot, station) || !view.Rules.HasChargeFor(trip.Robot, slot, station)) continue;
            best = station;
            toBeat = roundTrip + wait;
        }
        return best;
    }
}
