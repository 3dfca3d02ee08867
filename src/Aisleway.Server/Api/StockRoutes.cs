using Aisleway.Formats.Orders;
using Aisleway.Server.Common;
using Aisleway.Server.Running;
using Aisleway.Server.Storage;

namespace Aisleway.Server.Api;

/// <summary>What has been counted on a shelf.</summary>
internal sealed record StockCount : ShelfKeys
{
    /// <summary>The article.</summary>
    public required string Sku { get; init; }

    /// <summary>Where faces count, the one that was counted; without this, the count is of the whole shelf.</summary>
    public char? Face { get; init; }

    /// <summary>How many there are.</summary>
    public required int Units { get; init; }

    /// <summary>The figure that is being corrected. With it, the count is refused if that has changed since.</summary>
    public int? Expected { get; init; }

    /// <summary>Ignored, so that an entry of the stock can be sent back as a count.</summary>
    public int? Held { get; init; }

    public StockEntry ToEntry(Floor floor)
    {
        var (shelf, face) = On(floor) ?? throw new InputException("a count needs its shelf, as 'x' and 'y' or as 'location'");
        return new(shelf, Ids.Sku(Sku), Units) { Face = Face ?? face };
    }
}

/// <summary>Some stock, and the path of the page after it, if there may be one.</summary>
internal sealed record StockPage(List<StockView> Stock, string? Next);

/// <summary>Where counts and books differed, and what a file had that was passed over.</summary>
internal sealed record StockComparison(List<StockDifference> Differences, List<string> Notes);

internal static class StockRoutes
{
    private const string Example = """{"x":2,"y":2,"sku":"A","units":7,"expected":9}""";
    private const string Choices = "With 'compare' nothing is booked, and with 'whole' all that is left out counts as 0";

    public static void Map(IEndpointRouteBuilder app)
    {
        var routes = app.MapGroup("/api/stock").WithTags("Stock");
        routes.MapGet("", List).WithSummary("List what the shelves hold: all, one shelf's, one SKU's, or what is held for a count");
        routes.MapPut("", Correct).Takes<StockCount>().ProducesProblem(409)
            .WithSummary("Set a shelf's units of a SKU to what has been counted");
        routes.MapPost("/batch", LoadBatch).Takes<StockCount[]>().ProducesProblem(409)
            .WithSummary($"Book many counts, all or none, and list the differences. {Choices}");
        routes.MapPost("/file", LoadFile).Accepts<string>("text/csv", "*/*").ProducesProblem(400)
            .WithSummary($"Book the counts of a stock file, all or none, and list the differences. {Choices}");
    }

    private static StockPage List(
        HttpRequest request, FleetService service, string? sku, int? x, int? y, int? level, string? location, string? search,
        bool held = false, long after = 0, int limit = 100)
    {
        var bin = new ShelfKeys { X = x, Y = y, Level = level, Location = location }.On(service.Floor);
        var page = service.Store.Reader.Stock.List(
            [], after, Paging.CheckLimit(limit), Filter.Is("sku", sku is null ? null : Ids.Sku(sku)),
            Filter.Is("shelf", bin?.Shelf),
            Filter.Holds("sku", search), Filter.If(held, "held > 0"));
        return new(page.Rows.ConvertAll(row => row.Named(service.Floor)), request.After(page, limit));
    }

    private static async Task<StockView> Correct(HttpRequest request, FleetService service)
    {
        var count = await request.Body<StockCount>(Example);
        var entry = count.ToEntry(service.Floor);
        await service.Do(() => service.Correct(entry, count.Expected));
        return new StockView(entry.Sku, entry.Units, Held: 0) { Shelf = entry.Shelf, Face = entry.Face }.Named(service.Floor);
    }

    private static async Task<StockComparison> LoadBatch(
        HttpRequest request, FleetService service, bool compare = false, bool whole = false)
    {
        var counts =
            Array.ConvertAll(await request.Batch<StockCount>(Example), count => (count.ToEntry(service.Floor), count.Expected));
        return new(await Load(service, counts, compare, whole), Notes: []);
    }

    private static async Task<StockComparison> LoadFile(
        HttpRequest request, FleetService service, bool compare = false, bool whole = false)
    {
        var file = await request.Upload();
        var counts = Array.ConvertAll(StockReader.Stock(file, new() { Layout = service.Floor }), count => (count, (int?)null));
        return new(await Load(service, counts, compare, whole), file.Notes);
    }

    private static async Task<List<StockDifference>> Load(
        FleetService service, (StockEntry, int?)[] counts, bool compare, bool whole)
    {
        if (whole && !compare && counts.Length == 0) throw new InputException("no count is given, which would empty every shelf");
        var differences = await service.Do(() => service.Load(counts, whole, compare), changesFleet: !compare);
        return differences.ConvertAll(difference => difference.Named(service.Floor));
    }
}
