using Aisleway.Exact.Programs;
using Aisleway.Pathfinding;
using Aisleway.Pathfinding.Approach;

namespace Aisleway.Exact;

/// <summary>Solves a problem by search, by an integer program, or by both.</summary>
internal static class ExactSolver
{
    // Beyond these the solver would not finish, and the search makes better use of the time.
    private const int MostRobotsForSums = 30, MostRobotsForMakespan = 250, MostVertices = 2000;

    public static Solution Solve(
        RoutingProblem problem, SolveOptions options, ExactOptions exact,
        IProgress<Solution>? progress = null, CancellationToken cancellation = default)
    {
        if (exact.Method == Method.Coordinate)
            throw new InputException("the coordinate program takes only the objectives approach and approach-squared");
        int mostRobots = options.Objective == Objective.Makespan ? MostRobotsForMakespan : MostRobotsForSums;
        bool isForSolver = problem.AgentCount <= mostRobots && problem.Map.VertexCount <= MostVertices && !options.FirstPlan;
        if (exact.Method == Method.Search || (exact.Method == Method.Auto && !isForSolver))
            return PathSolver.Solve(problem, options, progress, cancellation);

        var bench = new Workbench(new(options, progress, cancellation), options, exact, cancellation);
        var instance = PathSolver.Measure(problem, options, bench.Incumbent);
        return Finish(bench, exact.Method == Method.Auto
            ? () => SearchThenSolve(problem, instance, bench)
            : () => SolveByFlow(problem, instance, bench));
    }

    /// <summary>The solution's paths are in cells of the problem's grid.</summary>
    public static Solution Solve(
        ApproachProblem problem, SolveOptions options, ExactOptions exact,
        IProgress<Solution>? progress = null, CancellationToken cancellation = default)
    {
        var bench = new Workbench(new(options, progress, cancellation), options, exact, cancellation);
        void SolveProgram(IntegerProgram program, Func<long[], int[][]> planFrom)
        {
            var answer = bench.Solve(program);
            if (answer.Values is not null && planFrom(answer.Values) is var plan) bench.Incumbent.Offer(plan, problem.CostOf(plan));
            bench.Incumbent.RaiseBound(answer.Bound);
        }

        return Finish(bench, () =>
        {
            if (exact.Method is Method.Auto or Method.Search)
            {
                bench.Incumbent.Offer(problem.Standstill(), problem.CostOf(problem.Standstill()));
                new ApproachSearch(problem, bench.Incumbent).Run(untilTimeUsed: exact.Method == Method.Auto ? 0.05 : 1);
            }
            if (bench.ShouldStop() || exact.Method == Method.Search) return;
            if (exact.Method == Method.Coordinate && new CoordinateProgram(problem) is var coordinates)
                SolveProgram(coordinates.Program, coordinates.PlanFrom);
            else if (ApproachFlow.Of(problem, bench.ShouldStop) is var flow) SolveProgram(flow.Program, flow.PlanFrom);
        });
    }

    /// <summary>Plans a zone by the coordinate program; null if the optimum is not proven within a minute.</summary>
    public static int[][]? SolveZone(ApproachProblem problem)
    {
        var options = new SolveOptions { TimeLimit = TimeSpan.FromMinutes(1), Threads = 1, Clock = TimeProvider.System };
        return Solve(problem, options, new(Method.Coordinate)) is { Status: SolveStatus.Optimal } best ? best.RawPaths : null;
    }

    private static Solution Finish(Workbench bench, Action solve)
    {
        try
        {
            if (!bench.ShouldStop()) solve();
        }
        catch (OperationCanceledException)
        {
            // The time ran out while a program was being built.
        }
        catch (ProgramTooLargeException error)
        {
            if (bench.Incumbent.Plan is null) throw new InputException(error.Message);
        }
        return bench.Incumbent.Snapshot();
    }

    private static void SearchThenSolve(RoutingProblem problem, Instance instance, Workbench bench)
    {
        // With hardly a free vertex robots move only by rotating together, which the solver does far better.
        double share = instance.Agents > 0.9 * instance.Graph.Count ? 0.01 : instance.Objective == Objective.Makespan ? 0.4 : 0.6;
        Search(problem, bench, share, new Relay(bench.Incumbent));
        if (bench.ShouldStop()) return;
        if (bench.Incumbent.Plan is null) Solver(instance, bench).SolveFromScratch();
        else new SubsetSolver(instance, bench).Run();
    }

    private static void SolveByFlow(RoutingProblem problem, Instance instance, Workbench bench)
    {
        // Raising the horizon would never end on a problem with no plan, so the search is asked whether there is one.
        Search(problem, bench, share: 0.1, relay: null);
        if (bench.ShouldStop()) return;
        if (bench.Exact.Split == 1)
        {
            Solver(instance, bench).SolveFromScratch();
        }
        else if (new SplitSolver(instance, bench).Solve() is { } plan)
        {
            bench.Incumbent.Offer(plan, instance.CostOf(plan));
            if (instance.Objective == Objective.TotalTime && !bench.ShouldStop())
                Solver(instance, bench).Improve(plan, bench.Incumbent.Cost, instance.ShortestPathBound);
        }
    }

    private static FlowSolver Solver(Instance instance, Workbench bench) =>
        new(instance, bench, plan => bench.Incumbent.Offer(plan, instance.CostOf(plan)), bench.Incumbent.RaiseBound);

    /// <summary>Without a relay, only finds out whether there is a plan.</summary>
    private static void Search(RoutingProblem problem, Workbench bench, double share, Relay? relay)
    {
        var options = bench.Options with { TimeLimit = bench.Options.TimeLimit * share, FirstPlan = relay is null };
        var found = PathSolver.Solve(problem, options, relay, bench.Cancellation);
        if (found.Status == SolveStatus.Infeasible) bench.Incumbent.DeclareInfeasible();
    }

    private sealed class Relay(Incumbent incumbent) : IProgress<Solution>
    {
        public void Report(Solution found)
        {
            if (found.Cost is { } cost) incumbent.Offer(found.RawPaths, cost);
            incumbent.RaiseBound(found.LowerBound);
        }
    }
}
