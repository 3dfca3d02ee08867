using Aisleway.Execution;
using Aisleway.Simulation.Setup;
using Aisleway.Simulation.State;
using Aisleway.Traffic.Contracts;
using Aisleway.Traffic.Custom;
using Aisleway.Traffic.Steps;
using Aisleway.Traffic.Timed;
using Aisleway.Traffic.Zones;

namespace Aisleway.Simulation.Moves;

/// <summary>
/// The part of the engine that moves robots: the planner that the options ask for, and the drives that follow it.
/// </summary>
internal sealed class Movement
{
    private readonly FloorState _state;
    private readonly double[]? _movesCounted;

    public Movement(FloorSetup setup, FloorState state, IBatteryRange? range, double[]? headings, Func<bool> hasSlack)
    {
        var options = setup.Options;
        _state = state;
        Stopwatch = new(options.Clock, options.StepBudget);
        Custom = options.CustomPlanner is { } custom ? new(custom, setup.Roads!, state.Roadmap, state.Poses.Present) : null;
        var effort = new PlanningEffort(options.Seed, options.Threads, Stopwatch.Timer);
        ITrafficPlanner? inSteps = Custom;
        if (setup.Scheme is { } scheme) inSteps = new ZonePlanner(scheme, state.Poses.Present, effort, options.ZoneSolver);
        if (state.Clock.IsRealTime)
        {
            var start = new FleetStart(state.Poses.Present, options.Turning, headings);
            Driven = inSteps is null
                ? new TimedPlanner(setup.NewTimedMap(), state.Clock, start, range, options.Seed, options.DrivesRobots)
                {
                    KeepsTurns = options.Orders is not null,
                    HasSlack = hasSlack,
                }
                : new StepPlannerOnDrives(inSteps, setup.NewTimedMap(), state.Clock, start);
            Driven.Drives.Rode += ReportRide;
        }
        Planner = Driven ?? inSteps ?? new WindowPlanner(setup.Roads!, state.Poses.Present, effort);
        // A real robot takes its own time over a lift, and the engine waits for its word.
        Timer = new(Driven, state.Clock, setup.Calendar, timesLifts: !options.DrivesRobots);
        Real = new(options.DrivesRobots, state, Planner, setup.Zones is null ? null : Driven!.Schedule);
        _movesCounted = setup.Floor is Layout { Levels: 1 } ? null : new double[state.Robots.Count];
    }

    public ITrafficPlanner Planner { get; }

    /// <summary>The same, in a run in real time.</summary>
    public DrivenPlanner? Driven { get; }

    /// <summary>The user's own planner, if there is one.</summary>
    public CustomPlanner? Custom { get; }

    public WorkTimer Timer { get; }

    public RealRobots Real { get; }

    public StepStopwatch Stopwatch { get; }

    /// <inheritdoc cref="TimedPlanner.Trials"/>
    public ITrialPaths? Trials => (Planner as TimedPlanner)?.Trials;

    /// <summary>Asks the planner for a step that is free of collisions, and makes it.</summary>
    public void PlanAndMove()
    {
        var poses = _state.Poses;
        Planner.PlanStep(poses.Next);
        if (Driven is null) poses.MoveOn(_state.Roadmap);
        else poses.MoveOn(_state.Roadmap, Driven.Drives.Moved);
        if (_movesCounted is null) return;
        foreach (int robot in poses.Movers)
        {
            poses.Driven[robot] = Driven!.Drives.MovesOf(robot) - _movesCounted[robot];
            _movesCounted[robot] = Driven.Drives.MovesOf(robot);
        }
    }

    private void ReportRide(int robot, int vertex) => _state.Events.Report(
        new() { Kind = FleetEventKind.Ride, Robot = robot, Cell = _state.Roadmap.CellOf(vertex), Seconds = Driven!.Drives.Now });
}
