using Aisleway.Dispatch;
using Aisleway.Topology;

namespace Aisleway;

// Batteries: whether they can serve the floor at all, and the limit that keeps every robot within reach of a charger.
public sealed partial class Fleet
{
    private readonly Func<int, int, string?> _objectionToTrip;

    private Batteries NewBatteries()
    {
        var terrain = WeightedGrid.Even(_roads.Grid) with { TurnCost = (byte)(Options.Turning ? 1 : 0) };
        float detour = Options.Planner switch { PlannerKind.Zones => 1.25f, PlannerKind.Lanes => 2, _ => 1 };
        return new(Options.Battery!, _desk, terrain, _roads.ShelfHomes, Layout.ChargerCells, _poses, detour);
    }

    /// <summary>Refuses a floor that the battery cannot serve, and gives the same test for the trips that tasks ask for.</summary>
    private Func<int, int, string?> CheckRange(Batteries batteries)
    {
        string? Objection(int shelf, int trip) => batteries.NeedFromCharger(shelf, trip) switch
        {
            null => $"no charger can be reached from the shelf at {Layout.Grid.Locate(shelf)}",
            var need when need > batteries.Model.Capacity =>
                $"the shelf at {Layout.Grid.Locate(shelf)} needs a battery of {need}, from a charger to the station "
                + $"and back to one with a margin for traffic, and the capacity is {batteries.Model.Capacity}",
            _ => null,
        };
        if (batteries.Chargers.Length == 0)
            throw new InputException("robots with batteries need a charger (C), and the layout has none");
        var trips = Layout.ShelfCells.Select(shelf =>
            (Shelf: shelf, Steps: _desk.Geography.RoundTrip(shelf, _desk.Geography.NearestStation(shelf))));
        var worst = trips.OrderByDescending(trip => batteries.NeedFromCharger(trip.Shelf, trip.Steps) ?? long.MaxValue).Take(1);
        return worst.Select(trip => Objection(trip.Shelf, trip.Steps)).FirstOrDefault() is { } objection
            ? throw new InputException($"the battery cannot serve this floor: {objection}")
            : Objection;
    }

    private void LimitRanges(Batteries batteries)
    {
        for (int robot = 0; robot < _cells.Length; robot++)
        {
            // A low robot in the queue could only be pushed towards the charger, where it would shut in the one that is there.
            int kept = _rota!.Errands[robot] == Errand.Queueing && batteries.Slack(robot) <= batteries.LeastSlack
                ? batteries.StepsLeft(robot)
                : Math.Clamp(batteries.Slack(robot), 0, batteries.KeptSlack);
            _planner.SetRange(robot, batteries.ReservesOf(robot), batteries.StepsLeft(robot) - 1, kept);
        }
    }
}
