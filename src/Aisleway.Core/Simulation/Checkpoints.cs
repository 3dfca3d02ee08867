using Aisleway.Model;
using Aisleway.Simulation.Orders;

namespace Aisleway.Simulation;

/// <summary>Saves a warehouse between two steps, and brings it back.</summary>
internal static class Checkpoints
{
    public static FleetState Save(Warehouse warehouse)
    {
        var owed = warehouse.Events.Unreported.ToArray().Select(OwedEvent.Of);
        var movable = warehouse.Options.Reslot ? warehouse.Shelves.All : null;
        return new(warehouse.Loop.Now, [.. warehouse.Poses.Present], warehouse.Figures.Totals, [.. owed])
        {
            Charges = warehouse.Batteries?.Charges,
            DownUntil = warehouse.Breakdowns.Schedule.Until.Index().Where(until => until.Item > warehouse.Now).ToDictionary(),
            Closed = [.. warehouse.Obstructions.Closed],
            Reopening = [.. warehouse.Obstructions.Reopening],
            Slots = movable?.Select(shelf => shelf.Slot).ToArray(),
            Uses = movable?.Select(shelf => shelf.Uses).ToArray(),
            Seconds = warehouse.Clock.SecondsAt(warehouse.Now),
            UserStep = warehouse.Clock.StepAt(warehouse.Now),
            TimedPicks = warehouse.Figures.TimedPicks,
            Trips = warehouse.Options.HasSharedTrips ? [.. warehouse.Robots.Trips.OfType<Trip>().Select(Save)] : [],
            Orders = warehouse.OrderFigures?.Save(warehouse.Fulfilment!.Register.Count),
        };
    }

    /// <summary>Robots that were charging, or on their way to it, are sent again by the usual rules.</summary>
    /// <remarks>With orders, the floor's options must have the stock as it was saved.</remarks>
    public static Warehouse Restore(FloorSetup floor, FleetState state, IReadOnlyList<OpenTask> tasks, SavedOrders? orders = null)
    {
        var warehouse = new Warehouse(floor, state);
        RestoreShelves(warehouse, state);
        if (orders is not null) RestoreOrders(warehouse, state, orders);
        RestoreTasks(warehouse, state, tasks);
        if (warehouse.Batteries is { } batteries) state.Charges?.CopyTo(batteries.Charges, 0);
        foreach (var (robot, until) in state.DownUntil) warehouse.Breakdowns.Restore(robot, until, state.Step);
        foreach (int vertex in state.Closed) warehouse.Obstructions.SetClosed(vertex, true);
        foreach (int vertex in state.Reopening) warehouse.Obstructions.Reopen(vertex);
        foreach (var owed in state.Unreported) warehouse.Events.Restore(owed.ToEvent());
        warehouse.Blockages.Review(state.Step);
        return warehouse;
    }

    private static SavedTrip Save(Trip trip)
    {
        string[] tasks = [.. trip.Stops.ToArray().Where(stop => !stop.IsVisit).Select(stop => stop.Id)];
        bool isVisiting = trip is { Stage: TripStage.Picking, Current.IsVisit: true };
        var picks = OrderCheckpoints.AskedPicks(trip);
        return new(trip.Robot, trip.Shelf.Name, trip.IsLoaded, isVisiting, trip.Current.Station, tasks, picks);
    }

    private static void RestoreShelves(Warehouse warehouse, FleetState state)
    {
        if (state is not { Slots: { } slots, Uses: { } uses }) return;
        bool[] stands = warehouse.Floor.Map.ShelfStands;
        Array.Clear(stands);
        foreach (var (index, shelf) in warehouse.Shelves.All.Index())
        {
            warehouse.Shelves.Move(shelf, slots[index]);
            shelf.Uses = uses[index];
            stands[shelf.Slot] = true;
        }
    }

    private static void RestoreOrders(Warehouse warehouse, FleetState state, SavedOrders orders)
    {
        OrderCheckpoints.Restore(warehouse, orders);
        warehouse.Fulfilment!.Register.Count = state.Orders!.Accepted;
        warehouse.OrderFigures!.Restore(state.Orders);
        foreach (var trip in state.Trips) OrderCheckpoints.Resume(warehouse, trip);
    }

    private static void RestoreTasks(Warehouse warehouse, FleetState state, IReadOnlyList<OpenTask> tasks)
    {
        var demands = warehouse.Validator.DemandsOf([.. tasks.Select(task => task.Task)]);
        foreach (var (task, demand) in tasks.Zip(demands)) Requeue(warehouse, task, demand);

        // Another order of stops might lead against a one-way door, or beyond the battery's reach.
        var places = state.Trips.SelectMany(trip => trip.Tasks.Index()).ToDictionary(stop => stop.Item, stop => stop.Index);
        foreach (var (task, demand) in tasks.Zip(demands).OrderBy(pair => places.GetValueOrDefault(pair.Second.Id)))
        {
            if (task is { ReleasedAt: not null, Robot: { } robot, Station: { } station })
                warehouse.Progress.Resume(demand, robot, warehouse.Layout.VertexAt(station), task.State, warehouse.Loop.Now);
        }
    }

    private static void Requeue(Warehouse warehouse, OpenTask task, Demand demand)
    {
        if (task.ReleasedAt is not { } releasedAt)
        {
            warehouse.Accept(demand);
            return;
        }
        demand.Release = releasedAt;
        warehouse.Tasks.Enter(demand);
        warehouse.Backlog.Release(demand);
    }
}
