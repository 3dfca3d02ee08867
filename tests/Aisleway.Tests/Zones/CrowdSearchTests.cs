using System.Runtime.Intrinsics;
using Aisleway.Floors.Graphs;
using Aisleway.Pathfinding.Approach;
using Aisleway.Pathfinding.Approach.Crowds;
using Aisleway.Traffic.Zones;

namespace Aisleway.Tests;

public class CrowdSearchTests
{
    private const long AmpleWork = 12_000_000;

    /// <summary>Robots that share three goals. Some go round shelves, and every fourth floor has one-way moves.</summary>
    private static ApproachProblem RandomProblem(int seed, int width, int height, int robots, int horizon)
    {
        var random = new Random(seed);
        int shutMoves = seed % 4 == 0 ? 6 : 0;
        var shut = Enumerable.Range(0, shutMoves).Select(_ => (random.Next(width * height), random.Next(4))).ToHashSet();
        var grid = new Grid(width, height, (from, direction, _) => !shut.Contains((from, direction)));
        int[] cells = [.. Enumerable.Range(0, grid.Count)];
        random.Shuffle(cells);
        HashSet<int> walls = [cells[^1]], shelves = [.. cells[^(grid.Count / 3)..]];
        int[] goals = random.GetItems(cells[..^1], 3);
        ApproachRobot RobotOn(int start) => new(start, goals[random.Next(3)], random.Next(3) == 0 ? walls : shelves);
        return new(grid, [.. cells[..robots].Select(RobotOn)], horizon, IsSquared: seed % 5 == 0);
    }

    /// <summary>Tries every joint move from every joint position.</summary>
    private static long BruteForce(ApproachProblem problem)
    {
        int[] starts = [.. problem.Robots.Select(robot => robot.Start)];
        var grid = Enumerable.Range(0, problem.Grid.Count);
        int[][][] moves = [.. starts.Select((_, robot) => grid.Select(cell => problem.Moves(robot, cell).ToArray()).ToArray())];
        List<(int[] Cells, long Cost)> states = [(starts, starts.Select((cell, robot) => problem.Price(robot, cell, 0)).Sum())];
        for (int step = 1; step < problem.Horizon; step++)
        {
            var next = new Dictionary<long, (int[] Cells, long Cost)>();
            foreach (var (cells, cost) in states) Extend(cells, new int[cells.Length], 0, cost, key: 0);
            states = [.. next.Values];

            void Extend(int[] from, int[] to, int robot, long cost, long key)
            {
                if (robot == from.Length)
                {
                    if (!next.TryGetValue(key, out var known) || cost < known.Cost) next[key] = ([.. to], cost);
                    return;
                }
                foreach (int cell in moves[robot][from[robot]])
                {
                    int follower = Array.IndexOf(to, from[robot], 0, robot);
                    if (Array.IndexOf(to, cell, 0, robot) >= 0 || (follower >= 0 && from[follower] == cell)) continue;
                    to[robot] = cell;
                    Extend(from, to, robot + 1, cost + problem.Price(robot, cell, step), key * problem.Grid.Count + cell);
                }
            }
        }
        return states.Min(state => state.Cost);
    }

    private static long CostIfLegal(ApproachProblem problem, int[][] plan)
    {
        Assert.Null(ApproachProblem.FirstCollision(plan));
        foreach (var (robot, path) in plan.Index())
        {
            Assert.Equal((problem.Robots[robot].Start, problem.Horizon), (path[0], path.Length));
            Assert.All(path.Zip(path[1..]), move => Assert.Contains(move.Second, problem.Moves(robot, move.First)));
        }
        return problem.CostOf(plan);
    }

    [Fact]
    public void AProvenPlanCostsWhatBruteForceFinds()
    {
        for (int seed = 0; seed < 40; seed++)
        {
            var problem = RandomProblem(seed, 4, 3, robots: seed % 20 == 7 ? 5 : 3 + seed % 2, horizon: 6);
            var plan = CrowdSearch.Solve(problem, AmpleWork);
            Assert.Equal((seed, true, BruteForce(problem)), (seed, plan.IsProven, CostIfLegal(problem, plan.Paths)));
        }
    }

    [Fact]
    public void AProvenPlanCostsWhatJointAStarFindsOnLargerFloors()
    {
        int compared = 0;
        for (int seed = 0; seed < 60; seed++)
        {
            var problem = RandomProblem(seed, 6, 4, robots: 6 + seed % 3, horizon: 9);
            if (GroupSearch.Solve(problem, 100_000) is not { } optimal) continue;
            var plan = CrowdSearch.Solve(problem, AmpleWork);
            Assert.Equal((seed, true, problem.CostOf(optimal)), (seed, plan.IsProven, CostIfLegal(problem, plan.Paths)));
            compared++;
        }
        Assert.InRange(compared, 30, 60);
    }

