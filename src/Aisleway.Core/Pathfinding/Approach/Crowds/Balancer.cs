using System.Runtime.Intrinsics;
using Block = System.Runtime.Intrinsics.Vector256<float>;

namespace Aisleway.Pathfinding.Approach.Crowds;

/// <summary>
/// Raises a decomposition's bound by sequential message passing (Kolmogorov, 2006). At each step in turn, a robot's costs are
/// shared out anew so that its pairs agree on where it is, and tolls rise on the cells that more than one robot is expected on.
/// It works with chances at a temperature, because with least costs it would stall on the first tie.
/// </summary>
internal sealed class Balancer(Decomposition parts)
{
    // A pair passes on no more than this against a node. More would only blur the shares of the nodes that matter.
    private const float StrongestObjection = 100;

    // Tolls along a queue depend on one another and settle slowly, so each is moved further than its own cell asks.
    private const float TollOvershoot = 1.5f;

    // Keeps the fall of a toll on an all but empty cell within bounds.
    private const float LeastLoad = 0.01f;

    // By robot, step and node. Layers only shrink.
    private readonly Block[][][] _chances =
        Array.ConvertAll(parts.Layers, layers => Array.ConvertAll(layers, layer => new Block[layer.Blocks]));

    private readonly Block[] _totals = new Block[CostBlocks.For(parts.Problem.Grid.Count)];

    // By cell: the robots expected there, and how fast that falls as its toll rises.
    private readonly float[] _loads = new float[parts.Problem.Grid.Count], _responses = new float[parts.Problem.Grid.Count];
    private float _temperature;
    private SoftMinimum _minimum;

    /// <summary>Sweeps forwards and backwards a number of times at a temperature.</summary>
    public void Run(float temperature, int rounds)
    {
        int last = parts.Problem.Horizon - 1;
        _temperature = temperature;
        _minimum = new(temperature);
        foreach (var pair in parts.Pairs)
        {
            pair.SweepBackwards(_minimum);
            pair.StepForwards(0, _minimum);
        }
        for (int round = 0; round < rounds; round++)
        {
            for (int step = 1; step <= last; step++)
            {
                foreach (var pair in parts.Pairs) pair.StepForwards(step, _minimum);
                Balance(step);
            }
            for (int step = last - 1; step >= 1; step--)
            {
                foreach (var pair in parts.Pairs) pair.StepBackwards(step, _minimum);
                Balance(step);
            }
        }
    }

    /// <summary>How likely a robot is to be on a cell, as of the last run. The layers must not have been narrowed since.</summary>
    public float ChanceOn(int robot, int step, int cell)
    {
        int node = parts.Layers[robot][step].NodeOn(cell);
        if (node == Layer.None) return 0;
        return step == 0 ? 1 : _chances[robot][step].Costs()[node];
    }

    private void Balance(int step)
    {
        Array.Clear(_loads);
        Array.Clear(_responses);
        for (int robot = 0; robot < parts.Layers.Length; robot++)
        {
            var agreed = ShareOut(robot, step);
            CountChances(robot, step, agreed);
        }
        AdjustTolls(step);
    }

    /// <summary>Sets the shares so that each of a robot's pairs has the same costs through its nodes, and gives those.</summary>
    private Span<Block> ShareOut(int robot, int step)
    {
        var members = parts.Members[robot];
        var layer = parts.Layers[robot][step];
        var totals = _totals.AsSpan(0, layer.Blocks);
        totals[^1] = CostBlocks.AllImpossible;
        var dues = _totals.Costs();
        float[] tolls = parts.Tolls[step];
        int[] cells = layer.Cells;
        for (int node = 0; node < cells.Length; node++) dues[node] = parts.Price(robot, cells[node], step) + tolls[cells[node]];
        foreach (var member in members)
        {
            Span<Block> costs = member.Shares[step];
            member.Pair.CostsThrough(member, step, costs, _minimum);
            var least = CostBlocks.Least(costs);
            for (int block = 0; block < totals.Length; block++)
            {
                costs[block] = Vector256.MinNative(costs[block] - least, Vector256.Create(StrongestObjection));
                totals[block] += costs[block];
            }
        }
        foreach (ref var total in totals) total *= 1f / members.Count;
        foreach (var member in members)
        {
            Block[] shares = member.Shares[step];
            for (int block = 0; block < totals.Length; block++) shares[block] = totals[block] - shares[block];
        }
        return totals;
    }

    private void CountChances(int robot, int step, ReadOnlySpan<Block> costs)
    {
        var least = CostBlocks.Least(costs);
        var sum = Block.Zero;
        Block[] weights = _chances[robot][step];
        for (int block = 0; block < costs.Length; block++)
        {
            weights[block] = RoughExponential((least - costs[block]) / _temperature);
            sum += weights[block];
        }
        float scale = 1 / Vector256.Sum(sum), response = 1f / parts.Members[robot].Count;
        var chances = weights.Costs();
        int[] cells = parts.Layers[robot][step].Cells;
        for (int node = 0; node < cells.Length; node++)
        {
            chances[node] *= scale;
            _loads[cells[node]] += chances[node];
            _responses[cells[node]] += chances[node] * response;
        }
    }

    /// <summary>(1 + x ÷ 16) to the power of 16, kept clear of zero. Unlike a library's, it is the same on every machine.</summary>
    private static Block RoughExponential(Block exponent)
    {
        var power = Vector256.MaxNative(Block.One + exponent * (1f / 16), Vector256.Create(0.25f));
        power *= power;
        power *= power;
        power *= power;
        return power * power;
    }

    /// <summary>Moves each toll by a Newton step towards that at which one robot is expected on its cell.</summary>
    private void AdjustTolls(int step)
    {
        float[] tolls = parts.Tolls[step];
        for (int cell = 0; cell < tolls.Length; cell++)
        {
            float load = _loads[cell];
            if (load <= 1 && tolls[cell] == 0) continue;
            float roughLogarithm = (load - 1) / MathF.Sqrt(MathF.Max(load, LeastLoad));
            float wanted = load == 0 ? -tolls[cell] : TollOvershoot * _temperature * roughLogarithm * load / _responses[cell];
            float change = Math.Max(-tolls[cell], wanted);
            tolls[cell] += change;
            for (int robot = 0; robot < parts.Layers.Length; robot++)
            {
                int node = parts.Layers[robot][step].NodeOn(cell);
                if (node == Layer.None) continue;
                float share = change / parts.Members[robot].Count;
                foreach (var member in parts.Members[robot]) member.Shares[step].Costs()[node] += share;
            }
        }
    }
}
