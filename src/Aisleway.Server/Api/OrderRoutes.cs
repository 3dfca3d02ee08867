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
    public double? Release { get; init; }

    /// <summary>The step by which it should be done.</summary>
    public double? Due { get; init; }

    public Order ToOrder(Floor floor)
    {
        var lines = Lines.Select(line => line?.ToLine(floor) ?? throw new InputException("a line is null"));
        return new(Id ?? Ids.New('o'), lines) { Priority = Priority, Release = Release ?? 0, Due = Due };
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

    public OrderLine ToLine(Floor floor) => new(Sku, Units) { Location = ShelfKeys.HomeOf(Location, floor) };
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
        routes.MapGet($"{Orders}/{{id}}", (string id, StoreReader stored) => stored.Orders.Get(id)).ProducesProblem(404)
            .WithSummary("Get an order");
        routes.MapDelete($"{Orders}/{{id}}", (string id, FleetService service, bool force = false) =>
                service.Change(() => service.CancelOrder(id, force)))
            .Produces(204).ProducesProblem(404).ProducesProblem(409)
            .WithSummary("Cancel an order that is not yet open; with force, what is left of an open one");
        routes.MapGet("/api/slots", (FleetService service) => service.Snapshot.Slots)
            .WithSummary("List the pick stations, each with its open orders and the pick that waits there");
        routes.MapGet("/api/picks", WaitingPicks).WithSummary("List the picks that wait for a picker's confirmation");
        routes.MapPost("/api/picks/{id}", Confirm).Takes<Confirmation>().ProducesProblem(409)
            .WithSummary("Confirm a pick, in full or short. 200 once it is on disk, and for the same confirmation again");
    }

    private static async Task<IResult> AddOne(HttpRequest request, FleetService service)
    {
        var order = (await request.Body<NewOrder>(Example)).ToOrder(service.Floor);
        bool isNew = await service.Do(() => service.AddOrders([order])) > 0;
        return Added.One(isNew, Orders, order.Id, service.Store.Reader.Orders.Get(order.Id));
    }

    private static async Task<IResult> AddBatch(HttpRequest request, FleetService service) =>
        await AddAll(service, Array.ConvertAll(await request.Batch<NewOrder>(Example), order => order.ToOrder(service.Floor)));

    private static async Task<IResult> AddFile(HttpRequest request, FleetService service)
    {
        var file = await request.Upload();
        var fleet = service.Snapshot.Fleet;
        var options = new ImportOptions { Layout = fleet.Floor, StepTime = fleet.Options.Kinematics?.StepTime ?? 1 };
        return await AddAll(service, OrderReader.Read(file, options).Orders, file.Notes);
    }

    private static async Task<IResult> AddAll(FleetService service, Order[] orders, List<string>? notes = null)
    {
        ServerLimits.CheckBatch(orders.Length, "orders");
        int added = await service.Do(() => service.AddOrders(orders));
        return new Added(added, orders.Select(order => order.Id), notes ?? []).ToResult();
    }

    private static OrderPage List(HttpRequest request, StoreReader stored, string? state, long after = 0, int limit = 100)
    {
        var page = stored.Orders.List(Paging.States<OrderState>(state), after, Paging.CheckLimit(limit));
        return new(page.Rows, request.After(page, limit));
    }

    private static IEnumerable<PickView> WaitingPicks(FleetService service) =>
        service.Snapshot.Slots.Select(station => station.Pick).OfType<PickView>();

    private static async Task<PickView> Confirm(string id, HttpRequest request, FleetService service)
    {
        var answer = await request.OptionalBody<Confirmation>("""{"units":1}""");
        return await service.Do(() => service.Confirm(id, answer?.Units));
    }
}
