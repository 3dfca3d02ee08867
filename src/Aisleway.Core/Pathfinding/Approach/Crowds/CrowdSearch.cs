namespace Aisleway.Pathfinding.Approach.Crowds;

/// <summary>
/// An exact search for approach problems in which many robots get in one another's way. In stages of falling temperature it
/// tightens a lower bound, looks for a better plan along that bound, and drops the cells that no better plan can use.
/// </summary>
internal sealed class CrowdSearch
{
    // The settings are tuned on the zones of standard floors with 20 and 40 robots. None can make a proof wrong.
    private const float FirstTemperature = 8, PairedTemperature = 2, Cooling = 0.6f, LeastTemperature = 0.01f;
    private const int FirstRounds = 4, Rounds = 8;
    private const float FirstWidth = 30, Widening = 1.3f;

    // Each pair costs time and blurs the bound. Robots of one kind need one less, as tolls mostly keep them apart.
    private const float LeastFriction = 0.25f, WeightWithinKind = 0.15f, NewPairsPerRobot = 0.5f;

    // The tables are kept small enough for so many sweeps, which also bounds the memory.
    private const int LeastSweeps = 200;

    private readonly ApproachProblem _problem;
    private readonly long _work;
    private readonly int[] _kinds;
    private readonly Decomposition _parts;
    private readonly Balancer _balancer;
    private readonly BeamSearch _beam;
    private int[][] _best;
    private long _bestCost, _sweepWork;

    private CrowdSearch(ApproachProblem problem, long work)
    {
        var alone = CostsToGo.ForEachRobot(problem);
        bool AreAlike(int robot, int other) =>
            problem.Robots[robot].Goal == problem.Robots[other].Goal && alone[robot].IsOpen.SequenceEqual(alone[other].IsOpen);
        var robots = Enumerable.Range(0, alone.Length);
        _problem = problem;
        _work = work;
        _kinds = [.. robots.Select(robot => robots.First(other => AreAlike(robot, other)))];
        _parts = new(problem, alone);
        _balancer = new(_parts);
        _beam = new(_parts, _kinds);
        _best = Rollout.Of(problem);
        _bestCost = problem.CostOf(_best);
    }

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

    /// <summary>The best plan that it finds with about so much work, in the unit of <see cref="Decomposition.SweepWork"/>.</summary>
    public static ApproachPlan Solve(ApproachProblem problem, long work)
    {
        var search = new CrowdSearch(problem, work);
        bool isProven = search.Run();
        return new(search._best, isProven);
    }

    private bool Run()
    {
        float temperature = FirstTemperature, width = FirstWidth;
        for (int stage = 0; _sweepWork + _beam.Work < _work; stage++)
        {
            if (IsProvenBy(temperature, stage == 0 ? FirstRounds : Rounds, (int)width)) return true;
            temperature = stage == 0 ? PairedTemperature : Math.Max(LeastTemperature, temperature * Cooling);
            width *= Widening;
        }
        return false;
    }

    private bool IsProvenBy(float temperature, int rounds, int width)
    {
        // Two sweeps a round, one before them, and two for the exact tables, with all that goes round those.
        const int FurtherSweeps = 5;
        _sweepWork += _parts.SweepWork * (2 * rounds + FurtherSweeps);
        _balancer.Run(temperature, rounds);
        _parts.Evaluate();
        // Costs are whole numbers, so a better plan costs at least 1 less.
        if (_parts.Bound > _bestCost - 1) return true;
        if (_beam.Run(width, _bestCost - 1) is { } plan && _problem.CostOf(plan) is var cost && cost < _bestCost)
        {
            _best = plan;
            _bestCost = cost;
        }
        if (_beam.LeastDropped > _bestCost - 1) return true;
        var rivals = Rivals();
        if (!_parts.Narrow(_bestCost - 1)) return true;
        AddPairs(rivals);
        return false;
    }

    /// <summary>The robots that are most in each other's way, of those that are not yet a pair.</summary>
    private List<(int First, int Second)> Rivals() =>
    [
        .. (from first in Enumerable.Range(0, _kinds.Length)
            from second in Enumerable.Range(0, first)
            where !_parts.ArePaired(first, second)
            let friction = _balancer.Friction(first, second) * (_kinds[first] == _kinds[second] ? WeightWithinKind : 1)
            where friction > LeastFriction
            orderby friction descending
            select (first, second)).Take((int)(NewPairsPerRobot * _kinds.Length)),
    ];

    private void AddPairs(List<(int First, int Second)> rivals)
    {
        long room = _work / LeastSweeps - _parts.SweepWork;
        foreach (var (first, second) in rivals)
        {
            long needed = Decomposition.SweepWorkOf(_parts.Layers[first], _parts.Layers[second]);
            if (needed > room) continue;
            room -= needed;
            _parts.AddPair(first, second);
        }
    }
}
