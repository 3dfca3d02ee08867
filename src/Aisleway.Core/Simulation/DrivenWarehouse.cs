using Aisleway.Execution;
using Aisleway.Model;

namespace Aisleway.Simulation;

/// <summary>A warehouse, for the link to its real robots.</summary>
internal sealed class DrivenWarehouse(Warehouse warehouse) : IDrivenFleet
{
    public IReadOnlyList<string> RobotIds => [.. warehouse.Roster.Select(robot => robot.Id)];

    public int CellOf(int robot) => warehouse.Robots.Positions[robot];

    public bool IsLoaded(int robot) => warehouse.Robots.IsLoaded(robot);

    public int? LoadCellOf(int robot) =>
        warehouse.Robots.Trips[robot] is { Stage: TripStage.Fetching or TripStage.Returning } trip ? trip.Shelf.Slot : null;

    public bool IsStopped(int robot) => warehouse.Robots.Is(robot, Absence.Down);

    public bool IsClosed(int cell) => warehouse.Obstructions.Closed.Contains(cell);

    public void Connect(IDrives drives, int[] stuck, ActionDependencyGraph graph) =>
        warehouse.Connect(drives, stuck, stuck.SelectMany(graph.CellsHeld));
}
