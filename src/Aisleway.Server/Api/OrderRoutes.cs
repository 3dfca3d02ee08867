using Aisleway.Formats.Orders;
using Aisleway.Server.Common;
using Aisleway.Server.Running;
using Aisleway.Server.Storage;

namespace Aisleway.Server.Api;

/// <summary>An order to add.</summary>
internal sealed record NewOrder
{
    /// <summary>Its name. With one, a request can safely be sent again; without, the server makes one up.</summary>
    public string? Id { get; init; }

    /// <summary>At least one. Lines for the same SKU and location are added up.</summary>
    public required NewLine[] Lines { get; init; }

    /// <summary>Smaller goes first, and none last.</summary>
    public int? Priority { get; init; }

    /// <summary>The step before which the fleet does not see it.</summary>
    public int? Release { get; init; }

    /// <summary>The step by which it should be done.</summary>
    public int? Due { get; init; }

    public Order ToOrder()
    {
        var lines = Lines.Select(line => line?.ToLine() ?? throw new InputException("a line is null"));
        return new(Id ?? TaskRoutes.NewId('o'), lines) { Priority = Priority, Release = Release ?? 0, Due = Due };
    }
}

/// <summary>Some units of one article.</summary>
internal sealed record NewLine
{
    /// <summary>The article.</summary>
    public required string Sku { get; init; }

    /// <summary>How many.</summary>
    public required int Units { get; init; }

    /// <summary>The shelf to take them from; without one, any that has them.</summary>
    public Cell? Location { get; init; }

    public OrderLine ToLine() => new(Sku, Units) { Location = Location };
}

/// <summary>Some orders, and the path of the page after them, if there may be one.</summary>
internal sealed record OrderPage(List<StoredOrder> Orders, string? Next);

/// <summary>A picker's answer.</summary>
/// <param name="Units">How many were taken; without this, all. Fewer is a short pick: the shelf has no more of the article.</param>
internal sealed record Confirmation(int? Units = null);

internal static class OrderRoutes
{
    private const string Example = """{"id":"o1","lines":[{"sku":"A","units":2}],"priority":0,"due":500}""";
    private const string Orders = "/api/orders";

    public static void Map(IEndpointRouteBuilder app)
    {
        var routes = app.MapGroup("").WithTags("Orders");
        routes.MapPost(Orders, AddOne).Takes<NewOrder>().Produces<StoredOrder>(201).Produces<StoredOrder>().ProducesProblem(409)
            .WithSummary("Add an order. 201 once it is on disk; 200 for the same order again");
        routes.MapPost($"{Orders}/batch", AddBatch).Takes<NewOrder[]>().Produces<Added>(201).ProducesProblem(409)
            .WithSummary("Add many orders, all or none");
        routes.MapPost($"{Orders}/file", AddFile).Accepts<string>("text/csv", "*/*").Produces<Added>(201).ProducesProblem(400)
            .WithSummary("Add the orders of an order file, all or none");
        routes.MapGet(Orders, List).WithSummary("List orders, oldest first. 'state' may name several, with commas");
        routes.MapGet($"{Orders}/{{id}}", Get).ProducesProblem(404).WithSummary("Get an order");
        routes.MapDelete($"{Orders}/{{id}}", Cancel).Produces(204).ProducesProblem(404).ProducesProblem(409)
            .WithSummary("Cancel an order that is not yet open; with force, what is left of an open one");
        routes.MapGet("/api/slots", (WarehouseService service) => service.Snapshot.Slots)
            .WithSummary("List the pick stations, each with its open orders and the pick that waits there");
        routes.MapGet("/api/picks", WaitingPicks).WithSummary("List the picks that wait for a picker's confirmation");
        routes.MapPost("/api/picks/{id}", Confirm).Takes<Confirmation>().ProducesProblem(409)
            .WithSummary("Confirm a pick, in full or short. 200 once it is on disk, and for the same confirmation again");
    }

    private static StoredOrder Get(string id, HttpContext context, WarehouseService service) =>
        Stored(service, TaskRoutes.ExactId(context, id));

    private static StoredOrder Stored(WarehouseService service, string id) =>
        service.Store.Reader.FindOrders(id).SingleOrDefault() ?? throw RefusalException.NoSuch("order", id);

    private static async Task<IResult> AddOne(HttpRequest request, WarehouseService service)
    {
        var order = (await request.Body<NewOrder>(Example)).ToOrder();
        return await service.Do(() => service.AddOrders([order])) == 0
            ? Results.Ok(Stored(service, order.Id))
            : Results.Created($"{Orders}/{Uri.EscapeDataString(order.Id)}", Stored(service, order.Id));
    }

    private static async Task<IResult> AddBatch(HttpRequest request, WarehouseService service)
    {
        var sent = await request.Body<NewOrder?[]>($"[{Example}]");
        var orders = Array.ConvertAll(sent, order => order?.ToOrder() ?? throw new InputException("an order is null"));
        return await AddAll(service, orders);
    }

    private static async Task<IResult> AddFile(HttpRequest request, WarehouseService service)
    {
        var file = await request.Upload();
        var fleet = service.Snapshot.Fleet;
        var options = new ImportOptions { Layout = fleet.Layout, StepTime = fleet.Options.Kinematics?.StepTime ?? 1 };
        return await AddAll(service, OrderReader.Read(file, options).Orders, file.Notes);
    }

    private static async Task<IResult> AddAll(WarehouseService service, Order[] orders, List<string>? notes = null)
    {
        ServerLimits.CheckBatch(orders.Length, "orders");
        int added = await service.Do(() => service.AddOrders(orders));
        return new Added(added, orders.Select(order => order.Id), notes ?? []).ToResult();
    }

    private static OrderPage List(HttpRequest request, WarehouseService service, string? state, long after = 0, int limit = 100)
    {
        var orders = service.Store.Reader.ListOrders(Paging.States<OrderState>(state), after, Paging.CheckLimit(limit));
        return new(orders, request.After(orders, limit, order => order.Serial));
    }

    private static async Task<IResult> Cancel(string id, HttpContext context, WarehouseService service, bool force = false)
    {
        id = TaskRoutes.ExactId(context, id);
        await service.Do(() => service.CancelOrder(id, force));
        return Results.NoContent();
    }

    private static IEnumerable<PickView> WaitingPicks(WarehouseService service) =>
        service.Snapshot.Slots.Select(station => station.Pick).OfType<PickView>();

    private static async Task<PickView> Confirm(string id, HttpRequest request, WarehouseService service)
    {
        // A body sent in chunks has no length, and passing over it would book a short pick in full.
        bool hasBody = request.ContentLength > 0 || request.Headers.TransferEncoding.Count > 0;
        var answer = hasBody ? await request.Body<Confirmation>("""{"units":1}""") : new();
        return await service.Do(() => service.Confirm(id, answer.Units));
    }
}
