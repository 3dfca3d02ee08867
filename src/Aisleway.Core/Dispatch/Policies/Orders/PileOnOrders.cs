using Aisleway.Common;
using Aisleway.Dispatch.Orders;
using Aisleway.Model;

namespace Aisleway.Dispatch.Policies.Orders;

/// <summary>
/// The default rules, which choose shelves and orders together (after Xie and others, 2021). A spare robot goes for the shelf
/// and station that give the most lines for its time, and orders get their station only then, to suit the shelves on their way.
/// </summary>
internal sealed class PileOnOrders : IOrderPolicy
{
    // What is compared for one decision: stations, orders of the window whose shelves are tried, bins for each line, shelves
    // for each station, and robots for each shelf.
    private const int MostStations = 4, OrdersSampled = 40, MostBins = 24, MostShelves = 300, MostRobots = 8;

    // A changeover costs a station's time, which is worth this many times that of the robots that there are for it.
    private const float ChangeoverWeight = 2;

    // A shelf goes on to another station if that gives this share of a usual trip's lines for the time.
    private const float LeastYield = 0.9f;

    // In steps. No shelf goes on to a longer queue, as other stations may want it meanwhile.
    private const float LongestWait = 80;

    // A shelf's worth is an estimate, and it may turn out to serve nobody. So many such are tried in a row.
    private const int MostFailures = 4;

    // Each trip counts for this share of the usual one.
    private const float Smoothing = 0.05f;

    private readonly OrderView _view;
    private readonly DispatchView _fleet;
    private readonly StationQueues _queues;
    private readonly StationForecast _station;
    private readonly ShelfValuer _valuer;
    private readonly OrderMatcher _matcher;
    private readonly SeededRandom _random;
    private readonly HashSet<Shelf> _tried = [];
    private readonly List<Choice> _choices = [];
    private float? _usualYield;

    public PileOnOrders(OrderView view, long seed)
    {
        _view = view;
        _fleet = view.Fleet;
        _queues = new(view);
        _station = new(view, _queues);
        _valuer = new(view, _station);
        _matcher = new(view, _station);
        _random = new(seed, RandomStreams.OrderSamples);
    }

    public void CallShelves(IOrderDecisions decisions)
    {
        int failures = 0;
        while (failures < MostFailures && _view.HasSpareRobot && BestChoice() is { } choice)
        {
            if (!TryCall(choice.Shelf, choice.Plan, decisions))
            {
                failures++;
                continue;
            }
            _queues.NoteLead(choice.Lead);
            _usualYield = _usualYield is { } usual ? usual + Smoothing * (choice.Yield - usual) : choice.Yield;
        }
    }

    public void TopUp(Demand visit, IOrderDecisions decisions)
    {
        _station.Read(_view.PlanOf(visit.Station), first: visit);
        _matcher.Fill(visit, decisions);
    }

    public void Extend(Trip trip, IOrderDecisions decisions)
    {
        int last = trip.Current.Station;
        var shelf = trip.Shelf;
        float leaves = _queues.EndOf(trip), bestGain = 0;
        StationPlan? best = null;
        var others = _view.PickStations.Where(plan => plan.Station != last && !plan.Visits.Exists(visit => visit.Shelf == shelf));
        foreach (var plan in others.OrderBy(plan => _fleet.Travel.Manhattan(last, plan.Station)).Take(MostStations))
        {
            if (!_fleet.Rules.MayCallAt(trip, plan.Station)) continue;
            int moves = _fleet.Travel.Loaded(last, plan.Station);
            float drive = _fleet.Durations.Drive(last, plan.Station, moves, isLoaded: true);
            float wait = _queues.WaitAt(plan, leaves + drive);
            if (wait > LongestWait || moves > _fleet.Travel.RoundTrip(shelf.Slot, plan.Station)) continue;
            float detour = drive + (_view.RoundTrip(shelf, plan.Station) - _view.RoundTrip(shelf, last)) / 2;
            _station.Read(plan);
            _valuer.Prepare();
            float gain = _valuer.ValueOf(shelf) - LeastYield * (_usualYield ?? 0) * CostOf(Math.Max(0, detour), wait, plan);
            if (gain <= bestGain) continue;
            best = plan;
            bestGain = gain;
        }
        if (best is not null) TryCall(shelf, best, decisions);
    }

