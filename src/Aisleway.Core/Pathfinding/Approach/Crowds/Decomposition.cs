using Block = System.Runtime.Intrinsics.Vector256<float>;

namespace Aisleway.Pathfinding.Approach.Crowds;

/// <summary>
/// A lower bound by dual decomposition. Each robot's costs are shared out among the pairs that it is in, and each pair is solved
/// on its own, which counts what passing in an aisle costs. A toll on each cell at each step, paid back once, counts what a
/// crowd costs. Any shares that add up and any tolls give a true bound; <see cref="Balancer"/> makes it a tight one.
/// </summary>
internal sealed class Decomposition
{
    /// <summary>What one robot's path may cost at most, if its prices are to be exact as floats.</summary>
    public const int DearestPath = 1 << (ExactBits - 1);

    // A float has 24 bits. This leaves two to spare, for adding up the two robots of a pair and for rounding.
    private const int ExactBits = 21;

    // What a table costs besides its blocks, in blocks.
    private const int WorkPerTable = 15;

    private readonly CostsToGo[] _alone;
    private readonly Block[] _costs;
    private readonly PairTables _tables;

    public Decomposition(ApproachProblem problem)
    {
        var alone = CostsToGo.ForEachRobot(problem);
        var robots = Enumerable.Range(0, alone.Length);
        bool AreAlike(int robot, int other) =>
            problem.Robots[robot].Goal == problem.Robots[other].Goal && alone[robot].IsOpen.SequenceEqual(alone[other].IsOpen);
        Problem = problem;
        Kinds = [.. robots.Select(robot => robots.First(other => AreAlike(robot, other)))];
        _tables = new();
        _alone = alone;
        _costs = new Block[CostBlocks.For(problem.Grid.Count)];
        Layers = [.. alone.Select((costs, robot) => Layer.Grow(problem, robot, costs.Exits, (_, _) => true))];
        Tolls = [.. Enumerable.Range(0, problem.Horizon).Select(_ => new float[problem.Grid.Count])];
        var offGrid = Layer.OffGrid(problem);
        Pairs = [.. Layers.Select((layers, robot) => new RobotPair(Instance.Nobody, offGrid, robot, layers, _tables))];
        Members = [.. Pairs.Select(pair => new List<PairMember> { pair.Second })];
        RoundShares(grain: 1);
    }

    private Decomposition(Decomposition original)
    {
        Problem = original.Problem;
        Kinds = [.. original.Kinds];
        _tables = original._tables;
        _alone = original._alone;
        _costs = original._costs;
        Layers = [.. original.Layers];
        Tolls = Array.ConvertAll(original.Tolls, tolls => tolls.ToArray());
        Pairs = original.Pairs.ConvertAll(pair => pair.Copy());
        var members = Pairs.SelectMany(pair => new[] { pair.First, pair.Second }).ToLookup(member => member.Robot);
        Members = [.. Layers.Select((_, robot) => members[robot].ToList())];
    }

    public ApproachProblem Problem { get; }

    /// <summary>A number for each robot, the same for those that could take each other's places.</summary>
    public int[] Kinds { get; }

    /// <summary>By robot and step.</summary>
    public Layer[][] Layers { get; }

    /// <summary>By step and cell. None is negative.</summary>
    public float[][] Tolls { get; }

    /// <summary>A robot that is in no true pair has one with nobody.</summary>
    public List<RobotPair> Pairs { get; }

    /// <summary>Each robot's places in the pairs.</summary>
    public List<PairMember>[] Members { get; }

    /// <summary>As of the last <see cref="Evaluate"/>, no plan that keeps to the layers costs less.</summary>
    public double Bound { get; private set; }

    /// <summary>The work of one sweep over all pairs, in blocks of costs.</summary>
    public long SweepWork => Pairs.Sum(pair => SweepWorkOf(pair.First.Layers, pair.Second.Layers));

    public static long SweepWorkOf(Layer[] first, Layer[] second) =>
        first.Zip(second, (one, other) => WorkPerTable + ((long)one.Count * other.Blocks + other.Count * one.Blocks) / 2).Sum();

    public int Price(int robot, int cell, int step) => (step + 1) * _alone[robot].OffsetOf(cell);

    public bool ArePaired(int first, int second) => Members[first].Exists(member => member.Partner.Robot == second);

