using Aisleway.Common;
using Aisleway.Model;
using Aisleway.Simulation.Orders;
using Aisleway.Simulation.State;

namespace Aisleway.Simulation.Figures;

/// <summary>The running totals of an <see cref="OrderSummary"/>.</summary>
internal sealed class OrderFigures
{
    private const double SecondsPerHour = 3600;

    private readonly OrderProgress _progress;
    private readonly RunClock _clock;
    private readonly FloorState _state;
    private readonly PercentileHistogram _orderTimes = new();
    private readonly Dictionary<int, long> _lastVisitAt = [];
    private long _lines, _stowed, _visits;
    private int _cancelled, _late;
    private double _lateness, _mostLateness;

    public OrderFigures(OrderProgress progress, FloorState state)
    {
        _progress = progress;
        _clock = state.Clock;
        _state = state;
        progress.Ended += CountEnd;
        progress.LinePicked += () => _lines++;
        state.Events.Happened += Count;
    }

    public int Done { get; private set; }

    public long Units { get; private set; }

    public double OrderTimeMean => _clock.Reported(_orderTimes.Mean);

    public SavedOrderTotals Save(int accepted) =>
        new(accepted, Done, _cancelled, _lines, Units, _stowed, _visits, _late, _lateness, _mostLateness);

    public void Restore(SavedOrderTotals saved) =>
        (_, Done, _cancelled, _lines, Units, _stowed, _visits, _late, _lateness, _mostLateness) = saved;

    public RunSummary AddTo(RunSummary run, int accepted) => run with
    {
        OrdersDone = Done,
        UnitsPicked = Units,
        Orders = new()
        {
            Count = accepted,
            Cancelled = _cancelled,
            LinesPicked = _lines,
            UnitsStowed = _stowed,
            Visits = _visits,
            UnitsPerVisit = Ratio(Units, _visits),
            OrdersPerHour = PerHour(Done, run),
            LinesPerHour = PerHour(_lines, run),
            UnitsPerHour = PerHour(Units, run),
            MetresPerUnit = run.Metres is { } metres ? Ratio(metres, Units) : null,
            OrderTimeMean = OrderTimeMean,
            OrderTimeP95 = _clock.Reported(_orderTimes.Percentile(95)),
            Late = _late,
            LatenessMean = Ratio(_lateness, _late),
            LatenessMost = _mostLateness,
            Shortages = [.. _progress.Shortages],
        },
    };

    private void Count(FleetEvent happening, Demand? visit)
    {
        if (happening.Kind == FleetEventKind.Stow) _stowed += happening.Units;
        if (happening.Kind != FleetEventKind.Take) return;
        Units += happening.Units;
        if (_lastVisitAt.GetValueOrDefault(visit!.Station) != visit.Serial) _visits++;
        _lastVisitAt[visit.Station] = visit.Serial;
    }

    private void CountEnd(TrackedOrder order, double? seconds)
    {
        if (order.State == OrderState.Cancelled) _cancelled++;
        if (order.State != OrderState.Done) return;
        Done++;
        var now = _state.Now;
        _orderTimes.Add(now - order.Release);
        if (order.Source.Due is not { } due) return;
        double lateness = _clock.IsRealTime ? (seconds ?? _clock.SecondsAt(now)) - _clock.SecondsOfStep(due) : now.Number - due;
        if (Math.Round(lateness, RunClock.Decimals) <= 0) return;
        _late++;
        _lateness += lateness;
        _mostLateness = Math.Max(_mostLateness, lateness);
    }

    private static double? PerHour(double count, RunSummary run) =>
        run.Seconds is { } seconds ? Ratio(SecondsPerHour * count, seconds) : null;

    private static double Ratio(double part, double whole) => whole > 0 ? part / whole : 0;
}
