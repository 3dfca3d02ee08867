namespace Aisleway.Cli.Sweeps;

/// <summary>What a run's result rests on, in sentences. A value that nobody chose is marked, with the flag that sets it.</summary>
internal sealed class Assumptions(FlagValues given, Scenario scenario, Floor floor, Goods? goods)
{
    private readonly FleetOptions _options = scenario.Options;

    private bool HasShelves => floor.Shelves.Count > 0;

    public IEnumerable<string> All(RunSummary run) => HasShelves
        ? [.. OnWork(run), .. OnRobots(), .. OnPicking(), $"{OnUpsets()} Pickers take no breaks."]
        : [.. OnWork(run), .. OnRobots(), OnUpsets()];

    private IEnumerable<string> OnWork(RunSummary run)
    {
        if (scenario is { Tasks: null, Transports: null } && run.Tasks > 0)
            yield return HasShelves ? $"The {run.Tasks:N0} tasks are on random shelves." : "The tasks are between random places.";
        foreach (string assumption in goods?.Assumptions ?? []) yield return assumption;
    }

    private IEnumerable<string> OnRobots()
    {
        if (_options.Kinematics is not { } drive)
        {
            string turning = _options.Turning ? "turns in one" : "need not turn";
            yield return $"Time is in steps: a robot moves a cell a step, and {turning}. Give --real-time for true speeds.";
            yield break;
        }
        yield return floor is Site
            ? $"A robot fills a disc of radius {_options.RobotRadius} m{Default("--robot-radius")}, and waits only on nodes."
            : $"A cell is {drive.CellSize} m wide{Default("--cell-size")}.";
        yield return $"Robots drive at up to {drive.TopSpeed} m/s{Default("--top-speed")}, "
            + $"and accelerate at {drive.Acceleration} m/s²{Default("--acceleration")}.";
        yield return $"They turn at {drive.TurnRate}° a second{Default("--turn-rate")}, "
            + $"and lift a {(HasShelves ? "shelf" : "load")} in {drive.LiftTime} s{Default("--lift-time")}.";
        if (floor is Site { Tracks.Elevators: [_, ..] })
            yield return $"An elevator takes one robot, and {drive.ElevatorTime} s a level{Default("--elevator-time")}.";
    }

    private IEnumerable<string> OnPicking()
    {
        string visit = _options.PickDistribution is { } drawn
            ? $"a number of steps drawn as {drawn}"
            : Duration(_options.PickTime) + Default("--pick-time");
        string exceptions = _options.Pickers.Count > 0 ? " Some stations have times of their own." : "";
        if (_options.Orders is not { } orders)
        {
            yield return $"A pick takes {visit}.{exceptions}";
            yield break;
        }
        yield return $"A picker takes {Duration(orders.UnitTime)}{Default("--unit-time")} for each unit, "
            + $"and {visit} for each shelf.{exceptions}";
        string known = orders.Backlog is { } backlog ? $"the next {Words.Counted(backlog, "order")}" : "every released order";
        yield return $"A station has {Words.Counted(orders.Slots, "order")} open at once{Default("--order-slots")}, "
            + $"and planning sees {known}{Default("--backlog")}.";
        if (orders.Backlog is null && !given.Has("--peak-hour"))
        {
            yield return "If the orders really come in over hours or days, seeing them all flatters the fleet: "
                + "give --backlog the number that usually wait.";
        }
    }

    private string OnUpsets()
    {
        string charging = _options.Battery is { } battery ? $"Batteries hold {battery.Capacity:N0}" : "Robots need no charging";
        bool hasFaults = _options.FaultRate > 0 || _options.Faults.Count > 0;
        string faults = hasFaults ? "some robots stop" : $"none breaks down{Default("--fault-rate")}";
        return $"{charging}{Default("--battery")}, and {faults}.";
    }

    private string Duration(double steps) =>
        _options.Kinematics is { } drive ? $"{steps * drive.StepTime:0.###} s" : Words.Counted((long)steps, "step");

    private string Default(string flag) => given.Has(flag) ? "" : $" (default; set with {flag})";
}
