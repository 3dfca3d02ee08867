using Aisleway.Floors.Graphs;
using Aisleway.Traffic.Escorts;
using Aisleway.Traffic.Steps.Reservations;

namespace Aisleway.Traffic.Steps.Deadlocks;

/// <summary>The escort search's view of a planner in steps.</summary>
internal class StepEscortRules(Grid grid, ReservationTable reservations, Route[] routes) : IEscortRules
{
    public int CellCount => grid.Count;

    public int RobotCount => routes.Length;

    protected Route[] Routes => routes;

    /// <summary>Readies the rules for a leader. Takes the least cost that has remained for it, and gives the one to beat.</summary>
    public virtual int Prepare(int leader, int closest) => closest;

    public int CellOf(int robot) => reservations.StopOf(robot, reservations.Now).Cell;

    public int Sides(int cell) => 4;

    public int? Beside(int cell, int side) =>
        grid.Exits[cell].Contains(side) || grid.Entries[cell].Contains(side) ? grid.Neighbour(cell, side) : null;

    public virtual bool MayMove(int robot, int from, int side)
    {
        var stop = Stop.At(Poses.Of(from, side));
        return routes[robot].ExitsFrom(stop).Contains(side) && routes[robot].TryMove(stop, 0, side, out _);
    }

    public bool IsFrozen(int cell, int occupant)
    {
        if (reservations.ClosedUntil[cell] > reservations.Now) return true;
        return occupant != ReservationTable.Nobody
            && (reservations.IsScripted[occupant] || reservations.StopOf(occupant, reservations.Now).Hold > 0);
    }

    public virtual int Remaining(int leader, int cell) => routes[leader].RemainingFrom(cell);

    public int Downhill(int leader, int cell) => grid.DirectionTo(cell, NextCell(leader, cell));

    protected virtual int NextCell(int leader, int cell) => routes[leader].Downhill(cell);
}
