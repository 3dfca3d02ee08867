namespace Aisleway.Exact.Backends;

/// <summary>What a back end found.</summary>
/// <param name="Values">The best solution, if there is one.</param>
/// <param name="Bound">No solution is cheaper; <see cref="long.MaxValue"/> if there is none at all.</param>
internal sealed record ProgramResult(long[]? Values, long Bound)
{
    private const double Tolerance = 1e-4;

    public static ProgramResult Infeasible { get; } = new(null, long.MaxValue);

    public static ProgramResult Unknown { get; } = new(null, 0);

    /// <summary>Rounds a solver's bound up to the whole number that it implies, allowing for its tolerance.</summary>
    public static long Whole(double bound) => double.IsFinite(bound) && bound > 0 ? (long)Math.Ceiling(bound - Tolerance) : 0;
}
