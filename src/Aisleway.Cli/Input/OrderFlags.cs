using System.CommandLine;
using Aisleway.Formats.Orders;
using Aisleway.Model;

namespace Aisleway.Cli;

/// <summary>The orders, stock and receipts with which a run starts.</summary>
internal sealed record Goods(IReadOnlyList<Order> Orders, IReadOnlyList<StockEntry> Stock, IReadOnlyList<Receipt> Receipts)
{
    /// <summary>What the orders' steps stand for, if their releases were dates.</summary>
    public Dating? Dating { get; init; }

    /// <summary>What was made up or left out, in sentences for a report.</summary>
    public IReadOnlyList<string> Assumptions { get; init; } = [];
}

/// <summary>The flags for orders, stock and receipts.</summary>
/// <param name="takesOrdersLater">Whether orders may yet come, as to a server, so that stock alone makes sense.</param>
internal sealed class OrderFlags(bool takesOrdersLater)
{
    public const string AutoStock = "auto";

    // Stock for no orders yet is that of a made-up book of this many for each shelf.
    private const int OrdersPerShelf = 10;

    private static readonly OrderOptions _usual = new();

    private readonly Option<string> _orders = Flags.Text(
        "--orders",
        "A number to make up, or a table (CSV or xlsx) with order,sku,units and optionally release, priority, due and location. "
            + "The usual headings of exports will do too.",
        "N|FILE");
    private readonly Option<string> _stock = Flags.Text(
        "--stock", "A table with x,y,sku,units; or auto, for enough on random shelves. Not needed if every line has a location.",
        "FILE|auto");
    private readonly Option<long> _slots =
        Flags.Whole("--order-slots", $"Orders open at a station at once. Default {_usual.Slots}.", 1, Limits.OrderSlots);
    private readonly Option<long> _unitTime =
        Flags.Whole("--unit-time", $"Seconds* to take or stow one unit. Default {_usual.UnitTime}.", 0, Limits.UnitTime);
    private readonly Option<long> _backlog = Flags.Whole(
        "--backlog", "The most unopened orders that planning knows of. Default: all that are released.", 1, int.MaxValue);
    private readonly Option<string> _rules = Flags.Choice(
        "--order-rules", "Choose orders and shelves together, or take each in its turn for comparison.", "auto", "first-come");
    private readonly Option<string> _receipts =
        Flags.Text("--receipts", "A table with id,sku,units,release: goods to stow at a replenishment station (R).", "FILE");
    private readonly Option<long> _capacity =
        Flags.Whole("--shelf-capacity", "The most units on a shelf. Default: any number.", 1, int.MaxValue);
    private readonly Option<bool> _peakHour =
        new("--peak-hour") { Description = "Take only the orders of the busiest hour, and release them together." };
    private readonly Option<bool> _allAtOnce =
        new("--all-at-once") { Description = "Release every order at the start, to see what the fleet can do at most." };
    private readonly ImportFlags _import = new();

    public Option[] All => [_orders, _stock, _receipts, .. Rules, _peakHour, _allAtOnce, .. _import.All];

    private Option[] Rules => [_slots, _unitTime, _backlog, _rules, _capacity];

    public bool AreGiven(ParseResult parsed) =>
        parsed.Has(_orders) || parsed.Has(_receipts) || (takesOrdersLater && parsed.Has(_stock));

    public bool AreAnyGiven(ParseResult parsed) => FirstGiven(parsed) is not null;

    public bool NamesOrders(ParseResult parsed) => parsed.Has(_orders);

    public bool TakesPeakHour(ParseResult parsed) => parsed.GetValue(_peakHour);

    public bool NamesReleases(ParseResult parsed) => parsed.Has(_peakHour) || parsed.Has(_allAtOnce);

    public static bool IsAuto(string? stock) => string.Equals(stock, AutoStock, StringComparison.OrdinalIgnoreCase);

    public IEnumerable<string?> InputPaths(ParseResult parsed) =>
    [
        CountOrFile.PathOf(parsed.GetValue(_orders)), IsAuto(parsed.GetValue(_stock)) ? null : parsed.GetValue(_stock),
        parsed.GetValue(_receipts),
    ];

