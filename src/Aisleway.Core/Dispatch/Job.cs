namespace Aisleway.Dispatch;

/// <summary>A task as the dispatchers see it. Places are cell numbers.</summary>
internal sealed class Job
{
    public const long NoPriority = long.MaxValue;

    public required string Id { get; init; }

    /// <summary>The cell on which the layout shows its shelf.</summary>
    public required int ShelfName { get; init; }

    public ShelfQueue Queue { get; set; } = null!;

    /// <summary>Its shelf's slot.</summary>
    public int Shelf => Queue.Slot;

    public int? OwnPickTime { get; init; }

    public required bool NamesStation { get; init; }

    /// <summary>The named station or, where none is named, the nearest until a dispatcher picks another.</summary>
    public required int Station { get; set; }

    public required long Priority { get; set; }

    /// <summary>The step at which it joins the queue.</summary>
    public required int Release { get; set; }

    /// <summary>Moves from lift to drop on an empty floor.</summary>
    public required int Trip { get; set; }

    /// <summary>The same with the pick that is expected.</summary>
    public required int Work { get; set; }

    /// <summary>The same if no shelf were in the way, which no run can beat.</summary>
    public required int LeastWork { get; init; }

    /// <summary>Its place in the order of release.</summary>
    public long Serial { get; set; }

    public bool IsReleased => Serial > 0;

    public TaskState State { get; set; }

    public int Robot { get; set; } = -1;

    /// <summary>Whether it is over, and its shelf, if that was lifted, is back.</summary>
    public bool IsClosed { get; set; }

    /// <summary>What makes it impossible for now, if anything does.</summary>
    public string? Blockage { get; set; }

    public int Takeovers { get; set; }

    public static int ByPriority(Job first, Job second) =>
        (first.Priority, first.Serial).CompareTo((second.Priority, second.Serial));
}
