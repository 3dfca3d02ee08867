namespace Aisleway;

/// <summary>What can happen to a task. Later versions may add kinds.</summary>
public enum FleetEventKind
{
    /// <summary>The task has joined the queue.</summary>
    Add,

    /// <summary>The task has a robot, in place of any that it had.</summary>
    Assign,

    /// <summary>The robot has lifted the shelf.</summary>
    Lift,

    /// <summary>The picker is done with the shelf.</summary>
    Pick,

    /// <summary>The robot has put the shelf back.</summary>
    Drop,

    /// <summary>The task has been cancelled.</summary>
    Cancel,
}

/// <summary>Something that happened to a task.</summary>
public readonly record struct FleetEvent
{
    /// <summary>What happened.</summary>
    public FleetEventKind Kind { get; internal init; }

    /// <summary>The task's id.</summary>
    public string TaskId { get; internal init; }

    /// <summary>The robot's index in <see cref="Fleet.Robots"/>; null for an add or a cancel.</summary>
    public int? Robot { get; internal init; }

    /// <summary>The task's shelf.</summary>
    public Cell Shelf { get; internal init; }

    /// <summary>The task's station, once one is named or chosen.</summary>
    public Cell? Station { get; internal init; }
}

/// <summary>One step of a fleet. Its spans are valid until the next step.</summary>
public readonly ref struct FleetStep
{
    internal FleetStep(int number, ReadOnlySpan<char> moves, ReadOnlySpan<FleetEvent> events)
    {
        Number = number;
        Moves = moves;
        Events = events;
    }

    /// <summary>The step's number. Step 0 has events but no moves.</summary>
    public int Number { get; }

    /// <summary>
    /// A character a robot: <c>N</c>, <c>E</c>, <c>S</c>, <c>W</c>, <c>L</c> or <c>R</c> for a turn, or <c>.</c> for a
    /// wait.
    /// </summary>
    public ReadOnlySpan<char> Moves { get; }

    /// <summary>What happened after the moves, in order.</summary>
    public ReadOnlySpan<FleetEvent> Events { get; }
}
