namespace Aisleway;

/// <summary>Your own rule for which robot does which task. Give it as <c>FleetOptions.CustomDispatcher</c>.</summary>
public interface IDispatcher
{
    /// <summary>Called in every step in which a robot is idle and a task's shelf stands unclaimed.</summary>
    /// <returns>Pairs of an idle robot and a waiting task, each at most once. What is left out is offered again.</returns>
    IEnumerable<Assignment> Assign(DispatchRequest request);
}

/// <summary>A task for a robot.</summary>
/// <param name="Task">The task's id.</param>
/// <param name="Robot">The robot's index.</param>
public readonly record struct Assignment(string Task, int Robot);

/// <summary>What an <see cref="IDispatcher"/> chooses from.</summary>
public sealed class DispatchRequest
{
    internal DispatchRequest() { }

    /// <summary>The step's number.</summary>
    public int Step { get; internal init; }

    /// <summary>The idle robots, by index.</summary>
    public IReadOnlyList<IdleRobot> Idle { get; internal init; } = [];

    /// <summary>The next task of each shelf that stands unclaimed, by priority and then by release.</summary>
    public IReadOnlyList<WaitingTask> Waiting { get; internal init; } = [];
}

/// <summary>A robot with nothing to do.</summary>
public readonly record struct IdleRobot
{
    /// <summary>Its index in the fleet.</summary>
    public int Robot { get; internal init; }

    /// <summary>Where it is.</summary>
    public Cell At { get; internal init; }
}

/// <summary>A task that can begin now.</summary>
public readonly record struct WaitingTask
{
    /// <summary>Its id.</summary>
    public string Task { get; internal init; }

    /// <summary>Where its shelf stands.</summary>
    public Cell At { get; internal init; }

    /// <summary>The station that it names, or else the nearest.</summary>
    public Cell Station { get; internal init; }

    /// <summary>Smaller goes first, and null last.</summary>
    public int? Priority { get; internal init; }
}
