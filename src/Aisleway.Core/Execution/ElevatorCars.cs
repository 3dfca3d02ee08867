using Aisleway.Floors.Graphs;

namespace Aisleway.Execution;

/// <summary>Where each elevator's car is. As soon as it is free it comes, empty, for the robot whose turn is next.</summary>
internal sealed class ElevatorCars(MetricGraph graph, double secondsPerLevel)
{
    private readonly Dictionary<int, (int Level, double Free)> _cars = [];

    /// <summary>When a robot that is ready now can begin to ride an edge.</summary>
    public double StartOfRide(int edge, double now) => _cars.TryGetValue(graph.ElevatorOf(edge)!.Value, out var car)
        ? Math.Max(now, car.Free + secondsPerLevel * Math.Abs(car.Level - graph.LevelOf(graph.Source(edge))))
        : now;

    public void EndRide(int edge, double now) => _cars[graph.ElevatorOf(edge)!.Value] = (graph.LevelOf(graph.Target(edge)), now);
}
