using Aisleway.Common;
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
}

/// <summary>Goods that come in, to be stowed at a replenishment station.</summary>
internal sealed record NewReceipt
{
    /// <summary>Its name. With one, a request can safely be sent again; without, the server makes one up.</summary>
    public string? Id { get; init; }

    /// <summary>The article.</summary>
    public required string Sku { get; init; }

    /// <summary>How many.</summary>
    public required int Units { get; init; }

    /// <summary>The step at which the goods arrive.</summary>
    public double? Release { get; init; }

    public Receipt ToReceipt() => new(Id ?? Ids.New('g'), Sku, Units) { Release = Release ?? 0 };
}

/// <summary>Some stock, and the path of the page after it, if there may be one.</summary>
internal sealed record StockPage(List<StockView> Stock, string? Next);

/// <summary>Some receipts, and the path of the page after them, if there may be one.</summary>
internal sealed record ReceiptPage(List<ReceiptView> Receipts, string? Next);

internal static class StockRoutes
{
    private const string Example = """{"id":"g1","sku":"A","units":20}""";
    private const string Receipts = "/api/receipts";

    public static void Map(IEndpointRouteBuilder app)
    {
        var routes = app.MapGroup("").WithTags("Stock");
        routes.MapGet("/api/stock", ListStock).WithSummary("List what the shelves hold, or one shelf, or those with one SKU");
        routes.MapPut("/api/stock", Correct).Takes<StockCount>().ProducesProblem(409)
            .WithSummary("Set a shelf's units of a SKU to what has been counted");
        routes.MapPost(Receipts, AddOne).Takes<NewReceipt>().Produces<ReceiptView>(201).Produces<ReceiptView>().ProducesProblem(409)
            .WithSummary("Add a receipt. 201 once it is on disk; 200 for the same receipt again");
        routes.MapPost($"{Receipts}/batch", AddBatch).Takes<NewReceipt[]>().Produces<Added>(201).ProducesProblem(409)
            .WithSummary("Add many receipts, all or none");
        routes.MapGet(Receipts, ListReceipts).WithSummary("List receipts, oldest first. 'state' may name several, with commas");
        routes.MapGet($"{Receipts}/{{id}}", (string id, StoreReader stored) => stored.Receipts.Get(id)).ProducesProblem(404)
            .WithSummary("Get a receipt");
    }

    private static StockPage ListStock(
        HttpRequest request, FleetService service, string? sku, int? x, int? y, int? level, string? location, long after = 0,
        int limit = 100)
    {
        var shelf = ShelfKeys.HomeOf(ShelfKeys.CellOf(x, y, level, location), service.Floor);
        var page = service.Store.Reader.Stock.List(
            [], after, Paging.CheckLimit(limit), ("sku", UnicodeForms.Composed(sku)), ("shelf", shelf));
        return new(page.Rows, request.After(page, limit));
    }

    private static async Task<StockView> Correct(HttpRequest request, FleetService service)
    {
        var count = await request.Body<StockCount>("""{"x":2,"y":2,"sku":"A","units":7,"expected":9}""");
        var shelf = ShelfKeys.HomeOf(count.Shelf, service.Floor)
            ?? throw new InputException("a count names its shelf by 'x' and 'y', or on a site by 'location'");
        var counted = new StockView(UnicodeForms.Composed(count.Sku), count.Units) { Shelf = shelf, Face = count.Face };
        await service.Do(() => service.Correct(counted.ToEntry(), count.Expected));
        return counted;
    }

    private static async Task<IResult> AddOne(HttpRequest request, FleetService service)
    {
        var receipt = (await request.Body<NewReceipt>(Example)).ToReceipt();
        bool isNew = await service.Do(() => service.AddReceipts([receipt])) > 0;
        return Added.One(isNew, Receipts, receipt.Id, service.Store.Reader.Receipts.Get(receipt.Id));
    }

    private static async Task<IResult> AddBatch(HttpRequest request, FleetService service)
    {
        var receipts = Array.ConvertAll(await request.Batch<NewReceipt>(Example), receipt => receipt.ToReceipt());
        ServerLimits.CheckBatch(receipts.Length, "receipts");
        int added = await service.Do(() => service.AddReceipts(receipts));
        return new Added(added, receipts.Select(receipt => receipt.Id), Notes: []).ToResult();
    }

    private static ReceiptPage ListReceipts(HttpRequest request, StoreReader stored, string? state, long after = 0, int limit = 100)
    {
        var page = stored.Receipts.List(Paging.States<ReceiptState>(state), after, Paging.CheckLimit(limit));
        return new(page.Rows, request.After(page, limit));
    }
}
