using Aisleway.Floors.Graphs;
using Aisleway.Traffic.Contracts;
using Aisleway.Traffic.Steps.Guidance;

namespace Aisleway.Tests;

public sealed class LaneGuidanceTests
{
    [Fact]
    public void LanesAlternateThoughSomeAreALittleLonger()
    {
        var grid = Layout.Parse("S.......P\n#........\n#........\n.........").Grid;
        byte[] costs = LaneGuidance.MoveCosts(TrafficMap.Open(grid), stepCost: 2, surcharge: 1);
        int CostEastIn(int row) => costs[(row * 9 + 4) * 4 + Directions.East];
        Assert.Equal([2, 3, 2, 3], Enumerable.Range(0, 4).Select(CostEastIn));
    }
}
