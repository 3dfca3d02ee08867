namespace Aisleway.Pathfinding.Approach.Crowds;

/// <summary>Reads from a balancer's chances where a bound is loose: which robots to pair, and what to branch on.</summary>
internal sealed class Refinements(Decomposition parts, Balancer balancer)
{
    // Chances of less than this are not worth a look. A swap counts for more than a meeting, as tolls do nothing against it.
    private const float LeastChance = 0.01f, SwapWeight = 4;

    // Each pair costs time and blurs the bound, so they are added sparingly.
    private const float LeastFriction = 0.15f, NewPairsPerRobot = 0.5f;

    // Tolls mostly keep the robots of one kind apart, and a split on one of them mostly has another take its place.
    private const float FrictionWithinKind = 0.15f, DoubtWithinKind = 0.3f;

    /// <summary>The robots that are most in each other's way, of those that are not yet a pair.</summary>
    public List<(int First, int Second)> Rivals()
    {
        int[] kinds = parts.Kinds;
        var rivals =
            from first in Enumerable.Range(0, kinds.Length)
            from second in Enumerable.Range(0, first)
            where !parts.ArePaired(first, second)
            let friction = Friction(first, second) * (kinds[first] == kinds[second] ? FrictionWithinKind : 1)
            where friction > LeastFriction
            orderby friction descending
            select (first, second);
        return [.. rivals.Take((int)(NewPairsPerRobot * kinds.Length))];
    }

    /// <summary>The likelier side of a split at the mean of the price that is most in doubt; null if none is.</summary>
    public Split? WidestSplit()
    {
        Split? widest = null;
        float mostDoubt = 0;
        for (int robot = 0; robot < parts.Kinds.Length; robot++)
        {
            float weight = parts.Kinds.Count(parts.Kinds[robot]) > 1 ? DoubtWithinKind : 1;
            for (int step = 1; step < parts.Problem.Horizon; step++)
            {
                (int Price, float Chance)[] nodes = [.. parts.Layers[robot][step].Cells
                    .Select(cell => (parts.Price(robot, cell, step), balancer.ChanceOn(robot, step, cell)))];
                int mean = (int)nodes.Sum(node => node.Chance * node.Price);
                float near = nodes.Where(node => node.Price <= mean).Sum(node => node.Chance);
                float doubt = weight * nodes.Sum(node => node.Chance * Math.Abs(node.Price - mean));
                if (doubt <= mostDoubt || near is < LeastChance or > 1 - LeastChance) continue;
                mostDoubt = doubt;
                widest = new(robot, step, mean, IsNear: near > 1 - near);
            }
        }
        return widest;
    }

    /// <summary>How often two robots would meet or swap if each went its own likely way.</summary>
    private float Friction(int first, int second)
    {
        float friction = 0;
        for (int step = 1; step < parts.Problem.Horizon; step++)
        {
            Layer layer = parts.Layers[first][step], before = parts.Layers[first][step - 1];
            for (int node = 0; node < layer.Count; node++)
            {
                int to = layer.Cells[node];
                float chance = balancer.ChanceOn(first, step, to);
                if (chance < LeastChance) continue;
                friction += chance * balancer.ChanceOn(second, step, to);
                float follows = SwapWeight * chance * balancer.ChanceOn(second, step - 1, to);
                foreach (int origin in layer.Earlier.Of(node))
                {
                    int from = before.Cells[origin];
                    if (from == to) continue;
                    friction += follows * balancer.ChanceOn(first, step - 1, from) * balancer.ChanceOn(second, step, from);
                }
            }
        }
        return friction;
    }
}
