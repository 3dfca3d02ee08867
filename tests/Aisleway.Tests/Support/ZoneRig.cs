using Aisleway.Floors.Graphs;
using Aisleway.Traffic.Contracts;
using Aisleway.Traffic.Zones;

namespace Aisleway.Tests;

/// <summary>
/// A zone planner without a fleet, so that a test can set up one situation. Every step is checked for collisions.
/// </summary>
internal sealed class ZoneRig
{
    private readonly Layout _layout;
    private readonly int[] _cells;
    private readonly Dictionary<int, int> _goals = [];

    public ZoneRig(IZoneScheme scheme, Layout layout, params Cell[] starts)
    {
        (_layout, _cells) = (layout, [.. starts.Select(layout.Grid.Number)]);
        Planner = new(scheme, [.. _cells.Select(cell => Poses.Of(cell))], new(Seed: 0, Threads: 1), solver: null);
        Paths = [.. starts.Select(start => new List<Cell> { start })];
    }

    public ZonePlanner Planner { get; }

    public List<Cell>[] Paths { get; }

    public static ZoneRig Zones(Layout layout, params Cell[] starts) =>
        new(new TouchingScheme(TrafficMap.Of(layout), 2), layout, starts);

    public static ZoneRig Lanes(Layout layout, params Cell[] starts) =>
        new(new LaneScheme(TrafficMap.Of(layout), 2), layout, starts);

    public void Send(int robot, Cell goal, TaskState state = TaskState.Fetching, int hold = 0)
    {
        int cell = _goals[robot] = _layout.Grid.Number(goal);
        Planner.SetLegs(robot, [new Leg(cell, state != TaskState.Fetching)], state == TaskState.Delivering ? -1 : cell, hold);
    }

    /// <summary>Steps until every robot has reached its goal, and asserts how many needed an escort.</summary>
    public void Finish(bool needsEscort = false)
    {
        for (int step = 0; _goals.Count > 0; step++)
        {
            Assert.True(step < 500, "stalled");
            int[] before = [.. _cells];
            Planner.PlanStep(_cells);
            foreach (ref int pose in _cells.AsSpan()) pose = Poses.CellOf(pose);
            Assert.Equal(_cells.Length, _cells.Distinct().Count());
            for (int robot = 0; robot < _cells.Length; robot++)
            {
                int ahead = Array.IndexOf(before, _cells[robot]);
                Assert.False(ahead >= 0 && ahead != robot && _cells[ahead] == before[robot], "head-on collision");
                Paths[robot].Add(_layout.Grid.Locate(_cells[robot]));
                if (_goals.GetValueOrDefault(robot, -1) != _cells[robot] || Planner.IsCommitted(robot)) continue;
                _goals.Remove(robot);
                Planner.SetLegs(robot, [], -1, 0);
            }
        }
        Assert.Equal(needsEscort, Planner.Rescues.Deadlocks > 0);
    }
}
