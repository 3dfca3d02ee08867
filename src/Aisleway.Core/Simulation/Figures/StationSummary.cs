using System.Text.Json.Serialization;

namespace Aisleway;

/// <summary>The figures of one station.</summary>
public sealed record StationSummary
{
    internal StationSummary() { }

    /// <summary>Its column.</summary>
    public int X { get; internal init; }

    /// <summary>Its row.</summary>
    public int Y { get; internal init; }

    /// <summary>Its level.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public int Level { get; internal init; }

    /// <summary>On a site, in place of those: its node.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Name { get; internal init; }

    /// <summary>The picks made there.</summary>
    public int Picks { get; internal init; }

    /// <summary>Its picker's work, over the time for which it is open.</summary>
    public double Use => 1 - IdleShare;

    /// <summary>The rest of that time.</summary>
    public double IdleShare { get; internal init; }

    /// <summary>The mean number of robots bound for it within three cells.</summary>
    public double QueueMean { get; internal init; }

    /// <summary>The greatest such number.</summary>
    public int QueueMost { get; internal init; }
}
