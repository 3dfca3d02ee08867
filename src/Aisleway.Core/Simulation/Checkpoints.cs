using Aisleway.Model;

namespace Aisleway.Simulation;

/// <summary>Saves a warehouse between two steps, and brings it back.</summary>
internal static class Checkpoints
{
    public static FleetState Save(Warehouse warehouse)
    {
        var owed = warehouse.Events.Unreported.ToArray()
            .Select(
                happening => new OwedEvent(happening.Kind, happening.TaskId, happening.Robot, happening.Cell, happening.Reason));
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
        };
    }

    /// <summary>Robots that were charging, or on their way to it, are sent again by the usual rules.</summary>
    public static Warehouse Restore(FloorSetup floor, FleetState state, IReadOnlyList<OpenTask> tasks)
    {
        var warehouse = new Warehouse(floor, state);
        RestoreShelves(warehouse, state);
        foreach (var (task, demand) in tasks.Zip(warehouse.Validator.DemandsOf([.. tasks.Select(task => task.Task)])))
            RestoreTask(warehouse, task, demand);
        if (warehouse.Batteries is { } batteries) state.Charges?.CopyTo(batteries.Charges, 0);
        foreach (var (robot, until) in state.DownUntil) warehouse.Breakdowns.Restore(robot, until, state.Step);
        foreach (int vertex in state.Closed) warehouse.Obstructions.SetClosed(vertex, true);
        foreach (int vertex in state.Reopening) warehouse.Obstructions.Reopen(vertex);
        foreach (var (kind, task, robot, cell, reason) in state.Unreported)
            warehouse.Events.Restore(new() { Kind = kind, TaskId = task, Robot = robot, Cell = cell, Reason = reason });
        warehouse.Blockages.Review(state.Step);
        return warehouse;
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

    private static void RestoreTask(Warehouse warehouse, OpenTask task, Demand demand)
    {
        if (task.ReleasedAt is not { } releasedAt)
        {
            warehouse.Accept(demand);
            return;
        }
        demand.Release = releasedAt;
        warehouse.Tasks.Enter(demand);
        warehouse.Backlog.Release(demand);
        if (task is { Robot: { } robot, Station: { } station })
            warehouse.Progress.Resume(demand, robot, warehouse.Layout.VertexAt(station), task.State, warehouse.Loop.Now);
    }
}
