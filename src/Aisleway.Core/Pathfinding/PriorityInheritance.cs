namespace Aisleway.Pathfinding;

/// <summary>What a user of <see cref="PriorityInheritance"/> decides: which moves there are, and how they are booked.</summary>
internal interface IPibtRules<TMove> where TMove : unmanaged
{
    /// <summary>The room that <see cref="ListMoves"/> needs.</summary>
    int MostMoves(int agent);

    /// <summary>Lists the agent's moves, best first, and counts them. Waiting is a move.</summary>
    int ListMoves(int agent, Span<TMove> moves);

    /// <summary>Books a move in place of the agent's last try, unless it collides with one that is booked.</summary>
    /// <param name="agent">The agent.</param>
    /// <param name="move">The move.</param>
    /// <param name="depth">How many agents are pushing this one.</param>
    /// <param name="pushed">The undecided agent that stands in the way, or <see cref="Instance.Nobody"/>.</param>
    bool TryClaim(int agent, TMove move, int depth, out int pushed);

    /// <summary>Told when the move last claimed has become final.</summary>
    void OnMoved(int agent, bool isFirstChoice);

    /// <summary>Books the agent where it stands, whoever has claimed that place.</summary>
    void Stay(int agent, int pusher);
}

/// <summary>
/// Priority inheritance with backtracking (PIBT; Okumura et al., 2022). An agent claims its best free place. One that stands
/// there must find another, or the claim fails and the next best is tried.
/// </summary>
internal static class PriorityInheritance
{
    /// <summary>Decides the move of an agent and of all that it pushes. False if it was left no choice but to stay.</summary>
    public static bool Decide<TRules, TMove>(ref TRules rules, int agent, int pusher = Instance.Nobody, int depth = 0)
        where TRules : struct, IPibtRules<TMove>
        where TMove : unmanaged
    {
        Span<TMove> moves = stackalloc TMove[rules.MostMoves(agent)];
        int count = rules.ListMoves(agent, moves);
        for (int choice = 0; choice < count; choice++)
        {
            if (!rules.TryClaim(agent, moves[choice], depth, out int pushed)) continue;
            if (pushed != Instance.Nobody && !Decide<TRules, TMove>(ref rules, pushed, agent, depth + 1)) continue;
            rules.OnMoved(agent, isFirstChoice: choice == 0);
            return true;
        }
        rules.Stay(agent, pusher);
        return false;
    }
}
