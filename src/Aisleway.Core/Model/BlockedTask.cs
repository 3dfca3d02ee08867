namespace Aisleway;

/// <summary>A task that cannot be done for now.</summary>
public sealed record BlockedTask
{
    internal BlockedTask(string task, string reason)
    {
        Task = task;
        Reason = reason;
    }

    /// <summary>Its id.</summary>
    public string Task { get; }

    /// <summary>What is in the way.</summary>
    public string Reason { get; }
}
