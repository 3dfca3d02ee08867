namespace Aisleway.Checking;

/// <summary>What a timeline may be off by, as its numbers are rounded.</summary>
internal static class TimelineTolerance
{
    public const double Metres = 5e-4;
    public const double Degrees = 0.1;
    public const double Seconds = 1e-3;

    /// <summary>The metres that a robot may be from its edge, as curves are given as straight pieces.</summary>
    public const double OffEdge = 0.02;
}
