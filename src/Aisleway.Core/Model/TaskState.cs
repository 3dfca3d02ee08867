namespace Aisleway;

/// <summary>How far a task has got.</summary>
public enum TaskState
{
    /// <summary>It has no robot yet, or has not been released.</summary>
    Waiting,

    /// <summary>A robot is driving to the shelf.</summary>
    Fetching,

    /// <summary>The shelf is on its way to the station, or a transport's load to its place.</summary>
    Delivering,

    /// <summary>The shelf stands at the station.</summary>
    Picking,

    /// <summary>The shelf has been picked from and is on its way back.</summary>
    Returning,

    /// <summary>The shelf has been picked from and is back in its slot, or a transport's load has been put down.</summary>
    Done,

    /// <summary>It was cancelled. A shelf that had been lifted is still taken back.</summary>
    Cancelled,
}
