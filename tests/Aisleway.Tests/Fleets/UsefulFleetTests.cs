using Aisleway.Floors.Graphs;
using Aisleway.League;

namespace Aisleway.Tests;

public class UsefulFleetTests
{
    [Theory]
    [InlineData(10, 5, 42)]
    [InlineData(100, 500, 2000)]
    [InlineData(100, 3000, 3000)]
    [InlineData(100, int.MaxValue, 4200)]
    public void TheBusiestCellsLimitOnlyALargeFleet(int side, int robotsToFillBusiest, int expected) =>
        Assert.Equal(expected, new UsefulFleet(new Grid(side, side, (_, _, _) => true), robotsToFillBusiest).Present);

    [Fact]
    public void ALastingJamHoldsRobotsBackUntilItHasCleared()
    {
        var capacity = new UsefulFleet(new Grid(100, 100, (_, _, _) => true), robotsToFillBusiest: 4000);
        int After(int steps, int jammed)
        {
            for (int step = 0; step < steps; step++) capacity.NoteJammed(jammed);
            return capacity.Present;
        }
        Assert.InRange(After(steps: 2, jammed: 200), 3950, 4000);
        Assert.InRange(After(steps: 2000, jammed: 200), 2990, 3010);
        Assert.Equal(2000, After(steps: 2000, jammed: 3000));
        Assert.InRange(After(steps: 2000, jammed: 0), 3990, 4000);
    }
}
