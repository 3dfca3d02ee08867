using Aisleway.Server.Common;
using Aisleway.Server.Running;
using Aisleway.Server.Storage;

namespace Aisleway.Server.Api;

/// <summary>Goods that come in, to be stowed at a replenishment station.</summary>
internal sealed record NewReceipt
{
    /// <summary>Its name. With one, a request can safely be sent again; without, the server makes one up.</summary>
    public string? Id { get; init; }

    /// <summary>The article.</summary>
    public required string Sku { get; init; }

    /// <summary>How many.</summary>
    public required int Units { get; init; }

    /// <summary>When the goods arrive.</summary>
    public WorkTime? Release { get; init; }

    public Receipt ToReceipt() =>
        new(Ids.OrNew(Id, 'g'), Ids.Sku(Sku), Units) { Release = Release?.Step ?? 0, ReleaseDate = Release?.Date };
}

/// <summary>Some receipts, and the path of the page after them, if there may be one.</summary>
internal sealed record ReceiptPage(List<ReceiptView> Receipts, string? Next);

internal static class ReceiptRoutes
{
    private const string Example = """{"id":"g1","sku":"A","units":20}""";
    private const string Receipts = "/api/receipts";

    public static void Map(IEndpointRouteBuilder app)
    {
        var routes = app.MapGroup("").WithTags("Receipts");
        routes.MapPost(Receipts, AddOne).Takes<NewReceipt>().Produces<ReceiptView>(201).Produces<ReceiptView>().ProducesProblem(409)
            .WithSummary("Add a receipt. 201 once it is on disk; 200 for the same receipt again");
        routes.MapPost($"{Receipts}/batch", AddBatch).Takes<NewReceipt[]>().Produces<Added>(201).ProducesProblem(409)
            .WithSummary("Add many receipts, all or none");
        routes.MapGet(Receipts, List).WithSummary("List receipts, oldest first. 'state' may name several, with commas");
        routes.MapGet($"{Receipts}/{{id}}", (string id, StoreReader stored) => stored.Receipts.Get(id)).ProducesProblem(404)
            .WithSummary("Get a receipt");
        routes.MapDelete($"{Receipts}/{{id}}", (string id, FleetService service) => service.Change(() => service.CancelReceipt(id)))
            .Produces(204).ProducesProblem(404).ProducesProblem(409).WithSummary("Cancel what is left to stow of a receipt");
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

    private static ReceiptPage List(HttpRequest request, StoreReader stored, string? state, long after = 0, int limit = 100)
    {
        var page = stored.Receipts.List(Paging.States<ReceiptState>(state), after, Paging.CheckLimit(limit));
        return new(page.Rows, request.After(page, limit));
    }
}
