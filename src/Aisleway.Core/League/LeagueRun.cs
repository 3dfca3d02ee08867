using Aisleway.Floors.Graphs;
using Aisleway.League.Matching;
using Aisleway.League.Rules;
using Aisleway.Model;
using Aisleway.Simulation;
using Aisleway.Simulation.Phases;
using Aisleway.Simulation.State;
using Aisleway.Traffic.Contracts;
using Aisleway.Traffic.Steps;

namespace Aisleway.League;

/// <summary>
/// Plays a League problem on the fleet's loop, with the default planner. As in the contests, preparation sees only the map
/// and the fleet's size.
/// </summary>
internal sealed class LeagueRun
{
    private readonly StepStopwatch _stopwatch;
    private readonly Loop _loop;

    public LeagueRun(LeagueProblem problem, int steps, TimeSpan? limit, TimeProvider clock, long seed, int threads)
    {
        Problem = problem;
        Rules = problem.Strategy == AssignmentStrategy.Pool ? new TaskPool(problem) : new GoalQueues(problem);
        Record = new(Rules, steps);
        _stopwatch = new(clock, limit);

        var poses = new RobotPoses([.. problem.Starts.Select(cell => Poses.Of(cell))]);
        var map = TrafficMap.Open(problem.Grid) with { IsTurning = true };
        var planner = new WindowPlanner(map, poses.Present, new(seed, threads, _stopwatch.Timer));
        var (ways, robotsToFillBusiest) = planner.Prepare();
        var times = new TripTimes(map, poses.Count, ways, planner);
        var capacity = new UsefulFleet(problem.Grid, robotsToFillBusiest);
        var active = new ActiveRobotLimit(Rules, planner, times, poses.Present, capacity);
        var matcher = Rules is TaskPool pool ? new TaskMatcher(pool, problem.Grid, times, active.HasSurplus) : null;
        _loop = new(
            lastStep: 0,
            new StartStopwatch(_stopwatch),
            new GiveLeagueGoals(matcher, active, poses, Record, _stopwatch),
            new PlanMoves(planner, poses),
            new StopStopwatch(_stopwatch),
            new LoseLateSteps(Record, poses, _stopwatch, limit),
            new MoveRobots(poses, problem.Grid.ToRoadmap()),
            new ScoreMoves(Record, poses));
    }

    public LeagueProblem Problem { get; }

    public ITaskRules Rules { get; }

    public LeagueRecord Record { get; }

    public int Overruns => _stopwatch.Overruns;

    public bool IsOver => Record.IsOver;

    public void Step() => _loop.Step();
}
