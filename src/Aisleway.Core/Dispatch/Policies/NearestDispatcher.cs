using Aisleway.Model;

namespace Aisleway.Dispatch.Policies;

/// <summary>Gives each waiting demand, in order of priority, to the idle robot at the least Manhattan distance.</summary>
internal sealed class NearestDispatcher(DispatchView view) : IDispatchPolicy
{
    private readonly PriorityQueue<Demand, Demand> _offered = new(Demand.ByPriority);

    public void Dispatch(Tick now, IDecisions decisions)
    {
        _offered.Clear();
        foreach (int slot in view.Offers)
        {
            var first = view.ShelfIn(slot).Waiting[0];
            _offered.Enqueue(first, first);
        }
        while (!view.IdleRobots.IsEmpty && _offered.TryDequeue(out var demand, out _))
            if (NearestIdleRobot(demand) is { } robot) decisions.StartTrip(robot, demand, demand.Station);
    }

    private int? NearestIdleRobot(Demand demand)
    {
        (int Distance, int Robot)? best = null;
        foreach (int robot in view.IdleRobots)
        {
            var candidate = (view.Travel.Manhattan(view.PositionOf(robot), demand.Shelf.Slot), robot);
            if ((best is null || candidate.CompareTo(best.Value) < 0) && view.Rules.MayFetch(robot, demand)) best = candidate;
        }
        return best?.Robot;
    }
}
