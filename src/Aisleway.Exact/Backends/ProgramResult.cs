namespace Aisleway.Exact.Backends;

/// <summary>What a back end found.</summary>
/// <param name="Values">The best solution, if there is one.</param>
/// <param name="Bound">No solution is cheaper; <see cref="long.MaxValue"/> if there is none at all.</param>
internal sealed record ProgramResult(long[]? Values, long Bound)
{
    private const double Tolerance = 1e-4;

    public static ProgramResult Infeasible { get; } = new(null, long.MaxValue);

    public static ProgramResult Unknown { get; } = new(null, 0);

    /// <summary>The result of a solver that works in floating point.</summary>
    public static ProgramResult Rounded(IEnumerable<double> values, double bound) =>
        new([.. values.Select(value => (long)Math.Round(value))], Whole(bound));

    /// <summary>Rounds a solver's bound up to the whole number that it implies, allowing for its tolerance.</summary>
    public static long Whole(double bound) => double.IsFinite(bound) && bound > 0 ? (long)Math.Ceiling(bound - Tolerance) : 0;
}
