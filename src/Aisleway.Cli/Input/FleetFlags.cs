using System.CommandLine;
using Aisleway.Dispatch.Policies;
using Aisleway.Exact;
using Aisleway.Formats;
using Aisleway.Formats.Drawings;

namespace Aisleway.Cli;

/// <summary>The argument and flags that describe a fleet and its work, and the scenario that they make.</summary>
internal sealed class FleetFlags
{
    private const int ExamplePickTime = 4;

    private readonly Argument<string?> _layout = Flags.File(
        "layout", "The floor plan: text, CSV, xlsx, a numeric matrix or a League map; or a scenario. For run, sweep and "
        + "serve, also a site: a LIF file or an openTCS model. Without one, an example runs.",
        ArgumentArity.ZeroOrOne);

    private readonly Option<CountOrFile> _robots = CountOrFile.Flag(
        "--robots",
        "A number to place at random, or a table (CSV or xlsx) with id,x,y. "
            + $"Default: one for every {Scenario.PlacesPerRobot} aisle cells.");

    private readonly Option<CountOrFile> _tasks;
    private readonly Option<long> _stations = Flags.Whole(
        "--stations", "Use only this many of the layout's pick stations, those that serve the shelves best.", 1, Limits.Cells);
    private readonly Option<bool> _shareTrips =
        new("--share-trips") { Description = "Let one lift of a shelf serve several of its tasks, as it always does for orders." };
    private readonly Option<double?> _pickTime =
        Flags.Time("--pick-time", "Seconds* for each visit to a station, besides its units. Default 0.", 0, Limits.PickTime);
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
    private readonly Option<double?> _stepMs = Flags.Time(
        "--step-ms", "Spend up to N ms a step on a better plan. Without it, a seed always gives the same trace.", 1, 3_600_000);

    private readonly Option<string> _scenario =
        Flags.Text(ScenarioFlag.Name, "A JSON file with a whole set-up. Flags override it.", "FILE");
    private readonly Option<string> _legend = LegendFlag.New();
    private readonly FloorFlags _floor = new("In place of a layout: use");
    private readonly RealismFlags _realism;
    private readonly Option<long> _threads = Flags.Threads();
    private readonly Option<long> _seed = Flags.Seed();

    /// <param name="takesWorkLater">Whether work may yet come, as to a server, so that none is made up.</param>
    public FleetFlags(bool takesWorkLater = false)
    {
        _tasks = CountOrFile.Flag(
            "--tasks",
            "A number to draw at random, or a table (CSV or xlsx) with id and x,y or location, and optionally "
                + "station_x,station_y, release, priority and pick_time. "
                + (takesWorkLater ? "Default: none." : $"Default: {Scenario.TasksPerRobot} a robot, or none with orders."));
        _realism = new(Files);
        Orders = new(Files, takesWorkLater);
    }

    public InputCache Files { get; } = new();

    public OrderFlags Orders { get; }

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

    /// <summary>What was typed, and whatever its scenario file adds.</summary>
    public FlagValues Given(ParseResult parsed) => ScenarioFlag.Complete(FlagValues.Of(parsed), Files);

    /// <summary>The name of the scenario or the floor; null for the example.</summary>
    public string? Title(FlagValues given) => Path.GetFileName(given.GetValue(_scenario) ?? given.Layout)
        ?? (given.GetValue(_floor.Blocks) is { } blocks ? $"{blocks} blocks" : null);

    public bool NamesFloor(FlagValues given) => given.Layout is not null || given.Has(_floor.Blocks);

    /// <summary>The floor that is named, or the example.</summary>
    public Layout Floor(FlagValues given, long seed) =>
        FloorFor(given)(new() { Seed = seed, Planner = PlannerOf(given) ?? default });

    public long Seed(FlagValues given) => given.GetValue(_seed);

    public Kinematics Kinematics(FlagValues given) => _realism.DriveOver(new(), given);

    /// <summary>Whether any work is given: tasks, orders or receipts.</summary>
    public bool NamesTasks(FlagValues given) => given.Has(_tasks) || Orders.AreGiven(given);

    public bool NamesRobots(FlagValues given) => given.Has(_robots);

