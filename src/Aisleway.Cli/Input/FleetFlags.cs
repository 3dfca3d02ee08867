using System.CommandLine;
using Aisleway.Dispatch.Policies;
using Aisleway.Exact;
using Aisleway.Formats;
using Aisleway.Formats.Drawings;
using Aisleway.Model;
using Aisleway.Simulation;

namespace Aisleway.Cli;

/// <summary>The argument and flags that describe a fleet and its work.</summary>
/// <param name="tasksPerRobot">The tasks to draw if no work is given; 0 if work comes later, as to a server.</param>
internal sealed class FleetFlags(int tasksPerRobot = 10)
{
    private const int AisleCellsPerRobot = 12, ExamplePickTime = 4;

    private readonly Argument<string?> _layout = Flags.File(
        "layout", "The floor plan: text, CSV, xlsx, a numeric matrix or a League map; or a scenario. For run, sweep and "
        + "serve, also a site: a LIF file or an openTCS model. Without one, an example runs.",
        ArgumentArity.ZeroOrOne);

    private readonly Option<string> _robots = new("--robots")
    {
        Description = "A number to place at random, or a table (CSV or xlsx) with id,x,y. "
            + $"Default: one for every {AisleCellsPerRobot} aisle cells.",
        HelpName = "N|FILE",
    };

    private readonly Option<string> _tasks = new("--tasks")
    {
        Description = "A number to draw at random, or a table (CSV or xlsx) with id and x,y or location, and optionally "
            + "station_x,station_y, release, priority and pick_time. "
            + (tasksPerRobot == 0 ? "Default: none." : $"Default: {tasksPerRobot} a robot, or none with orders."),
        HelpName = "N|FILE",
    };

    private readonly Option<long> _stations = Flags.Whole(
        "--stations", "Use only this many of the layout's pick stations, those that serve the shelves best.", 1, Limits.Cells);
    private readonly Option<bool> _shareTrips =
        new("--share-trips") { Description = "Let one lift of a shelf serve several of its tasks, as it always does for orders." };
    private readonly Option<long> _pickTime =
        Flags.Whole("--pick-time", "Seconds* for each visit to a station, besides its units. Default 0.", 0, Limits.PickTime);
    private readonly Option<bool> _turning =
        new("--turning") { Description = "Robots begin facing east, drive only forwards, and take a step for a quarter turn." };
    private readonly Option<string> _planner = Flags.Choice("--planner", "How paths are planned.", "auto", "zones", "lanes");
    private readonly Option<long> _zoneSize = Flags.Whole(
        "--zone-size", $"For zones and lanes: the blocks along a zone's side. Default {FleetOptions.DefaultZoneSize}.",
        1, Limits.ZoneSize);
    private readonly Option<string> _zoneSolver = Flags.Choice(
        "--zone-solver", "For zones and lanes: a fast exact search, or the big-M integer program.", "search", "coordinate");
    private readonly Option<string> _dispatch = Flags.OptionalChoice(
        "--dispatch", "How tasks are given to robots. Default: auto, or nearest for zones and lanes.",
        [.. Dispatchers.ByName.Keys]);
    private readonly Option<long> _stepMs = Flags.Whole(
        "--step-ms", "Spend up to N ms a step on a better plan. Without it, a seed always gives the same trace.", 1, 3_600_000);

    private readonly Option<string> _scenario =
        Flags.Text(Scenario.Flag, "A JSON file with a whole set-up. Flags override it.", "FILE");
    private readonly Option<string> _legend = LegendFlag.New();
    private readonly FloorFlags _floor = new("In place of a layout: use");
    private readonly RealismFlags _realism = new();
    private readonly Option<long> _threads = Flags.Threads();
    private readonly Option<long> _seed = Flags.Seed();

    public OrderFlags Orders { get; } = new(takesOrdersLater: tasksPerRobot == 0);

    /// <summary>The flags that a scenario may set too.</summary>
    public Option[] Settings =>
    [
        _robots, _tasks, _stations, _shareTrips, _pickTime, _turning, _planner, _zoneSize, _zoneSolver, _dispatch, _stepMs, _seed,
        _legend, .. Orders.All, .. _realism.All,
    ];

    public Option[] FloorSettings => [_floor.Blocks, _floor.Density, _floor.Chargers];

    public void AddTo(Command command, bool withPlanner = true)
    {
        command.Add(_layout);
        foreach (var option in (Option[])[_scenario, .. FloorSettings, .. Settings, _threads])
            if (withPlanner || option != _planner) command.Add(option);
    }

    /// <summary>The name of the scenario or the floor; null for the example.</summary>
    public string? Title(ParseResult parsed) => Path.GetFileName(parsed.GetValue(_scenario) ?? parsed.GetValue(_layout))
        ?? (parsed.GetValue(_floor.Blocks) is { } blocks ? $"{blocks} blocks" : null);

    public bool NamesFloor(ParseResult parsed) => parsed.GetValue(_layout) is not null || parsed.Has(_floor.Blocks);

    /// <summary>The floor that is named, or the example. The standard floor gets its roads if the planner wants them.</summary>
    public Layout Floor(ParseResult parsed, long seed, PlannerKind? planner = null)
    {
        var drawn = DrawnFloor(parsed, seed, planner);
        return Flags.IfGiven(parsed.GetValue(_stations)) is { } count ? StationChoice.Keep(drawn, count) : drawn;
    }

