using System.Text.Json.Serialization;

namespace Aisleway.Server.Storage;

/// <summary>A task as it is on disk.</summary>
/// <param name="Id">Its name.</param>
/// <param name="X">The shelf's column.</param>
/// <param name="Y">The shelf's row.</param>
/// <param name="State">How far it has got.</param>
/// <param name="Priority">Smaller goes first, and null last.</param>
/// <param name="Station">The station named, or chosen for it.</param>
/// <param name="Robot">The id of the robot that has it, or last had it.</param>
/// <param name="ReleasedAt">The step at which it joined the queue.</param>
/// <param name="ClosedAt">The step at which it was over, with its shelf back.</param>
/// <param name="Blocked">What makes it impossible for now, if anything does.</param>
internal sealed record TaskView(
    string Id, int X, int Y, TaskState State, int? Priority, Cell? Station, string? Robot, int? ReleasedAt, int? ClosedAt,
    string? Blocked) : IStoredTask
{
    /// <summary>The step before which the fleet does not see it.</summary>
    public int Release => Request.Release;

    /// <summary>The steps of its pick, if it has its own.</summary>
    public int? PickTime => Request.PickTime;

    [JsonIgnore]
    public long Serial { get; init; }

    /// <summary>The task as it was first sent.</summary>
    [JsonIgnore]
    public PickTask Request { get; init; } = null!;
}

/// <summary>A task's change of state or of robot.</summary>
/// <param name="Sequence">Counts up by one, across restarts too.</param>
/// <param name="Step">The step in which it happened.</param>
/// <param name="Task">The task's id.</param>
/// <param name="State">Its new state.</param>
/// <param name="Robot">The id of its robot.</param>
/// <param name="Blocked">What makes it impossible for now, if anything does.</param>
internal sealed record TaskEvent(long Sequence, int Step, string Task, TaskState State, string? Robot, string? Blocked);

internal sealed record TaskChange(
    string Id, TaskState State, int? Priority, string? Robot, Cell? Station, int? ReleasedAt, int? ClosedAt, string? Blocked);
