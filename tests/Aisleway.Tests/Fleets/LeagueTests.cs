using System.Text.Json.Nodes;
using Aisleway.Floors.Graphs;
using Aisleway.Formats;
using Aisleway.League;
using Aisleway.League.Matching;
using Aisleway.Traffic.Contracts;
using Aisleway.Traffic.Steps;

namespace Aisleway.Tests;

public sealed class LeagueTests : Workspace
{
    /// <summary>Writes a problem whose map and tasks have slashes for line ends.</summary>
    private string Problem(string map, int[] starts, string tasks, string keys)
    {
        string[] rows = map.Split('/');
        File.WriteAllText(
            PathOf("m.map"), $"type octile\nheight {rows.Length}\nwidth {rows[0].Length}\nmap\n{string.Join('\n', rows)}\n");
        File.WriteAllText(PathOf("a.agents"), $"# a comment\n{starts.Length}\n{string.Join('\n', starts)}\n");
        File.WriteAllText(PathOf("t.tasks"), $"{tasks.Split('/').Length}\n{tasks.Replace('/', '\n')}\n");
        File.WriteAllText(
            PathOf("p.json"),
            $$"""{"mapFile":"m.map","agentFile":"a.agents","taskFile":"t.tasks","teamSize":{{starts.Length}},{{keys}}}""");
        return PathOf("p.json");
    }

    private static JsonNode Play(string path, int steps, TimeSpan? limit = null, TimeProvider? clock = null, int threads = 2)
    {
        var run = new LeagueRun(LeagueReader.Read(path), steps, limit, clock ?? TimeProvider.System, seed: 0, threads);
        while (!run.IsOver) run.Step();
        using var file = new MemoryStream();
        ResultJson.Write(file, run);
        return JsonNode.Parse(file.ToArray())!;
    }

    private static string[] Texts(JsonNode result, params string[] keys) => [.. keys.Select(key => result[key]!.ToJsonString())];

    /// <summary>Replays the paths, with no code of the product's, and gives each robot's cell after each step.</summary>
    private static List<int[]> Replay(JsonNode result, string[] rows)
    {
        string[] paths =
            [.. result["actualPaths"]!.AsArray().Select(path => ((string)path!).Replace(",", "", StringComparison.Ordinal))];
        var robots = result["start"]!.AsArray().Select(start => (X: (int)start![1]!, Y: (int)start[0]!, Dx: 1, Dy: 0)).ToArray();
        int[] Cells() => [.. robots.Select(robot => robot.Y * rows[0].Length + robot.X)];
        List<int[]> cells = [Cells()];
        for (int step = 0; step < paths[0].Length; step++)
        {
            robots = [.. robots.Select((robot, index) => paths[index][step] switch
            {
                'F' => robot with { X = robot.X + robot.Dx, Y = robot.Y + robot.Dy },
                'R' => robot with { Dx = -robot.Dy, Dy = robot.Dx },
                'C' => robot with { Dx = robot.Dy, Dy = -robot.Dx },
                _ => robot,
            })];
            Assert.All(robots, robot => Assert.Equal('.', rows[robot.Y][robot.X]));
            var moves = cells[^1].Zip(Cells()).Where(move => move.First != move.Second).ToHashSet();
            Assert.DoesNotContain(moves, move => moves.Contains((move.Second, move.First)));
            Assert.Distinct(Cells());
            cells.Add(Cells());
        }
        return cells;
    }

    [Fact]
    public void A2023ResultHasEveryKeyAsTheRulesGiveIt()
    {
        var result = Play(Problem(".../@@.", [0], "2/2/5", """ "taskAssignmentStrategy":"greedy" """), 50);
        Assert.Equal(
            [
                "3", "\"Yes\"", "[[0,0,\"E\"]]", "5", "[[0,0,2],[1,0,2],[2,1,2]]",
                """[[[0,0,"assigned"],[0,2,"finished"],[1,2,"assigned"],[1,3,"finished"],[2,3,"assigned"],[2,5,"finished"]]]"""],
            Texts(result, "numTaskFinished", "AllValid", "start", "sumOfCost", "tasks", "events"));
        Assert.Equal("F,F,W,R,F", (string)result["actualPaths"]![0]!);
    }

