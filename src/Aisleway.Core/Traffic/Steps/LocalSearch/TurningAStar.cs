using System.Runtime.CompilerServices;
using Aisleway.Common;
using Aisleway.Floors.Graphs;
using Aisleway.Traffic.Steps.Reservations;

namespace Aisleway.Traffic.Steps.LocalSearch;

/// <summary>
/// The search for robots that turn on the spot. To other robots a turn is just a wait, so one node stands for every heading that
/// the robot could have turned to by then, and the turns are put in once the path is found.
/// </summary>
internal sealed class TurningAStar(ReservationTable reservations, Route[] routes, SeededRandom random)
    : WindowAStar(reservations, routes, random, DearestToll)
{
    // A robot that is cut off may have to turn, so it loses more than one that can step aside.
    private const int DearestToll = 3 * Route.StepCost / 4;

    protected override void Expand(Route route, in Node node, Directions fresh, int index, int cost)
    {
        OfferStay(route, node, index, cost);
        if (node.Stop.Hold > 0) return;
        int exits = route.ExitsOf(node.Stop).Bits & fresh.Bits;
        foreach (int direction in new Directions((byte)exits)) OfferMove(route, node, direction, index, cost);
    }

    protected override int TracePath(Route route, ReadOnlySpan<Node> nodes, int last, Span<Stop> path)
    {
        // Backwards, each step gets the pose in which the robot will leave its cell.
        int heading = BestHeading(route, nodes[last]);
        for (int index = last; index > 0; index = nodes[index].Parent)
        {
            ref readonly var node = ref nodes[index];
            path[node.Step - 1] = Stop.At(Poses.Of(node.Stop.Cell, heading));
            if (nodes[node.Parent].Place != node.Place) heading = Poses.HeadingOf(node.Stop.Pose);
        }
        int loss = 0;
        var from = nodes[0].Stop;
        foreach (ref var stop in path)
        {
            stop = StepTowards(route, from, stop.Pose);
            from = stop;
            loss += stop.Loss;
        }
        return loss;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void OfferStay(Route route, in Node node, int index, int cost)
    {
        if (!MayStay(node, ref cost, out int cut)) return;
        var stop = route.Wait(node.Stop);
        var headings = node.Stop.Hold > 0 ? node.Headings : route.AfterATurn(stop.Cell, node.Headings);
        int remaining = node.Remaining;
        if (stop.Leg != node.Stop.Leg)
        {
            remaining = LeastRemaining(route, stop, headings, int.MaxValue);
        }
        else if (headings != node.Headings)
        {
            remaining = LeastRemaining(route, stop, new((byte)(headings.Bits ^ node.Headings.Bits)), remaining);
            cost += Math.Max(-stop.Loss, remaining - node.Remaining);
        }
        Push(new(stop, remaining, index, cut, node.Place, (byte)(node.Step + 1), headings), cost + stop.Loss);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void OfferMove(Route route, in Node node, int direction, int index, int cost)
    {
        if (!MayEnter(node, route.Grid.Neighbour(node.Stop.Cell, direction), ref cost, out int cut)) return;
        var turned = node.Stop with { Pose = Poses.Of(node.Stop.Cell, direction) };
        if (!route.TryMove(turned, node.Remaining, direction, out var stop)) return;
        if (turned.Leg >= route.LegCount) cost += Route.IdleTurnLoss * Math.Abs(Poses.QuartersTo(node.Stop.Pose, direction));
        var facing = default(Directions).With(direction);
        var next = new Node(stop, route.Remaining(stop), index, cut, PlaceBeyond(node, direction), (byte)(node.Step + 1), facing);
        Push(next, cost + stop.Loss);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int LeastRemaining(Route route, Stop stop, Directions headings, int least)
    {
        foreach (int heading in headings)
            least = Math.Min(least, route.Remaining(stop with { Pose = Poses.Of(stop.Cell, heading) }));
        return least;
    }

    private static int BestHeading(Route route, in Node node)
    {
        foreach (int quarters in (ReadOnlySpan<int>)[0, 1, -1])
        {
            int pose = Poses.Turned(node.Stop.Pose, quarters);
            if (!node.Headings.Contains(Poses.HeadingOf(pose))) continue;
            if (route.Remaining(node.Stop with { Pose = pose }) == node.Remaining) return Poses.HeadingOf(pose);
        }
        return Directions.Opposite(Poses.HeadingOf(node.Stop.Pose));
    }

    /// <summary>Drives onto a pose's cell, or if the robot is there, turns towards the pose as soon as it may.</summary>
    private Stop StepTowards(Route route, Stop from, int pose)
    {
        int remaining = route.Remaining(from);
        if (Poses.CellOf(pose) != from.Cell)
        {
            route.TryMove(from, remaining, Poses.HeadingOf(from.Pose), out var moved);
            return moved;
        }
        if (pose == from.Pose || !route.MayTurn(from)) return route.Wait(from);
        int quarters = Poses.QuartersTo(from.Pose, Poses.HeadingOf(pose));
        if (quarters == 2) quarters = 2 * Random.Next(2) - 1;
        // A battery may allow only one way round.
        if (!route.TryTurn(from, remaining, quarters, out var turned)) route.TryTurn(from, remaining, -quarters, out turned);
        return turned;
    }
}
