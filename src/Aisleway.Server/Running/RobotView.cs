namespace Aisleway.Server.Running;

/// <summary>What a robot is doing. The viewer numbers its states in this order.</summary>
internal enum RobotState : byte { Idle, Fetching, Delivering, Picking, Returning }

/// <summary>What a robot is doing about its battery. The viewer numbers these in this order.</summary>
internal enum ChargerUse : byte { None, Seeking, Charging }

/// <summary>A robot.</summary>
/// <param name="Id">Its name.</param>
/// <param name="X">Its column.</param>
/// <param name="Y">Its row.</param>
/// <param name="State">What it is doing.</param>
/// <param name="Task">The id of the task that it serves next; null if its shelf goes for orders or receipts.</param>
/// <param name="Shelf">The slot of the shelf that it is fetching or carrying.</param>
internal sealed record RobotView(string Id, int X, int Y, RobotState State, string? Task, Cell? Shelf)
{
    /// <summary>Whether it is broken down or stopped.</summary>
    public bool Down { get; init; }

    /// <summary>Its charge, if robots have batteries.</summary>
    public int? Charge { get; init; }

    /// <summary>Whether it is being charged. Its state says only what it does for a task, so that is usually idle.</summary>
    public bool Charging { get; init; }

    /// <summary>Whether it is driving to a charger, or waiting for one.</summary>
    public bool SeeksCharger { get; init; }

    /// <summary>E, S, W or N, if robots turn.</summary>
    public string? Heading { get; init; }

    /// <summary>The cells over which it is expected to drive next. Only given for a single robot.</summary>
    public List<Cell>? Route { get; init; }
}
