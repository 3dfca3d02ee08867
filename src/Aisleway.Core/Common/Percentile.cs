namespace Aisleway.Common;

internal static class Percentile
{
    /// <summary>The least of some sorted values that a share of them do not exceed; 0 if there are none.</summary>
    public static double Of(double[] sorted, double share) =>
        sorted.ElementAtOrDefault((int)Math.Ceiling(share * sorted.Length) - 1);
}
