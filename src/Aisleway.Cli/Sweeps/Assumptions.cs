namespace Aisleway.Cli.Sweeps;

/// <summary>What a run's result rests on, in sentences. A value that nobody chose is marked, with the flag that sets it.</summary>
internal sealed class Assumptions(FlagValues given, Scenario scenario, Goods? goods)
{
    private readonly FleetOptions _options = scenario.Options;

    public IEnumerable<string> All(RunSummary run) =>
        [.. OnWork(run), .. OnRobots(), .. OnPicking(), $"{OnUpsets(given, _options)} Pickers take no breaks."];

    public static IEnumerable<string> OnSite(FlagValues given, SiteFleet fleet)
    {
        var options = fleet.Setup.Options;
        if (given.GetValue<CountOrFile>("--tasks")?.Path is null) yield return "The tasks are between random places.";
        yield return $"A robot fills a disc of radius {options.Radius} m{Default(given, "--robot-radius")}, "
            + "and waits only on nodes.";
        foreach (string assumption in OnDrives(given, options.Kinematics, "load")) yield return assumption;
        yield return OnUpsets(given, options.Shared);
    }

    private IEnumerable<string> OnWork(RunSummary run)
    {
        if (scenario.Tasks is null && run.Tasks > 0) yield return $"The {run.Tasks:N0} tasks are on random shelves.";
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
        yield return $"A cell is {drive.CellSize} m wide{Default("--cell-size")}.";
        foreach (string assumption in OnDrives(given, drive, "shelf")) yield return assumption;
    }

    private static string[] OnDrives(FlagValues given, Kinematics drive, string load) =>
    [
        $"Robots drive at up to {drive.TopSpeed} m/s{Default(given, "--top-speed")}, "
            + $"and accelerate at {drive.Acceleration} m/s²{Default(given, "--acceleration")}.",
        $"They turn at {drive.TurnRate}° a second{Default(given, "--turn-rate")}, "
            + $"and lift a {load} in {drive.LiftTime} s{Default(given, "--lift-time")}.",
    ];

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

    private static string OnUpsets(FlagValues given, FleetOptions options)
    {
        string charging = options.Battery is { } battery ? $"Batteries hold {battery.Capacity:N0}" : "Robots need no charging";
        bool hasFaults = options.FaultRate > 0 || options.Faults.Count > 0;
        string faults = hasFaults ? "some robots stop" : $"none breaks down{Default(given, "--fault-rate")}";
        return $"{charging}{Default(given, "--battery")}, and {faults}.";
    }

    private string Duration(double steps) =>
        _options.Kinematics is { } drive ? $"{steps * drive.StepTime:0.###} s" : Words.Counted((long)steps, "step");

    private string Default(string flag) => Default(given, flag);

    private static string Default(FlagValues given, string flag) => given.Has(flag) ? "" : $" (default; set with {flag})";
}