    /// <summary>Some settings, with whatever the flags change; null if the fleet has no orders.</summary>
    public OrderOptions? Over(OrderOptions? basis, ParseResult parsed)
    {
        if (basis is null)
        {
            if (FirstGiven(parsed) is not { } stray) return null;
            throw new InputException(AreGiven(parsed)
                ? $"the fleet was begun without stock, so {stray.Name} needs a new --data folder"
                : $"{stray.Name} needs {(takesOrdersLater ? "--stock or " : "")}--orders");
        }
        return basis with
        {
            Slots = Flags.IfGiven(parsed.GetValue(_slots)) ?? basis.Slots,
            UnitTime = parsed.Has(_unitTime) ? (int)parsed.GetValue(_unitTime) : basis.UnitTime,
            Backlog = Flags.IfGiven(parsed.GetValue(_backlog)) ?? basis.Backlog,
            ShelfCapacity = Flags.IfGiven(parsed.GetValue(_capacity)) ?? basis.ShelfCapacity,
            Rules = !parsed.Has(_rules) ? basis.Rules : parsed.GetValue(_rules) == "auto" ? OrderRules.Auto : OrderRules.FirstCome,
        };
    }

    /// <summary>Null if the flags ask for no orders.</summary>
    public Goods? Read(ParseResult parsed, Layout layout, IReadOnlyList<Robot> robots, double stepTime, long seed)
    {
        if (!AreGiven(parsed)) return null;
        new Kinematics { StepTime = stepTime }.Check();
        if (Array.Find([_peakHour, _allAtOnce], parsed.GetValue) is { } stray && !parsed.Has(_orders))
            throw new InputException($"{stray.Name} needs --orders");
        string? ordersGiven = parsed.GetValue(_orders), stockGiven = parsed.GetValue(_stock);
        bool isStockAuto = IsAuto(stockGiven) || (stockGiven is null && CountOrFile.Count(ordersGiven) is not null);
        var basis = new ImportOptions { Layout = layout, StepTime = stepTime, IgnoresForeignLocations = isStockAuto };
        ImportOptions For(Formats.Table table) => _import.Over(basis, table, parsed);

        var stock = isStockAuto || stockGiven is null
            ? null
            : InputFile.Read(stockGiven, file => StockReader.Stock(file, For(OrderTables.Stock)));
        var (orders, dating) = CountOrFile.Read(
            ordersGiven,
            file => OrderReader.Read(file, For(OrderTables.Orders)),
            count => new(stock is null ? RandomOrders.For(layout, count, seed) : RandomOrders.Within(stock, count, seed), null))
            ?? new([], null);
        var receipts = parsed.GetValue(_receipts) is { } path
            ? InputFile.Read(path, file => StockReader.Receipts(file, For(OrderTables.Receipts) with { Start = dating?.Start }))
            : [];
        stock ??= isStockAuto ? AutomaticStock(parsed, layout, robots, orders, seed) : StockOfLocations(parsed, orders);

        List<string> assumptions = [];
        if (CountOrFile.Count(ordersGiven) is not null)
            assumptions.Add("The orders are made up: mostly one or two lines of one unit.");
        if (isStockAuto && orders.Any(order => order.Lines.Any(line => line.Location is null)))
            assumptions.Add("The stock is made up: three times the demand, each article on several random shelves.");
        var goods = new Goods(orders, stock, receipts) { Dating = dating, Assumptions = assumptions };
        if (parsed.GetValue(_peakHour)) return Releases.PeakHour(goods, stepTime, ordersGiven!);
        return parsed.GetValue(_allAtOnce) ? Releases.AllAtOnce(goods) : goods;
    }

    // A switch that is off asks for nothing.
    private Option? FirstGiven(ParseResult parsed) =>
        Array.Find(All, flag => parsed.Has(flag) && (flag is not Option<bool> on || parsed.GetValue(on)));

    private StockEntry[] AutomaticStock(ParseResult parsed, Layout layout, IReadOnlyList<Robot> robots, Order[] orders, long seed)
    {
        int? capacity = Flags.IfGiven(parsed.GetValue(_capacity));
        if (takesOrdersLater && !parsed.Has(_orders))
        {
            // An order has two units on average, so this many fit in half the room.
            double perShelf = Math.Min(OrdersPerShelf, (capacity ?? int.MaxValue) / 4.0);
            orders = RandomOrders.For(layout, (int)Math.Min(Limits.Tasks, perShelf * layout.UsableShelves.Count), seed);
        }
        return RandomStock.For(layout, RobotRules.StartCells(layout, robots), orders, seed, capacity);
    }

    private StockEntry[] StockOfLocations(ParseResult parsed, Order[] orders)
    {
        var unplaced = orders.SelectMany(order => order.Lines).FirstOrDefault(line => line.Location is null);
        // With receipts the shelves may start empty.
        if (unplaced is null || parsed.Has(_receipts)) return RandomStock.ForLocatedLines(orders);
        throw unplaced.Origin.Refuse(
            $"nothing says which shelf holds '{Common.Quote.Shorten(unplaced.Sku)}'; "
            + "give --stock auto to spread the stock at random, or --stock FILE, or a location on every line");
    }
}
