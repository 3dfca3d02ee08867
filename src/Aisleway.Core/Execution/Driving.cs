using Aisleway.Floors.Graphs;

namespace Aisleway.Execution;

/// <summary>What a robot must do on a node, at rest, before anything else.</summary>
/// <param name="Heading">Where it must face, in degrees; null for any way.</param>
/// <param name="Seconds">What the node's actions take.</param>
internal sealed record NodeStop(double? Heading, double Seconds);

/// <summary>How one type of robot drives a floor's edges, either empty or loaded.</summary>
/// <param name="isLoaded">Which of the two.</param>
/// <param name="times">Where no edge has a limit of its own.</param>
internal sealed class Driving(bool isLoaded, DriveTimes times)
{
    public bool IsLoaded => isLoaded;

    public DriveTimes Times => times;

    /// <summary>For each edge, how fast it is driven; null if all are alike. Edges that are alike share one object.</summary>
    public DriveTimes[]? ByEdge { get; init; }

    /// <summary>For each edge, whether it may be driven; null if all may.</summary>
    public bool[]? Open { private get; init; }

    /// <summary>For each edge, the stop with which it must end, if any; null if none must.</summary>
    public NodeStop?[]? Stops { private get; init; }

    /// <summary>Of the edges that can be part of a longer run; infinite if they have no limits of their own.</summary>
    public double LeastTopSpeed { get; init; } = double.PositiveInfinity;

    public DriveTimes TimesOn(int edge) => ByEdge?[edge] ?? times;

    public bool MayDrive(int edge) => Open?[edge] != false;

    public bool MustStopAfter(int edge) => Stops?[edge] is not null;

    /// <summary>How long after the end of an edge a robot is free, and where it then faces. It set off with some heading.</summary>
    public (double Seconds, double Heading) Settle(MetricGraph graph, int edge, double before)
    {
        double heading = graph.HeadingAfter(edge, before);
        if (Stops?[edge] is not { } stop) return (0, heading);
        return (times.Turn(heading, stop.Heading ?? heading) + stop.Seconds, stop.Heading ?? heading);
    }
}
