using Aisleway.Dispatch;
using Aisleway.Model;
using Aisleway.Simulation;

namespace Aisleway;

// Breakdowns and closed cells. A trace reports events after the next step's moves, so whatever stops robots takes effect at
// once, and whatever frees them only after that step.
public sealed partial class Fleet
{
    private readonly Breakdowns _breakdowns;
    private readonly Obstructions _obstructions;
    private readonly int[] _downSince;
    private readonly List<int> _reopening = [];

    /// <summary>The tasks that a broken robot or a closed cell makes impossible for now.</summary>
    public IReadOnlyList<BlockedTask> Blocked =>
        [.. _desk.Blocked.OrderBy(job => job.Serial).Select(job => new BlockedTask(job.Id, job.Blockage!))];

    internal IReadOnlyCollection<int> ClosedCells => _obstructions.ClosedCells;

    private bool IsRepairDue => _reopening.Count > 0 || _breakdowns.LastRepair > _now;

    /// <summary>Stops the robot with this index, for some steps or, with null, until <see cref="Repair"/>.</summary>
    /// <exception cref="InputException">The number of steps is out of range.</exception>
    public void BreakDown(int robot, int? steps = null)
    {
        if (steps is < 1 or > Limits.Release) throw new InputException($"a fault's duration must be from 1 to {Limits.Release}");
        _breakdowns.Break(robot, Now + steps ?? Breakdowns.ForGood);
        FollowFault(robot);
    }

    /// <summary>Lets a stopped robot go on, after the next step.</summary>
    public void Repair(int robot) => _breakdowns.Repair(robot, _now + 1);

    /// <summary>Closes a cell: no robot enters it, and one that is on it may leave.</summary>
    /// <exception cref="InputException">The cell is a wall, or outside the floor.</exception>
    public void Close(Cell cell)
    {
        int number = OpenCell(cell);
        _reopening.Remove(number);
        if (!_obstructions.ClosedCells.Contains(number)) _workflow.Report(new() { Kind = FleetEventKind.Close, Cell = cell });
        _obstructions.SetClosed(number, true);
        _obstructions.Review(_now);
    }

    /// <summary>Opens a closed cell again, after the next step.</summary>
    /// <exception cref="InputException">The cell is a wall, or outside the floor.</exception>
    public void Reopen(Cell cell)
    {
        int number = OpenCell(cell);
        if (_obstructions.ClosedCells.Contains(number) && !_reopening.Contains(number)) _reopening.Add(number);
    }

    private int OpenCell(Cell cell) => Layout.Require(cell, tile => tile != Tile.Wall, fact => new(fact));

    private void TakeIncidents()
    {
        foreach (int cell in _reopening)
        {
            _obstructions.SetClosed(cell, false);
            _workflow.Report(new() { Kind = FleetEventKind.Reopen, Cell = Layout.Grid.Locate(cell) });
        }
        _reopening.Clear();
        _breakdowns.Strike(_now);
        for (int robot = 0; robot < _cells.Length; robot++)
            if (_breakdowns.Until[robot] > _now || _desk.Is(robot, Absence.Down)) FollowFault(robot);
        _obstructions.Review(_now);
    }

    private void FollowFault(int robot)
    {
        bool isDown = _breakdowns.Until[robot] > Now || _breakdowns.IsStuck[robot];
        _desk.SetAbsence(robot, Absence.Dead, _breakdowns.Until[robot] == Breakdowns.ForGood || _breakdowns.IsStuck[robot]);
        if (isDown != _desk.Is(robot, Absence.Down))
        {
            _downSince[robot] = Now;
            _tally.CountFaults(isDown ? 1 : 0);
            _workflow.Report(new() { Kind = isDown ? FleetEventKind.Fault : FleetEventKind.Recover, Robot = robot });
            _workflow.SetDown(robot, isDown, _now);
        }
        else if ((Now - _downSince[robot]) % Workflow.LongestHold == Workflow.LongestHold / 2)
        {
            _workflow.Send(robot, _now);
        }
        _obstructions.SetStopped(robot, isDown && Now - _downSince[robot] >= Obstructions.Patience);
    }
}
