namespace Aisleway.Server.Running;

/// <summary>What an alarm is about. Those that hold up the whole fleet come first.</summary>
internal enum AlarmKind { Disk, Broker, Fleet, Station, Attention, Stopped, Count }

/// <summary>Something that is wrong now. It stands until its cause is gone.</summary>
/// <param name="Kind">What it is about.</param>
/// <param name="Robot">The robot's id, if it is about one.</param>
/// <param name="Cause">What is wrong; for a robot, the words that follow its id.</param>
internal sealed record Alarm(AlarmKind Kind, string? Robot, string Cause)
{
    /// <summary>The station, if it is about one.</summary>
    public Cell? Station { get; init; }

    /// <summary>When it began, or when the server started if it is older.</summary>
    public DateTimeOffset Since { get; init; }

    /// <summary>How long it has stood, by the server's clock.</summary>
    public double AgeSeconds => Math.Round(Math.Max(0, (DateTimeOffset.UtcNow - Since).TotalSeconds), digits: 1);

    /// <summary>Whether the whole fleet waits for it.</summary>
    public bool HoldsAll { get; init; }
}