    public IEnumerable<string?> InputPaths(FlagValues given) =>
    [
        given.GetValue(_robots)?.Path, given.GetValue(_tasks)?.Path, given.Layout,
        given.GetValue(_scenario), .. _realism.InputPaths(given), .. Orders.InputPaths(given),
        LegendFlag.PathOf(given.GetValue(_legend)),
    ];

    /// <summary>What the flags describe.</summary>
    public Scenario Read(FlagValues given) => ReadWithGoods(given).Scenario;

    /// <summary>The same, and what is known of its orders, if it has any.</summary>
    public (Scenario Scenario, Goods? Goods) ReadWithGoods(FlagValues given)
    {
        var drawn = DrawnFloor(given);
        var (robots, tasks) = (given.GetValue(_robots), given.GetValue(_tasks));
        var scenario = new Scenario(FloorFor(given))
        {
            Robots = robots?.Read(Files, WorkloadReader.Robots),
            RobotCount = robots?.Count,
            Tasks = tasks?.Read(Files, file => WorkloadReader.Tasks(file, drawn), drawn),
            TaskCount = tasks?.Count,
        };
        var goods = Orders.Read(given, drawn, Kinematics(given).StepTime);
        int pickTime = NamesFloor(given) ? 0 : ExamplePickTime;
        var defaults = new FleetOptions { PickTime = pickTime, Orders = goods is null ? null : new() };
        scenario = scenario with { Options = OptionsOver(defaults, given) };
        return (goods?.AddTo(scenario) ?? scenario, goods);
    }

    /// <summary>Some settings, with whatever the flags change.</summary>
    public FleetOptions OptionsOver(FleetOptions basis, FlagValues given) => _realism.Over(basis, given) with
    {
        PickTime = given.TimeOf(_pickTime) ?? basis.PickTime,
        ShareTrips = given.Has(_shareTrips) ? given.GetValue(_shareTrips) : basis.ShareTrips,
        Orders = Orders.Over(basis.Orders, given),
        Planner = PlannerOf(given) ?? basis.Planner,
        Turning = given.Has(_turning) ? given.GetValue(_turning) : basis.Turning,
        ZoneSize = Flags.IfGiven(given.GetValue(_zoneSize)) ?? basis.ZoneSize,
        ZoneSolver = given.GetValue(_zoneSolver) == "coordinate" ? ExactSolver.SolveZone : null,
        DispatcherName = given.GetValue(_dispatch) ?? basis.DispatcherName,
        Seed = given.Has(_seed) ? given.GetValue(_seed) : basis.Seed,
        Threads = Flags.ThreadCount(given.GetValue(_threads)),
        StepBudget = given.GetValue(_stepMs) is { } budget ? TimeSpan.FromMilliseconds(budget) : basis.StepBudget,
        Clock = TimeProvider.System,
    };

    /// <summary>The standard floor is drawn for each seed, and gets its roads if the planner wants them.</summary>
    private Func<FleetOptions, Layout> FloorFor(FlagValues given)
    {
        int? stations = Flags.IfGiven(given.GetValue(_stations));
        Layout Staffed(Layout layout) => stations is { } count ? StationChoice.Keep(layout, count) : layout;
        if (DrawnFloor(given) is not { } drawn)
            return options => Staffed(_floor.Draw(given, options.Seed, hasLanes: options.Planner == PlannerKind.Lanes));
        var floor = Files.Once((drawn, stations), () => Staffed(drawn));
        return _ => floor;
    }

    /// <summary>The floor in a file, or the example; null for the standard floor.</summary>
    private Layout? DrawnFloor(FlagValues given)
    {
        if (given.Has(_floor.Blocks))
            return given.Layout is null ? null : throw new InputException("give a layout or --blocks, not both");
        if (FloorSettings.Any(given.Has)) throw new InputException("--density and --chargers need --blocks");
        string? legend = given.GetValue(_legend);
        return given.Layout is { } path
            ? Files.Read(path, file => LayoutReader.Read(file, LegendFlag.Read(legend)), legend)
            : Files.Once(nameof(Example), Example);
    }

    private PlannerKind? PlannerOf(FlagValues given) =>
        given.Has(_planner) ? Enum.Parse<PlannerKind>(given.GetValue(_planner)!, ignoreCase: true) : null;

    private static Layout Example()
    {
        using var reader = new StreamReader(typeof(FleetFlags).Assembly.GetManifestResourceStream("depot.layout")!);
        return Layout.Parse(reader.ReadToEnd());
    }
}
