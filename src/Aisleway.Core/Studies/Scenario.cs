using Aisleway.Model;
using Aisleway.Simulation;

namespace Aisleway;

/// <summary>
/// All that decides a run: the floor, the robots, their work and the options. What is given as a count is drawn by the options'
/// seed. Vary a scenario with <c>with</c>; threads may share one.
/// </summary>
/// <param name="FloorFor">Makes the floor, which may depend on the seed or the planner, as <see cref="Layout.Blocks"/> can.</param>
public sealed record Scenario(Func<FleetOptions, Floor> FloorFor)
{
    internal const int PlacesPerRobot = 12, TasksPerRobot = 10;

    /// <summary>A scenario on one floor.</summary>
    public Scenario(Floor floor)
        : this(_ => floor)
    {
    }

    /// <summary>The settings, with the seed.</summary>
    public FleetOptions Options { get; init; } = new();

    /// <summary>The robots; if null, <see cref="RobotCount"/> are placed at random.</summary>
    public IReadOnlyList<Robot>? Robots { get; init; }

    /// <summary>How many robots to place; if null, those of the floor's file, or one for every 12 aisle cells or nodes.</summary>
    public int? RobotCount { get; init; }

    /// <summary>How many robots of each type to place, by name. With a <see cref="RobotCount"/>, in what shares.</summary>
    public IReadOnlyDictionary<string, int>? RobotsByType { get; init; }

    /// <summary>The tasks; if null, <see cref="TaskCount"/> are drawn.</summary>
    public IReadOnlyList<PickTask>? Tasks { get; init; }

    /// <summary>The tasks that take a load from one place to another.</summary>
    public IReadOnlyList<TransportTask>? Transports { get; init; }

    /// <summary>
    /// How many tasks to draw; if null, 10 for each robot, or none with orders. Without shelves they are transports.
    /// </summary>
    public int? TaskCount { get; init; }

    /// <summary>The orders; if null, <see cref="OrderCount"/> are made up.</summary>
    public IReadOnlyList<Order>? Orders { get; init; }

    /// <summary>How many orders to make up, within the stock if that is given.</summary>
    public int? OrderCount { get; init; }

    /// <summary>What the shelves hold; if null, the options' stock, or else enough for the orders, spread at random.</summary>
    public IReadOnlyList<StockEntry>? Stock { get; init; }

    /// <summary>The goods that come in.</summary>
    public IReadOnlyList<Receipt> Receipts { get; init; } = [];

    /// <summary>The step after which a run stops, even with work left.</summary>
    public int LastStep { get; init; } = int.MaxValue;

    /// <summary>The orders for which stock is made up, where those are more than the ones that are run.</summary>
    internal IReadOnlyList<Order>? StockedOrders { get; init; }

    internal bool HasGoods => Options.Orders is not null || Orders is not null || OrderCount is not null || Receipts.Count > 0;

    /// <summary>A fleet with its work, before its first step.</summary>
    /// <exception cref="InputException">Something in the scenario is invalid or impossible.</exception>
    public Fleet NewFleet() => SetUp().NewFleet();

    /// <summary>Runs a new fleet until its work ends, it can go no further, or it is told to stop.</summary>
    /// <exception cref="InputException">Something in the scenario is invalid or impossible.</exception>
    public RunResult Run(CancellationToken cancellation = default)
    {
        var setup = SetUp();
        return RunResult.Of(setup.NewFleet(), LastStep, onStep: null, cancellation) with { OrderBound = OrderBoundOf(setup) };
    }

    /// <summary>For a run among others, which go on if it is refused.</summary>
    internal RunResult Attempt(CancellationToken cancellation)
    {
        try
        {
            return Run(cancellation);
        }
        catch (InputException refusal)
        {
            return RunResult.Of(refusal, Options.Seed);
        }
    }

    /// <summary>The same scenario under each of some seeds, counting up from its own.</summary>
    internal IEnumerable<Scenario> Replicas(int seeds) => seeds < 1
        ? throw new InputException($"the number of seeds must be at least 1, not {seeds}")
        : Enumerable.Range(0, seeds).Select(offset => this with { Options = Options with { Seed = Options.Seed + offset } });

    internal FleetSetup SetUp()
    {
        var floor = FloorFor(Options);
        // Roads may widen the floor. All is drawn without them, so that every planner gets the same robots and work.
        var plain = Options.Planner == PlannerKind.Auto ? floor : FloorFor(Options with { Planner = PlannerKind.Auto });
        var options = Options.On(floor);
        var specs = options.Specs();
        var robots = Robots ?? RandomRobots.On(plain, TypeOfEachRobot(plain), specs, Options.Seed);
        int taskCount = TaskCount ?? (HasGoods ? 0 : TasksPerRobot * robots.Count);
        var setup = new FleetSetup(floor, robots, Tasks ?? [], options) { Transports = Transports ?? [] };
        if (Tasks is null && Transports is null)
        {
            var floors = robots.Select(robot => floor.For(specs.Named(robot.Type, robot.Origin).Name)).OfType<Site>();
            setup = floor is Site { Shelves: [] }
                ? setup with { Transports = RandomWorkload.Transports([.. floors], taskCount, Options.Seed) }
                : setup with { Tasks = RandomWorkload.TasksWithinReach(plain, robots, taskCount, Options.Seed) };
        }
        return HasGoods ? WithGoods(setup, plain) : setup;
    }

    private string?[] TypeOfEachRobot(Floor floor)
    {
        if (RobotsByType?.FirstOrDefault(type => type.Value is < 0 or > Limits.Robots) is { Key: { } name, Value: var wrong })
            throw new InputException($"the number of robots of the type '{name}' must be from 0 to {Limits.Robots}, not {wrong}");
        int listed = RandomRobots.ListedOn(floor, Limits.Robots).Length;
        int count = RobotCount ?? RobotsByType?.Values.Sum()
            ?? (listed > 0 ? listed : Math.Clamp(floor.AisleCells / PlacesPerRobot, 1, Limits.Robots));
        Limits.CheckRobotCount(count, default);
        string[] mix = [.. RobotsByType?.SelectMany(type => Enumerable.Repeat(type.Key, type.Value)) ?? []];
        if (mix is []) return new string?[count];
        return [.. Enumerable.Range(0, count).Select(robot => mix[(int)((robot + 0.5) * mix.Length / count)])];
    }

    private FleetSetup WithGoods(FleetSetup setup, Floor plain)
    {
        var rules = Options.Orders ?? new();
        var stock = Stock ?? (rules.Stock.Count > 0 ? rules.Stock : null);
        var orders = Orders ?? OrderCount switch
        {
            null => [],
            { } count when stock is null => RandomOrders.For(plain, count, Options.Seed),
            { } count => RandomOrders.Within(stock, count, Options.Seed),
        };
        stock ??= RandomStock.For(
            plain, RobotRules.StartCells(plain, setup.Robots), StockedOrders ?? orders, Options.Seed, rules.ShelfCapacity);
        var options = setup.Options with { Orders = rules with { Stock = stock } };
        return setup with { Options = options, Orders = orders, Receipts = Receipts };
    }

    private static double? OrderBoundOf(FleetSetup setup) => (setup.Options.Kinematics?.StepTime ?? 1)
        * setup.Orders.Max(order => order.Release + order.Lines.Sum(line => setup.Options.Orders?.StepsFor(line.Units)));
}
