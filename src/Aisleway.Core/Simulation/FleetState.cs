using Aisleway.Simulation.Figures;

namespace Aisleway.Simulation;

/// <summary>
/// What a fleet needs, besides its open tasks, to carry on. It is stored as JSON, so names and meanings must stay.
/// </summary>
/// <param name="Step">The last step run.</param>
/// <param name="Poses">Each robot's cell and heading.</param>
/// <param name="Totals">The figures so far.</param>
/// <param name="Unreported">What has happened since that step, and the next one must report.</param>
internal sealed record FleetState(int Step, int[] Poses, Totals Totals, OwedEvent[] Unreported)
{
    /// <summary>Each robot's charge, if they have batteries.</summary>
    public int[]? Charges { get; init; }

    /// <summary>For each robot that is down, the last step in which it cannot move.</summary>
    public Dictionary<int, int> DownUntil { get; init; } = [];

    public int[] Closed { get; init; } = [];

    public int[] Reopening { get; init; } = [];

    /// <summary>With re-slotting: for each shelf in reading order, its slot and its uses.</summary>
    public int[]? Slots { get; init; }

    public int[]? Uses { get; init; }

    public double Seconds { get; init; }

    /// <summary>The last step as the user counts them, if that differs: in real time, steps of the loop are shorter.</summary>
    public double? UserStep { get; init; }

    public long TimedPicks { get; init; }
}

internal sealed record OwedEvent(FleetEventKind Kind, string? Task, int? Robot, Cell Cell, string? Reason);

/// <summary>A task that was open when its fleet stopped.</summary>
/// <param name="Task">The task, with its present priority.</param>
/// <param name="ReleasedAt">The step at which it joined the queue, if it has.</param>
/// <param name="State">How far it had got. A cancelled one is open while its shelf is still carried.</param>
/// <param name="Robot">Its robot, if it has one.</param>
/// <param name="Station">The station chosen for it, if it has a robot.</param>
internal sealed record OpenTask(PickTask Task, int? ReleasedAt, TaskState State, int? Robot, Cell? Station);
