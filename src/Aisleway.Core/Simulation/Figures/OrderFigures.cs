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
    private readonly OrderRegister _register;
    private readonly RunClock _clock;
    private readonly FloorState _state;
    private readonly PercentileHistogram _orderTimes = new();
    private long _lines, _stowed, _visits, _lullSteps;
    private int _cancelled, _late, _withDueTime;
    private double _lateness, _mostLateness;

    public OrderFigures(OrderProgress progress, OrderRegister register, FloorState state)
    {
        _progress = progress;
        _register = register;
        _clock = state.Clock;
        _state = state;
        progress.Ended += CountEnd;
        progress.LinePicked += () => _lines++;
        state.Events.Happened += (happening, _) => _stowed += happening.Kind == FleetEventKind.Stow ? happening.Units : 0;
    }

    public int Done { get; private set; }

    public int Short { get; private set; }

    public long Units { get; private set; }

    public double OrderTimeMean => _clock.Reported(_orderTimes.Mean);

    public SavedOrderTotals Save(int accepted) =>
        new(accepted, Done, _cancelled, _lines, Units, _stowed, _visits, _late, _lateness, _mostLateness) { Short = Short };

    public void Restore(SavedOrderTotals saved)
    {
        (_, Done, _cancelled, _lines, Units, _stowed, _visits, _late, _lateness, _mostLateness) = saved;
        Short = saved.Short;
    }

    public void CountTake(int units, bool isFirstOfVisit)
    {
        Units += units;
        if (isFirstOfVisit) _visits++;
    }

    public void CountOpenStep()
    {
        if (_progress.Known.Count == 0 && _register.HasUnknownOrders) _lullSteps++;
    }

    public RunSummary AddTo(RunSummary run) => run with
    {
        OrdersDone = Done,
        UnitsPicked = Units,
        Orders = new()
        {
            Count = _register.Count,
            Short = Short,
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
            Lull = _clock.Reported(_lullSteps),
            WithDueTime = _withDueTime,
            Late = _late,
            LatenessMean = Ratio(_lateness, _late),
            LatenessMost = _mostLateness,
            Shortages = [.. _progress.Shortages],
        },
    };

    private void CountEnd(TrackedOrder order)
    {
        if (order.State == OrderState.Cancelled) _cancelled++;
        if (order.State is OrderState.Short or OrderState.Unfillable) Short++;
        if (order.State != OrderState.Done) return;
        Done++;
        _orderTimes.Add(_state.Now - order.Release);
        if (order.Due != Tick.Never) _withDueTime++;
        if (OrderResult.Of(order, _clock).Lateness is not (> 0 and var lateness)) return;
        _late++;
        _lateness += lateness;
        _mostLateness = Math.Max(_mostLateness, lateness);
    }

    private static double? PerHour(double count, RunSummary run) =>
        (run.OpenSeconds ?? run.Seconds) is { } seconds ? Ratio(SecondsPerHour * count, seconds) : null;

    private static double Ratio(double part, double whole) => whole > 0 ? part / whole : 0;
}