    // Several robots that must pass in one aisle leave a gap that pairs do not close, so the search has to branch.
    [Fact]
    public void AProvenPlanCostsWhatJointAStarFindsInAnAisleWithFewPassingPlaces()
    {
        const int Length = 10, Robots = 4;
        var grid = new Grid(Length, 2, (_, _, _) => true);
        int proven = 0;
        for (int seed = 0; seed < 7; seed++)
        {
            var random = new Random(seed);
            int[] aisle = [.. Enumerable.Range(0, Length)];
            random.Shuffle(aisle);
            var shelves = aisle[..^3].Select(cell => cell + Length).ToHashSet();
            ApproachRobot RobotOn(int start) => new(start, random.Next(3) + (start < Length / 2 ? Length - 3 : 0), shelves);
            var problem = new ApproachProblem(grid, [.. aisle[..Robots].Select(RobotOn)], Horizon: 12, IsSquared: false);
            var plan = CrowdSearch.Solve(problem, AmpleWork);
            long optimum = problem.CostOf(GroupSearch.Solve(problem, long.MaxValue)!);
            Assert.InRange(CostIfLegal(problem, plan.Paths), optimum, plan.IsProven ? optimum : long.MaxValue);
            proven += plan.IsProven ? 1 : 0;
            var zonePlan = plan.IsProven ? plan : ZoneSearch.Solve(problem);
            Assert.Equal((seed, true, optimum), (seed, zonePlan.IsProven, CostIfLegal(problem, zonePlan.Paths)));
        }
        Assert.InRange(proven, 4, 7);
    }

    // Easy problems end before any pair is made, so this goes through the parts with all pairs and half-settled shares.
    [Fact]
    public void NoBoundExceedsTheOptimumAndNarrowingKeepsIt()
    {
        for (int seed = 0; seed < 60; seed++)
        {
            int robots = 2 + seed % 5;
            var problem = RandomProblem(seed, 5, 4, robots, horizon: 7);
            long optimum = problem.CostOf(GroupSearch.Solve(problem, long.MaxValue)!);
            var parts = new Decomposition(problem);
            for (int first = 0; first < robots; first++)
                for (int second = 0; second < first; second++) parts.AddPair(first, second);
            parts.Evaluate();
            if (robots == 2) Assert.Equal(optimum, parts.Bound);
            var balancer = new Balancer(parts);
            foreach (float temperature in (float[])[3, 0.5f, 0.05f])
            {
                balancer.Run(temperature, rounds: 1 + seed % 7);
                parts.Evaluate();
                Assert.True(parts.Bound <= optimum && parts.Narrow(optimum), $"seed {seed}");
            }
            parts.Evaluate();
            var beam = new BeamSearch(parts);
            Assert.Equal((seed, optimum), (seed, CostIfLegal(problem, beam.Run(int.MaxValue, optimum)!)));
            Assert.Null(beam.Run(int.MaxValue, optimum - 1));
        }
    }

    [Fact]
    public void TheBetterSideOfAnySplitHoldsTheOptimum()
    {
        for (int seed = 0; seed < 40; seed++)
        {
            var problem = RandomProblem(seed, 4, 3, robots: 4, horizon: 6);
            long optimum = problem.CostOf(GroupSearch.Solve(problem, long.MaxValue)!);
            var parts = new Decomposition(problem);
            parts.AddPair(1, 0);
            parts.AddPair(2, 1);
            new Balancer(parts).Run(temperature: 1, rounds: 2);
            var split = new Split(Robot: seed % 4, Step: 1 + seed % 5, Price: seed % 9, IsNear: true);
            List<long> costs = [];
            foreach (var side in (Split[])[split, split.Opposite])
            {
                if (parts.On(side) is not { } part) continue;
                part.Evaluate();
                if (new BeamSearch(part).Run(int.MaxValue, optimum + 10) is not { } plan) continue;
                Assert.True(side.Allows(side.Step, parts.Price(side.Robot, plan[side.Robot][side.Step], side.Step)));
                costs.Add(CostIfLegal(problem, plan));
            }
            Assert.Equal((seed, optimum), (seed, costs.Min()));
        }
    }

    [Fact]
    public void WithTooLittleWorkAPlanIsLegalAndClaimsNoProofThatItLacks()
    {
        int unproven = 0;
        for (int seed = 0; seed < 20; seed++)
        {
            var problem = RandomProblem(seed, 6, 4, robots: 10, horizon: 9);
            var (hasty, thorough) = (CrowdSearch.Solve(problem, 150_000), CrowdSearch.Solve(problem, AmpleWork));
            long cost = CostIfLegal(problem, hasty.Paths);
            Assert.InRange(cost, thorough.IsProven ? problem.CostOf(thorough.Paths) : 0, problem.CostOf(Rollout.Of(problem)));
            if (hasty.IsProven) Assert.Equal(problem.CostOf(thorough.Paths), cost);
            else unproven++;
        }
        Assert.NotEqual(0, unproven);
    }

    [Fact]
    public void ATableIsTransposedAlikeWithAndWithoutVectorInstructions()
    {
        const int Down = 2, Across = 3;
        var table = new Vector256<float>[Down * Across * CostBlocks.Size];
        for (int index = 0; index < table.Costs().Length; index++) table.Costs()[index] = index;
        Vector256<float>[] fast = [.. table], plain = [.. table];
        CostBlocks.Transpose(table, Down * CostBlocks.Size, Across, fast);
        CostBlocks.TransposeOneByOne(table, Down, Across, plain);
        Assert.Equal(plain, fast);
        Assert.Equal(Across * CostBlocks.Size, plain.Costs()[1]);
    }
}