    [Fact]
    public void A2024ResultHasEveryKeyAsTheRulesGiveIt()
    {
        var result = Play(Problem("....", [0], "1,3/3,3", """ "numTasksReveal":1.5 """), 5);
        Assert.Equal(
            [
                "2", "[\"1:0,4:1\"]", "[[1,0,0,1],[3,0,0,2],[4,0,1,1],[5,0,1,2]]",
                "[[0,0,[0,1,0,3]],[1,3,[0,3,0,3]],[2,5,[0,1,0,3]]]"],
            Texts(result, "numTaskFinished", "actualSchedule", "events", "tasks"));
    }

    [Fact]
    public void FixedRoundRobinNumbersOneRobotsGoalsAfterAnother() => Assert.Equal(
        ["[[0,0,1],[1,0,2],[2,1,1]]"],
        Texts(Play(Problem(".../...", [0, 3], "1/4/2", """ "taskAssignmentStrategy":"roundrobin_fixed","numTasksReveal":2 """),
            50), "tasks"));

    [Theory]
    [InlineData(10, 180)]
    [InlineData(45, 560)]
    [InlineData(84, 60)]
    public void CrowdsKeepMovingWithoutCollisionsAndTheScoreIsTrue(int robots, int leastScore) =>
        Assert.InRange(ScoreOfCrowd(robots), leastScore, int.MaxValue);

    [Fact]
    public void MoreTimeForAStepScoresMore() =>
        Assert.InRange(TimedScore(clockReadings: 80, threads: 1), 1.05 * TimedScore(clockReadings: 16, threads: 1), int.MaxValue);

    // Runs score about 650, and differ by how the threads take turns.
    [Fact]
    public void ThreadsThatShareAStepsTimeScoreAsOneDoes() =>
        Assert.InRange(TimedScore(clockReadings: 80, threads: 2), 560, int.MaxValue);

    // The clock moves with the work done, whichever thread does it, so the machine's load has no say.
    private int TimedScore(int clockReadings, int threads)
    {
        var limit = TimeSpan.FromMilliseconds(100);
        return ScoreOfCrowd(45, limit, new TickingClock(limit / clockReadings), threads);
    }

    private int ScoreOfCrowd(int robots, TimeSpan? limit = null, TimeProvider? clock = null, int threads = 2)
    {
        string[] rows = [.. Enumerable.Range(0, 10).Select(y => y % 3 == 1 ? "..@..@..@." : "..........")];
        int[] open = [.. string.Concat(rows).Index().Where(tile => tile.Item == '.').Select(tile => tile.Index)];
        var random = new Random(robots);
        random.Shuffle(open);
        int[] goals = random.GetItems(open, 997);
        string path =
            Problem(string.Join('/', rows), open[..robots], string.Join('/', goals), """ "taskAssignmentStrategy":"roundrobin" """);
        var result = Play(path, 200, limit, clock, threads);

        var reached = new int[robots];
        foreach (int[] cells in Replay(result, rows).Skip(1))
        {
            for (int robot = 0; robot < robots; robot++)
                reached[robot] += cells[robot] == goals[(reached[robot] * robots + robot) % goals.Length] ? 1 : 0;
        }
        Assert.Equal(reached.Sum(), (int)result["numTaskFinished"]!);
        return reached.Sum();
    }

    [Fact]
    public void APooledTaskStaysWithItsRobotOnceOpenAndGoalsOutOfReachArePassedOver()
    {
        var random = new Random(1);
        string tasks = string.Join('/', Enumerable.Range(0, 300).Select(task => string.Join(',', Enumerable.Range(0, 3)
            .Select(errand => task == 3 && errand == 1 ? 7 : random.Next(4) * 8 + random.Next(6)))));
        var result =
            Play(Problem("......@./......@./......@./......@.", [0, 1, 2, 8, 9, 10], tasks, """ "numTasksReveal":1.5 """), 150);
        var errands =
            result["events"]!.AsArray().ToLookup(entry => (int)entry![2]!, entry => (Robot: (int)entry![1]!, Done: (int)entry[3]!));
        Assert.All(errands, task => Assert.Single(task.DistinctBy(errand => errand.Robot)));
        Assert.Equal(errands.Count(task => task.Last().Done == 3), (int)result["numTaskFinished"]!);
        Assert.True(errands.Count > 40 && !errands.Contains(3));
    }

