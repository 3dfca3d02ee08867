namespace Aisleway.Floors.Graphs;

/// <summary>A place on a site, in metres.</summary>
internal readonly record struct Point(double X, double Y)
{
    public double DistanceTo(Point other) => double.Hypot(other.X - X, other.Y - Y);

    /// <summary>From 0 to below 360 degrees, from +x towards +y.</summary>
    public double HeadingTo(Point other) => (180 * double.Atan2Pi(other.Y - Y, other.X - X) + 360) % 360;

    public Point Towards(Point other, double share) => new(X + share * (other.X - X), Y + share * (other.Y - Y));
}
