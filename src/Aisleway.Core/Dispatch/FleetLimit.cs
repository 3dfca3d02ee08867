using Aisleway.Model;

namespace Aisleway.Dispatch;

/// <summary>How many robots on trips the stations, the aisles and the chargers can keep going. More would only wait.</summary>
internal sealed class FleetLimit(
    FloorCapacity floor, RobotStates robots, Backlog backlog, StationLoads stations, Batteries? batteries)
{
    // With its margins, a robot is refused trips from about this share of its capacity down.
    private const float UnusableCharge = 0.5f;

    private readonly Func<int, float> _pickTimeAt = stations.MeanPickTime;

    public FloorCapacity Floor => floor;

    public int Robots { get; private set; } = robots.Count;

    public void Update()
    {
        if (backlog.WaitingCount == 0) return;
        float roundTrip = (float)backlog.WaitingRoundTrips / backlog.WaitingCount;
        float useful = Math.Min(floor.RobotsFor(roundTrip, _pickTimeAt), RobotsForChargers());
        Robots = (int)Math.Ceiling(Math.Min(useful + CountStoppedTrips(), robots.Count));
    }

    // The work cannot end before the chargers have given what the batteries lack for it, so it is spread over that time.
    private float RobotsForChargers()
    {
        if (batteries is null || batteries.GoByHours) return robots.Count;
        var model = batteries.ModelOf(0);
        float lacking = FloorCapacity.TripStretch * backlog.WaitingMoves * (float)model.LoadedMove;
        foreach (double charge in batteries.Charges) lacking -= Math.Max(0, (float)charge - UnusableCharge * (float)model.Capacity);
        if (lacking <= 0) return robots.Count;
        float chargingSteps = lacking / batteries.Chargers.Length / (float)model.Charge;
        return FloorCapacity.TripStretch * backlog.WaitingWork / chargingSteps + 1;
    }

    // These may never end, and must not keep other robots from the work.
    private int CountStoppedTrips()
    {
        int stopped = 0;
        foreach (var trip in robots.Trips)
            if (trip is not null && (trip.IsBlocked || robots.Is(trip.Robot, Absence.Down))) stopped++;
        return stopped;
    }
}
