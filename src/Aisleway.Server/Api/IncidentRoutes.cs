using Aisleway.Model;
using Aisleway.Server.Common;
using Aisleway.Server.Running;

namespace Aisleway.Server.Api;

/// <summary>A breakdown.</summary>
/// <param name="Steps">How long it lasts; without this, until it is deleted.</param>
internal sealed record NewFault(int? Steps = null);

/// <summary>The cell on which a robot stands switched off; or, with neither, that it should be tried again.</summary>
internal sealed record Resolution(int? X = null, int? Y = null);

internal static class IncidentRoutes
{
    public static void Map(IEndpointRouteBuilder app)
    {
        var routes = app.MapGroup("/api").WithTags("Incidents");
        routes.MapPut("/robots/{id}/fault", Stop).Takes<NewFault>().Produces(204).ProducesProblem(404).WithSummary("Stop a robot");
        routes.MapDelete("/robots/{id}/fault", (string id, HttpContext context, FleetService service) =>
                Change(service, fleet => fleet.Repair(fleet.IndexOf(TaskRoutes.ExactId(context, id)))))
            .Produces(204).ProducesProblem(404).WithSummary("Let a stopped robot go on, after the next step");
        routes.MapPut("/closed/{x}/{y}", (int x, int y, FleetService service) => Change(service, fleet => fleet.Close(new(x, y))))
            .Produces(204).ProducesProblem(400).WithSummary("Close a cell");
        routes.MapDelete("/closed/{x}/{y}", (int x, int y, FleetService service) =>
                Change(service, fleet => fleet.Reopen(new(x, y))))
            .Produces(204).ProducesProblem(400).WithSummary("Open a closed cell, after the next step");
        routes.MapGet("/alarms", (FleetService service) => service.Snapshot.Alarms)
            .WithSummary("List what is wrong now, with its cause and age");
        routes.MapGet("/attention", (FleetService service) => service.Snapshot.Attention)
            .WithSummary("List the real robots that need a person");
        routes.MapPost("/robots/{id}/resolve", Resolve).Takes<Resolution>().Produces(204).ProducesProblem(409)
            .WithSummary("Say that a real robot has been seen to");
        routes.MapGet("/closed", (FleetService service) => service.Snapshot.Closed).WithSummary("List the closed cells");
        routes.MapGet("/blocked", (FleetService service) => service.Do(() => service.Fleet.Blocked, changesFleet: false))
            .WithSummary("List the tasks that cannot be done for now, with the reasons");
    }

    private static async Task<IResult> Stop(string id, HttpContext context, FleetService service)
    {
        var fault = context.Request.ContentLength is null or 0 ? new() : await context.Request.Body<NewFault>("""{"steps":20}""");
        id = TaskRoutes.ExactId(context, id);
        return await Change(service, fleet =>
        {
            fleet.BreakDown(fleet.IndexOf(id), fault.Steps);
            service.Alarms.NoteStopByOperator(id);
        });
    }

    private static async Task<IResult> Resolve(string id, HttpContext context, FleetService service)
    {
        var (x, y) = await context.Request.Body<Resolution>("""{} or {"x":4,"y":7}""");
        if (x is null != y is null) throw new InputException("a cell needs both x and y");
        var link = service.Link ?? throw RefusalException.Conflict("this server drives no real robots");
        id = TaskRoutes.ExactId(context, id);
        int? CellIn(Layout layout) =>
            x is null ? null : layout.Require(new(x.Value, y!.Value), tile => tile != Tile.Wall, fact => new(fact));
        return await Change(service, fleet => link.Resolve(fleet.IndexOf(id), CellIn(fleet.Layout)));
    }

    private static Task<IResult> Change(FleetService service, Action<Fleet> change) => service.Do(() =>
    {
        change(service.Fleet);
        return Results.NoContent();
    });
}
