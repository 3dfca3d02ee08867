namespace Aisleway.Pathfinding.Approach.Crowds;

/// <summary>
/// An exact search for approach problems in which many robots get in one another's way. In stages of falling temperature it
/// tightens a lower bound, looks for a better plan along that bound, and drops the cells that no better plan can use. Where the
/// bound stalls it branches on how far one robot gets.
/// </summary>
internal sealed class CrowdSearch(ApproachProblem problem, long work)
{
    // The settings are tuned on the zones of standard floors with 20 and 40 robots. None can make a proof wrong.
    private const float FirstTemperature = 8, PairedTemperature = 2, Cooling = 0.6f, LeastTemperature = 0.01f;
    private const int FirstRounds = 4, Rounds = 8;
    private const float FirstWidth = 30, Widening = 1.3f;

    // Below this temperature, a bound has stalled if its last gain, so many times over, leaves more than the beam can cover.
    private const float StallTemperature = 0.5f, StalledGains = 3, LeastGap = 2;

    // The tables are kept small enough for so many sweeps, which also bounds the memory.
    private const int LeastSweeps = 220;

    // Besides two a round: one before them, and two for the exact tables, with all that goes round those.
    private const int FurtherSweeps = 5;

    private readonly long _mostSweepWork = work / LeastSweeps;
    private int[][] _best = Rollout.Of(problem);
    private long _workLeft = work;

    private long BestCost => problem.CostOf(_best);

    // Costs are whole numbers.
    private long MostForBetterPlan => BestCost - 1;

    /// <summary>Whether a problem is small enough for the search to get somewhere with so much work.</summary>
    public static bool Suits(ApproachProblem problem, long work)
    {
        const int WorkPerNode = 20;
        var (grid, horizon) = (problem.Grid, (long)problem.Horizon);
        long span = grid.Width + grid.Height;
        long dearestPath = horizon * horizon * (problem.IsSquared ? span * span : span);
        return grid.Count < short.MaxValue && dearestPath <= Decomposition.DearestPath
            && WorkPerNode * horizon * problem.Robots.Count * grid.Count <= work;
    }

    /// <summary>The best plan found with about so much work, in the unit of <see cref="Decomposition.SweepWork"/>.</summary>
    public static ApproachPlan Solve(ApproachProblem problem, long work)
    {
        var search = new CrowdSearch(problem, work);
        bool isProven = search.Exhaust(new(problem), FirstTemperature);
        return new(search._best, isProven);
    }

    /// <summary>Takes the best plan that keeps to a decomposition's layers, if it is better. False if the work runs out.</summary>
    private bool Exhaust(Decomposition parts, float temperature)
    {
        var balancer = new Balancer(parts);
        var refinements = new Refinements(parts, balancer);
        var beam = new BeamSearch(parts);
        double lastBound = double.NegativeInfinity;
        for (float width = FirstWidth; _workLeft > 0; width *= Widening)
        {
            int rounds = temperature == FirstTemperature ? FirstRounds : Rounds;
            _workLeft -= parts.SweepWork * (2 * rounds + FurtherSweeps);
            balancer.Run(temperature, rounds);
            parts.Evaluate();
            if (parts.Bound > MostForBetterPlan || IsExhaustedBy(beam, (int)width)) return true;

            // The chances belong to the layers as they are before narrowing.
            var rivals = refinements.Rivals();
            var split = HasStalled(temperature, lastBound, parts.Bound) ? refinements.WidestSplit() : null;
            if (!parts.Narrow(MostForBetterPlan)) return true;
            AddPairs(parts, rivals);
            if (split is { } side) return ExhaustSide(parts, side) && ExhaustSide(parts, side.Opposite);
            lastBound = parts.Bound;
            temperature = Math.Clamp(temperature * Cooling, LeastTemperature, PairedTemperature);
        }
        return false;
    }

    private bool ExhaustSide(Decomposition parts, Split side) => parts.On(side) is not { } part || Exhaust(part, StallTemperature);

    private bool HasStalled(float temperature, double lastBound, double bound) =>
        temperature < StallTemperature && bound + StalledGains * Math.Abs(bound - lastBound) + LeastGap < BestCost;

    /// <summary>Looks for a better plan, and says whether the beam had room for all that there can be.</summary>
    private bool IsExhaustedBy(BeamSearch beam, int width)
    {
        if (beam.Run(width, MostForBetterPlan) is { } plan && problem.CostOf(plan) < BestCost) _best = plan;
        _workLeft -= beam.Work;
        return beam.LeastDropped > MostForBetterPlan;
    }

    private void AddPairs(Decomposition parts, List<(int First, int Second)> rivals)
    {
        long room = _mostSweepWork - parts.SweepWork;
        foreach (var (first, second) in rivals)
        {
            long needed = Decomposition.SweepWorkOf(parts.Layers[first], parts.Layers[second]);
            if (needed > room) continue;
            room -= needed;
            parts.AddPair(first, second);
        }
    }
}
