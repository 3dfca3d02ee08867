namespace Aisleway.Model.Sites;

/// <summary>A task that a fleet has taken on, with the vertices at which it is done, and how far it has got.</summary>
internal sealed class Transport(TransportTask task, int from, int to, int serial)
{
    public TransportTask Task => task;

    public int From => from;

    public int To => to;

    public int Serial => serial;

    public int? Priority { get; set; } = task.Priority;

    public TaskState State { get; set; }

    /// <summary>The robot that has it, or had it at its end.</summary>
    public int? Robot { get; set; }

    /// <summary>The second at which it joined the queue.</summary>
    public double? ReleasedAt { get; set; }

    /// <summary>The second at which it was done or cancelled.</summary>
    public double? ClosedAt { get; set; }

    /// <summary>What makes it impossible for now, if anything does.</summary>
    public string? Blockage { get; set; }
}
