namespace Aisleway.Tests;

public sealed class FirstPlanTests
{
    [Fact]
    public void AFirstPlanInAislesOfTwoCellsGoesRoundThoseThatHaveArrived()
    {
        const int width = 50, height = 26, agents = 80;
        char TileAt(int x, int y) => x % 12 >= 2 && y % 4 >= 2 ? '@' : '.';
        var rows = Enumerable.Range(0, height).Select(y => string.Concat(Enumerable.Range(0, width).Select(x => TileAt(x, y))));
        var map = RouteMap.Parse($"type octile\nheight {height}\nwidth {width}\nmap\n{string.Join('\n', rows)}\n");
        int[] open = [.. Enumerable.Range(0, width * height).Select(cell => new Cell(cell % width, cell / width))
            .Where(cell => TileAt(cell.X, cell.Y) == '.').Select(cell => map.VertexAt(cell)!.Value)];
        new Random(1).Shuffle(open);
        var problem = new RoutingProblem(map, [.. open[..agents].Zip(open[^agents..])]);
        var solution = PathSolver.Solve(problem, new() { FirstPlan = true, Threads = 1, TimeLimit = TimeSpan.FromHours(1) });
        Problems.AssertValid(problem, Objective.TotalTime, solution);
        Assert.InRange((double)solution.Cost! / solution.LowerBound, 1, 1.13);
    }
}
