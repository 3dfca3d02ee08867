using Aisleway.Execution;
using Aisleway.Model;

namespace Aisleway.Dispatch;

/// <summary>Has each transport's path booked as its trip starts, so that the next decision can count on it.</summary>
internal sealed class PlannedStarts(TripBook trips, ITrialPaths paths) : IDecisions
{
    public void StartTrip(int robot, Demand demand, int station)
    {
        trips.StartTrip(robot, demand, station);
        if (paths.CanTry(robot)) paths.Book(robot, demand.Load.Slot, station);
    }

    public void AddStop(Trip trip, Demand demand, int station) => trips.AddStop(trip, demand, station);

    public void HandOver(Trip trip, int robot) => trips.HandOver(trip, robot);
}
