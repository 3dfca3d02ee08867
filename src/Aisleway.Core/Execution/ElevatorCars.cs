using Aisleway.Floors.Graphs;

namespace Aisleway.Execution;

/// <summary>Where each elevator's car is. As soon as it is free it comes, empty, for the robot whose turn is next.</summary>
/// <param name="graph">The floor.</param>
/// <param name="secondsPerLevel">What the car takes when it is empty.</param>
internal sealed class ElevatorCars(MetricGraph graph, double secondsPerLevel)
{
    private readonly Dictionary<int, (int Edge, double Ends)> _lastRides = [];

    /// <summary>The seconds between the end of one ride and the start of the next.</summary>
    public double Between(int ride, int next) =>
        secondsPerLevel * Math.Abs(graph.LevelOf(graph.Target(ride)) - graph.LevelOf(graph.Source(next)));

    /// <summary>When the car can be at the start of a ride, after those that have begun.</summary>
    public double ReadyFor(int ride) =>
        _lastRides.TryGetValue(graph.ElevatorOf(ride)!.Value, out var last) ? last.Ends + Between(last.Edge, ride) : 0;

    /// <summary>Calls the car for a ride of some seconds. Returns when that begins.</summary>
    public double Call(int ride, double now, double seconds)
    {
        double start = Math.Max(now, ReadyFor(ride));
        _lastRides[graph.ElevatorOf(ride)!.Value] = (ride, start + seconds);
        return start;
    }
}
