using Aisleway.Model;

namespace Aisleway.Studies.Designs;

/// <summary>
/// What a day's orders demand of any design. The orders that come after one moment and are due by another must all be picked
/// between the two, whatever the robots do.
/// </summary>
internal sealed class DemandBounds
{
    // In seconds: between the first moments that are looked at, and the least open time over which a pace is taken.
    private const double Grid = 900, ShortestRush = 1800;

    private readonly (double Release, double Due, double Work, int Lines)[] _byDue;
    private readonly double _excused;
    private readonly OpenHours _hours;

    /// <summary>So many orders may be late.</summary>
    public DemandBounds(DesignDay day, int mostLate)
    {
        var (rules, step) = (day.Scenario.Options.Orders ?? new(), day.Scenario.StepTime);
        double end = DayWatch.EndOf(day.Hours);
        var todays = day.Goods.Orders.Where(order => order.Release * step <= end - DayWatch.Grace);
        _byDue =
        [
            .. todays.Select(order => (
                order.Release * step, Due: Math.Min(end, order.Due * step ?? end),
                step * order.Lines.GroupBy(line => line.Sku).Sum(same => rules.StepsFor(same.Sum(line => (long)line.Units))),
                order.Lines.Count)).OrderBy(order => order.Due),
        ];
        _excused = _byDue.Select(order => order.Work).OrderDescending().Take(mostLate).Sum();
        _hours = day.Hours;
    }

    /// <summary>The most lines a second that must be picked for some time.</summary>
    public double Pace => Windows().Select(window => window.Lines / Math.Max(ShortestRush, _hours.Between(window.From, window.To)))
        .DefaultIfEmpty().Max();

    /// <summary>
    /// False if the pickers of stations with these hours could not do the work, even if none ever waited for a shelf.
    /// </summary>
    public bool HavePickersTime(IEnumerable<OpenHours> stations)
    {
        var alike = stations.CountBy(hours => hours).ToList();
        return Windows().All(window =>
            window.Work - _excused <= alike.Sum(hours => hours.Value * Math.Max(0, hours.Key.Between(window.From, window.To))));
    }

    private IEnumerable<(double From, double To, double Work, long Lines)> Windows()
    {
        for (double from = 0; from < OpenHours.Day; from += Grid)
        {
            var (work, lines) = (0.0, 0L);
            foreach (var order in _byDue)
            {
                if (order.Release < from) continue;
                work += order.Work;
                lines += order.Lines;
                yield return (from, order.Due, work, lines);
            }
        }
    }
}
