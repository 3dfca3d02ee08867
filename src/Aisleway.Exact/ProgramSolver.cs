using Aisleway.Exact;

namespace Aisleway;

/// <summary>Plans as <see cref="PathSolver"/> does, and then proves or improves the plan by an integer program.</summary>
public static class ProgramSolver
{
    /// <summary>Gives the best plan and proof that the time allows. A large problem gets the search alone.</summary>
    /// <param name="problem">The map, starts and goals.</param>
    /// <param name="options">The objective and the limits.</param>
    /// <param name="progress">Told of each better plan and bound, from the solving threads, which wait for it.</param>
    /// <param name="cancellation">Ends the work with the best so far, without an exception.</param>
    /// <exception cref="InputException">An option is invalid, or the problem is too large.</exception>
    public static Solution Solve(
        RoutingProblem problem, SolveOptions? options = null,
        IProgress<Solution>? progress = null, CancellationToken cancellation = default) =>
        ExactSolver.Solve(problem, options ?? new(), new(), progress, cancellation);
}
