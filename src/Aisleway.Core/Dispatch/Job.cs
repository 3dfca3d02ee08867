namespace Aisleway.Dispatch;

/// <summary>A task as the dispatchers see it. Places are cell numbers.</summary>
internal sealed class Job
{
    public const long NoPriority = long.MaxValue;

    public required string Id { get; init; }

    public required int Shelf { get; init; }

    public required bool NamesStation { get; init; }

    /// <summary>The named station or, where none is named, the nearest until a dispatcher picks another.</summary>
    public required int Station { get; set; }

    public required long Priority { get; set; }

    /// <summary>The step at which it joins the queue.</summary>
    public required int Release { get; set; }

    /// <summary>Steps from lift to drop on an empty floor.</summary>
    public required int Work { get; init; }

    /// <summary>The same if no shelf were in the way, which no run can beat.</summary>
    public required int LeastWork { get; init; }

    /// <summary>Its place in the order of release.</summary>
    public long Serial { get; set; }

    public bool IsReleased => Serial > 0;

    public TaskState State { get; set; }

    public int Robot { get; set; } = -1;

    /// <summary>Whether it is over, and its shelf, if that was lifted, is back.</summary>
    public bool IsClosed { get; set; }

    public int Takeovers { get; set; }

    public static int ByPriority(Job first, Job second) =>
        (first.Priority, first.Serial).CompareTo((second.Priority, second.Serial));
}
