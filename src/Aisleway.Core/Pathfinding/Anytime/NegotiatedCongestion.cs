using Aisleway.Common;

namespace Aisleway.Pathfinding.Anytime;

/// <summary>
/// Looks for a plan of a given makespan by negotiated congestion, as chip routers do (McMurchie and Ebeling, PathFinder,
/// 1995). Paths may collide at a price, and each place and time at which they do gets dearer until they no longer do.
/// </summary>
internal sealed class NegotiatedCongestion
{
    private const float CollisionPrice = 2, PriceRise = 0.3f;

    // Under total time, what a step on the goal is worth. More gives cheaper plans, but takes more rounds.
    private const float GoalReward = 0.05f;

    private const int MostVertexSteps = 100_000;

    private readonly Instance _instance;
    private readonly SeededRandom _random;
    private readonly PricedSweep _sweep;
    private readonly int[] _order;
    private readonly int[][] _paths;

    // A slot is a place at a step. These are the slots that each agent's path uses, and what is known of each slot.
    private readonly List<int>[] _slots;
    private readonly ushort[] _users;
    private readonly float[] _history, _prices;

    public NegotiatedCongestion(Instance instance, int makespan, SeededRandom random)
    {
        _instance = instance;
        _random = random;
        _sweep = new(instance.Graph, makespan, random);
        _order = [.. Enumerable.Range(0, instance.Agents)];
        _paths = new int[instance.Agents][];
        _slots = [.. _order.Select(_ => new List<int>())];
        _users = new ushort[(makespan + 1) * _sweep.Places];
        _history = new float[_users.Length];
        _prices = new float[_users.Length];
    }

    /// <summary>Whether sweeping every vertex at every step is quick enough to try many makespans.</summary>
    public static bool Suits(Instance instance, long makespan) => instance.Graph.Count * makespan <= MostVertexSteps;

    /// <summary>The plan, once a round has found no collision.</summary>
    public int[][] Plan() => Array.ConvertAll(_paths, Instance.Trimmed);

    public int[][]? Solve(int rounds, Func<bool> shouldStop)
    {
        for (int round = 0; round < rounds && !shouldStop(); round++)
            if (RunRound(shouldStop) == 0) return Plan();
        return null;
    }

    /// <summary>Finds a new path for each agent that collides or has none, and counts those agents.</summary>
    public int RunRound(Func<bool> shouldStop)
    {
        int colliding = 0;
        float goalReward = _instance.Objective == Objective.TotalTime ? GoalReward : 0;
        _random.Shuffle<int>(_order);
        foreach (int agent in _order)
        {
            if (_paths[agent] is not null && !RaisePrices(agent)) continue;
            colliding++;
            if (shouldStop()) break;
            Book(agent, -1);
            Adopt(agent, _sweep.CheapestPath(_instance.Starts[agent], _instance.Goals[agent], _prices, goalReward));
            Book(agent, +1);
        }
        return colliding;
    }

    private void Adopt(int agent, int[] path)
    {
        _paths[agent] = path;
        _slots[agent].Clear();
        for (int step = 1; step < path.Length; step++)
        {
            _slots[agent].Add(step * _sweep.Places + _sweep.PlaceOf(path[step]));
            int edge = _sweep.PlaceOf(path[step - 1], path[step]);
            if (edge != PricedSweep.NoPlace) _slots[agent].Add(step * _sweep.Places + edge);
        }
    }

    private void Book(int agent, int change)
    {
        foreach (int slot in _slots[agent])
        {
            _users[slot] = (ushort)(_users[slot] + change);
            _prices[slot] = _history[slot] + CollisionPrice * _users[slot] * (1 + _history[slot]);
        }
    }

    /// <summary>Makes the slots in which an agent collides dearer from its next booking on. False if there are none.</summary>
    private bool RaisePrices(int agent)
    {
        bool collides = false;
        foreach (int slot in _slots[agent])
        {
            if (_users[slot] <= 1) continue;
            _history[slot] += PriceRise;
            collides = true;
        }
        return collides;
    }
}
