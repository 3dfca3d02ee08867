using Aisleway.Model;

namespace Aisleway.Studies;

/// <summary>
/// Divides a scenario's orders into working days. One ends as the stations close for the night, so the orders that come after that
/// are the next day's work. Where a station is always open, it ends at midnight.
/// </summary>
internal sealed class WorkingDays
{
    // In seconds: about what the coming of a shelf adds to a line's work.
    private const double ShelfTime = 15;

    private readonly Scenario _scenario;
    private readonly DateTime _start;
    private readonly OpenHours _hours;
    private readonly ILookup<int, Order> _orders;

    // The second at which day 0 begins.
    private readonly double _firstDay;

    public WorkingDays(Scenario scenario)
    {
        var (options, orders) = (scenario.Options, scenario.Orders ?? []);
        _scenario = scenario;
        _start = options.Start ?? WorkCalendar.StartFor(options.Shifts ?? []);
        _hours = options.CalendarOn(scenario.FloorFor(options)).Picking;
        double first = orders.Min(order => (double?)order.Release * scenario.StepTime) ?? 0;
        double last = orders.Max(order => (double?)order.Release * scenario.StepTime) ?? 0;
        IsOne = last - first < OpenHours.Day;
        _firstDay = _hours.Night?.From ?? -_start.TimeOfDay.TotalSeconds;

        // Round the clock, one day's orders may as well begin it.
        if (_hours.IsAlways && IsOne && DayOf(first) != DayOf(last)) _firstDay = first;
        _orders = orders.ToLookup(order => DayOf(order.Release * scenario.StepTime));
    }

    /// <summary>Whether all orders come within 24 hours.</summary>
    public bool IsOne { get; }

    /// <summary>The days on which orders come.</summary>
    public int Count => IsOne ? 1 : _orders.Count;

    /// <summary>The date on which the first shift of a scenario's first day begins.</summary>
    public static DateOnly DateOf(Scenario day) => DateOnly.FromDateTime(
        day.Options.Start!.Value.AddSeconds(day.Options.CalendarOn(day.FloorFor(day.Options)).Picking.NextOpening(0)));

    /// <inheritdoc cref="Scenario.OnDay"/>
    public Scenario Take(DateOnly? date)
    {
        int busiest = _orders.MaxBy(WorkOf)?.Key ?? DayOf(0);
        int day = date is { } wanted ? busiest + wanted.DayNumber - DateOf(busiest).DayNumber : busiest;
        if (date is not null && !_orders.Contains(day))
        {
            var dates = _orders.Select(each => DateOf(each.Key)).Order().ToList();
            throw new InputException(
                $"no order comes on {date:yyyy-MM-dd}; the orders are from {dates.FirstOrDefault():yyyy-MM-dd} "
                + $"to {dates.LastOrDefault():yyyy-MM-dd}");
        }

        // Every day is taken to be like a lone one, so what comes after its last shift also came the evening before.
        double Moved(double step, double release) =>
            Math.Max(0, step - Math.Round(StartOf(DayOf(release * _scenario.StepTime)) / _scenario.StepTime));
        Order Move(Order order) =>
            order.At(Moved(order.Release, order.Release), order.Due is { } due ? Moved(due, order.Release) : null);

        double latest = _scenario.Receipts.Max(receipt => (double?)receipt.Release * _scenario.StepTime) ?? 0;
        bool areAllToday = latest == 0 || (IsOne && latest < OpenHours.Day);
        var receipts = _scenario.Receipts.Where(receipt => areAllToday || DayOf(receipt.Release * _scenario.StepTime) == day);
        return _scenario with
        {
            Options = _scenario.Options with { Start = _start.AddSeconds(StartOf(day)) },
            Orders = _scenario.Orders is null ? null : [.. (IsOne ? _scenario.Orders : _orders[day]).Select(Move)],
            Receipts = [.. receipts.Select(receipt => receipt with { Release = Moved(receipt.Release, receipt.Release) })],
        };
    }

    private int DayOf(double second) => (int)Math.Floor((second - _firstDay) / OpenHours.Day);

    private double StartOf(int day) => _firstDay + day * OpenHours.Day;

    private DateOnly DateOf(int day) => DateOnly.FromDateTime(_start.AddSeconds(_hours.NextOpening(StartOf(day))));

    private double WorkOf(IEnumerable<Order> orders)
    {
        var rules = _scenario.Options.Orders ?? new();
        return orders.SelectMany(order => order.Lines).Sum(line => rules.StepsFor(line.Units) * _scenario.StepTime + ShelfTime);
    }
}
