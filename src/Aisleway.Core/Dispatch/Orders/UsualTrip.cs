namespace Aisleway.Dispatch.Orders;

/// <summary>The steps that a line takes if it needs a trip of its own.</summary>
/// <param name="Stay">For which it takes a station.</param>
/// <param name="Length">For which it takes a robot.</param>
/// <param name="PerLine">From one such line to the next, with all robots and stations at work.</param>
internal sealed record UsualTrip(float Stay, float Length, float PerLine)
{
    public static UsualTrip Of(DispatchView fleet, OrderOptions options)
    {
        var (durations, stations) = (fleet.Durations, fleet.Travel.Stations);
        float stay = (float)options.StepsFor(units: 1) + stations.Average(fleet.PickTimes.Expected) + durations.Changeover;

        // Out and back, each over about half of the floor's span, and with stops as on a fetch.
        float trip = stay + 3 * durations.Fetch + durations.PerMove * fleet.Travel.Roadmap.Span;
        return new(stay, trip, Math.Max(trip / fleet.RobotCount, stay / stations.Length));
    }
}
