using Aisleway.Floors.Graphs;
using Aisleway.Traffic.Contracts;

namespace Aisleway.Traffic.Steps.Guidance;

/// <summary>
/// Gives every straight run of open floor a favoured direction, opposite to that of the runs beside it, and makes driving
/// against it dearer. Robots then meet head-on far less often.
/// </summary>
internal static class LaneGuidance
{
    // In cells: lanes that lie farther to the side have no say in a run's direction.
    private const int SidewaysReach = 12;

    public static byte[] MoveCosts(TrafficMap roads, byte stepCost, byte surcharge)
    {
        var grid = roads.Grid;
        byte[] costs = WeightedGrid.Uniform(grid, moveCost: stepCost).MoveCosts;
        foreach (int forwards in (int[])[Directions.East, Directions.South])
        {
            // +1 where a cell's lane runs forwards, -1 where it runs backwards.
            var flow = new sbyte[grid.Count];
            foreach (var (start, length) in LongestFirst([.. Runs(roads, forwards)]))
            {
                int stride = grid.Neighbour(0, forwards);
                var cells = Enumerable.Range(0, length).Select(along => start + along * stride).ToList();
                bool backwards = cells.Sum(cell => FlowBeside(grid, flow, cell, forwards)) > 0;
                int against = backwards ? forwards : Directions.Opposite(forwards);
                foreach (int cell in cells)
                {
                    flow[cell] = (sbyte)(backwards ? -1 : 1);
                    if (IsTwoWayRoad(roads, cell, against)) costs[cell * 4 + against] += surcharge;
                }
            }
        }
        return costs;
    }

    // Runs of about one length go in reading order. Otherwise a run could find both of its neighbours fixed, and opposed.
    private static IEnumerable<(int Start, int Length)> LongestFirst(List<(int Start, int Length)> runs)
    {
        int longest = runs.Select(run => run.Length).DefaultIfEmpty().Max();
        return runs.OrderBy(run => int.Log2(longest / run.Length));
    }

    private static IEnumerable<(int Start, int Length)> Runs(TrafficMap roads, int forwards)
    {
        for (int start = 0; start < roads.Grid.Count; start++)
        {
            if (IsTwoWayRoad(roads, start, Directions.Opposite(forwards))) continue;
            int length = 1;
            for (int cell = start; IsTwoWayRoad(roads, cell, forwards); cell = roads.Grid.Neighbour(cell, forwards)) length++;
            if (length > 1) yield return (start, length);
        }
    }

    private static bool IsTwoWayRoad(TrafficMap roads, int cell, int direction) =>
        roads.Grid.Exits[cell].Contains(direction) && roads.Grid.Entries[cell].Contains(direction)
        && !roads.ShelfHomes[cell] && !roads.ShelfHomes[roads.Grid.Neighbour(cell, direction)];

    /// <summary>The flow of the nearest lane on either side, the nearer counting for more.</summary>
    private static double FlowBeside(Grid grid, sbyte[] flow, int cell, int forwards)
    {
        double total = 0;
        foreach (int side in (int[])[forwards ^ 1, forwards ^ 3])
        {
            int at = cell;
            for (int gap = 1; gap <= SidewaysReach && grid.Exits[at].Contains(side); gap++)
            {
                at = grid.Neighbour(at, side);
                if (flow[at] == 0) continue;
                total += (double)flow[at] / gap;
                break;
            }
        }
        return total;
    }
}