    private bool TryCall(Shelf shelf, StationPlan plan, IOrderDecisions decisions)
    {
        var visit = decisions.Call(shelf, plan.Station);
        _station.Read(plan, last: visit);
        _matcher.Fill(visit, decisions);
        return visit.Handlings!.Count > 0;
    }

    private Choice? BestChoice()
    {
        _choices.Clear();
        int stations = 0;
        foreach (var plan in _queues.InNeed())
        {
            if (_view.Window.IsEmpty && !plan.Orders.Exists(order => order.LinesUnpromised > 0)) continue;
            int before = _choices.Count;
            ListChoices(plan);
            if (_choices.Count > before && ++stations == MostStations) break;
        }
        return _choices.Count == 0 ? null : _choices.MaxBy(choice => choice.Yield);
    }

    private void ListChoices(StationPlan plan)
    {
        _station.Read(plan);
        _valuer.Prepare();
        _tried.Clear();
        foreach (var line in _station.Lacking.OrderByDescending(line => line.Order.Weight)) TryShelvesOf(line, plan);
        var window = _view.Window;
        if (window.IsEmpty) return;
        foreach (var line in (_station.Pressing ?? _view.InTurn.First()).Lines) TryShelvesOf(line, plan);
        for (int draw = 0; draw < Math.Min(window.Length, OrdersSampled); draw++)
            TryOrder(window.Length <= OrdersSampled ? window[draw] : Weightier(window), plan);
    }

    private TrackedOrder Weightier(ReadOnlySpan<TrackedOrder> window)
    {
        var (first, second) = (window[_random.Next(window.Length)], window[_random.Next(window.Length)]);
        return first.Weight >= second.Weight ? first : second;
    }

    private void TryOrder(TrackedOrder order, StationPlan plan)
    {
        if (_view.CanFill(order, plan.Station)) TryShelvesOf(order.Lines[_random.Next(order.Lines.Count)], plan);
    }

    private void TryShelvesOf(TrackedLine line, StationPlan plan)
    {
        var bins = line.Article.Bins;
        if (line.Unpromised == 0 || _tried.Count >= MostShelves) return;
        int offset = bins.Count > MostBins ? _random.Next(bins.Count) : 0;
        for (int index = 0; index < Math.Min(bins.Count, MostBins); index++)
        {
            var bin = bins[(offset + index) % bins.Count];
            if (bin.Free == 0 || !_tried.Add(bin.Shelf) || !_view.IsAvailable(bin.Shelf, plan.Station)) continue;
            if (_valuer.ValueOf(bin.Shelf) is not (> 0 and var value)) continue;
            float fetch = FetchOf(bin.Shelf), roundTrip = _view.RoundTrip(bin.Shelf, plan.Station), lead = fetch + roundTrip / 2;
            _choices.Add(new(bin.Shelf, plan, value / CostOf(fetch + roundTrip, _queues.WaitAt(plan, lead), plan), lead));
        }
    }

    private float FetchOf(Shelf shelf)
    {
        var idle = _fleet.IdleRobots;
        if (idle.IsEmpty || idle.Length > MostRobots) return _fleet.Durations.Fetch;
        float least = float.MaxValue;
        foreach (int robot in idle) least = Math.Min(least, _queues.Drive(_fleet.PositionOf(robot), shelf.Slot));
        return least;
    }

    /// <summary>For the shelf that was valued last.</summary>
    private float CostOf(float driving, float waiting, StationPlan plan)
    {
        float turns = _valuer.Turns * _fleet.Durations.FaceTurn;
        float stay = _fleet.ChangeoverAt(plan.Station) + _fleet.PickTimes.Expected(plan.Station) + turns;
        float robotsPerStation = (float)_fleet.RobotCount / _view.PickStations.Length;
        return driving + waiting + stay * (1 + ChangeoverWeight * robotsPerStation);
    }

    /// <summary>
    /// A shelf for a station, the lines that it gives for each step that it costs, and the steps until it is there.
    /// </summary>
    private readonly record struct Choice(Shelf Shelf, StationPlan Plan, float Yield, float Lead);
}
