namespace Aisleway;

/// <summary>Your own rule for how robots move. Give it as <c>FleetOptions.CustomPlanner</c>.</summary>
public interface IPlanner
{
    /// <summary>Called in every step.</summary>
    /// <returns>A character a robot, as in <see cref="FleetStep.Moves"/>.</returns>
    string Plan(PlanRequest request);
}

/// <summary>What an <see cref="IPlanner"/> plans from.</summary>
public sealed class PlanRequest
{
    internal PlanRequest() { }

    /// <summary>The number of the step whose moves are wanted.</summary>
    public int Step { get; internal init; }

    /// <summary>The robots, by index.</summary>
    public IReadOnlyList<PlannedRobot> Robots { get; internal init; } = [];

    /// <summary>The slots whose shelves have gone since the last request.</summary>
    public IReadOnlyList<Cell> Lifted { get; internal init; } = [];

    /// <summary>The slots in which shelves have been put down since the last request.</summary>
    public IReadOnlyList<Cell> Placed { get; internal init; } = [];

    /// <summary>The cells that no robot may enter now: closed ones, and those under robots that stay down.</summary>
    public IReadOnlyList<Cell> Closed { get; internal init; } = [];
}

/// <summary>A robot as a planner sees it.</summary>
public readonly record struct PlannedRobot
{
    /// <summary>Where it is.</summary>
    public Cell At { get; internal init; }

    /// <summary><c>E</c>, <c>S</c>, <c>W</c> or <c>N</c>; null if robots need not turn.</summary>
    public char? Heading { get; internal init; }

    /// <summary>Whether it carries a shelf, and so may not enter a cell on which another stands.</summary>
    public bool Loaded { get; internal init; }

    /// <summary>Whether it must wait in this step.</summary>
    public bool Held { get; internal init; }

    /// <summary>Where it has to go; null if it only has to keep out of the way.</summary>
    public Cell? Goal { get; internal init; }
}
