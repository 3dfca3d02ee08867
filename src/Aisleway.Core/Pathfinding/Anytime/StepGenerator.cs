using Aisleway.Common;
using Aisleway.Topology;

namespace Aisleway.Pathfinding.Anytime;

/// <summary>
/// One step of the whole fleet by PIBT (Okumura et al., 2022), with LaCAM's swap rule for corridors, and with ties broken
/// by hindrance (arXiv 2505.12623): keeping out of a neighbour's way.
/// </summary>
internal sealed class StepGenerator(Instance instance, SeededRandom random)
{
    private const int Nobody = Instance.Nobody, Undecided = -1;

    private readonly Graph _graph = instance.Graph;
    private readonly GoalDistances[] _distances = instance.Distances;
    private readonly int[] _occupants = [.. Enumerable.Repeat(Nobody, instance.Graph.Count)];
    private readonly int[] _claimants = [.. Enumerable.Repeat(Nobody, instance.Graph.Count)];
    private int[] _from = [], _to = [];
    private LocalGuide? _guide;

    /// <summary>Fills <paramref name="to"/>; fails if the forced moves collide or leave an agent nowhere to go.</summary>
    public bool TryStep(int[] from, int[] order, ForcedMove? forced, LocalGuide? guide, int[] to)
    {
        (_from, _to, _guide) = (from, to, guide);
        Array.Fill(to, Undecided);
        for (int agent = 0; agent < from.Length; agent++) _occupants[from[agent]] = agent;
        bool isLegal = true;
        for (; forced is not null && isLegal; forced = forced.Parent)
            if (isLegal = IsOpen(forced.Agent, forced.Vertex)) Claim(forced.Agent, forced.Vertex);
        for (int rank = 0; rank < order.Length && isLegal; rank++) isLegal = to[order[rank]] != Undecided || Decide(order[rank]);
        for (int agent = 0; agent < from.Length; agent++)
        {
            _occupants[from[agent]] = Nobody;
            if (to[agent] != Undecided) _claimants[to[agent]] = Nobody;
        }
        return isLegal;
    }

    private bool IsOpen(int agent, int vertex) =>
        _claimants[vertex] == Nobody && (_occupants[vertex] is var other && (other == Nobody || _to[other] != _from[agent]));

    private void Claim(int agent, int vertex) => (_claimants[vertex], _to[agent]) = (agent, vertex);

    private bool Decide(int agent)
    {
        int here = _from[agent];
        Span<long> options = stackalloc long[_graph.Exits(here).Length + 1];
        options = options[..Rank(agent, options, _guide?.NextVertex(agent) ?? Nobody)];
        int partner = _graph.IsTwoWay ? SwapPartner(agent, (int)options[0]) : Nobody;
        if (partner != Nobody)
        {
            // The agent backs away to a junction, drawing its partner after it, so that the two can pass there.
            Rank(agent, options, favoured: Nobody);
            options.Reverse();
        }
        for (int choice = 0; choice < options.Length; choice++)
        {
            int vertex = (int)options[choice];
            if (!IsOpen(agent, vertex)) continue;
            Claim(agent, vertex);
            if (_occupants[vertex] is var other and not Nobody && _to[other] == Undecided && !Decide(other)) continue;
            if (choice == 0 && partner != Nobody && _to[partner] == Undecided && IsOpen(partner, here)) Claim(partner, here);
            return true;
        }
        Claim(agent, here);
        return false;
    }

    /// <summary>Sorts the agent's options, each a rank with the vertex in its low half, and counts them.</summary>
    private int Rank(int agent, Span<long> options, int favoured)
    {
        int here = _from[agent], count = 0;
        var exits = _graph.Exits(here);
        for (int index = 0; index <= exits.Length; index++)
        {
            int vertex = index < exits.Length ? exits[index] : here;
            int change = _distances[agent].Change(here, vertex);
            if (change >= Graph.Unreachable / 2) continue;
            long rank = vertex == favoured
                ? 0
                : Math.Min(change + 2, 1 << 14) << 16 | Hindrance(here, vertex) << 10 | random.Next(1 << 10);
            long option = rank << 32 | (uint)vertex;
            int place = count++;
            for (; place > 0 && options[place - 1] > option; place--) options[place] = options[place - 1];
            options[place] = option;
        }
        return count;
    }

    /// <summary>How many neighbours would find this agent on their way, were it to go there.</summary>
    private int Hindrance(int here, int vertex)
    {
        int hindered = 0;
        foreach (int beside in _graph.Exits(here))
        {
            if (beside != vertex && _occupants[beside] is var other and not Nobody && _distances[other].Change(here, vertex) < 0)
                hindered++;
        }
        return Math.Min(hindered, 63);
    }

    private int SwapPartner(int agent, int wanted)
    {
        int here = _from[agent];
        if (_distances[agent].Change(here, wanted) >= 0) return Nobody;
        int ahead = _occupants[wanted];
        if (ahead != Nobody && _to[ahead] == Undecided && MustSwap(agent, ahead, here, wanted) && HasJunctionBehind(wanted, here))
            return ahead;
        // An agent that would follow this one into the corridor, and has to get deeper, should be let in first.
        foreach (int beside in _graph.Exits(here))
        {
            if (beside != wanted && _occupants[beside] is var follower and not Nobody && MustSwap(follower, agent, here, wanted)
                && HasJunctionBehind(wanted, here))
                return follower;
        }
        return Nobody;
    }

    /// <summary>Whether pushing on along the corridor would never give the pushed agent a way round the pusher.</summary>
    private bool MustSwap(int pusher, int pushed, int back, int front)
    {
        while (_distances[pusher].Change(back, front) < 0)
        {
            int ways = WaysOn(back, front, out int onward);
            if (ways > 1) return false;
            if (ways == 0) break;
            (back, front) = (front, onward);
        }
        return _distances[pushed].Change(front, back) < 0
            && (back == instance.Goals[pusher] || _distances[pusher].Change(back, front) < 0);
    }

    private bool HasJunctionBehind(int front, int back)
    {
        for (int origin = front; back != origin;)
        {
            int ways = WaysOn(front, back, out int onward);
            if (ways != 1) return ways > 1;
            (front, back) = (back, onward);
        }
        return false;
    }

    /// <summary>Counts the exits other than the way in, and other than dead ends in which an agent has settled.</summary>
    private int WaysOn(int cameFrom, int vertex, out int onward)
    {
        int ways = 0;
        onward = Nobody;
        foreach (int exit in _graph.Exits(vertex))
        {
            bool isTakenDeadEnd = _occupants[exit] != Nobody && instance.Goals[_occupants[exit]] == exit
                && _graph.Exits(exit).Length == 1;
            if (exit != cameFrom && !isTakenDeadEnd) (ways, onward) = (ways + 1, exit);
        }
        return ways;
    }
}
