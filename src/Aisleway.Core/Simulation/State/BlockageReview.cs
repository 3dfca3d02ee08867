using Aisleway.Dispatch;
using Aisleway.Floors.Graphs;
using Aisleway.Model;

namespace Aisleway.Simulation.State;

/// <summary>
/// Finds the demands that obstructions make impossible, gives them another station or blocks them, and frees them.
/// </summary>
internal sealed class BlockageReview(
    Obstructions obstructions, Reachability reachability, RobotStates robots, Backlog backlog, TripBook trips,
    TripProgress progress, GoalSetter goals, EventLog events)
{
    private readonly (Demand? Demand, TaskState State)[] _reviewed = new (Demand?, TaskState)[robots.Count];
    private int[] _stepsFromRobots = [];

    public required Roadmap Roadmap { private get; init; }

    /// <summary>Tells whoever else plans by the shut vertices that they have changed.</summary>
    public required Action OnChange { private get; init; }

    /// <summary>Blocks a demand that has just been released, if it cannot be done.</summary>
    public void Admit(Demand demand)
    {
        if (reachability.IsRestricted && !obstructions.HasChanged) SetBlockage(demand, BlockageOfWaiting(demand));
    }

    /// <summary>Acts on whatever has been shut or opened, and on trips that have gone on to their next goals.</summary>
    public void Review(int now)
    {
        bool hasChanged = obstructions.HasChanged, reviewsWaiting = hasChanged;
        if (!hasChanged && !reachability.IsRestricted) return;
        if (hasChanged) MeasureAgain();
        for (int robot = 0; robot < robots.Count; robot++)
        {
            if (robots.Trips[robot] is not { Current: var demand } trip) continue;
            if (!hasChanged && _reviewed[robot] == (demand, demand.State)) continue;
            string? before = demand.Blockage;
            ReviewTrip(trip, now);
            _reviewed[robot] = (demand, demand.State);
            reviewsWaiting |= demand.Blockage != before || demand.Robot == Demand.NoRobot;
        }
        obstructions.HasChanged = false;
        if (!reviewsWaiting) return;
        foreach (var demand in backlog.AllWaiting()) SetBlockage(demand, BlockageOfWaiting(demand));
    }

    private void MeasureAgain()
    {
        reachability.Update(obstructions.Shut);
        backlog.NeedsDispatch = true;
        OnChange();
        int[] working = Array.FindAll(robots.Positions, vertex => !obstructions.HasStoppedRobot(vertex));
        _stepsFromRobots = Roadmap.Graph.Reversed.StepsTo(working, obstructions.Shut);
    }

    private void ReviewTrip(Trip trip, int now)
    {
        var demand = trip.Current;
        int slot = trip.Shelf.Slot, stationBefore = demand.Station;
        if (trip.Stage <= TripStage.Delivering && !demand.NamesStation && !reachability.Serves(slot, demand.Station))
            trips.Redirect(demand, reachability.OpenStation(slot) ?? demand.Station);
        bool isHopeless = !trip.IsLoaded && !(Leads(trip, slot) && reachability.Serves(slot, demand.Station));
        if (isHopeless && progress.TryAbandon(trip)) return;

        bool wasBlocked = trip.IsBlocked;
        string? blockage = BlockageOf(trip);
        foreach (var stop in trip.Stops) SetBlockage(stop, blockage);
        if (trip.IsBlocked != wasBlocked || demand.Station != stationBefore) goals.Update(trip.Robot, now);
    }

    private bool Leads(Trip trip, int goal) => reachability.Leads(robots.Positions[trip.Robot], goal, trip.IsLoaded);

    private string? BlockageOf(Trip trip)
    {
        int vertex = robots.Positions[trip.Robot], station = trip.Current.Station;
        if (obstructions.HasStoppedRobot(vertex)) return $"{obstructions.DescribeNearest(vertex)} with the shelf";
        if (trip.Stage == TripStage.Delivering) return Leads(trip, station) ? null : NoWayTo("station", station);
        return Leads(trip, trip.Shelf.Slot) ? null : NoWayTo("slot", trip.Shelf.Slot);
    }

    private string? BlockageOfWaiting(Demand demand)
    {
        int slot = demand.Shelf.Slot;
        if (!reachability.IsRestricted) return null;
        if (demand.Shelf.Trip?.Current.Blockage is { } held) return $"its shelf is out with a blocked task: {held}";
        if (reachability.IsShut(slot) || _stepsFromRobots[slot] >= Graph.Unreachable) return NoWayTo("shelf", slot);
        bool hasStation =
            reachability.Serves(slot, demand.Station) || (!demand.NamesStation && reachability.OpenStation(slot) is not null);
        return hasStation ? null : NoWayTo("station", demand.Station);
    }

    private string NoWayTo(string goal, int vertex) =>
        $"there is no way to the {goal} at {Roadmap.PositionOf(vertex)}; {obstructions.DescribeNearest(vertex)}";

    private void SetBlockage(Demand demand, string? blockage)
    {
        if (demand.Blockage == blockage) return;
        backlog.SetBlockage(demand, blockage);
        events.Report(blockage is null ? FleetEventKind.Unblock : FleetEventKind.Block, demand, robot: null);
    }
}
