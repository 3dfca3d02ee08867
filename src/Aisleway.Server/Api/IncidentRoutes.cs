using Aisleway.Server.Common;
using Aisleway.Server.Running;

namespace Aisleway.Server.Api;

/// <summary>A breakdown.</summary>
/// <param name="Steps">How long it lasts; without this, until it is deleted.</param>
internal sealed record NewFault(int? Steps = null);

internal static class IncidentRoutes
{
    public static void Map(IEndpointRouteBuilder app)
    {
        var routes = app.MapGroup("/api").WithTags("Incidents");
        routes.MapPut("/robots/{id}/fault", Stop).Takes<NewFault>().Produces(204).ProducesProblem(404).WithSummary("Stop a robot");
        routes.MapDelete("/robots/{id}/fault", (string id, HttpContext context, FleetService service) =>
                service.Change(() => service.Repair(service.RobotIds.IndexOfRobot(TaskRoutes.ExactId(context, id)))))
            .Produces(204).ProducesProblem(404).WithSummary("Let a stopped robot go on, after the next step");
        routes.MapGet("/alarms", (FleetService service) => service.Snapshot.Alarms)
            .WithSummary("List what is wrong now, with its cause and age");
        routes.MapGet("/attention", (FleetService service) => service.Snapshot.Attention)
            .WithSummary("List the real robots that need a person");
        routes.MapGet("/blocked", (FleetService service) => service.Do(() => service.Blocked, changesFleet: false))
            .WithSummary("List the tasks that cannot be done for now, with the reasons");
    }

    public static Task<IResult> Change(this FleetService service, Action change) => service.Do(() =>
    {
        change();
        return Results.NoContent();
    });

    /// <summary>Says that a real robot has been seen to, and on which cell it stands switched off, if it does.</summary>
    public static Task<IResult> Resolve(this FleetService service, string robot, Func<int?> cell)
    {
        var link = service.Link ?? throw RefusalException.Conflict("this server drives no real robots");
        return service.Change(() => link.Resolve(service.RobotIds.IndexOfRobot(robot), cell()));
    }

    private static async Task<IResult> Stop(string id, HttpContext context, FleetService service)
    {
        var fault = context.Request.ContentLength is null or 0 ? new() : await context.Request.Body<NewFault>("""{"steps":20}""");
        id = TaskRoutes.ExactId(context, id);
        return await service.Change(() =>
        {
            service.BreakDown(service.RobotIds.IndexOfRobot(id), fault.Steps);
            service.Alarms.NoteStopByOperator(id);
        });
    }
}
