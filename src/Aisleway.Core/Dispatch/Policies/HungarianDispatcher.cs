using Aisleway.Common;
using Aisleway.Floors.Graphs;
using Aisleway.Model;

namespace Aisleway.Dispatch.Policies;

/// <summary>Matches as many idle robots and waiting demands as it can, at the least total Manhattan distance.</summary>
internal sealed class HungarianDispatcher(DispatchView view) : IDispatchPolicy
{
    // Dearer than any set of possible pairs, so that an impossible pair is made only for want of another.
    private const long Impossible = 1L << 40;

    private readonly HungarianMethod _method = new();
    private readonly Party[] _robots = new Party[view.RobotCount];
    private Party[] _slots = [];

    public void Dispatch(Tick now, IDecisions decisions)
    {
        int robots = view.IdleRobots.Length, slots = view.Offers.Length;
        if (_slots.Length < slots) _slots = new Party[2 * slots];
        for (int index = 0; index < robots; index++)
            _robots[index] = Describe(view.IdleRobots[index], view.PositionOf(view.IdleRobots[index]));
        for (int index = 0; index < slots; index++) _slots[index] = Describe(view.Offers[index], view.Offers[index]);

        var costs = new Costs(view, _robots, _slots, RobotsAreRows: robots <= slots, view.Rules.AllowsAllInRegion);
        var columns = _method.Solve(Math.Min(robots, slots), Math.Max(robots, slots), costs);
        for (int row = 0; row < columns.Length; row++)
        {
            if (costs.Cost(row, columns[row]) == Impossible) continue;
            var (robot, slot) = costs.Pair(row, columns[row]);
            var demand = view.ShelfIn(slot.Number).Waiting[0];
            decisions.StartTrip(robot.Number, demand, demand.Station);
        }
    }

    private Party Describe(int number, int vertex) =>
        new(number, view.Travel.Roadmap.SpotOf(vertex), view.Travel.Regions[vertex]);

    private readonly record struct Party(int Number, Spot At, int Region);

    private readonly record struct Costs(DispatchView View, Party[] Robots, Party[] Slots, bool RobotsAreRows, bool IsUnrestricted)
        : IAssignmentCosts
    {
        public (Party Robot, Party Slot) Pair(int row, int column) =>
            RobotsAreRows ? (Robots[row], Slots[column]) : (Robots[column], Slots[row]);

        public long Cost(int row, int column)
        {
            var (robot, slot) = Pair(row, column);
            bool isPossible = (IsUnrestricted && robot.Region == slot.Region)
                || View.Rules.MayFetch(robot.Number, View.ShelfIn(slot.Number).Waiting[0]);
            return isPossible ? robot.At.ManhattanTo(slot.At) : Impossible;
        }
    }
}
