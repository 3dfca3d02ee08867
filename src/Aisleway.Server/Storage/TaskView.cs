using System.Text.Json.Serialization;
using Aisleway.Model;
using Aisleway.Server.Common;

namespace Aisleway.Server.Storage;

/// <summary>A task as it is on disk. It names a shelf or, as a transport, two places.</summary>
/// <param name="Id">Its name.</param>
/// <param name="State">How far it has got.</param>
/// <param name="Priority">Smaller goes first, and null last.</param>
/// <param name="Station">The station named, or chosen for it.</param>
/// <param name="Robot">The id of the robot that has it, or last had it.</param>
/// <param name="ReleasedAt">The step at which it joined the queue; on a site, the second.</param>
/// <param name="ClosedAt">That at which it was over, with its load down.</param>
/// <param name="Blocked">What makes it impossible for now, if anything does.</param>
internal sealed record TaskView(
    string Id, TaskState State, int? Priority, Cell? Station, string? Robot, double? ReleasedAt, double? ClosedAt, string? Blocked)
    : ShelfKeys
{
    /// <summary>For a transport, the place at which its load is lifted.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? From => (Request as TransportTask)?.From;

    /// <summary>The one at which it is put down.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? To => (Request as TransportTask)?.To;

    /// <summary>The step before which the fleet does not see it.</summary>
    public double Release => Request.Release;

    /// <summary>The steps of its pick, if it has its own.</summary>
    public double? PickTime => (Request as PickTask)?.PickTime;

    /// <summary>The task as it was first sent.</summary>
    internal ITask Request { get; init; } = null!;
}

/// <summary>A task's change of state or of robot.</summary>
/// <param name="Sequence">Counts up by one, across restarts too.</param>
/// <param name="Step">The step in which it happened.</param>
/// <param name="Task">The task's id.</param>
/// <param name="State">Its new state.</param>
/// <param name="Robot">The id of its robot.</param>
/// <param name="Blocked">What makes it impossible for now, if anything does.</param>
internal sealed record TaskEvent(long Sequence, int Step, string Task, TaskState State, string? Robot, string? Blocked);
