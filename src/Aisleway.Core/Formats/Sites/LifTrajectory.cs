using Aisleway.Floors.Graphs;

namespace Aisleway.Formats.Sites;

/// <summary>Reads the curve of a LIF edge.</summary>
internal static class LifTrajectory
{
    // In metres. A smaller gap between a curve and its node is only rounding, and a wider one means another curve.
    private const double UnnoticedGap = 0.01;
    private const double WidestGap = 0.5;

    public static Point[] Bends(LifFields trajectory, Point start, Point end)
    {
        var edge = trajectory.Part;
        if (CurveOf(trajectory)?.Sample() is not { } line) return [];
        double Gap(Point first, Point last) => Math.Max(first.DistanceTo(start), last.DistanceTo(end));
        if (Gap(line[0], line[^1]) > UnnoticedGap && Gap(line[^1], line[0]) < Math.Min(WidestGap, Gap(line[0], line[^1])))
        {
            edge.Note("a curve that runs from the end to the start is turned round");
            Array.Reverse(line);
        }
        double gap = Gap(line[0], line[^1]);
        if (gap > WidestGap)
        {
            edge.Note("a curve that ends far from its nodes is taken as a straight line");
            return [];
        }
        if (gap > UnnoticedGap) edge.Note("a curve that just misses its nodes is moved onto them");
        return SiteBuilder.BendsOf(edge, Curves.Fit(line, start, end));
    }

    private static Nurbs? CurveOf(LifFields trajectory)
    {
        var controls = trajectory.Children("controlPoints");
        if (controls.Length == 0) return null;
        Point[] points = [.. controls.Select(control => control.Position()).OfType<Point>().Where(Curves.IsWithinLimits)];
        double[] weights = [.. controls.Select(control => control.Number("weight") ?? 1)];
        double degree = trajectory.Number("degree") ?? 1;
        bool hasPoints = points.Length == controls.Length && points.Length > degree && points.Length <= Nurbs.MostPoints;
        if (!hasPoints || !double.IsInteger(degree) || degree is < 1 or > Nurbs.HighestDegree || weights.Min() <= 0)
        {
            trajectory.Part.Note("a curve whose degree, control points or weights make no sense is taken as a straight line");
            return null;
        }
        double[] knots = [.. trajectory.Items("knotVector").Select(knot => LifFields.NumberOf(knot) ?? double.NaN)];
        var curve = new Nurbs((int)degree, knots, points, weights);
        if (curve.HasFittingKnots) return curve;
        trajectory.Part.Note("knots that do not fit their curve are replaced with evenly spaced ones");
        return curve with { Knots = Nurbs.EvenKnots(curve.Degree, points.Length) };
    }
}
