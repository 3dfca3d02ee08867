namespace Aisleway.Execution;

/// <summary>The fastest drive along a line, from a speed to a stop: speed up, cruise, brake.</summary>
internal readonly struct SpeedProfile(double start, double length, DriveTimes limits)
{
    private readonly double _acceleration = limits.Acceleration, _braking = limits.Braking;
    private readonly double _peak = Math.Max(start, Math.Min(limits.TopSpeed, PeakWithoutLimit(start, length, limits)));
    private readonly double _start = start, _length = length;

    private double RiseTime => (_peak - _start) / _acceleration;

    private double RiseLength => (_peak + _start) / 2 * RiseTime;

    private double BrakingPoint => Math.Max(RiseLength, _length - _peak * _peak / (2 * _braking));

    public double BrakingTime => RiseTime + (BrakingPoint - RiseLength) / _peak;

    public double Duration => BrakingTime + _peak / _braking;

    public double TimeTo(double distance)
    {
        if (distance <= RiseLength)
            return (Math.Sqrt(_start * _start + 2 * _acceleration * Math.Max(0, distance)) - _start) / _acceleration;
        if (distance <= BrakingPoint) return RiseTime + (distance - RiseLength) / _peak;
        double speed = Math.Sqrt(2 * _braking * Math.Max(0, _length - distance));
        return BrakingTime + Math.Max(0, _peak - speed) / _braking;
    }

    public (double Distance, double Speed) After(double time)
    {
        if (time <= RiseTime) return ((_start + _acceleration * time / 2) * time, _start + _acceleration * time);
        if (time <= BrakingTime) return (RiseLength + _peak * (time - RiseTime), _peak);
        double speed = Math.Max(0, _peak - _braking * (time - BrakingTime));
        return (_length - speed * speed / (2 * _braking), speed);
    }

    private static double PeakWithoutLimit(double start, double length, DriveTimes limits) =>
        Math.Sqrt((2 * limits.Acceleration * length + start * start) * limits.Braking / (limits.Acceleration + limits.Braking));
}
