using Aisleway.Dispatch;
using Aisleway.Model;
using Aisleway.Traffic.Steps.Deadlocks;

namespace Aisleway.Simulation;

/// <summary>Says whether the work can still advance and, if it cannot, who is stuck and where.</summary>
internal sealed class StallWatch
{
    // No lift, pick or drop for this long means that robots are going round in circles, however busy they look.
    private const int LongestLull = 3 * Limits.PickTime;

    private const int MostListed = 20;

    private readonly Warehouse _warehouse;
    private readonly RobotStates _robots;
    private readonly Backlog _backlog;
    private readonly int _longestLull;
    private int _lastAdvance;

    public StallWatch(Warehouse warehouse)
    {
        _warehouse = warehouse;
        _robots = warehouse.Robots;
        _backlog = warehouse.Backlog;
        var clock = warehouse.Clock;
        _longestLull = Math.Max(clock.After(0, LongestLull), clock.IsRealTime ? (int)(LongestLull / clock.Tick) : 0);
        _lastAdvance = warehouse.Now;
        warehouse.Events.Happened += Hear;
    }

    public bool IsFinished => !HasWork && _warehouse.Events.Unreported.IsEmpty;

    public bool IsStalled => HasWork && !IsChangeDue && (IsGoingInCircles || IsStandingStill);

    /// <summary>Whether further steps would change nothing that matters, until a task is added or an operator acts.</summary>
    public bool IsAtRest => IsFinished ? !_warehouse.Errands.IsActive && !IsRepairDue : IsStalled;

    private int Now => _warehouse.Loop.Now;

    private bool HasWork => _backlog.OpenCount > 0 || _warehouse.Fulfilment?.HasWork == true;

    private bool IsRepairDue => _warehouse.Obstructions.Reopening.Count > 0 || _warehouse.Breakdowns.Schedule.LastRepair > Now;

    private bool IsChangeDue => _warehouse.Tasks.HasUnreleased || _warehouse.Fulfilment?.Register.LastRelease > Now || IsRepairDue
        || !_warehouse.Events.Unreported.IsEmpty;

    // Waiting for a repair, a real robot or a picker is no stall.
    private int LastExcuse => Math.Max(
        _warehouse.Breakdowns.Schedule.LastRepair, Math.Max(_warehouse.Real.LastWait, _warehouse.Fulfilment?.Work.LastWait ?? 0));

    private bool IsGoingInCircles => Now - Math.Max(_lastAdvance, LastExcuse) > _longestLull;

    private bool IsStandingStill => NobodyWorks
        ? !_backlog.NeedsDispatch && !Enumerable.Range(0, _robots.Count).Any(IsUnsettled)
        : Math.Min(_warehouse.Planner.StepsWithoutProgress, Now - LastExcuse) > StepEscorts.GiveUpAfter;

    private bool NobodyWorks => !_warehouse.Errands.IsActive
        && (_robots.BusyCount == 0
            || (_backlog.Blocked.Count > 0 && Array.TrueForAll(_robots.Trips, trip => trip is null || trip.IsBlocked)));

    /// <summary>Which robots are stuck, or else which tasks cannot be done, a line each.</summary>
    public string Describe()
    {
        List<string> lines = [.. _robots.Trips.OfType<Trip>().Where(trip => !trip.IsBlocked).Select(Describe)];
        if (lines.Count == 0)
        {
            lines.AddRange(_warehouse.BlockedTasks().Select(task => $"task '{task.Task}' is blocked: {task.Reason}"));
            lines.AddRange(_backlog.Offers.Members.ToArray().Select(DescribeOffer));
            lines.AddRange(_warehouse.Fulfilment?.DescribeWaiting() ?? []);
        }
        else if (_robots.Idle.Count is > 0 and <= MostListed)
        {
            var idle = _robots.Idle.Members.ToArray().Order().Select(robot => $"'{IdOf(robot)}' at {PlaceOf(robot)}");
            lines.Add($"idle robots: {string.Join(", ", idle)}");
        }
        if (lines.Count > MostListed) lines = [.. lines.Take(MostListed), $"and {lines.Count - MostListed} more"];
        return string.Join('\n', lines);
    }

    private void Hear(FleetEvent happening, Demand? demand)
    {
        bool isNewWork = happening.Kind is FleetEventKind.Add or FleetEventKind.Order or FleetEventKind.Receipt;
        if (isNewWork || happening.Kind is FleetEventKind.Lift or FleetEventKind.Pick or FleetEventKind.Drop) _lastAdvance = Now;
    }

    private bool IsUnsettled(int robot) => _warehouse.Breakdowns.IsUnsettled(robot, Now);

    private string Describe(Trip trip)
    {
        string goal = trip.Stage switch { TripStage.Fetching => "shelf", TripStage.Delivering => "station", _ => "slot" };
        return $"robot '{IdOf(trip.Robot)}' is stuck at {PlaceOf(trip.Robot)} with {NameOf(trip.Current)}, "
            + $"bound for the {goal} at {CellOf(trip.Destination)}";
    }

    private string DescribeOffer(int slot)
    {
        string task = NameOf(_warehouse.Shelves.In(slot)!.Waiting[0]);
        return _warehouse.Options.CustomDispatcher is null
            ? $"no robot can get to the shelf at {CellOf(slot)} for {task}"
            : $"the dispatcher gives {task} no robot that can get to the shelf at {CellOf(slot)}";
    }

    private static string NameOf(Demand demand) => demand.IsVisit ? "a visit to a station" : $"task '{demand.Id}'";

    private string IdOf(int robot) => _warehouse.Roster[robot].Id;

    private Cell PlaceOf(int robot) => CellOf(_robots.Positions[robot]);

    private Cell CellOf(int vertex) => _warehouse.Layout.Roadmap.PositionOf(vertex);
}
