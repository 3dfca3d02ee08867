using Aisleway.Floors.Graphs;
using Aisleway.League.Matching;
using Aisleway.League.Rules;
using Aisleway.Model;
using Aisleway.Simulation.Moves;
using Aisleway.Traffic.Contracts;
using Aisleway.Traffic.Steps;

namespace Aisleway.League;

/// <summary>
/// Plays a League problem with the fleet's default planner. As in the contests, preparation sees only the map
/// and the fleet's size.
/// </summary>
internal sealed class LeagueRun
{
    // New goals need distance fields. At the start, when all are new, the rest wait so that the step still ends in time.
    private const double ShareForGoals = 0.6;

    private readonly int _steps;
    private readonly StepStopwatch _stopwatch;
    private readonly RobotPoses _poses;
    private readonly Roadmap _roadmap;
    private readonly WindowPlanner _planner;
    private readonly ActiveRobotLimit _active;
    private readonly TaskMatcher? _matcher;

    public LeagueRun(LeagueProblem problem, int steps, TimeSpan? limit, TimeProvider clock, long seed, int threads)
    {
        Problem = problem;
        Rules = problem.Strategy == AssignmentStrategy.Pool ? new TaskPool(problem) : new GoalQueues(problem);
        _steps = steps;
        _stopwatch = new(clock, limit);
        _poses = new([.. problem.Starts.Select(cell => Poses.Of(cell))]);
        _roadmap = problem.Grid.ToRoadmap();

        var map = TrafficMap.Open(problem.Grid) with { IsTurning = true };
        _planner = new(map, _poses.Present, new(seed, threads, _stopwatch.Timer));
        var (ways, robotsToFillBusiest) = _planner.Prepare();
        var times = new TripTimes(map, _poses.Count, ways, _planner);
        _active = new(Rules, _planner, times, _poses.Present, new UsefulFleet(problem.Grid, robotsToFillBusiest));
        _matcher = Rules is TaskPool pool ? new(pool, problem.Grid, times, _active.HasSurplus) : null;
    }

    public LeagueProblem Problem { get; }

    public TaskRules Rules { get; }

    /// <summary>For each step, a trace's letter for each robot; null for a lost step.</summary>
    public List<byte[]?> Moves { get; } = [];

    public List<double> StepSeconds { get; } = [];

    public List<int> LostSteps { get; } = [];

    public int Overruns => _stopwatch.Overruns;

    public bool IsOver => StepsLeft <= 0 || Rules.IsOver;

    private int StepsLeft => _steps - Moves.Count;

    public void Step()
    {
        _stopwatch.Start();
        GiveGoals();
        _planner.PlanStep(_poses.Next);
        _stopwatch.Stop();
        StepSeconds.Add(_stopwatch.LastStep.TotalSeconds);
        LoseLateSteps();
        if (IsOver) return;

        _poses.MoveOn(_roadmap);
        Moves.Add(Array.ConvertAll(_poses.Moves, move => (byte)move));
        Rules.Apply(Moves.Count, _poses.Present);
    }

    /// <summary>Matches robots and tasks, where the rules leave that to the entrant, and tells the planner the new goals.</summary>
    private void GiveGoals()
    {
        bool HasTime() => _stopwatch.Timer is not { ShareUsed: >= ShareForGoals };
        _active.CountJammedRobots();
        _active.RestFutileRobots(Moves.Count, StepsLeft);
        _matcher?.BeginStep(StepsLeft);

        // Matching more robots than can be given their goals would only waste the time.
        for (int round = 0; round <= _poses.Count / TaskMatcher.MostRobots; round++)
        {
            if (!_active.IsBehind) _matcher?.Match(_poses.Present);
            _active.Update(Moves.Count, StepsLeft, HasTime);
            if (_matcher is not { HasIdle: true } || !HasTime()) return;
        }
    }

    /// <summary>Each whole time limit that the planning overruns is a step in which nobody moves.</summary>
    private void LoseLateSteps()
    {
        var limit = _stopwatch.Timer?.Budget;
        for (var late = _stopwatch.LastStep; late > limit && !IsOver; late -= limit.Value)
        {
            Moves.Add(null);
            LostSteps.Add(Moves.Count);

            // Under the 2024 rules no errand is done in a lost step.
            if (Rules is GoalQueues) Rules.Apply(Moves.Count, _poses.Present);
        }
    }
}
