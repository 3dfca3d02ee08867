using Aisleway.Dispatch.Orders;
using Aisleway.Model;

namespace Aisleway.Dispatch.Policies.Orders;

/// <summary>Forecasts when the shelves that have been called reach their stations, and so how long one more would wait.</summary>
internal sealed class StationQueues(OrderView view)
{
    // In steps. A station is sent more while the next shelf would wait less than this, which covers for traffic.
    private const float Buffer = 35;

    // Robots that would otherwise stand idle may as well queue: the steps added for each that a station has, up to a few.
    private const float BufferPerIdleRobot = 5, MostIdleRobots = 4;

    // Each trip that is called counts for this share of the typical one.
    private const float Smoothing = 0.05f;

    private readonly DispatchView _fleet = view.Fleet;
    private readonly List<(float Arrival, Demand Visit)> _arrivals = [];
    private float _typicalLead = view.Fleet.Durations.Fetch + view.Fleet.Durations.PerMove * view.Fleet.Travel.Roadmap.Span / 4;

    /// <summary>The pick stations that could do with another shelf, the one with the least work first.</summary>
    public IEnumerable<StationPlan> InNeed()
    {
        float idle = Math.Min(MostIdleRobots, (float)_fleet.IdleRobots.Length / view.PickStations.Length);
        return view.PickStations.Where(plan => !_fleet.Rules.IsShut(plan.Station)).OrderBy(plan => WorkAt(plan))
            .Where(plan => WaitAt(plan, _typicalLead) < Buffer + BufferPerIdleRobot * idle);
    }

    public void NoteLead(float steps) => _typicalLead += Smoothing * (steps - _typicalLead);

    /// <summary>A station's visits, in the order in which they are expected. The list is valid until the next call.</summary>
    public List<(float Arrival, Demand Visit)> Arrivals(StationPlan plan)
    {
        _arrivals.Clear();
        foreach (var visit in plan.Visits) _arrivals.Add((ArrivalOf(visit), visit));
        _arrivals.Sort((first, second) => (first.Arrival, first.Visit.Serial).CompareTo((second.Arrival, second.Visit.Serial)));
        return _arrivals;
    }

    /// <summary>What a shelf that arrives after some steps would wait.</summary>
    public float WaitAt(StationPlan plan, float arrival)
    {
        float free = 0;
        foreach (var (expected, visit) in Arrivals(plan))
        {
            if (expected > Math.Max(free, arrival)) break;
            free = Math.Max(free, expected) + ServiceTime(visit);
        }
        return Math.Max(0, free - arrival);
    }

    /// <summary>The steps until a trip has ended all its stays.</summary>
    public float EndOf(Trip trip) => TimeAlong(trip, until: null);

    public float Drive(int from, int to) => _fleet.Durations.Drive(from, to, _fleet.Travel.Manhattan(from, to));

    private float ServiceTime(Demand visit) => view.StepsOf(visit) + _fleet.ChangeoverAt(visit.Station);

    private float WorkAt(StationPlan plan, Demand? before = null)
    {
        float work = 0;
        foreach (var visit in plan.Visits)
        {
            if (visit == before) break;
            work += ServiceTime(visit);
        }
        return work;
    }

    private float ArrivalOf(Demand visit) => visit.State == TaskState.Waiting
        ? _fleet.Durations.Fetch + view.RoundTrip(visit.Shelf, visit.Station) / 2
        : TimeAlong(visit.Shelf.Trip!, until: visit);

    private float TimeAlong(Trip trip, Demand? until)
    {
        int from = _fleet.PositionOf(trip.Robot);
        float time = trip.IsLoaded ? 0 : Drive(from, trip.Origin);
        bool isInSlot = !trip.IsLoaded || from == trip.Origin;
        foreach (var stop in trip.Stops)
        {
            if (stop.State > TaskState.Picking) continue;
            time += isInSlot ? view.RoundTrip(trip.Shelf, stop.Station) / 2 : Drive(from, stop.Station);
            if (stop == until) break;
            if (stop is { IsVisit: true, State: < TaskState.Picking })
                time = Math.Max(time, WorkAt(view.PlanOf(stop.Station), stop));
            time += stop.IsVisit ? view.StepsOf(stop) : _fleet.PickTimes.Expected(stop);
            from = stop.Station;
            isInSlot = false;
        }
        return time;
    }
}
