using Aisleway.Common;
using Aisleway.Floors.Graphs;
using Aisleway.Traffic.Steps.Reservations;

namespace Aisleway.Traffic.Steps.LocalSearch;

/// <summary>The search for robots that step any way without turning.</summary>
internal sealed class StepAStar(ReservationTable reservations, Route[] routes, SeededRandom random)
    : WindowAStar(reservations, routes, random, DearestToll)
{
    private const int DearestToll = Route.StepCost / 3;

    protected override void Expand(Route route, in Node node, Directions fresh, int index, int cost)
    {
        var next = node with { Parent = index, Step = (byte)(node.Step + 1) };
        int remaining = route.Remaining(node.Stop);
        var waited = route.Wait(node.Stop);
        int costOfWait = cost + waited.Loss;
        if (MayStay(node, ref costOfWait, out int cut)) Push(next with { Stop = waited, Cut = cut }, costOfWait);
        var exits = route.ExitsFrom(node.Stop);
        int axis = route.FavouredAxis(node.Stop);
        // The favoured axis goes in last, and so comes out first.
        foreach (int turn in (ReadOnlySpan<int>)[1, 3, 0, 2])
        {
            int direction = turn ^ axis;
            if (!exits.Contains(direction) || !route.TryMove(node.Stop, remaining, direction, out var moved)) continue;
            int costOfMove = cost + moved.Loss;
            if (MayEnter(node, moved.Cell, ref costOfMove, out cut))
                Push(next with { Stop = moved, Cut = cut, Place = PlaceBeyond(node, direction) }, costOfMove);
        }
    }

    protected override int TracePath(Route route, ReadOnlySpan<Node> nodes, int last, Span<Stop> path)
    {
        int loss = 0;
        for (int index = last; index > 0; index = nodes[index].Parent)
        {
            path[nodes[index].Step - 1] = nodes[index].Stop;
            loss += nodes[index].Stop.Loss;
        }
        return loss;
    }
}