    private Layout DrawnFloor(ParseResult parsed, long seed, PlannerKind? planner)
    {
        string? path = parsed.GetValue(_layout);
        if (parsed.Has(_floor.Blocks))
        {
            return path is null
                ? _floor.Draw(parsed, seed, hasLanes: (planner ?? PlannerOf(parsed)) == PlannerKind.Lanes)
                : throw new InputException("give a layout or --blocks, not both");
        }
        if (FloorSettings.Any(parsed.Has)) throw new InputException("--density and --chargers need --blocks");
        return path is null
            ? Example()
            : InputFile.Read(path, file => LayoutReader.Read(file, LegendFlag.Read(parsed.GetValue(_legend))));
    }

    public long Seed(ParseResult parsed) => parsed.GetValue(_seed);

    public Kinematics Kinematics(ParseResult parsed) => _realism.DriveOver(new(), parsed);

    /// <summary>Whether any work is given: tasks, orders or receipts.</summary>
    public bool NamesTasks(ParseResult parsed) => parsed.Has(_tasks) || Orders.AreGiven(parsed);

    public bool NamesRobots(ParseResult parsed) => parsed.Has(_robots);

    public IEnumerable<string?> InputPaths(ParseResult parsed) =>
    [
        CountOrFile.PathOf(parsed.GetValue(_robots)), CountOrFile.PathOf(parsed.GetValue(_tasks)), parsed.GetValue(_layout),
        parsed.GetValue(_scenario), .. _realism.InputPaths(parsed), .. Orders.InputPaths(parsed),
        LegendFlag.PathOf(parsed.GetValue(_legend)),
    ];

    /// <summary>What the flags describe, under a seed and, if one is given, for another planner than theirs.</summary>
    public FleetSetup Read(ParseResult parsed, long seed, PlannerKind? planner = null) =>
        ReadWithGoods(parsed, seed, planner).Setup;

    /// <summary>The same, and what is known of its orders, if it has any.</summary>
    public (FleetSetup Setup, Goods? Goods) ReadWithGoods(ParseResult parsed, long seed, PlannerKind? planner = null)
    {
        var layout = Floor(parsed, seed, planner);
        // Roads widen the floor. Robots, tasks and stock are drawn without them, so that every planner gets the same.
        var plain = parsed.Has(_floor.Blocks) ? Floor(parsed, seed, PlannerKind.Auto) : layout;
        var robots = CountOrFile.Read(parsed.GetValue(_robots), WorkloadReader.Robots, count => Robot.AtRandom(plain, count, seed))
            ?? Robot.AtRandom(plain, Math.Clamp(plain.AisleCells / AisleCellsPerRobot, 1, Limits.Robots), seed);
        var tasks = CountOrFile.Read(parsed.GetValue(_tasks), file => WorkloadReader.Tasks(file, layout), RandomTasks)
            ?? RandomTasks(Orders.AreGiven(parsed) ? 0 : tasksPerRobot * robots.Count);
        var goods = Orders.Read(parsed, plain, robots, Kinematics(parsed).StepTime, seed);
        var defaults = new FleetOptions
        {
            PickTime = NamesFloor(parsed) ? 0 : ExamplePickTime,
            Planner = planner ?? default,
            Orders = goods is null ? null : new() { Stock = goods.Stock },
        };
        var setup = new FleetSetup(layout, robots, tasks, OptionsOver(defaults, parsed) with { Seed = seed });
        return (setup with { Orders = goods?.Orders ?? [], Receipts = goods?.Receipts ?? [] }, goods);

        IReadOnlyList<PickTask> RandomTasks(int count) => RandomWorkload.TasksWithinReach(plain, robots, count, seed);
    }

    /// <summary>Some settings, with whatever the flags change.</summary>
    public FleetOptions OptionsOver(FleetOptions basis, ParseResult parsed) => _realism.Over(basis, parsed) with
    {
        PickTime = parsed.Has(_pickTime) ? (int)parsed.GetValue(_pickTime) : basis.PickTime,
        ShareTrips = parsed.Has(_shareTrips) ? parsed.GetValue(_shareTrips) : basis.ShareTrips,
        Orders = Orders.Over(basis.Orders, parsed),
        Planner = PlannerOf(parsed) ?? basis.Planner,
        Turning = parsed.Has(_turning) ? parsed.GetValue(_turning) : basis.Turning,
        ZoneSize = Flags.IfGiven(parsed.GetValue(_zoneSize)) ?? basis.ZoneSize,
        ZoneSolver = parsed.GetValue(_zoneSolver) == "coordinate" ? ExactSolver.SolveZone : null,
        DispatcherName = parsed.GetValue(_dispatch) ?? basis.DispatcherName,
        Seed = parsed.Has(_seed) ? parsed.GetValue(_seed) : basis.Seed,
        Threads = Flags.ThreadCount(parsed.GetValue(_threads)),
        StepBudget = parsed.Has(_stepMs) ? TimeSpan.FromMilliseconds(parsed.GetValue(_stepMs)) : basis.StepBudget,
        Clock = TimeProvider.System,
    };

    private PlannerKind? PlannerOf(ParseResult parsed) =>
        parsed.Has(_planner) ? Enum.Parse<PlannerKind>(parsed.GetValue(_planner)!, ignoreCase: true) : null;

    private static Layout Example()
    {
        using var reader = new StreamReader(typeof(FleetFlags).Assembly.GetManifestResourceStream("depot.layout")!);
        return Layout.Parse(reader.ReadToEnd());
    }
}