    public void AddPair(int first, int second)
    {
        var pair = new RobotPair(first, Layers[first], second, Layers[second], _tables);
        Pairs.Add(pair);
        foreach (var member in (ReadOnlySpan<PairMember>)[pair.First, pair.Second])
        {
            var members = Members[member.Robot];
            if (members is [{ Partner.Robot: Instance.Nobody } single])
            {
                single.Shares.CopyTo(member.Shares, 0);
                Pairs.Remove(single.Pair);
                members.Clear();
            }
            members.Add(member);
        }
    }

    /// <summary>Solves each pair exactly, which gives the bound and the pairs' costs to go.</summary>
    public void Evaluate()
    {
        // In multiples of this power of two, every sum in a table is exact. So no proof rests on a rounding error.
        float largest = Members.Max(members => members.Sum(member => member.LargestSum()));
        RoundShares(grain: MathF.ScaleB(1, MathF.ILogB(largest + 1) - ExactBits));
        Bound = Problem.Robots.Select((robot, index) => (double)Price(index, robot.Start, 0)).Sum();
        foreach (float[] tolls in Tolls)
            foreach (float toll in tolls) Bound -= toll;
        foreach (var pair in Pairs)
        {
            pair.SweepBackwards(default);
            Bound += pair.Least;
        }
    }

    /// <summary>After <see cref="Evaluate"/>, drops the cells that are on no plan within a cost; false if no plan is.</summary>
    public bool Narrow(long mostCost)
    {
        foreach (var pair in Pairs) pair.SweepForwards(default);
        double[][][] excess = [.. Layers.Select((layers, robot) => layers.Select((_, step) => Excess(robot, step)).ToArray())];
        for (int robot = 0; robot < Layers.Length; robot++)
        {
            var old = Layers[robot];
            double[][] own = excess[robot];
            if (own.All(nodes => Bound + nodes.Max() <= mostCost)) continue;
            bool IsAllowed(int step, int cell) =>
                old[step].NodeOn(cell) is var node and not Layer.None && Bound + own[step][node] <= mostCost;
            if (!Restrict(robot, IsAllowed)) return false;
        }
        return true;
    }

    /// <summary>A copy for the plans on one side of a split; null if the robot has no path there.</summary>
    public Decomposition? On(Split side)
    {
        var copy = new Decomposition(this);
        int robot = side.Robot;
        // No other robot is bound by the split, so none can stand in for this one.
        copy.Kinds[robot] = ~robot;
        bool IsAllowed(int step, int cell) =>
            Layers[robot][step].NodeOn(cell) != Layer.None && side.Allows(step, Price(robot, cell, step));
        return copy.Restrict(robot, IsAllowed) ? copy : null;
    }

    private bool Restrict(int robot, Func<int, int, bool> isAllowed)
    {
        Layers[robot] = Layer.Grow(Problem, robot, _alone[robot].Exits, isAllowed);
        if (Layers[robot][^1].Count == 0) return false;
        foreach (var member in Members[robot]) member.Narrow(Layers[robot]);
        return true;
    }

    /// <summary>Rounds the tolls and shares, and has each robot's first pair bear what is missing of its price and toll.</summary>
    private void RoundShares(float grain)
    {
        for (int step = 1; step < Problem.Horizon; step++)
        {
            float[] tolls = Tolls[step];
            foreach (ref float toll in tolls.AsSpan()) toll = MathF.Floor(toll / grain) * grain;
            for (int robot = 0; robot < Layers.Length; robot++)
            {
                int[] cells = Layers[robot][step].Cells;
                var rest = Members[robot][0].Shares[step].Costs();
                for (int node = 0; node < cells.Length; node++) rest[node] = Price(robot, cells[node], step) + tolls[cells[node]];
                for (int other = 1; other < Members[robot].Count; other++)
                {
                    var shares = Members[robot][other].Shares[step].Costs();
                    for (int node = 0; node < cells.Length; node++)
                    {
                        shares[node] = MathF.Round(shares[node] / grain) * grain;
                        rest[node] -= shares[node];
                    }
                }
            }
        }
    }

    /// <summary>For each of a robot's nodes at a step, by how much the bound rises if the robot must be there.</summary>
    private double[] Excess(int robot, int step)
    {
        var layer = Layers[robot][step];
        var excess = new double[layer.Count];
        if (step == 0) return excess;
        foreach (var member in Members[robot])
        {
            member.Pair.CostsThrough(member, step, _costs.AsSpan(0, layer.Blocks), default);
            Span<float> costs = _costs.Costs(), shares = member.Shares[step].Costs();
            for (int node = 0; node < excess.Length; node++) excess[node] += (double)costs[node] + shares[node] - member.Pair.Least;
        }
        return excess;
    }
}
