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

    /// <summary>At least one.</summary>
    public required NewLine[] Lines { get; init; }

    /// <summary>Smaller goes first, and none last.</summary>
    public int? Priority { get; init; }

    /// <summary>The time before which the fleet does not see it.</summary>
    public WorkTime? Release { get; init; }

    /// <summary>The time by which it should be done.</summary>
    public WorkTime? Due { get; init; }

    public Order ToOrder(Floor floor)
    {
        var lines = Array.ConvertAll(Lines, line => line?.ToLine(floor) ?? throw new InputException("a line is null"));
        if (lines.Select(line => line.Id).OfType<string>().CountBy(id => id).FirstOrDefault(id => id.Value > 1).Key is { } twice)
            throw new InputException($"two lines of an order have the id '{twice}'");
        return StoredOrder.OrderOf(Ids.OrNew(Id, 'o'), lines, Priority, Release, Due);
    }
}

/// <summary>Some units of one article.</summary>
internal sealed record NewLine
{
    /// <summary>Its name within the order, under which its picks are reported.</summary>
    public string? Id { get; init; }

    /// <summary>The article.</summary>
    public required string Sku { get; init; }

    /// <summary>How many.</summary>
    public required int Units { get; init; }

    /// <summary>The shelf to take them from; without one, any that has them.</summary>
    public Cell? Location { get; init; }

    public OrderLine ToLine(Floor floor) => new(Ids.Sku(Sku), Units)
    {
        Id = Id is null ? null : Ids.Checked(Id),
        Location = new ShelfKeys { Shelf = Location }.On(floor)?.Shelf,
    };
}

/// <summary>A new priority or due time, or both. Null takes one away.</summary>
internal sealed class OrderChange
{
    public int? Priority
    {
        get;
        init => (field, HasPriority) = (value, true);
    }

    public WorkTime? Due
    {
        get;
        init => (field, HasDue) = (value, true);
    }

    internal bool HasPriority { get; private init; }

    internal bool HasDue { get; private init; }

    internal Order Apply(Order order) => StoredOrder.OrderOf(
        order.Id, order.Lines, HasPriority ? Priority : order.Priority, WorkTime.Of(order.Release, order.ReleaseDate),
        HasDue ? Due : WorkTime.Of(order.Due, order.DueDate));
}

/// <summary>Some orders, and the path of the page after them, if there may be one.</summary>
internal sealed record OrderPage(List<StoredOrder> Orders, string? Next);

internal static class OrderRoutes
{
    private const string Example = """{"id":"o1","lines":[{"id":"1","sku":"A","units":2}],"priority":0,"due":"2026-03-16T14:00"}""";
    private const string Orders = "/api/orders";
    private const string SkusOfOrder = "(SELECT group_concat(value ->> 'sku', char(10)) FROM json_each(lines))";

    public static void Map(IEndpointRouteBuilder app)
    {
        var routes = app.MapGroup("").WithTags("Orders");
        routes.MapPost(Orders, AddOne).Takes<NewOrder>().Produces<StoredOrder>(201).Produces<StoredOrder>().ProducesProblem(409)
            .WithSummary("Add an order. 201 once it is on disk; 200 for the same order again");
        routes.MapPost($"{Orders}/batch", AddBatch).Takes<NewOrder[]>().Produces<Added>(201).ProducesProblem(409)
            .WithSummary("Add many orders, all or none");
        routes.MapPost($"{Orders}/file", AddFile).Accepts<string>("text/csv", "*/*").Produces<Added>(201).ProducesProblem(400)
            .WithSummary("Add the orders of an order file, all or none");
        routes.MapGet(Orders, List).WithSummary("List orders. 'state' may name several, and 'search' is part of an id or a SKU");
        routes.MapGet($"{Orders}/{{id}}", (string id, StoreReader stored) => stored.Orders.Get(id)).ProducesProblem(404)
            .WithSummary("Get an order");
        routes.MapPatch($"{Orders}/{{id}}", Reschedule).Takes<OrderChange>().ProducesProblem(404).ProducesProblem(409)
            .WithSummary("Change the priority or the due time of an order that has not ended");
        routes.MapDelete($"{Orders}/{{id}}", (string id, FleetService service, bool force = false) =>
                service.Change(() => service.CancelOrder(id, force)))
            .Produces(204).ProducesProblem(404).ProducesProblem(409)
            .WithSummary("Cancel an order that is not yet open; with force, what is left of an open one");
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
        var (orders, dating) = OrderReader.Read(file, new() { Layout = service.Floor });
        foreach (var order in orders) Ids.Checked(order.Id, order.Origin);
        return await AddAll(
            service, dating is null ? orders : Array.ConvertAll(orders, order => OnTheWallClock(order, dating)), file.Notes);
    }

    /// <summary>The reader has counted seconds from the file's first release. Times of day alone are today's.</summary>
    private static Order OnTheWallClock(Order order, Dating dating)
    {
        var start = dating.HasDays ? dating.Start : DateTime.Today + dating.Start.TimeOfDay;
        WorkTime? DateOf(double? seconds)
        {
            if (seconds is null) return null;
            var moment = DateTime.SpecifyKind(start.AddSeconds(seconds.Value), DateTimeKind.Unspecified);
            return new(null, new(moment, dating.Zone ?? TimeZoneInfo.Local.GetUtcOffset(moment)));
        }

        return StoredOrder.OrderOf(order.Id, order.Lines, order.Priority, DateOf(order.Release), DateOf(order.Due));
    }

    private static async Task<IResult> AddAll(FleetService service, Order[] orders, List<string>? notes = null)
    {
        ServerLimits.CheckBatch(orders.Length, "orders");
        int added = await service.Do(() => service.AddOrders(orders));
        return new Added(added, orders.Select(order => order.Id), notes ?? []).ToResult();
    }

    private static async Task<StoredOrder> Reschedule(string id, HttpRequest request, FleetService service)
    {
        var change = await request.Body<OrderChange>("""{"priority":0,"due":"2026-03-16T14:00"}""");
        if (!change.HasPriority && !change.HasDue) throw new InputException("give a priority, a due time or both");
        await service.Do(() => service.Reschedule(id, change.Apply));
        return service.Store.Reader.Orders.Get(id);
    }

    private static OrderPage List(
        HttpRequest request, StoreReader stored, string? state, string? search, bool newestFirst = false, long after = 0,
        int limit = 100)
    {
        var page = (stored.Orders with { IsNewestFirst = newestFirst }).List(
            Paging.States<OrderState>(state), after, Paging.CheckLimit(limit),
            Filter.Holds($"id || char(10) || {SkusOfOrder}", search));
        return new(page.Rows, request.After(page, limit));
    }
}
