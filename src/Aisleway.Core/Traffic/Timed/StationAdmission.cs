using Aisleway.Execution;

namespace Aisleway.Traffic.Timed;

/// <summary>
/// Keeps robots in their slots while the way to their station is jammed. A search that gives up is the sign of that, and
/// limits the station to the robots that it has. Each search that succeeds raises the limit a little.
/// </summary>
internal sealed class StationAdmission(VisitSchedule schedule)
{
    private const double RisePerSuccess = 0.25;

    private readonly Dictionary<int, double> _limits = [];

    /// <summary>The robots whose paths have a stop at a station.</summary>
    public int Booked(int station)
    {
        int stops = 0;
        foreach (var visit in schedule.VisitsTo(station))
            if (visit.IsStop) stops++;
        return stops;
    }

    public bool IsFull(int station) => _limits.TryGetValue(station, out double limit) && Booked(station) + 1 > limit;

    public void Learn(int station, bool isCrowded)
    {
        if (isCrowded) _limits[station] = Booked(station);
        else if (_limits.ContainsKey(station)) _limits[station] += RisePerSuccess;
    }
}
