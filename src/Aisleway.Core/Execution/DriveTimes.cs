using Aisleway.Floors.Graphs;
using Aisleway.Model;

namespace Aisleway.Execution;

/// <summary>How long a robot takes over a run from rest to rest, and over a turn.</summary>
internal sealed class DriveTimes(DriveLimits limits, double shortestEdge = double.PositiveInfinity)
{
    // In metres a second squared.
    private const double Instant = 1e6;

    private readonly double _turnRate = Math.Min(limits.TurnRate, 90 / RunClock.ShortestTick);

    public double TopSpeed { get; } = Math.Min(limits.TopSpeed, shortestEdge / RunClock.ShortestTick);

    public double Acceleration { get; } = limits.Acceleration;

    /// <summary>The way in which a robot reaches its top speed, or stops from it.</summary>
    public double BrakingDistance => TopSpeed * TopSpeed / (2 * Acceleration);

    /// <summary>For a ride, which is planned as a move of one metre at an even speed.</summary>
    public static DriveTimes OfRide(DriveLimits robot, double seconds) =>
        new(robot with { TopSpeed = 1 / Math.Max(seconds, RunClock.ShortestTick), Acceleration = Instant });

    public double Turn(double degrees) => Math.Abs(degrees) / _turnRate;

    public double Turn(double from, double to) => Turn(MetricGraph.TurnBetween(from, to));

    public double Run(double length) => 2 * ToPass(length / 2);

    /// <summary>For a length that is driven in some equal runs, each after a quarter turn.</summary>
    public double Runs(double length, int runs) => length == 0 ? 0 : runs * (Turn(90) + Run(length / runs));

    /// <summary>From rest to a point, with no braking.</summary>
    public double ToPass(double distance) => distance <= BrakingDistance
        ? Math.Sqrt(2 * distance / Acceleration)
        : (distance + BrakingDistance) / TopSpeed;

    /// <summary>From rest to a point on a run of some length.</summary>
    public double ToPass(double distance, double length) =>
        length - distance >= Math.Min(BrakingDistance, length / 2) ? ToPass(distance) : Run(length) - ToPass(length - distance);

    /// <summary>From rest to the last moment at which a robot can still decide to stop at a point.</summary>
    public double ToBrakeFor(double distance) =>
        distance <= 2 * BrakingDistance ? Math.Sqrt(distance / Acceleration) : distance / TopSpeed;
}
