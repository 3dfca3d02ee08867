using Aisleway.Common;
using Aisleway.Floors.Graphs;
using Aisleway.Traffic.Contracts;
using Aisleway.Traffic.Steps.Guidance;
using Aisleway.Traffic.Steps.Reservations;

namespace Aisleway.Tests;

public class DistanceTests
{
    [Fact]
    public void MeasuredDistancesAreExactHoweverUnequalTheEdges()
    {
        const int Count = 60;
        for (int seed = 0; seed < 20; seed++)
        {
            var random = new Random(seed);
            var edges = Enumerable.Range(0, 3 * Count)
                .Select(_ => (From: random.Next(Count), To: random.Next(Count), Length: (float)(1 << random.Next(14))))
                .Where(edge => edge.From != edge.To).ToList();
            int[] least = [0, .. Enumerable.Repeat(Graph.Unreachable, Count - 1)];
            foreach (var (from, to, length) in Enumerable.Repeat(edges, Count).SelectMany(round => round))
                least[from] = Math.Min(least[from], least[to] + (int)length);
            Assert.Equal(least, Graph.Measured(Count, edges).StepsTo([0]));
        }
    }

    [Theory]
    [InlineData(1L << 30)]
    [InlineData(100_000L)]
    public void SharedFieldsLeadDownhillToTheGoalWithinTheirMemoryCap(long memoryCap)
    {
        var layout = Layout.Blocks(24, 16);
        var (grid, random) = (layout.Grid, new Random(3));
        var terrain = WeightedGrid.Uniform(grid, layout.ShelfHomes);
        var fields = new DistanceFieldCache([terrain], stepCost: 1, threads: 2, memoryCap);
        int[] goals = random.GetItems(layout.ShelfCells, 200), exact = new int[grid.Count];
        var borrowed = goals.Select(goal => fields.Borrow(0, goal, exact: false)).ToList();
        fields.FillTables();
        Assert.InRange(fields.TableCount, 1, Math.Min(goals.Length / 2, memoryCap / (sizeof(int) * grid.Count)));
        foreach (var (goal, field) in goals.Zip(borrowed))
        {
            new Dijkstra().Fill(terrain, [goal], exact);
            int start = layout.StationCells[random.Next(layout.StationCells.Length)];
            Assert.InRange(field.At(start), exact[start], Graph.Unreachable - 1);
            for (int cell = start; cell != goal;)
            {
                int next =
                    Enumerable.Range(0, 4).Where(grid.Exits[cell].Contains).Select(direction => grid.Neighbour(cell, direction))
                    .Where(near => near == goal || !layout.ShelfHomes[near]).MinBy(field.At);
                Assert.True(field.At(next) < field.At(cell));
                cell = next;
            }
        }
    }

    [Fact]
    public void WithTurningEveryRouteEndsAtItsGoalWhileTheGuidanceChanges()
    {
        var (layout, random) = (Layout.Blocks(24, 16), new Random(4));
        var roads = TrafficMap.Of(layout) with { IsTurning = true };
        var heuristics = new RouteHeuristics(roads, robots: 5000, new(Seed: 0, Threads: 2), followsTraffic: true);
        var route = new Route(roads);
        foreach (int goal in random.GetItems(layout.ShelfCells, 150))
        {
            int cell = layout.StationCells[random.Next(layout.StationCells.Length)];
            heuristics.Adapt();
            heuristics.SetLegs(route, cell, [new(goal, Loaded: random.Next(2) == 0)]);
            heuristics.Prepare(route, cell);
            for (int left = route.RemainingFrom(cell); left > 0; left = route.RemainingFrom(cell))
                Assert.True(route.RemainingFrom(cell = route.Downhill(cell)) < left);
            Assert.Equal(goal, cell);
        }
    }

    [Fact]
    public void AnEstimateFollowsATableThatWasJustRenewed()
    {
        var grid = new Grid(12, 1, (_, _, _) => true);
        var fields = new DistanceFieldCache([WeightedGrid.Uniform(grid, moveCost: 1)], stepCost: 1, threads: 1);
        var estimates = fields.Cover(0);
        Assert.Equal(11, estimates.Between(0, 11));
        fields.Revise(0, WeightedGrid.Uniform(grid, moveCost: 3));
        fields.AllowRenewals(1000);
        fields.Borrow(0, 11, exact: true);
        Assert.Equal(33, estimates.Between(0, 11));
    }

    [Fact]
    public void TheMeterAgreesWithAFlood()
    {
        for (int seed = 0; seed < 40; seed++)
        {
            var layout = RandomCase.Make(seed).Layout;
            var (meter, flooded) = (new PointToPointSearch(layout.Roadmap), new int[layout.Grid.Count]);
            new Dijkstra().Fill(WeightedGrid.Uniform(layout.Grid), [layout.StationCells[0]], flooded);
            Assert.Equal(flooded, flooded.Select((_, cell) => meter.Distance(cell, layout.StationCells[0])));
        }
    }

    [Fact]
    public void PercentilesAreExactForSmallValuesAndCloseForLarge()
    {
        var (small, large) = (new PercentileHistogram(), new PercentileHistogram());
        for (int value = 1; value <= 1000; value++)
        {
            small.Add(value);
            large.Add(value * 2_000_000);
        }
        Assert.Equal((500, 950, 500.5), (small.Percentile(50), small.Percentile(95), small.Mean));
        Assert.InRange(large.Percentile(99), 1_978_000_000, 1_980_000_000);
    }
}
