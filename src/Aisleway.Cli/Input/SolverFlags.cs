using System.CommandLine;
using Aisleway.Exact;
using Aisleway.Exact.Backends;
using Aisleway.Exact.Programs;
using Aisleway.Pathfinding;
using Aisleway.Pathfinding.Approach;

namespace Aisleway.Cli;

/// <summary>The flags that say what <c>solve</c> minimises and how.</summary>
internal sealed class SolverFlags
{
    private readonly Option<string> _objective = Flags.Choice(
        "--objective", "What to minimise.",
        "total-time", "makespan", "total-distance", "max-distance", "approach", "approach-squared");

    private readonly Option<string> _solver = Flags.Choice("--solver", "How to solve.", "auto", "search", "flow", "coordinate");
    private readonly Option<string> _backend =
        Flags.Choice("--backend", "Which solver takes the integer programs.", "cp-sat", "scip", "highs");

    private readonly Option<long> _horizon =
        Flags.Horizon("Time points of an approach objective. Default: those of the longest shortest path, and 3.");

    private readonly Option<long> _split = Flags.Whole("--split", "With --solver flow: solve the trips in N parts.", 1, 1000);
    private readonly Option<double> _gap = new("--gap")
    {
        Description = "Let an integer program stop once the bound is within this share of the cost, such as 0.05.",
        HelpName = "SHARE",
    };

    private readonly Option<bool> _first = new("--first") { Description = "Stop at the first plan." };
    private readonly Option<long> _threads = Flags.Threads(), _seed = Flags.Seed();

    public Option<string> ExportModel { get; } =
        Flags.Output("--export-model", "With --solver flow or coordinate: write the last integer program, as .lp or .mps.");

    public IEnumerable<Option> All => [_objective, _solver, _backend, _horizon, _split, _gap, _first, _threads, _seed, ExportModel];

    public string ObjectiveName(ParseResult parsed) => parsed.GetRequiredValue(_objective);

    public bool IsApproach(ParseResult parsed) => ObjectiveName(parsed).StartsWith("approach", StringComparison.Ordinal);

    /// <summary>Checks that the flags go together.</summary>
    public ExactOptions ExactOptionsFrom(ParseResult parsed)
    {
        var exact = new ExactOptions(
            Named<Method>(parsed, _solver), Named<Backend>(parsed, _backend), parsed.GetValue(_gap),
            Flags.IfGiven(parsed.GetValue(_split)) ?? 1);
        if (exact is { Split: > 1, Method: Method.Auto }) exact = exact with { Method = Method.Flow };
        string? model = parsed.GetValue(ExportModel);
        string? objection = exact.Gap is not (>= 0 and < 1) ? "--gap must be from 0 to below 1"
            : parsed.GetValue(_horizon) > 0 && !IsApproach(parsed) ? "--horizon goes only with the approach objectives"
            : exact.Split > 1 && exact.Method != Method.Flow ? "--split goes only with --solver flow"
            : exact.Split > 1 && IsApproach(parsed) ? "--split does not go with the approach objectives"
            : model is null ? null
            : exact.Method is Method.Auto or Method.Search || exact.Split > 1
                ? "--export-model needs --solver flow or coordinate, with no split"
            : !ModelWriter.Knows(model) ? "--export-model takes a file that ends in .lp or .mps"
            : null;
        return objection is null ? exact : throw new InputException(objection);
    }

    public Solution Solve(
        ParseResult parsed, RoutingProblem problem, TimeSpan timeLimit, ExactOptions exact,
        IProgress<Solution>? progress, CancellationToken cancellation)
    {
        var options = new SolveOptions
        {
            TimeLimit = timeLimit,
            FirstPlan = parsed.GetValue(_first),
            Seed = parsed.GetValue(_seed),
            Threads = Flags.ThreadCount(parsed.GetValue(_threads)),
        };
        if (!IsApproach(parsed))
            return ExactSolver.Solve(
                problem, options with { Objective = Named<Objective>(parsed, _objective) }, exact, progress, cancellation);

        var approach =
            ApproachProblem.Of(problem, Flags.IfGiven(parsed.GetValue(_horizon)), ObjectiveName(parsed) == "approach-squared");
        var inCells = ExactSolver.Solve(approach, options, exact, progress, cancellation);
        int VertexOn(int cell) => problem.Map.VertexAt(approach.Grid.Locate(cell))!.Value;
        int[][] paths = Array.ConvertAll(inCells.RawPaths, path => Instance.Trimmed(Array.ConvertAll(path, VertexOn)));
        return new(inCells.Status, inCells.Cost, inCells.LowerBound, paths);
    }

    private static T Named<T>(ParseResult parsed, Option<string> option) where T : struct, Enum =>
        Enum.Parse<T>(parsed.GetRequiredValue(option).Replace("-", ""), ignoreCase: true);
}
