using Aisleway.Server.Running;

namespace Aisleway.Server.Api;

/// <summary>A change to the clock.</summary>
/// <param name="Paused">Whether to stop it.</param>
/// <param name="Speed">Steps a second.</param>
internal sealed record ClockChange(bool? Paused = null, double? Speed = null);

internal static class FleetRoutes
{
    public static void Map(IEndpointRouteBuilder app)
    {
        var routes = app.MapGroup("").WithTags("Fleet");
        routes.MapMethods("/healthz", ["GET", "HEAD"], (FleetService service) => service.Frame.DiskTrouble is null
                ? "ok"
                : throw new RefusalException(StatusCodes.Status503ServiceUnavailable, service.Frame.Figures.Trouble!))
            .WithSummary("200 once ready; 503 while nothing can be stored");
        routes.MapGet("/api/figures", (FleetService service) => service.Frame.Figures).WithSummary("Get the fleet's figures");
        routes.MapGet("/api/history", (FleetService service) => service.Do(() => service.History.Samples, changesFleet: false))
            .WithSummary("Get the tasks done over the last 1,000 steps");
        routes.MapGet("/api/heat", (FleetService service) => service.Do(() => service.History.Heat, changesFleet: false))
            .WithSummary("Get traffic and waiting by cell, row by row, since the server started");
        routes.MapGet("/api/stations", (FleetService service) =>
            service.Do(() => service.Fleet.Summarise().Stations, changesFleet: false))
            .WithSummary("Get each station's picks, idle time and queue, since the server started");
        routes.MapGet("/api/robots", Robots).WithSummary("List the robots");
        routes.MapGet("/api/robots/{id}", Robot).ProducesProblem(404).WithSummary("Get a robot, with its route");
        routes.MapPatch("/api/clock", SetClock).Takes<ClockChange>().WithSummary("Pause, go on, or change the speed");
        routes.MapPost("/api/clock/step", StepOnce).WithSummary("Pause, and run one step");
    }

    public static int IndexOf(this Fleet fleet, string robot) =>
        fleet.Robots.Index().Where(entry => entry.Item.Id == robot).Select(entry => (int?)entry.Index).FirstOrDefault()
        ?? throw RefusalException.NoSuch("robot", robot);

    private static IEnumerable<RobotView> Robots(FleetService service)
    {
        var frame = service.Frame;
        return Enumerable.Range(0, frame.Figures.Robots).Select(frame.Robot);
    }

    private static Task<RobotView> Robot(string id, HttpContext context, FleetService service)
    {
        id = TaskRoutes.ExactId(context, id);
        return service.Do(
            () => service.Frame.Robot(service.Frame.Fleet.IndexOf(id)) with
            {
                Route = [.. service.Fleet.Warehouse.Planner.RouteOf(service.Fleet.IndexOf(id)).Select(service.Fleet.Layout.Grid.Locate)],
            },
            changesFleet: false);
    }

    private static async Task<Figures> SetClock(HttpRequest request, FleetService service)
    {
        var (paused, speed) = await request.Body<ClockChange>("""{"paused":false,"speed":5}""");
        if (speed is not (null or (> 0 and <= ServerLimits.Speed)))
            throw new InputException($"the speed must be above 0 and at most {ServerLimits.Speed} steps a second");
        await service.Do(() =>
        {
            service.Pace.Speed = speed ?? service.Pace.Speed;
            return paused is { } isPaused && service.SetPaused(isPaused);
        });
        return service.Frame.Figures;
    }

    private static async Task<Figures> StepOnce(FleetService service)
    {
        await service.Do(() =>
        {
            service.Step();
            return service.SetPaused(true);
        });
        return service.Frame.Figures;
    }
}
