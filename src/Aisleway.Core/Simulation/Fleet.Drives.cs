using Aisleway.Dispatch;
using Aisleway.Execution;
using Aisleway.Topology;

namespace Aisleway;

// Real robots: the same loop, held back wherever the floor has not kept up with it.
public sealed partial class Fleet
{
    // Many robots report a little under 100% for long, as the last of a charge trickles in.
    private const double FullShare = 0.95;

    /// <summary>Has the plan drive real robots. Some cannot move for now, and may be on any of the cells given.</summary>
    internal void Attach(IDrives drives, IEnumerable<int> stuck, IEnumerable<int> theirCells)
    {
        _workflow.Drives = drives;
        ReadCharges(drives);
        // A lift or drop may have been finished while nobody was listening.
        Settle();
        foreach (int robot in stuck)
        {
            _breakdowns.IsStuck[robot] = true;
            FollowFault(robot);
        }
        foreach (int cell in theirCells) _obstructions.Fence(cell);
        // Only now is it known which tasks can be taken from robots that are stopped or cut off.
        for (int robot = 0; robot < _cells.Length; robot++)
            if (_desk.Is(robot, Absence.Down) && _desk.Jobs[robot] is { State: TaskState.Fetching } job)
                _workflow.TryUnassign(job);
        _obstructions.Reconsider();
        _obstructions.Review(_now);
    }

    private void WaitForDrives(IDrives drives)
    {
        ReadCharges(drives);
        for (int robot = 0; robot < _cells.Length; robot++)
        {
            if (_desk.Is(robot, Absence.Down) || _desk.Jobs[robot] is { State: TaskState.Picking }) continue;
            // Holding an escorted robot would call the escort off.
            if (drives.IsActing(robot) || _rota?.Errands[robot] == Errand.Charging
                || (drives.IsBehind(robot) && !_planner.IsCommitted(robot)))
                _workflow.WaitFor(robot, _now);
        }
    }

    private void SendMoves(IDrives drives)
    {
        for (int robot = 0; robot < _cells.Length; robot++)
            if (Directions.Letters.Contains(_moves[robot])) drives.Send(robot, new(MotionKind.Drive, _cells[robot], _now));
    }

    private void ReadCharges(IDrives drives)
    {
        for (int robot = 0; _desk.Batteries is { Model: var model } batteries && robot < _cells.Length; robot++)
        {
            var (share, movesAhead) = drives.ChargeOf(robot);
            int reported = share >= FullShare ? model.Capacity : (int)(share * model.Capacity);
            batteries.Charges[robot] = Math.Max(0, reported - movesAhead * model.LoadedMove);
        }
    }
}
