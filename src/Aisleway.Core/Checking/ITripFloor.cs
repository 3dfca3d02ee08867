namespace Aisleway.Checking;

/// <summary>What the rules of trips need of a replayed floor, whether its time is in steps or in seconds.</summary>
internal interface ITripFloor
{
    /// <summary>For each slot with a shelf in it, that shelf's name.</summary>
    Dictionary<Cell, Cell> StandingShelves { get; }

    char TileAt(Cell cell);

    /// <summary>The robot whose work the event ends.</summary>
    /// <exception cref="BrokenRuleException">There is none, or it is faulty, or it is not standing on a cell.</exception>
    Standstill StandstillOf(TripEvent happening);
}

/// <summary>A robot that stands on a cell, and the earliest time at which it may have stopped there.</summary>
internal readonly record struct Standstill(WorkingRobot Robot, Cell Cell, double Since);

/// <summary>A replayed robot, as far as it lifts, drops and is picked from.</summary>
internal abstract class WorkingRobot(string id)
{
    /// <summary>The shelf that it carries, if any, and the slot that this came from.</summary>
    public (Cell Shelf, Cell Slot)? Load { get; set; }

    /// <summary>The end of its last lift, pick, take, stow or drop.</summary>
    public double LastWorked { get; set; }

    /// <summary>The start of the last standstill in which units were taken from its shelf.</summary>
    public double? LastVisit { get; set; }

    public override string ToString() => $"robot '{id}'";
}