    // After the first task five steps are left. The task at hand takes 12, and the short one farther off 4.
    [Fact]
    public void ATaskThatCannotBeFinishedIsPassedOverForOneThatCan()
    {
        string path = Problem(new string('.', 60), [0], "8,9/9,20/12,13/59,0", """ "numTasksReveal":2 """);
        var finished = Play(path, 14)["events"]!.AsArray().Where(entry => (int)entry![3]! == 2).Select(entry => (int)entry![2]!);
        Assert.Equal([0, 2], finished);
    }

    [Fact]
    public void AnErrandInADeadEndCountsForMoreTheFullerTheFloor()
    {
        float Length(int robots, int errand)
        {
            var problem = LeagueReader.Read(Problem("...../...../@@.@@", [0], "0", """ "numTasksReveal":1 """));
            var roads = TrafficMap.Open(problem.Grid) with { IsTurning = true };
            var planner = new WindowPlanner(roads, [Poses.Of(0)], new(Seed: 0, Threads: 1));
            return new TripTimes(roads, robots, planner.Prepare().Ways, planner).Length(0, [errand]);
        }
        Assert.Equal(Length(robots: 1, errand: 9), Length(robots: 10, errand: 9));
        Assert.InRange(Length(robots: 10, errand: 12), 5 * Length(robots: 1, errand: 12), float.MaxValue);
    }

    [Fact]
    public void ALateStepIsLostAsInTheContest()
    {
        var result = Play(
            Problem("....", [0], "3,0", """ "numTasksReveal":1 """), 30, TimeSpan.FromSeconds(1),
            new TickingClock(TimeSpan.FromSeconds(0.3)));
        string path = (string)result["actualPaths"]![0]!;
        Assert.StartsWith("T,", path);
        Assert.Equal((59, path.Count(letter => letter == 'T')), (path.Length, (int)result["numEntryTimeouts"]!));
    }

    [Theory]
    [InlineData(new[] { 1 }, "0", "", "a.agents, line 3: cell 1 (row 0, column 1) is blocked")]
    [InlineData(new[] { 0, 0 }, "0", "", "a.agents, line 4: two robots start on cell 0")]
    [InlineData(new[] { 0 }, "0/9", "", "t.tasks, line 3: cell 9 is outside")]
    [InlineData(new[] { 0 }, "0,x", "", "t.tasks, line 2: expected a whole number")]
    [InlineData(
        new[] { 0 }, "0", "\"taskAssignmentStrategy\":\"roundrobin-fixed\"", "must be roundrobin, roundrobin_fixed or greedy")]
    [InlineData(new[] { 0 }, "0", "\"numTasksReveal\":\"two\"", "'numTasksReveal' must be a number")]
    [InlineData(new[] { 0 }, "0", "oops", "p.json, line 1: this is not valid JSON")]
    public void ABadProblemIsRefusedWithThePlaceAndCause(int[] starts, string tasks, string keys, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => LeagueReader.Read(Problem(".@./...", starts, tasks, keys)))
            .Message);

    [Fact]
    public void TheCommandWritesItsResultButNeverOverAnInput()
    {
        Problem("....", [0], "3,0", """ "numTasksReveal":1 """);
        Assert.Equal(2, Aisleway("lifelong p.json --output t.tasks").Status);
        var summary = JsonNode.Parse(Aisleway("lifelong p.json --steps 18 --output r.json --json").Output)!;
        Assert.Equal(
            (2, 2), ((int)summary["tasksDone"]!, (int)JsonNode.Parse(File.ReadAllText(PathOf("r.json")))!["numTaskFinished"]!));
    }
}
