using Aisleway.Common;
using Aisleway.Floors.Graphs;

namespace Aisleway.Pathfinding.Anytime;

/// <summary>
/// One step of the whole fleet by PIBT, with LaCAM's swap rule for corridors, and with ties broken by hindrance
/// (arXiv 2505.12623): keeping out of a neighbour's way.
/// </summary>
internal struct ConfigurationGenerator(Instance instance, SeededRandom random) : IPibtRules<ConfigurationGenerator.Move>
{
    private const int Nobody = Instance.Nobody;

    private readonly Graph _graph = instance.Graph;
    private readonly GoalDistances[] _distances = instance.Distances;
    private readonly int[] _swapPartners = new int[instance.Agents];
    private StepClaims _claims = new(instance.Graph.Count);
    private LocalGuidance? _guidance;

    /// <summary>Fills <paramref name="to"/>; fails if the forced moves collide or leave an agent nowhere to go.</summary>
    public bool TryStep(int[] from, int[] order, ForcedMove? forced, LocalGuidance? guidance, int[] to)
    {
        _guidance = guidance;
        _claims.Begin(from, to);
        bool isLegal = TryForce(forced) && TryDecide(order);
        _claims.End();
        return isLegal;
    }

    public readonly int MostMoves(int agent) => _graph.Exits(_claims.PositionOf(agent)).Length + 1;

    public readonly int ListMoves(int agent, Span<Move> moves)
    {
        int count = SortMoves(agent, moves, favoured: _guidance?.NextVertex(agent) ?? Nobody);
        _swapPartners[agent] = SwapPartner(agent, moves[0].Vertex);
        if (_swapPartners[agent] == Nobody) return count;
        // The agent backs away to a junction, drawing its partner after it, so that the two can pass there.
        SortMoves(agent, moves, favoured: Nobody);
        moves[..count].Reverse();
        return count;
    }

    public readonly bool TryClaim(int agent, Move move, int depth, out int pushed) =>
        _claims.TryClaim(agent, move.Vertex, out pushed);

    public readonly void OnMoved(int agent, bool isFirstChoice)
    {
        int partner = _swapPartners[agent];
        if (isFirstChoice && partner != Nobody && !_claims.IsDecided(partner))
            _claims.TryClaim(partner, _claims.PositionOf(agent), out _);
    }

    public readonly void Stay(int agent, int pusher) => _claims.Stay(agent);

    private readonly bool TryForce(ForcedMove? forced)
    {
        for (; forced is not null; forced = forced.Parent)
            if (!_claims.TryClaim(forced.Agent, forced.Vertex, out _)) return false;
        return true;
    }

    private bool TryDecide(int[] order)
    {
        foreach (int agent in order)
        {
            if (_claims.IsDecided(agent)) continue;
            if (!PriorityInheritance.Decide<ConfigurationGenerator, Move>(ref this, agent)) return false;
        }
        return true;
    }

    private readonly int SortMoves(int agent, Span<Move> moves, int favoured)
    {
        int here = _claims.PositionOf(agent);
        var exits = _graph.Exits(here);
        int count = 0;
        for (int index = 0; index <= exits.Length; index++)
        {
            int vertex = index < exits.Length ? exits[index] : here;
            int change = _distances[agent].Change(here, vertex);
            if (change >= Graph.Unreachable / 2) continue;
            var move = vertex == favoured ? Move.Favoured(vertex) : Move.Ranked(vertex, change, Hindrance(here, vertex), random);
            int place = count++;
            for (; place > 0 && moves[place - 1].Key > move.Key; place--) moves[place] = moves[place - 1];
            moves[place] = move;
        }
        return count;
    }

    /// <summary>How many neighbours would find this agent on their way, were it to go there.</summary>
    private readonly int Hindrance(int here, int vertex)
    {
        int hindered = 0;
        foreach (int beside in _graph.Exits(here))
        {
            if (beside == vertex) continue;
            int other = _claims.Occupant(beside);
            if (other != Nobody && _distances[other].Change(here, vertex) < 0) hindered++;
        }
        return hindered;
    }

    private readonly int SwapPartner(int agent, int wanted)
    {
        int here = _claims.PositionOf(agent);
        if (_distances[agent].Change(here, wanted) >= 0 || !CanBackOut(here, wanted)) return Nobody;
        int ahead = _claims.Occupant(wanted);
        if (ahead != Nobody && !_claims.IsDecided(ahead) && MustSwap(agent, ahead, here, wanted) && HasJunctionBehind(wanted, here))
            return ahead;
        // An agent that would follow this one into the corridor, and has to get deeper, should be let in first.
        foreach (int beside in _graph.Exits(here))
        {
            int follower = _claims.Occupant(beside);
            if (beside == wanted || follower == Nobody || !CanBackOut(here, beside)) continue;
            if (MustSwap(follower, agent, here, wanted) && HasJunctionBehind(wanted, here)) return follower;
        }
        return Nobody;
    }

    private readonly bool CanBackOut(int from, int to) => _graph.IsTwoWay || _graph.HasEdge(to, from);

    /// <summary>Whether pushing on along the corridor would never give the pushed agent a way round the pusher.</summary>
    private readonly bool MustSwap(int pusher, int pushed, int back, int front)
    {
        while (_distances[pusher].Change(back, front) < 0)
        {
            int ways = WaysOn(back, front, out int onward);
            if (ways > 1) return false;
            if (ways == 0) break;
            if (!CanBackOut(front, onward)) return false;
            (back, front) = (front, onward);
        }
        return _distances[pushed].Change(front, back) < 0
            && (back == instance.Goals[pusher] || _distances[pusher].Change(back, front) < 0);
    }

    private readonly bool HasJunctionBehind(int front, int back)
    {
        int origin = front;
        while (back != origin)
        {
            int ways = WaysOn(front, back, out int onward);
            if (ways != 1) return ways > 1;
            if (!CanBackOut(back, onward)) return true;
            (front, back) = (back, onward);
        }
        return false;
    }

    /// <summary>Counts the exits other than the way in, and other than dead ends in which an agent has settled.</summary>
    private readonly int WaysOn(int cameFrom, int vertex, out int onward)
    {
        int ways = 0;
        onward = Nobody;
        foreach (int exit in _graph.Exits(vertex))
        {
            int occupant = _claims.Occupant(exit);
            bool isTakenDeadEnd = occupant != Nobody && instance.Goals[occupant] == exit && _graph.Exits(exit).Length == 1;
            if (exit == cameFrom || isTakenDeadEnd) continue;
            ways++;
            onward = exit;
        }
        return ways;
    }

    /// <summary>A move to a vertex. Keys sort by the change in distance, then by hindrance, then by chance.</summary>
    internal readonly record struct Move(long Key)
    {
        private const int DistanceBits = 14, HindranceBits = 6, ChanceBits = 10;

        public int Vertex => (int)Key;

        public static Move Favoured(int vertex) => new(vertex);

        public static Move Ranked(int vertex, int change, int hindrance, SeededRandom random)
        {
            // A change is at least -1, so every rank comes after the favoured move's 0.
            long rank = Math.Min(change + 2, 1 << DistanceBits);
            rank = rank << HindranceBits | (uint)Math.Min(hindrance, (1 << HindranceBits) - 1);
            rank = rank << ChanceBits | (uint)random.Next(1 << ChanceBits);
            return new(rank << 32 | (uint)vertex);
        }
    }
}
