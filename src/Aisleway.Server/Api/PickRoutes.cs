using Aisleway.Floors;
using Aisleway.Server.Common;
using Aisleway.Server.Running;
using Aisleway.Server.Storage;

namespace Aisleway.Server.Api;

/// <summary>A picker's answer.</summary>
/// <param name="Units">How many were taken or stowed; without this, all. After a short pick the shelf's rest is held for a
/// count.</param>
internal sealed record Confirmation(int? Units = null);

/// <summary>A station's picker.</summary>
/// <param name="LoggedOn">Whether there is one.</param>
internal sealed record PickerChange(bool LoggedOn);

/// <summary>What pickers see and say.</summary>
internal static class PickRoutes
{
    public static void Map(IEndpointRouteBuilder app)
    {
        var routes = app.MapGroup("/api").WithTags("Pickers");
        routes.MapGet("/slots", (FleetService service) => service.Snapshot.Slots.Where(station => !station.IsForStowing))
            .WithSummary("List the pick stations, each with its picker, its open orders and the pick that waits there");
        routes.MapGet("/picks", (FleetService service) => Waiting(service).Where(pick => pick.Order is not null))
            .WithSummary("List the picks that wait for a picker's confirmation");
        routes.MapGet("/stows", (FleetService service) => Waiting(service).Where(pick => pick.Order is null))
            .WithSummary("List the stows that wait for a confirmation");
        foreach (string kind in (string[])["pick", "stow"])
        {
            routes.MapGet($"/{kind}s/{{id}}", (string id, FleetService service) => Find(service, id, kind)).ProducesProblem(404)
                .WithSummary($"Get a {kind} that waits, or has been confirmed. One that was withdrawn is not found");
            routes.MapPost($"/{kind}s/{{id}}", Confirm).Takes<Confirmation>().ProducesProblem(409)
                .WithSummary($"Confirm a {kind}, in full or short. 200 once it is on disk, and for the same confirmation again");
        }

        routes.MapPut("/pickers/{x}/{y}", (int x, int y, HttpRequest request, FleetService service, int level = 0) =>
                Log(request, service, new(x, y) { Level = level }))
            .Takes<PickerChange>().Produces(204).WithSummary("Log a station's picker on or off");
        routes.MapPut(
            "/pickers/{node}", (string node, HttpRequest request, FleetService service) => Log(request, service, new(node)))
            .Takes<PickerChange>().Produces(204).WithSummary("The same for a station that has a name");
    }

    private static IEnumerable<PickView> Waiting(FleetService service) =>
        service.Snapshot.Slots.Select(station => station.Pick).OfType<PickView>();

    // One that a full disk has kept from being stored will still be booked.
    private static async Task<PickView> Find(FleetService service, string id, string kind) =>
        Waiting(service).FirstOrDefault(pick => pick.Id == id)
        ?? (await service.Read(() => service.Journal.Orders?.Picks.FindConfirmed(id) ?? service.Store.Reader.FindPick(id)))?.Named(
            service.Floor)
        ?? throw RefusalException.NoSuch(kind, id);

    private static async Task<PickView> Confirm(string id, HttpRequest request, FleetService service)
    {
        var answer = await request.OptionalBody<Confirmation>("""{"units":1}""");
        return (await service.Do(() => service.Confirm(id, answer?.Units))).Named(service.Floor);
    }

    private static async Task<IResult> Log(HttpRequest request, FleetService service, Cell cell)
    {
        var change = await request.Body<PickerChange>("""{"loggedOn":false}""");
        return await service.Change(() =>
        {
            int station = service.Fleet.Floor.Require(
                cell.On(service.Floor), tile =>
                    tile is Tile.Station or Tile.Replenishment, fact => new($"there is no station: {fact}"));
            service.Fleet.Warehouse.SetLoggedOff(station, isOff: !change.LoggedOn);
        });
    }
}
