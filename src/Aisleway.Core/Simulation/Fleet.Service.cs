using Aisleway.Dispatch;
using Aisleway.Model;
using Aisleway.Simulation;

namespace Aisleway;

// What a service needs that keeps a fleet running for good: to save it, to bring it back, and to let finished tasks go.
public sealed partial class Fleet
{
    /// <summary>Called whenever a job's state or robot has changed.</summary>
    internal Action<Job>? JobChanged { get => _workflow.JobChanged; set => _workflow.JobChanged = value; }

    internal int Now => Math.Max(_now, 0);

    internal Desk Desk => _desk;

    internal ReadOnlySpan<int> RobotPoses => _poses;

    internal int OpenTasks => _desk.OpenCount;

    internal Totals Totals => _tally.Totals;

    internal double? Seconds => _realTime?.Floor.Seconds;

    internal double? PicksPerHour => _realTime?.Floor is { } floor ? 3600 * floor.Picks / Math.Max(floor.Seconds, 1e-9) : null;

    internal double TaskTimeMean => _tally.TaskTimeMean;

    internal static Fleet Restore(FleetSetup setup, FleetState state, IReadOnlyList<OpenTask> tasks)
    {
        var fleet = new Fleet(setup.Layout, setup.Robots, setup.Options, state);
        fleet.RestoreShelves(state);
        foreach (var (task, job) in tasks.Zip(fleet._survey.Measure([.. tasks.Select(task => task.Task)])))
        {
            if (task.ReleasedAt is not { } releasedAt)
            {
                fleet.Accept(job);
                continue;
            }
            job.Release = releasedAt;
            fleet._tasks.Enter(job);
            fleet._workflow.Resume(job, task, state.Step);
        }
        fleet.RestoreRest(state);
        return fleet;
    }

    internal FleetState Save() =>
        new(_now, [.. _poses], _tally.Totals,
            [.. _workflow.Unreported.Select(owed => new OwedEvent(owed.Kind, owed.TaskId, owed.Robot, owed.Cell, owed.Reason))])
        {
            Charges = _desk.Batteries?.Charges,
            DownUntil = _breakdowns.Until.Index().Where(entry => entry.Item > Now).ToDictionary(),
            Closed = [.. ClosedCells],
            Reopening = [.. _reopening],
            Slots = Options.Reslot ? [.. _desk.Shelves.Select(shelf => shelf.Slot)] : null,
            Uses = Options.Reslot ? [.. _desk.Shelves.Select(shelf => shelf.Uses)] : null,
            Seconds = Seconds ?? 0,
            TimedPicks = _realTime?.Floor.Picks ?? 0,
        };

    /// <summary>A survey for another thread, whose jobs this fleet can <see cref="Accept"/>.</summary>
    internal TaskSurvey NewSurvey() =>
        new(Layout, _slots, RobotRules.StartCells(Layout, Robots), Options, (shelf, trip) => _objectionToTrip(shelf, trip));

    internal void Accept(Job job) => _tasks.Accept(job, nextStep: _now + 1);

    internal Job? Find(string taskId) => _tasks.Find(taskId);

    internal void Forget(Job job) => _tasks.Forget(job);

    /// <summary>Cancels a job in any phase. After the pick nothing changes but its state, so no event tells of it.</summary>
    internal void Withdraw(Job job) => _workflow.Cancel(job, _now);

    /// <summary>The cells over which a robot is expected to drive to its next goal.</summary>
    internal List<Cell> RouteOf(int robot) => [.. _planner.RouteOf(robot).Select(Layout.Grid.Locate)];

    private void RestoreShelves(FleetState state)
    {
        if (state is not { Slots: { } slots, Uses: { } uses }) return;
        Array.Clear(_roads.ShelfStands);
        foreach (var (index, shelf) in _desk.Shelves.Index())
        {
            _desk.Reslot(shelf, slots[index]);
            (shelf.Uses, _roads.ShelfStands[shelf.Slot]) = (uses[index], true);
        }
    }

    // Robots that were charging or on their way to it are sent again by the usual rules.
    private void RestoreRest(FleetState state)
    {
        (_tally.Totals, _workflow.LastAdvance) = (state.Totals, _now);
        if (_desk.Batteries is { } batteries) state.Charges?.CopyTo(batteries.Charges, 0);
        if (_realTime is not null) (_realTime.Floor.Seconds, _realTime.Floor.Picks) = (state.Seconds, state.TimedPicks);
        foreach (var (robot, until) in state.DownUntil)
        {
            _breakdowns.Break(robot, until);
            _workflow.SetDown(robot, true, _now);
        }
        foreach (int cell in state.Closed) _obstructions.SetClosed(cell, true);
        _reopening.AddRange(state.Reopening);
        foreach (var (kind, task, robot, cell, reason) in state.Unreported)
            _workflow.Report(new() { Kind = kind, TaskId = task, Robot = robot, Cell = cell, Reason = reason });
        _obstructions.Review(_now);
    }
}
