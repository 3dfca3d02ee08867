using Aisleway.Floors.Graphs;
using Aisleway.Model;

namespace Aisleway.Execution;

/// <summary>How long a robot takes over a run from rest to rest, and over a turn.</summary>
internal sealed class DriveTimes
{
    // In metres a second squared.
    private const double Instant = 1e6;

    // Searches ask for these times millions of times, so they multiply where the formulas divide.
    private readonly double _perDegree, _perMetre, _twoOverAcceleration, _twoOverBraking, _riseDistance, _brakingShare;

    public DriveTimes(DriveLimits limits, double shortestEdge = double.PositiveInfinity)
    {
        TopSpeed = Math.Min(limits.TopSpeed, shortestEdge / RunClock.ShortestTick);
        Acceleration = limits.Acceleration;
        Braking = limits.Braking;
        BrakingDistance = TopSpeed * TopSpeed / (2 * Braking);
        _perDegree = 1 / Math.Min(limits.TurnRate, 90 / RunClock.ShortestTick);
        _perMetre = 1 / TopSpeed;
        _twoOverAcceleration = 2 / Acceleration;
        _twoOverBraking = 2 / Braking;
        _riseDistance = TopSpeed * TopSpeed / (2 * Acceleration);
        _brakingShare = Acceleration / (Acceleration + Braking);
    }

    public double TopSpeed { get; }

    public double Acceleration { get; }

    public double Braking { get; }

    /// <summary>The way in which a robot stops from its top speed.</summary>
    public double BrakingDistance { get; }

    /// <summary>The seconds with which a run begins, in which the robot holds its first edge and waits, as for a door.</summary>
    public double Wait { get; init; }

    /// <summary>For a ride, which is planned as a move of one metre at an even speed.</summary>
    public static DriveTimes OfRide(DriveLimits robot, double seconds) =>
        new(robot with { TopSpeed = 1 / Math.Max(seconds, RunClock.ShortestTick), Acceleration = Instant, Braking = Instant });

    public double Turn(double degrees) => Math.Abs(degrees) * _perDegree;

    public double Turn(double from, double to) => Turn(MetricGraph.TurnBetween(from, to));

    /// <summary>The last part of a run, in which the robot brakes.</summary>
    public double BrakingPart(double length) => double.MinNative(BrakingDistance, _brakingShare * length);

    public double Run(double length) => Wait + (length >= _riseDistance + BrakingDistance
        ? (length + _riseDistance + BrakingDistance) * _perMetre
        : Math.Sqrt(length * (_twoOverAcceleration + _twoOverBraking)));

    /// <summary>For a distance at top speed.</summary>
    public double Cruise(double distance) => distance * _perMetre;

    /// <summary>For a length that is driven in some equal runs, each after a quarter turn.</summary>
    public double Runs(double length, int runs) => length == 0 ? 0 : runs * (Turn(90) + Run(length / runs));

    /// <summary>From rest to a point, with no braking.</summary>
    public double ToPass(double distance) =>
        Wait + (distance <= _riseDistance ? Math.Sqrt(distance * _twoOverAcceleration) : Cruise(distance + _riseDistance));

    /// <summary>From rest to a point on a run of some length.</summary>
    public double ToPass(double distance, double length) =>
        length - distance >= BrakingPart(length) ? ToPass(distance) : Run(length) - ToStopIn(length - distance);

    /// <summary>From rest to the last moment at which a robot can still decide to stop at a point.</summary>
    public double ToBrakeFor(double distance) => distance == 0 ? 0 : ToPass(distance - BrakingPart(distance));

    private double ToStopIn(double distance) => distance > 0 ? Math.Sqrt(distance * _twoOverBraking) : 0;
}
